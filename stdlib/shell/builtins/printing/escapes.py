"""The backslash escapes of `echo` and `printf`. One that means nothing is left as it is."""

from __future__ import annotations

from lisp.values.data import decode

# The dialects differ in octal escapes, in \c, and in whether a quote can be escaped.
ECHO, ARGUMENT, FORMAT = range(3)
LETTERS = dict(zip("abeEfnrtv\\", "\a\b\x1b\x1b\f\n\r\t\v\\", strict=True))
HEX_LENGTHS = {"x": 2, "u": 4, "U": 8}
DECIMAL, OCTAL, HEX = "0123456789", "01234567", "0123456789abcdefABCDEF"


def leading(text: str, characters: str) -> str:
    return text[: len(text) - len(text.lstrip(characters))]


def unescape(text: str, dialect: int) -> tuple[str, bool]:
    """What `text` stands for, and whether a \\c has cut it short."""
    parts, position = [], 0
    while (backslash := text.find("\\", position)) >= 0:
        parts.append(text[position:backslash])
        if dialect != FORMAT and text.startswith("c", backslash + 1):
            return "".join(parts), True
        meaning, position = escape_at(text, backslash + 1, dialect)
        parts.append(meaning)
    return "".join(parts) + text[position:], False


def escape_at(text: str, start: int, dialect: int) -> tuple[str, int]:
    """The meaning of the escape whose backslash is just before `start`, and where it ends."""
    letter, after = text[start : start + 1], start + 1
    if letter in LETTERS:
        return LETTERS[letter], after
    if dialect == FORMAT and letter in ("'", '"', "?"):
        return letter, after
    if letter in HEX_LENGTHS and (digits := leading(text[after : after + HEX_LENGTHS[letter]], HEX)):
        code = int(digits, 16)
        if letter == "x":
            return byte(code), after + len(digits)
        if code <= 0x10FFFF and not 0xD800 <= code <= 0xDFFF:
            return chr(code), after + len(digits)
    longest = 4 if letter == "0" and dialect != FORMAT else 0 if dialect == ECHO else 3
    if digits := leading(text[start : start + longest], OCTAL):
        return byte(int(digits, 8) % 256), start + len(digits)
    return "\\", start


def byte(code: int) -> str:
    return decode(bytes([code]))
