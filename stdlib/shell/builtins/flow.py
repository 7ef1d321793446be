"""Builtins that give a status, or leave something."""

from __future__ import annotations

from lisp.values.data import NIL
from lisp.values.errors import Exit
from stdlib.parameters import Parameter
from stdlib.shell.builtins.arguments import optional_integer
from stdlib.shell.state.commands import Builtins, loops
from stdlib.shell.system.status import SUCCESS, USAGE, CommandError, Return, exit_code_of, exited

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.scope import Scope

builtins = Builtins()

status_before_trap = Parameter(None)


@builtins.command("true", ":", contained=True, is_scopeless=True)
def true(shell: Shell, arguments: list[str]) -> int:
    """true [ARG ...]
    Do nothing, and succeed. `:` is the same."""
    return 0


@builtins.command("false", contained=True, is_scopeless=True)
def false(shell: Shell, arguments: list[str]) -> int:
    """false [ARG ...]
    Do nothing, and fail."""
    return 1


@builtins.command("status", contained=True, is_scopeless=True)
def status(shell: Shell, arguments: list[str]) -> int:
    """status [N]
    End with the status N, or with that of the last command."""
    return exit_code_of(optional_integer(arguments, shell.status.exit_code))


@builtins.command("exit", contained=True)
def exit_(shell: Shell, arguments: list[str]) -> int:
    """exit [N]
    Leave the shell or subshell with the status N, or with that of the last command (in a trap, the last before it)."""
    try:
        code = optional_integer(arguments, (status_before_trap() or shell.status).exit_code)
    except CommandError as error:
        error.message = f"exit: {error.message}"
        code = shell.complain(error, shell.scope.job).exit_code
    raise Exit(code)


@builtins.command("return", is_scopeless=True)
def return_(shell: Shell, arguments: list[str]) -> int:
    """return [N]
    Leave a command made by define-command, or a sourced file, with the status N or that of the last command."""
    scope: Scope | None = shell.scope
    while scope and not scope.can_return:
        scope = scope.parent
    if scope is None:
        raise CommandError("not inside a command made by define-command, or a sourced file", USAGE)
    raise Return(exited(exit_code_of(optional_integer(arguments, 0))) if arguments else shell.status)


def loop_named(arguments: list[str]) -> Value:
    levels, running = optional_integer(arguments, 1) if arguments else 1, loops()
    if levels < 1:
        raise CommandError("the number of loops must be 1 or more")
    if running is NIL:
        raise CommandError("not inside sh-for, sh-while or sh-until")
    while levels > 1 and running.cdr is not NIL:
        levels, running = levels - 1, running.cdr
    return running.car


@builtins.command("break", is_scopeless=True)
def break_(shell: Shell, arguments: list[str]) -> None:
    """break [N]
    Leave the innermost sh-for, sh-while or sh-until, or the N innermost."""
    loop_named(arguments).car(SUCCESS)


@builtins.command("continue", is_scopeless=True)
def continue_(shell: Shell, arguments: list[str]) -> None:
    """continue [N]
    Go on with the next round of the innermost loop, or of the Nth."""
    loop_named(arguments).cdr(SUCCESS)
