"""What the kinds of word share in writing themselves as shell text."""

from __future__ import annotations

from shellsyntax.lexical import NAME_CHARS
from shellsyntax.quoting import SAFE, escape, quote

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.shell.words.base import Word

QUOTED_ESCAPES = {ord(c): "\\" + c for c in '$`"\\'}


def word_text(word: str | Word, command: bool = False) -> str:
    """Shell text that reads back as the same word. With `command`, it may stand first."""
    return quote(word, command) if isinstance(word, str) else word.written_alone(command)


def piece_text(piece: str | Word, special: str = "") -> str:
    """Outside quotes. `special` are the characters, elsewhere safe, that would mean something here."""
    if isinstance(piece, str):
        return backslashed(piece, SAFE - set(special)) or "''"
    return piece.written(special)


def backslashed(text: str, safe: frozenset[str]) -> str:
    return "".join(
        quote(c) if not c.isprintable() else c if c in safe or not c.isascii() else "\\" + c for c in text
    )


def concatenated(pieces: Sequence[str | Word], texts: list[str]) -> str:
    """A variable needs braces if what follows it could be more of its name."""
    for index, piece in enumerate(pieces[:-1]):
        following = texts[index + 1][:1]
        if (
            not isinstance(piece, str)
            and piece.ends_in_name
            and (following in NAME_CHARS or following == "-")
        ):
            texts[index] = "${" + piece.written_in_braces(in_quotes=False) + "}"
    return "".join(texts)


def quoted_text(pieces: Sequence[str | Word], may_escape: bool = True) -> str:
    """Control characters are written as escapes, in $"...", wherever that can stand."""
    escapes = may_escape and any(isinstance(piece, str) and not piece.isprintable() for piece in pieces)
    opening = '$"' if escapes else '"'
    texts = []
    for piece in pieces:
        if isinstance(piece, str):
            texts.append(
                escape(piece, '$"\\').replace("`", "\\x60") if escapes else piece.translate(QUOTED_ESCAPES)
            )
        elif text := piece.written_in_quotes():
            texts.append(text)
        else:
            texts.append(f'"{piece_text(piece)}{opening}')
    return opening + concatenated(pieces, texts) + '"'
