"""Text from a template: SRFI 28 and SRFI 48."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.text.numerals import format_number
from lisp.text.printer import displayed, written, written_shared
from lisp.values.data import MISSING, NUMBER_TYPES, MutableString, is_string, new_string
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import char_of, is_real, number_of
from stdlib.scheme.io.ports import output_of
from stdlib.scheme.numeric.numbers import inexact, is_rational

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from lisp.values.data import Value

exports = Exports()

HELP = """\
~a  display     ~s  write       ~w  write-shared    ~y  write, and a newline    ~c  a character
~d  decimal     ~x  hexadecimal ~o  octal           ~b  binary
~8,2f  a number in 8 columns, with 2 digits after the point
~?  a template and a list of its values
~%  newline     ~&  newline, unless one was just written    ~t  tab    ~_  space    ~~  tilde    ~h  this text
A width, as in ~8a or ~8d, pads text on the right and numbers on the left.
"""
CONSTANTS = {"%": "\n", "n": "\n", "&": "\n", "t": "\t", "_": " ", "~": "~", "h": HELP}
TEXTS: dict[str, Callable[[Value], str]] = {
    "a": displayed,
    "s": written,
    "w": written_shared,
    "y": lambda value: written(value) + "\n",
    "c": char_of,
}
RADIXES = {"d": 10, "x": 16, "o": 8, "b": 2}
ARGUMENT_COUNTS = dict.fromkeys(CONSTANTS, 0) | dict.fromkeys([*TEXTS, *RADIXES, "f"], 1) | {"?": 2, "k": 2}
TEMPLATES_KEPT = 256


class Directive:
    """A tilde, its sizes and its letter, and the text that comes before it."""

    def __init__(self, before: str, sizes: str, letter: str) -> None:
        columns, _, places = sizes.partition(",")
        takes_sizes = letter == "f" or (not places and (letter in TEXTS or letter in RADIXES))
        if letter not in ARGUMENT_COUNTS or "," in places or (sizes and not takes_sizes):
            raise ArgumentError(f"unknown directive ~{sizes}{letter}", hint='(format #t "~h") lists them')
        self.before = before
        self.letter = letter
        self.width = int(columns) if columns else 0
        self.places = int(places) if places else None

    def text(self, values: Iterator[Value], so_far: str) -> str:
        letter = self.letter
        if letter in TEXTS:
            return TEXTS[letter](next(values)).ljust(self.width)
        if letter in RADIXES:
            return format_number(number_of(next(values)), RADIXES[letter]).rjust(self.width)
        if letter == "f":
            return fixed(next(values), self.places).rjust(self.width)
        if letter in "?k":
            return formatted(text_of(next(values)), items_of(next(values)))
        return "" if letter == "&" and so_far.endswith("\n") else CONSTANTS[letter]


def parse(template: str) -> tuple[list[Directive], str, int]:
    """The directives, the text after them, and the number of values that they take."""
    directives, rest = [], template
    while "~" in rest:
        before, _, sized = rest.partition("~")
        rest = sized.lstrip("0123456789,")
        directives.append(Directive(before, sized[: len(sized) - len(rest)], rest[:1].lower()))
        rest = rest[1:]
    return directives, rest, sum(ARGUMENT_COUNTS[directive.letter] for directive in directives)


_parsed: dict[str, tuple[list[Directive], str, int]] = {}


def formatted(template: str, values: Sequence[Value]) -> str:
    if template not in _parsed:
        if len(_parsed) >= TEMPLATES_KEPT:
            _parsed.clear()
        _parsed[template] = parse(template)
    directives, ending, count = _parsed[template]
    if count != len(values):
        raise ArgumentError(
            f"expected {count} value{'s' * (count != 1)} for {written(template)}, got {len(values)}"
        )
    text, waiting = "", iter(values)
    for directive in directives:
        text += directive.before
        text += directive.text(waiting, text)
    return text + ending


def fixed(value: Value, places: int | None) -> str:
    if places is None or type(value) not in NUMBER_TYPES:
        return displayed(value)
    number = inexact(value)
    if is_real(number):
        return f"{number:#.{places}f}" if is_rational(number) else format_number(number)
    real, imag = fixed(number.real, places), fixed(number.imag, places)
    return f"{real}{'' if imag[0] in '+-' else '+'}{imag}i"


@exports.procedure("format")
def format_(destination: Value, *rest: Value) -> MutableString | None:
    """(format [destination] template value ...)
    TEMPLATE with a value in place of each directive, such as ~a for display and ~s for write. The text is
    returned, unless DESTINATION is a port, or #t for the current one. The directive ~h lists them all."""
    if is_string(destination):
        return new_string(formatted(text_of(destination), rest))
    if not rest:
        raise ArgumentError("expected a template")
    text = formatted(text_of(rest[0]), rest[1:])
    if destination is False:
        return new_string(text)
    output_of(MISSING if destination is True else destination).write(text)
    return None


@exports.procedure("printf")
def printf(template: Value, *values: Value) -> None:
    """Write what format makes of TEMPLATE and VALUES. Directives start with ~, as in ~a and ~%."""
    format_(True, template, *values)
