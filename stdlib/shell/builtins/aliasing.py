"""`alias` and `unalias`."""

from __future__ import annotations

from shellsyntax import quote
from stdlib.shell.builtins.arguments import each_operand, parse_options
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError
from stdlib.shell.toplevel.aliases import CommandAlias

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()

NOT_IN_NAMES = frozenset(" \t\n\"$&'()/;<>\\`|")


@builtins.command("alias")
def alias(shell: Shell, arguments: list[str]) -> int:
    """alias [NAME[=TEXT] ...] | alias NAME WORD ...
    Make NAME stand for shell TEXT, or for those very words, where a command starts. \\NAME avoids it.
    If TEXT ends with a blank, the next word may be an alias too. With no TEXT, print the alias, or all of them."""
    _, operands = parse_options(arguments, "p")

    def define_or_show(operand: str) -> None:
        name, equals, text = operand.partition("=")
        if equals:
            define(shell, name, text)
        else:
            shell.write(alias_named(shell, name).definition() + "\n")

    if len(operands) < 2 or "=" in operands[0]:
        return each_operand(shell, "alias", operands or sorted(shell.commands.aliases), define_or_show)
    words = operands[2:] if operands[1] == "=" else operands[1:]
    define(shell, operands[0], " ".join(quote(word, command=not index) for index, word in enumerate(words)))
    return 0


def define(shell: Shell, name: str, text: str) -> None:
    if not name or not NOT_IN_NAMES.isdisjoint(name):
        raise CommandError(f"{quote(name)} cannot be the name of an alias")
    shell.commands.aliases[name] = CommandAlias(name, text)


def alias_named(shell: Shell, name: str) -> CommandAlias:
    if name not in shell.commands.aliases:
        raise CommandError(f"{name}: not found")
    return shell.commands.aliases[name]


@builtins.command("unalias")
def unalias(shell: Shell, arguments: list[str]) -> int:
    """unalias NAME ... | unalias -a
    Remove aliases, or all of them."""
    options, names = parse_options(arguments, "a")
    aliases = shell.commands.aliases
    if not (options or names):
        raise CommandError("expected a name, or -a", USAGE)
    return each_operand(
        shell,
        "unalias",
        [*aliases] if options else names,
        lambda name: aliases.pop(alias_named(shell, name).name),
    )
