"""Literal text back to shell text."""

from __future__ import annotations

from lisp.values.data import encode
from shellsyntax.lexical import NAME_CHARS, SH_KEYWORDS, is_name

SAFE = NAME_CHARS | frozenset("+-./:,@%=^")
ESCAPED = {"\a": "a", "\b": "b", "\x1b": "e", "\f": "f", "\v": "v", "\r": "r", "\n": "n", "\t": "t"}


def quote(text: str, command: bool = False) -> str:
    """Shell text that reads back as this one literal word. With `command`, it may stand first."""
    if not text.isprintable():
        return "$'" + escape(text, "\\'") + "'"
    is_special = command and (text in SH_KEYWORDS or ("=" in text and is_name(text.partition("=")[0])))
    if text and not is_special and all(c in SAFE or not c.isascii() for c in text):
        return text
    return "'" + text.replace("'", "'\\''") + "'"


def escape(text: str, special: str) -> str:
    """`text` as it is written inside $'...' or $"...", with a backslash before each of `special`."""
    return "".join("\\" + c if c in special else c if c.isprintable() else escape_control(c) for c in text)


def escape_control(character: str) -> str:
    if character in ESCAPED:
        return "\\" + ESCAPED[character]
    return "".join(f"\\x{byte:02x}" for byte in encode(character))


def always_quoted(text: str) -> str:
    """`text` as one word that any sh reads back, and consh too."""
    return "'" + text.replace("'", "'\\''") + "'"
