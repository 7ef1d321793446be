"""`trap`."""

from __future__ import annotations

from lisp.runtime.dynamic import dynamic
from shellsyntax.quoting import always_quoted
from stdlib.shell.builtins.arguments import each_operand, parse_options
from stdlib.shell.builtins.flow import status_before_trap
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.state.commands import Builtins
from stdlib.shell.state.scope import Scope
from stdlib.shell.system.signals import EXIT
from stdlib.shell.system.status import CommandError, signal_name, signal_number, signal_numbers
from stdlib.shell.toplevel.scripts import run_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()


def condition_number(name: str) -> int:
    number = EXIT if name.upper() == "EXIT" else signal_number(name)
    if number is None:
        hint = "use set -e with guard, or an EXIT trap" if name.upper() == "ERR" else None
        raise CommandError(f"{name} is not a signal", hint=hint)
    return number


@builtins.command("trap")
def trap(shell: Shell, arguments: list[str]) -> int:
    """trap [COMMANDS | '' | -] SIGNAL ... | trap [-p [SIGNAL ...] | -l]
    Run COMMANDS when a signal arrives, or on EXIT. '' ignores the signal, and - restores its default.
    With no commands, list the traps. -l lists the signals."""
    options, operands = parse_options(arguments, "lp")
    if "l" in options:
        numbers = sorted({*signal_numbers().values()})
        shell.write("".join(f"{number}) SIG{signal_name(number)}\n" for number in numbers))
        return 0
    if "p" in options or not operands:
        names = operands or [str(number) for number in sorted(shell.signals.traps)]
        return each_operand(shell, "trap", names, lambda name: show_trap(shell, condition_number(name)))
    action = "-" if len(operands) == 1 or operands[0].isdigit() else operands.pop(0)
    return each_operand(shell, "trap", operands, lambda name: set_trap(shell, condition_number(name), action))


def show_trap(shell: Shell, number: int) -> None:
    if (text := shell.signals.traps.get(number)) is not None:
        shell.write(f"trap -- {always_quoted(text)} {signal_name(number) if number else 'EXIT'}\n")


def set_trap(shell: Shell, number: int, action: str) -> None:
    shell.signals.set_trap(number, None if action == "-" else action)
    shell.session.trap_scopes[number] = shell.scope.enclosing()


def run_trap(shell: Shell, number: int, text: str) -> None:
    """A trap sees the variables of the scope that set it, even after that has ended."""
    before, scope = (
        Checkpoint(shell),
        Scope(shell.session.trap_scopes[number], shell.root.job, encloses=False),
    )
    scope.streams, scope.directory, scope.owns_directory = shell.root.streams, shell.scope.directory, False
    dynamic.bind(status_before_trap, shell.status)
    shell.tested = False
    try:
        with shell.visit(scope):
            run_text(shell, text, "trap")
    finally:
        before.restore()
    before.restore_results()
