"""Builtins that change variables, arguments and options."""

from __future__ import annotations

from stdlib.shell.builtins.options import USAGE, optional_integer, parse_options, variable_name
from stdlib.shell.commands import Builtins
from stdlib.shell.scope import joined
from stdlib.shell.shell import OPTION_LETTERS, OPTIONS, STRICT
from stdlib.shell.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values import Value
    from stdlib.shell.scope import Text, Variable
    from stdlib.shell.shell import Shell

builtins = Builtins()


@builtins.command("set", contained=True)
def set_(shell: Shell, arguments: list[str]) -> None:
    """set NAME [=] [WORD ...] | set [-aefuxC] [-o OPTION] [--] [ARG ...]
    Set a variable, to a list unless there is just one word; or set options and $1 onward.
    -e (errexit) stops at an untested failure, -u (nounset) at an unset variable, and -x (xtrace) shows
    each command. -o strict is -eu with pipefail and failglob. -a is allexport, -f noglob and -C noclobber.
    A + turns an option off. `set` alone lists the variables, and `set -o` the options."""
    if not arguments:
        list_variables(shell, "", lambda variable: variable.value is not None)
    elif arguments[0].startswith(("-", "+")):
        set_options(shell, list(arguments))
    else:
        words = arguments[2:] if arguments[1:2] == ["="] else arguments[1:]
        shell.assign(variable_name(arguments[0]), words[0] if len(words) == 1 else words)


def options_named(name: str) -> frozenset[str]:
    if name != "strict" and name not in OPTIONS:
        raise CommandError(
            f"unknown option {name}", USAGE, hint=f"there are {', '.join(sorted(OPTIONS))} and strict"
        )
    return STRICT if name == "strict" else frozenset({name})


def set_options(shell: Shell, rest: list[str]) -> None:
    options, by_letter = shell.scope.options, {letter: name for name, letter in OPTION_LETTERS.items()}
    while rest and rest[0].startswith(("-", "+")) and rest[0] not in ("--", "-"):
        sign, *letters = list(rest.pop(0))
        for letter in letters:
            if letter == "o" and not rest:
                shell.write("".join([option_line(name, name in options, sign) for name in sorted(OPTIONS)]))
                continue
            named = options_named(rest.pop(0) if letter == "o" else by_letter.get(letter, sign + letter))
            options = options | named if sign == "-" else options - named
    shell.set_options(options)
    if rest and rest != ["-"]:
        shell.set_arguments(rest[1:] if rest[0] in ("--", "-") else rest)


def option_line(name: str, is_on: bool, sign: str) -> str:
    return (
        f"{name:<15} {'on' if is_on else 'off'}\n"
        if sign == "-"
        else f"set {'-' if is_on else '+'}o {name}\n"
    )


def list_variables(shell: Shell, command: str, is_wanted: Callable[[Variable], bool]) -> None:
    """Print text that would set them again."""
    from shellsyntax import quote

    lines = []
    for name, variable in sorted(shell.scope.all_variables().items()):
        if not (is_wanted(variable) and name.isascii() and name.isidentifier()):
            continue
        if isinstance(variable.value, list) and not command:
            lines.append(" ".join(["set", name, "=", *map(quote, variable.value)]))
        else:
            lines.append(
                command + name + ("" if variable.value is None else f"={quote(joined(variable.value))}")
            )
    shell.write("".join([line + "\n" for line in lines]))


def settings(shell: Shell, operands: list[Value]) -> list[tuple[str, Text | None]]:
    """The names in the arguments of `export` or `readonly`, each with its new or present value."""
    if operands[1:2] == ["="] and type(operands[0]) is str:
        words = [word if type(word) is str else f"{word[0]}={joined(word[1])}" for word in operands[2:]]
        return [(variable_name(operands[0]), " ".join(words))]
    pairs = []
    for operand in operands:
        name, equals, value = (
            operand.partition("=") if type(operand) is str else (operand[0], "=", operand[1])
        )
        pairs.append((variable_name(name), value if equals else None))
    return pairs


@builtins.command("export", contained=True, takes_assignments=True)
def export(shell: Shell, arguments: list[Value]) -> None:
    """export [-n | -p] [NAME[=VALUE] ...] | export NAME = WORD ...
    Pass variables on to programs. -n makes them private again. With no name, list those that are exported."""
    options, operands = parse_options(arguments, "np")
    if not operands:
        list_variables(shell, "export ", lambda variable: variable.exported)
    for name, value in settings(shell, operands):
        shell.assign(name, value, exported="n" not in options)


@builtins.command("unexport", contained=True)
def unexport(shell: Shell, arguments: list[str]) -> None:
    """unexport NAME ...
    Make variables private, and keep their values."""
    for name in parse_options(arguments, "")[1]:
        shell.assign(variable_name(name), None, exported=False)


@builtins.command("readonly", contained=True, takes_assignments=True)
def readonly(shell: Shell, arguments: list[Value]) -> None:
    """readonly [-p] [NAME[=VALUE] ...]
    Make any later change to the variables an error. With no name, list those that are read-only."""
    _, operands = parse_options(arguments, "p")
    if not operands:
        list_variables(shell, "readonly ", lambda variable: variable.readonly)
    for name, value in settings(shell, operands):
        shell.assign(name, value, readonly=True)


@builtins.command("unset")
def unset(shell: Shell, arguments: list[str]) -> None:
    """unset [-v | -f] NAME ...
    Remove variables from the enclosing scope, or with -f commands that were made by define-command."""
    options, names = parse_options(arguments, "vf")
    for name in names:
        if "f" in options:
            shell.commands.defined.pop(name, None)
        elif not name or "=" in name:  # An inherited variable may have any other name.
            raise CommandError(f"{name or 'empty text'} is not a variable name")
        else:
            shell.unset(name)


@builtins.command("shift", contained=True)
def shift(shell: Shell, arguments: list[str]) -> None:
    """shift [N]
    Drop the first argument, or the first N. It fails if there are too few."""
    count, present = optional_integer(arguments, 1), shell.scope.arguments[1:]
    if not 0 <= count <= len(present):
        raise CommandError(f"cannot drop {count} of {len(present)} arguments")
    shell.set_arguments(present[count:])
