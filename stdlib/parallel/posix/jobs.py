"""Jobs as sh text.

sh has no scopes, so a group that changes anything becomes a subshell. Its `set -e` has holes, so each
failure that would end the job is followed by `|| exit`. Both depend on what comes after a command.
"""

from __future__ import annotations

from lisp.expand.exports import Exports
from stdlib.parallel.posix.commands import option_changes, simple_command
from stdlib.parallel.posix.redirections import Redirections
from stdlib.parallel.posix.script import Effects, Script, on_one_line, quote
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.compound import Background, Chain, List, Not, Pipeline, Subshell
from stdlib.shell.jobs.job import OR, PIPE, SEQUENCE, SIMPLE
from stdlib.shell.jobs.timing import Timed, is_program
from stdlib.shell.procedures.arguments import runnable
from stdlib.shell.state.scope import Scope
from stdlib.shell.state.variables import joined

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

    Code = tuple[str, int]  # Text, and how tightly it binds in sh.

exports = Exports()
LAST, TESTED, FOLLOWED = range(3)  # What comes after a command: nothing, a look at its status, or another.
SIGPIPE_CODE = 141


@exports.procedure("sh->posix", needs="shell")
def to_posix(shell: Shell, job: Value) -> str:
    """JOB as one line of POSIX sh, with its own directory and variables, and its Lisp words evaluated now.
    It is an error if JOB needs Lisp while it runs, or anything else that sh lacks."""
    with shell.signals.shield():
        script = Script(shell, lambda script, subshell: apart(script, subshell, unwrapped=True)[0])
        if options := option_changes(frozenset(), shell.scope.options - {"xtrace"}):
            script.need(" ".join(options))
        code = statement(script, runnable(shell, job), LAST, encloses=True)
    is_plain = not (script.preamble or any(vars(script.effects).values()))
    return on_one_line(grouped(code, PIPE) if is_plain else f"( {'; '.join([*script.preamble, code[0]])} )")


def grouped(code: Code, needed: int = SIMPLE) -> str:
    return code[0] if code[1] >= needed else f"{{ {code[0]}; }}"


def apart(script: Script, job: Job, unwrapped: bool = False) -> Code:
    """A job that has a process to itself. If `unwrapped`, the caller writes the brackets of a subshell."""
    effects, script.effects = script.effects, Effects()
    text, level = statement(script, job, LAST, encloses=True)
    script.effects = effects
    return (text[2:-2], SEQUENCE) if unwrapped and level == SIMPLE and not job.redirections else (text, level)


def statement(script: Script, job: Job, position: int, encloses: bool = False) -> Code:
    shell, around = script.shell, script.effects
    job = job.instance(shell)
    scope = Scope(shell.scope, job, encloses or job.is_scope)
    inside = script.effects = Effects()
    with shell.visit(scope):
        if scope.owns_directory:
            shell.working_directory.move(scope.directory, coming_back=True)
        code = body(script, job, position)
    script.effects = around
    if own := settings(script, job):
        if inside.changes and not scope.encloses:
            raise script.refuse("sh cannot let a job with its own settings change those outside it", job.span)
        code, inside.changes = ("; ".join([*own, code[0]]), SEQUENCE), True
        inside.may_stop |= job.directory is not None
    is_scope = job.is_scope or own
    if position == LAST or not ((is_scope and inside.changes) or (position == TESTED and inside.may_stop)):
        around.changes |= inside.changes
        around.may_stop |= inside.may_stop
        around.exits |= inside.exits
        return code
    if inside.exits:
        raise script.refuse("sh cannot exit from inside a scope", job.span, "make the group a subshell: [ ]")
    if position == TESTED or not inside.may_stop:
        return f"( {code[0]} )", SIMPLE
    around.may_stop = script.has_lost_status = True
    return f"( {code[0]}; : ) || exit", OR


def settings(script: Script, job: Job) -> list[str]:
    commands = [] if job.directory is None else [f"cd {quote(job.directory)} || exit"]
    for name, variable in (job.variables or {}).items():
        if not (name.isascii() and name.isidentifier()):
            raise script.refuse(f"sh cannot have a variable named {name}", job.span)
        if name == "PWD" and job.directory:
            continue
        if variable.value is None or not variable.exported:
            commands.append(f"unset {name}")
        if variable.value is not None and (variable.exported or isinstance(variable.value, str)):
            commands.append(f"{'export ' if variable.exported else ''}{name}={quote(joined(variable.value))}")
    return commands


