"""The procedures of R7RS that are about the process."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.values.data import make_list
from lisp.values.errors import Exit
from stdlib.shell.system.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

exports = Exports()


def exit_code(value: Value) -> int:
    if type(value) is Status:
        return value.exit_code
    return value % 256 if type(value) is int else int(value is False)


@exports.procedure("exit")
def exit_(status: Value = True) -> None:
    """Leave the shell or subshell, once dynamic-wind and the EXIT trap have run. #f is failure."""
    raise Exit(exit_code(status))


@exports.procedure("emergency-exit", needs="shell")
def emergency_exit(shell: Shell, status: Value = True) -> None:
    """Like exit, but run no dynamic-wind and no trap."""
    shell.streams.settle()
    os._exit(exit_code(status))


@exports.procedure("command-line", needs="shell")
def command_line(shell: Shell) -> Value:
    """The list of $0, $1 and so on."""
    return make_list(shell.scope.arguments)
