"""What builtins share in reading their arguments, and in writing them back."""

from __future__ import annotations

from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell


def parse_options(arguments: list[Value], letters: str) -> tuple[dict[str, str], list[Value]]:
    """The options, in the order of their last use, and the operands. A letter before ":" takes a value."""
    options: dict[str, str] = {}
    rest = arguments.copy()
    while rest and type(rest[0]) is str and rest[0].startswith("-") and rest[0] != "-":
        cluster = rest.pop(0)[1:]
        if cluster == "-":
            break
        while cluster:
            letter, cluster, value = cluster[0], cluster[1:], ""
            if letter == ":" or letter not in letters:
                raise CommandError(f"unknown option -{letter}{cluster if letter == '-' else ''}", USAGE)
            if letter + ":" in letters:
                if not cluster and not rest:
                    raise CommandError(f"-{letter} needs a value", USAGE)
                value, cluster = cluster or rest.pop(0), ""
            options.pop(letter, None)
            options[letter] = value
    return options, rest


def each_operand(shell: Shell, who: str, operands: Sequence[Value], action: Callable[[Value], object]) -> int:
    """A bad operand is reported, and makes the builtin fail, but the others are still dealt with."""
    code = 0
    for operand in operands:
        try:
            action(operand)
        except CommandError as error:
            error.message = f"{who}: {error.message}"
            code = shell.complain(error).exit_code
    return code


def integer(text: str) -> int:
    if text.isdigit() and text.isascii():
        return int(text)
    digits = text.strip(" \t\n\v\f\r")
    digits = digits[1:] if digits.startswith(("+", "-")) else digits
    if not (digits.isascii() and digits.isdigit()):
        raise CommandError(f"expected a number, got {text or 'nothing'}", USAGE)
    return int(text)


def natural(text: str) -> int:
    if (number := integer(text)) < 0:
        raise CommandError(f"expected a number that is not negative, got {text}", USAGE)
    return number


def optional_integer(arguments: list[str], default: int) -> int:
    """The one argument of a command such as `shift` or `exit`."""
    operands = arguments[1:] if arguments[:1] == ["--"] else arguments
    if len(operands) > 1:
        raise CommandError("too many arguments", USAGE)
    return integer(operands[0]) if operands else default


def variable_name(text: str) -> str:
    if not (text.isascii() and text.isidentifier()):
        raise CommandError(f"{text or 'empty text'} is not a variable name")
    return text
