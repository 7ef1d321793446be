"""`printf`: its formats and arguments. `numerals.py` reads and writes the numbers."""

from __future__ import annotations

from lisp.values.data import decode, encode
from stdlib.shell.builtins.arguments import parse_options, variable_name
from stdlib.shell.builtins.printing.escapes import ARGUMENT, DECIMAL, FORMAT, leading, unescape
from stdlib.shell.builtins.printing.numerals import float_numeral, integer_numeral, scan_float, scan_integer
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from stdlib.shell.shell import Shell

    Number = TypeVar("Number", int, float)

builtins = Builtins()

INTEGERS, FLOATS, TEXTS = "diouxX", "aAeEfFgG", "sbqc"
WIDEST = 100_000_000
MAX_CACHED = 200
SPECIAL = frozenset(" !\"$&'()*,;<>?[\\]^`{|}")


class Directive:
    """One conversion, such as %-8.2f. Its `letter` is empty if the format ends too soon."""

    def __init__(self, text: str, start: int) -> None:
        self.flags = leading(text[start + 1 :], "-+ #0'")
        rest = text[start + 1 + len(self.flags) :]
        self.width = "*" if rest.startswith("*") else leading(rest, DECIMAL)
        rest = rest[len(self.width) :]
        self.precision = None
        if rest.startswith("."):
            self.precision = "*" if rest.startswith(".*") else leading(rest[1:], DECIMAL)
            rest = rest[1 + len(self.precision) :]
        rest = rest.lstrip("hjlLtz")  # The sizes of C's types mean nothing here.
        self.letter = rest[:1]
        self.text = text[start : len(text) - len(rest[1:])]
        # For ASCII text and for plain digits, Python's own % does the same.
        is_usual = self.precision is None and self.flags in ("", "-", "0") and self.width != "*"
        self.in_python = (
            f"%{self.flags}{self.width}{self.letter}" if is_usual and len(self.width) < 4 else None
        )


parsed_formats: dict[str, list[str | Directive]] = {}


def parse_format(text: str) -> list[str | Directive]:
    pieces: list[str | Directive] = []
    position = 0
    while (percent := text.find("%", position)) >= 0:
        directive = Directive(text, percent)
        pieces += [unescape(text[position:percent], FORMAT)[0], "%" if directive.text == "%%" else directive]
        position = percent + len(directive.text)
    return [piece for piece in (*pieces, unescape(text[position:], FORMAT)[0]) if piece]


class Formatter:
    """A bad number is a `problem`, but the output goes on, as POSIX asks."""

    def __init__(self, arguments: list[str]) -> None:
        self.unused = arguments[::-1]
        self.problems: list[str] = []
        self.is_cut = False

    def format(self, pieces: list[str | Directive]) -> str:
        output = []
        while True:
            count = len(self.unused)
            for piece in pieces:
                output.append(piece if isinstance(piece, str) else self.convert(piece))
                if self.is_cut:
                    return "".join(output)
            if len(self.unused) in (0, count):
                return "".join(output)

    def word(self) -> str:
        return self.unused.pop() if self.unused else ""

    def number(self, scan: Callable[[str], tuple[Number, str]]) -> Number | int:
        word = self.word()
        if word.startswith(("'", '"')):
            code = ord(word[1:2] or "\0")
            return code - 0xDC00 if 0xDC80 <= code <= 0xDCFF else code
        value, rest = scan(word)
        if rest:
            self.problems.append(f"expected a number, got {word}")
        return value

    def size(self, written: str) -> int:
        size = self.number(scan_integer) if written == "*" else int(written or 0)
        if abs(size) > WIDEST:
            raise CommandError(f"a width or precision of {size} is too large")
        return size

    def convert(self, directive: Directive) -> str:
        if directive.in_python and self.unused and (word := self.unused[-1]).isascii():
            if directive.letter == "s":
                return directive.in_python % self.unused.pop()
            if directive.letter == "d" and word.isdigit() and word[0] != "0":
                return directive.in_python % int(self.unused.pop())
        letter, flags, width = directive.letter, directive.flags, self.size(directive.width)
        precision = -1 if directive.precision is None else self.size(directive.precision)
        if not letter or letter not in INTEGERS + FLOATS + TEXTS:
            advice = "date +FORMAT prints a time" if letter == "(" else "write %% for a percent sign"
            self.problems.append(f"{directive.text} is not a conversion; {advice}")
            self.is_cut = True
            return ""
        if letter in TEXTS:
            prefix, body, takes_zeros = "", self.text(letter, precision), False
        elif letter in INTEGERS:
            prefix, body = integer_numeral(self.number(scan_integer), letter, flags, precision)
            takes_zeros = precision < 0
        else:
            prefix, body = float_numeral(float(self.number(scan_float)), letter, flags, precision)
            takes_zeros = body[0].isdigit()
        room = abs(width) - len(prefix) - len(encode(body)) if width else 0
        if "-" in flags or width < 0:
            return prefix + body + " " * room
        return prefix + "0" * room + body if "0" in flags and takes_zeros else " " * room + prefix + body

    def text(self, letter: str, precision: int) -> str:
        text = self.word()
        if letter == "b":
            text, self.is_cut = unescape(text, ARGUMENT)
        elif letter == "q":
            text = backslashed(text)
        elif letter == "c":
            text, precision = text or "\0", 1
        return text if precision < 0 else decode(encode(text)[:precision])


def backslashed(text: str) -> str:
    """`text` as one word that consh and bash both read back."""
    if not text or not text.isprintable():
        from shellsyntax import quote

        return quote(text)
    return "".join(
        "\\" + character
        if character in SPECIAL or before + character in (" #", " ~", "=~", ":~")
        else character
        for before, character in zip(" " + text.replace(" ", "_"), text, strict=False)
    )


@builtins.command("printf", contained=True, is_scopeless=True)
def printf(shell: Shell, arguments: list[str]) -> None:
    r"""printf [-v NAME] FORMAT [ARG ...]
    Print the arguments as FORMAT says, and use it again while any are left. -v sets NAME instead.
    A conversion is %[-+ #0][WIDTH][.PRECISION]LETTER, where a * takes a size from the arguments:
      %s text    %b text with escapes    %q text quoted as a word    %c its first byte    %% a percent sign
      %d %i %u %o %x %X integers         %f %e %g %a and their capitals, floating-point numbers
    The escapes are \a \b \e \f \n \r \t \v \\ \NNN \xHH \uHHHH and \UHHHHHHHH. In %b, \c ends the output."""
    options, operands = parse_options(arguments, "v:")
    if not operands:
        raise CommandError("expected a format", USAGE)
    if operands[0] not in parsed_formats:
        if len(parsed_formats) >= MAX_CACHED:
            parsed_formats.clear()
        parsed_formats[operands[0]] = parse_format(operands[0])
    formatter = Formatter(operands[1:])
    text = formatter.format(parsed_formats[operands[0]])
    if "v" in options:
        shell.assign(variable_name(options["v"]), decode(encode(text)))  # Escaped bytes may make a character.
    else:
        shell.write(text)
    if formatter.problems:
        raise CommandError("; ".join(formatter.problems))
