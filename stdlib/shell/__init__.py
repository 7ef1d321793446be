"""The shell, which is a library of the Lisp. Each folder uses only those before it:

    system, state, words, jobs, control, braces, procedures, syntax, toplevel, builtins

`shell.py` holds them together.
"""

PROVIDES = {
    "syntax/jobs.py": """sh-do sh-cmd sh-assign sh-io sh-redirect sh-and sh-or sh-not sh-list sh-subshell sh-pipe
        sh-background sh-group sh-prefix""",
    "syntax/expressions.py": "sh-lisp-job sh-value sh-value-command sh-expr",
    "syntax/words.py": """sh-word sh-quoted sh-lisp sh-var sh-special sh-arguments sh-assignment sh-glob
        sh-tilde sh-braces sh-range sh-arith sh-words sh-dollar""",
    "syntax/appending.py": "sh-append",
    "syntax/timing.py": "sh-time %stopwatch %report-time",
    "syntax/time.sld": "time",
    "syntax/parameters.py": "sh-param sh-length sh-split sh-hyphenated",
    "syntax/substitutions.py": "sh-capture sh-capture-lines sh-from sh-into",
    "procedures/words.py": "shell-glob shell-string",
    "procedures/running.py": """sh-run sh-run/here sh-run/ok? sh-run/here/ok? sh-run/check sh-run/i sh-start
        sh-wait sh-fg sh-bg sh-disown sh-kill sh-run/bytevector sh-run/string sh-run/string-rtrim-newlines
        sh-run/lines sh-run/string-split-after-nuls""",
    "procedures/connecting.py": "sh-start/ports sh-start/fds sh-start/fd1 fd-close sh-fd sh-port sh-run/into",
    "procedures/settings.py": """sh-env-ref sh-env-set! sh-env-delete! sh-env-visibility-ref
        sh-env-visibility-set! sh-env-copy get-environment-variable get-environment-variables sh-cwd sh-cd""",
    "procedures/inspection.py": """sh-job? sh-job-status sh-job-id sh-job-pid sh-job-children sh-job->string
        sh-job-copy sh-jobs sh-current-job sh-globals sh-last-status ok failed status? ok? status->kind
        status->value status->exit-code sh-error? sh-error-status""",
    "procedures/process.py": "exit emergency-exit command-line",
    "procedures/extension.py": "sh-define-command!",
    "procedures/control.py": "%loops %answer %answer-for-all %repeat %loop-items %case-key sh-match?",
    "syntax/operands.py": "%operand %condition",
    "builtins/help.py": "help apropos",
    "syntax/control.sld": """sh-if sh-cond sh-for sh-while sh-until sh-case sh-with sh-begin sh-break sh-continue
        define-command sh-cond/proc sh-for/proc sh-while/proc sh-case/proc""",
}

ADDED = {"names": "time sh-time sh-append sh-dollar"}

SIGILS = {"$": "sh-dollar"}

LIBRARIES = {"consh control": "syntax/control.sld"}

BUILTINS = {
    "builtins/flow.py": "true : false status exit return break continue",
    "builtins/directories.py": "cd pwd",
    "builtins/directory_stack.py": "pushd popd dirs",
    "builtins/getopts.py": "getopts",
    "builtins/variables.py": "set export unexport readonly unset shift",
    "builtins/scopes.py": "builtin global parent exec",
    "builtins/evaluation.py": "eval source .",
    "builtins/printing/echo.py": "echo echo0",
    "builtins/printing/printf.py": "printf",
    "builtins/conditions.py": "test",
    "builtins/read.py": "read",
    "builtins/aliasing.py": "alias unalias",
    "builtins/lookup.py": "command type hash split-at-0",
    "builtins/resources.py": "times ulimit umask",
    "builtins/help.py": "help",
    "builtins/traps.py": "trap",
    "builtins/jobs.py": "jobs fg bg disown wait kill",
}
