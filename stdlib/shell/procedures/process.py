"""The procedures of R7RS that are about the process."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.values.data import is_string, make_list
from lisp.values.errors import Exit
from stdlib.parameters import current_error
from stdlib.shell.braces.running import run_for_lisp
from stdlib.shell.jobs.job import Job
from stdlib.shell.procedures.arguments import runnable
from stdlib.shell.system.status import exit_code_of, status_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

exports = Exports()


def exit_code(shell: Shell, value: Value) -> int:
    """Text that is no number is a message, as in Python."""
    if isinstance(value, Job):  # As in (exit (main)), where main ends in braces.
        status = value.current_status()
        value = run_for_lisp(shell, runnable(shell, value), False, False) if status.kind == "new" else status
    if is_string(value):
        text = text_of(value)
        if text.isascii() and text.strip().removeprefix("-").isdigit():
            return exit_code_of(int(text))
        current_error().write(text + "\n")
        return 1
    return exit_code_of(value) if type(value) is int else status_of(value).exit_code


@exports.procedure("exit", needs="shell")
def exit_(shell: Shell, status: Value = True) -> None:
    """Leave the shell or subshell, once dynamic-wind and the EXIT trap have run.
    STATUS is a status, or a number, which may be text. #f is failure, and so is other text, which is shown.
    A job gives its status, and is run first if it is new."""
    raise Exit(exit_code(shell, status))


@exports.procedure("emergency-exit", needs="shell")
def emergency_exit(shell: Shell, status: Value = True) -> None:
    """Like exit, but run no dynamic-wind and no trap."""
    code = exit_code(shell, status)
    shell.streams.settle()
    os._exit(code)


@exports.procedure("command-line", needs="shell")
def command_line(shell: Shell) -> Value:
    """The list of $0, $1 and so on."""
    return make_list(shell.scope.arguments)
