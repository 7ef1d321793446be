"""`$'...'` and `$"..."`."""

from __future__ import annotations

from lisp.values.data import decode, encode
from shellsyntax.pieces import merged, quoted, read_expansion
from shellsyntax.quoting import ESCAPED

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Value

ESCAPES = {letter: text for text, letter in ESCAPED.items()} | {c: c for c in "$\"'\\"} | {"\n": ""}
OCTAL_DIGITS = "01234567"
HEX_DIGITS = "0123456789abcdefABCDEF"
KNOWN_ESCAPES = r"""the escapes are \a \b \e \f \v \r \n \t \$ \" \' \\ \ddd \xdd \uXXXX"""


def read_escaped(reader: Reader) -> Value:
    text, start = reader.text, reader.position
    quote = text[start + 1]
    stops = "'\\" if quote == "'" else '"\\$`'
    pieces: list[Value] = []
    reader.take(2, "string")
    while True:
        run = text[reader.position : reader.next_of(reader.position, stops)]
        reader.take(len(run), "string")
        pieces.append(run)
        next_chars = text[reader.position : reader.position + 2]
        if next_chars in ("", "\\"):
            raise reader.unclosed(start, "$" + quote)
        if next_chars[0] == quote:
            break
        pieces.append(
            read_escape(reader) if next_chars[0] == "\\" else read_expansion(reader, in_quotes=True)
        )
    reader.take(1, "string")
    # Bytes that were escaped one by one may spell a character.
    pieces = [
        decode(encode(piece)) if type(piece) is str else piece for piece in merged(pieces, str) if piece
    ]
    return quoted(pieces, reader.span_from(start))


def read_escape(reader: Reader) -> str:
    text, start = reader.text, reader.position
    letter = text[start + 1]
    if letter in ESCAPES:
        reader.take(2, "string")
        return ESCAPES[letter]
    if letter in OCTAL_DIGITS:
        code = read_code(reader, start + 1, OCTAL_DIGITS, 3, base=8)
    elif letter in "xXu":
        code = read_code(reader, start + 2, HEX_DIGITS, 4 if letter == "u" else 2, base=16)
    else:
        raise reader.error(f"unknown escape \\{letter}", start, start + 2, KNOWN_ESCAPES)
    if letter == "u" and not 0xD800 <= code <= 0xDFFF:
        return chr(code)
    if code > 0xFF:
        what = "character" if letter == "u" else "byte"
        raise reader.error(f"{text[start : reader.position]} is not a {what}", start, reader.position)
    return decode(bytes([code]))


def read_code(reader: Reader, first: int, allowed: str, most: int, base: int) -> int:
    """Step over an escape whose digits start at `first`."""
    start, window = reader.position, reader.text[first : first + most]
    digits = window[: len(window) - len(window.lstrip(allowed))]
    if not digits:
        raise reader.bad_token(f"expected hexadecimal digits after {reader.text[start:first]}", start, first)
    reader.take(first + len(digits) - start, "string")
    return int(digits, base)
