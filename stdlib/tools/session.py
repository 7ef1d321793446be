"""What command lines ask of the running shell."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.values.errors import Exit, LispError
from stdlib.shell.system.status import Return

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.scope import Scope
    from stdlib.shell.system.status import Status

exports = Exports()


@exports.procedure("%interactive?", needs="shell")
def is_interactive(shell: Shell) -> bool:
    return shell.session.interactive


def returning_scope(shell: Shell) -> Scope | None:
    """That of the command or sourced file which `return` would leave."""
    scope: Scope | None = shell.scope
    while scope and not scope.can_return:
        scope = scope.parent
    return scope


@exports.procedure("%running-name", needs="shell")
def running_name(shell: Shell) -> str:
    """The name of the running command that was defined in Lisp, or else of the script."""
    scope = returning_scope(shell)
    for word in getattr(scope.job, "words", [])[:1] if scope else ():
        if type(word) is str and word in shell.commands.defined:
            return word
    return os.path.basename(shell.scope.arguments[0])


@exports.procedure("%leave", needs="shell")
def leave(shell: Shell, status: Status) -> None:
    """End the running command or sourced file, or else the script."""
    if returning_scope(shell):
        raise Return(status)
    if shell.session.interactive:
        raise LispError(
            "define-options would end a script here", hint="at the prompt, use define-command/options"
        )
    raise Exit(status.exit_code)
