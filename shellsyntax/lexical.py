"""The characters of shell mode, and what lies between its words."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.errors import ReadError

BLANKS = frozenset(" \t")
DIGITS = frozenset("0123456789")
NAME_STARTS = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_")
NAME_CHARS = NAME_STARTS | DIGITS
WORD_ENDS = frozenset(["", *" \t\n;&|)"])
NOT_PLAIN = frozenset(" \t\n;&|()<>'\"\\$`[]{}*?~")
DIRECTIVES = ("#!scheme", "#!shell")
SH_KEYWORDS = frozenset("if then elif else fi case esac for while until do done function [[".split())  # noqa: SIM905


def skip_blanks(reader: Reader) -> str:
    """Step over blanks, continued lines and a comment. Give the next character, or "" at the end."""
    text, position = reader.text, reader.position
    while True:
        next_char = text[position : position + 1]
        while next_char in BLANKS:
            position += 1
            next_char = text[position : position + 1]
        reader.position = position
        if next_char == "#" and not at_directive(reader):
            reader.skip_comment()
        elif next_char == "\\" and text.startswith("\n", position + 1):
            skip_continuation(reader)
        else:
            return next_char
        position = reader.position


def skip_lines(reader: Reader) -> str:
    """As `skip_blanks`, but across lines."""
    while (next_char := skip_blanks(reader)) == "\n":
        reader.next_line()
    return next_char


def skip_continuation(reader: Reader) -> None:
    """Step over a backslash that ends its line."""
    start = reader.position
    reader.position = min(start + 2, len(reader.text))
    if reader.position == len(reader.text):
        raise reader.missing("another line", start, start + 1)


def at_directive(reader: Reader) -> bool:
    return reader.text.startswith(DIRECTIVES, reader.position) and reader.token() in DIRECTIVES


def at_word_end(reader: Reader) -> bool:
    position = reader.position
    next_char = reader.text[position : position + 1]
    if next_char in WORD_ENDS or next_char == reader.closer:
        return True
    return next_char in "<>" and not reader.text.startswith("[", position + 1)


def curable(reader: Reader, error: ReadError, *beginnings: str) -> ReadError:
    """`error` is incomplete if the rest of the text is one of the `beginnings` of a longer operator."""
    error.incomplete |= reader.text[reader.position :] in beginnings
    return error


def is_name(text: str) -> bool:
    return text.isidentifier() and text.isascii()
