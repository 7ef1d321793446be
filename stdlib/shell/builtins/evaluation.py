"""Builtins that run text."""

from __future__ import annotations

from lisp.values.errors import ReadError
from lisp.values.source import Source
from stdlib.shell.builtins.script_files import script_named
from stdlib.shell.jobs.programs import NOT_FOUND
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import Return
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES, read_forms, run_forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

builtins = Builtins()


@builtins.command("eval")
def eval_(shell: Shell, arguments: list[str]) -> Status:
    """eval [WORD ...]
    Join the words with blanks, and run them as consh text in the enclosing scope. For bash's text, use source-bash."""
    text = " ".join(arguments[1:] if arguments[:1] == ["--"] else arguments)
    try:
        forms, _ = read_forms(Source("eval", text), False)
    except ReadError as error:
        from stdlib.sh.refusals import advice_on_eval

        error.hint = "\n".join(filter(None, [advice_on_eval(shell), error.hint])) or None
        raise
    status = run_forms(shell, forms)
    if status.exit_code == NOT_FOUND:  # As with `complete -C tool tool`, which reads well.
        from stdlib.sh.refusals import advice_on_eval

        if advice := advice_on_eval(shell):
            shell.tell(f"  hint: {advice}\n")
    return status


@builtins.command("source", ".")
def source(shell: Shell, arguments: list[str]) -> Status:
    """source FILE [ARG ...]
    Run a file in the enclosing scope. A name with no slash is also looked for along $PATH. `.` is the same.
    A file that consh refuses and bash can read goes to source-bash, unless its name or #! line says consh or Scheme."""
    script, given = script_named(shell, arguments)
    is_lisp = script.path.endswith(LISP_SUFFIXES)
    try:
        forms, _ = read_forms(script.source(), is_lisp)
    except ReadError as error:
        from stdlib.sh.refusals import source_in_bash

        return source_in_bash(shell, script, given or shell.scope.arguments[1:], error)
    shell.scope.can_return = True
    if given:
        shell.scope.arguments, shell.scope.owns_arguments = [shell.scope.arguments[0], *given], True
    try:
        return run_forms(shell, forms, dialect="lisp" if is_lisp else "shell")
    except Return as request:
        return request.status
