"""Text from a template: SRFI 28 and SRFI 48."""

from __future__ import annotations

from lisp.errors import ArgumentError, items_of, text_of
from lisp.exports import Exports
from lisp.numerals import format_number
from lisp.printer import displayed, written, written_shared
from lisp.values import MISSING, NUMBER_TYPES, is_string, new_string
from stdlib.scheme.checks import char_of, is_real, number_of
from stdlib.scheme.numbers import inexact, is_rational
from stdlib.scheme.ports import output_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values import Value

exports = Exports()

HELP = """\
~a  display     ~s  write       ~w  write-shared    ~y  write, and a newline    ~c  a character
~d  decimal     ~x  hexadecimal ~o  octal           ~b  binary
~8,2f  a number in 8 columns, with 2 digits after the point
~?  a template and a list of its values
~%  newline     ~&  newline, unless one was just written    ~t  tab    ~_  space    ~~  tilde    ~h  this text
A width, as in ~8a or ~8d, pads text on the right and numbers on the left.
"""
CONSTANTS = {"%": "\n", "n": "\n", "t": "\t", "_": " ", "~": "~", "h": HELP}
TEXTS: dict[str, Callable[[Value], str]] = {
    "a": displayed,
    "s": written,
    "w": written_shared,
    "y": lambda value: written(value) + "\n",
    "c": char_of,
}
RADIXES = {"d": 10, "x": 16, "o": 8, "b": 2}


def formatted(template: str, values: list[Value]) -> str:
    waiting = values[::-1]

    def take() -> Value:
        if not waiting:
            raise ArgumentError(f"too few values for the template {written(template)}")
        return waiting.pop()

    pieces, position = [], 0
    while (tilde := template.find("~", position)) >= 0:
        pieces.append(template[position:tilde])
        position = tilde + 1
        while position < len(template) and template[position] in "0123456789,":
            position += 1
        sizes, letter = template[tilde + 1 : position], template[position : position + 1].lower()
        position += 1
        if letter == "&":
            pieces.append("" if "".join(pieces).endswith("\n") else "\n")
        else:
            pieces.append(directive(letter, sizes, take))
    if waiting:
        raise ArgumentError(f"too many values for the template {written(template)}")
    return "".join(pieces) + template[position:]


def directive(letter: str, sizes: str, take: Callable[[], Value]) -> str:
    columns, _, places = sizes.partition(",")
    width = int(columns) if columns else 0
    if letter in TEXTS and not places:
        return TEXTS[letter](take()).ljust(width)
    if letter in RADIXES and not places:
        return format_number(number_of(take()), RADIXES[letter]).rjust(width)
    if letter == "f" and "," not in places:
        return fixed(take(), int(places) if places else None).rjust(width)
    if letter in CONSTANTS and not sizes:
        return CONSTANTS[letter]
    if letter in ("?", "k") and not sizes:
        return formatted(text_of(take()), items_of(take()))
    raise ArgumentError(f"unknown directive ~{sizes}{letter}", hint='(format #t "~h") lists them')


def fixed(value: Value, places: int | None) -> str:
    if places is None or type(value) not in NUMBER_TYPES:
        return displayed(value)
    number = inexact(value)
    if is_real(number):
        return f"{number:#.{places}f}" if is_rational(number) else format_number(number)
    real, imag = fixed(number.real, places), fixed(number.imag, places)
    return f"{real}{'' if imag[0] in '+-' else '+'}{imag}i"


@exports.procedure("format")
def format_(destination: Value, *rest: Value) -> Value:
    """(format [destination] template value ...)
    TEMPLATE with a value in place of each directive, such as ~a for display and ~s for write. The text is
    returned, unless DESTINATION is a port, or #t for the current one. The directive ~h lists them all."""
    if is_string(destination):
        return new_string(formatted(text_of(destination), list(rest)))
    if not rest:
        raise ArgumentError("expected a template")
    text = formatted(text_of(rest[0]), list(rest[1:]))
    if destination is False:
        return new_string(text)
    output_of(MISSING if destination is True else destination).write(text)
    return None


@exports.procedure("printf")
def printf(template: Value, *values: Value) -> None:
    """Write what format makes of TEMPLATE and VALUES. Directives start with ~, as in ~a and ~%."""
    format_(True, template, *values)