def body(script: Script, job: Job, position: int) -> Code:
    is_fatal = job.can_fail and "errexit" in script.shell.scope.options
    beforehand, script.beforehand = script.beforehand, None
    if isinstance(job, Command):
        checks = script.beforehand = list[str]() if is_fatal else None
        text, builtin = simple_command(script, job)
        code = (" && ".join([*checks, text]), OR) if checks else (text, SIMPLE)
        is_fatal |= builtin == "cd"
        script.has_lost_status = False
    else:
        redirections = Redirections(script)
        for redirection in job.redirections:
            redirections.add(redirection)
        code = compound(script, job, position)
        if job.redirections:
            code = (
                redirections.around(code[0] if isinstance(job, Subshell) else grouped((code[0], 0))),
                SIMPLE,
            )
    script.beforehand = beforehand
    if is_fatal and position == FOLLOWED:
        script.effects.may_stop = True
        return f"{code[0]} || exit", OR
    return code


def compound(script: Script, job: Job, position: int) -> Code:
    match job:
        case Subshell():
            effects, script.effects = script.effects, Effects()
            text = sequence(script, job, LAST)[0]
            script.effects = effects
            return f"( {text} )", SIMPLE
        case List():
            return sequence(script, job, position)
        case Chain() if job.children:
            codes = [statement(script, child, TESTED) for child in job.children[:-1]]
            codes.append(statement(script, job.children[-1], position))
            return f" {job.operator} ".join([grouped(code, PIPE) for code in codes]), OR
        case Chain():
            return "true" if job.if_empty.ok else "false", SIMPLE
        case Not():
            return "! " + grouped(statement(script, job.children[0], TESTED)), PIPE
        case Background():
            return f"{{ {grouped(apart(script, job.children[0]), PIPE)} & }}", SIMPLE
        case Timed():
            if is_program(script.shell, job.first) and (plain := job.with_plain_time()):
                return statement(script, plain, position)
            raise script.refuse("sh can time only a program", job.span)
        case Pipeline():
            return pipeline(script, job)
    hint = "to have an expression supply a command now, write: command (expression)"
    raise script.refuse(f"{job.body_text()} needs Lisp when it runs, and sh has none", job.span, hint)


def sequence(script: Script, job: Job, position: int) -> Code:
    codes = [statement(script, child, FOLLOWED) for child in job.children[:-1]]
    codes += [statement(script, child, position) for child in job.children[-1:]]
    return codes[0] if len(codes) == 1 else ("; ".join([text for text, _ in codes]) or ":", SEQUENCE)


def pipeline(script: Script, job: Pipeline) -> Code:
    """Descriptor 8 stands for the pipeline's stdout, and 9 gathers the failures of its stages."""
    stages = [grouped(apart(script, child)) for child in job.children]
    if len(stages) == 1:
        return f"( {stages[0]} )", SIMPLE
    has_pipefail, parts = "pipefail" in script.shell.scope.options, []
    for stage, pipe in zip(stages, job.pipes, strict=False):
        if has_pipefail:
            stage = f"{{ {stage}; }} 9>&- || echo $? >&9"
        if has_pipefail or pipe != "|":
            stage = f"{{ {stage}; }}" + {"|": "", "|&": " 2>&1", "2|": " 2>&1 >&8"}[pipe]
        parts.append(stage)
    text = " | ".join([*parts, stages[-1]])
    if has_pipefail:
        gather = f"consh_failed=$( {{ {' | '.join(parts)} | {{ {stages[-1]}; }} 9>&-; }} 9>&1 >&8 )"
        judge = f"for s in $consh_failed; do [ $s = {SIGPIPE_CODE} ] || exit $s; done"
        return f"{{ {gather}; }} 8>&1 && (unset IFS; {judge})", OR
    return (f"{{ {text}; }} 8>&1", SIMPLE) if "2|" in job.pipes else (text, PIPE)
