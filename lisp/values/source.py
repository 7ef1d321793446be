"""Program text, and ranges of it."""

from __future__ import annotations

from lisp.values.data import decode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    Span: TypeAlias = "tuple[Source, int, int]"  # The offsets of its start and end.


class Source:
    """`path` is absolute, if the text came from a file. Errors never point into a `builtin` source."""

    __slots__ = ("name", "text", "path", "first_line", "builtin")

    def __init__(
        self, name: str, text: str, path: str | None = None, first_line: int = 1, builtin: bool = False
    ) -> None:
        self.name = name
        self.text = text
        self.path = path
        self.first_line = first_line
        self.builtin = builtin

    def locate(self, offset: int) -> tuple[int, int, str]:
        """The line and column of an offset, counted from 1, and the text of that line."""
        start = self.text.rfind("\n", 0, offset) + 1
        end = self.text.find("\n", offset)
        line = self.text[start:] if end < 0 else self.text[start:end]
        return self.first_line + self.text.count("\n", 0, start), offset - start + 1, line


def text_at(span: Span) -> str:
    source, start, end = span
    return source.text[start:end]


def decode_source(data: bytes) -> str:
    """The text of a source file, however its editor chose to save it."""
    if data.startswith((b"\xff\xfe", b"\xfe\xff")):
        text = data.decode("utf-16", "replace")
    else:
        text = decode(data.removeprefix(b"\xef\xbb\xbf"))
    return text.replace("\r\n" if "\n" in text else "\r", "\n")
