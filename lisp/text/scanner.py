"""A place in program text: what every reader of it shares, whatever syntax it is reading."""

from __future__ import annotations

from lisp.values.errors import ReadError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from lisp.values.source import Source, Span

    Mark: TypeAlias = tuple[int, int, str]  # The start, end and kind of a token.

MAX_NESTING = 10_000
CLOSERS = {"(": ")", "[": "]", "{": "}", "`": "`"}


class Scanner:
    def __init__(self, source: Source, position: int = 0) -> None:
        self.source = source
        self.text = source.text
        self.position = position
        self.marks: list[Mark] | None = None  # An editor may ask for the tokens.
        self.brackets: list[tuple[int, str]] = []  # The offset and text of each bracket that is open.
        self.closer = ""  # What closes the innermost of them.
        self.max_nesting: int | None = None
        self.line_readers: list[Callable[[], None]] = []  # Each takes lines of its own when this line ends.

    def span_from(self, start: int) -> Span:
        return self.source, start, self.position

    def mark(self, start: int, kind: str) -> None:
        if self.marks is not None and start < self.position:
            self.marks.append((start, self.position, kind))

    def take(self, length: int, kind: str) -> None:
        """Step over a token."""
        self.position += length
        if self.marks is not None and length:
            self.marks.append((self.position - length, self.position, kind))

    def run_end(self, start: int, members: frozenset[str] | str) -> int:
        """The offset at which a run of `members` ends."""
        text, size = self.text, len(self.text)
        while start < size and text[start] in members:
            start += 1
        return start

    def next_of(self, start: int, stops: frozenset[str] | str) -> int:
        """The offset of the next of `stops`, or of the end of the text."""
        text, size = self.text, len(self.text)
        while start < size and text[start] not in stops:
            start += 1
        return start

    def line_end(self) -> int:
        end = self.text.find("\n", self.position)
        return len(self.text) if end < 0 else end

    def skip_comment(self) -> None:
        self.take(self.line_end() - self.position, "comment")

    def next_line(self) -> None:
        """Step over a newline, and over the lines after it that something has claimed."""
        self.position = min(self.position + 1, len(self.text))
        if self.line_readers:
            waiting, self.line_readers = self.line_readers, []
            for read_lines in waiting:
                read_lines()

    def open(self, bracket: str) -> None:
        self.brackets.append((self.position, bracket))
        self.closer = CLOSERS[bracket[-1]]
        self.take(len(bracket), "open")
        if self.max_nesting and len(self.brackets) > self.max_nesting:
            raise self.error(f"brackets nest more than {self.max_nesting:,} deep", self.brackets[-1][0])

    def close(self) -> None:
        """Step over what closes the innermost bracket."""
        found = self.text[self.position : self.position + 1]
        if not found:
            raise self.unclosed(*self.brackets[-1])
        if found != self.closer:
            raise self.unexpected()
        self.brackets.pop()
        self.closer = CLOSERS[self.brackets[-1][1][-1]] if self.brackets else ""
        self.take(1, "close")

    def error(self, message: str, start: int, end: int | None = None, hint: str | None = None) -> ReadError:
        return ReadError(message, (self.source, start, start + 1 if end is None else end), hint)

    def bad_token(self, message: str, start: int, end: int, hint: str | None = None) -> ReadError:
        """An error that more text could cure, if the text ends before the token does."""
        size = len(self.text)
        return ReadError(message, (self.source, start, min(end, size)), hint, incomplete=end >= size)

    def unclosed(self, start: int, opening: str) -> ReadError:
        span = self.source, start, start + len(opening)
        return ReadError(f"this {opening} is never closed", span, incomplete=True)

    def missing(self, what: str, start: int, end: int) -> ReadError:
        """`what` should have been here, after the token from `start` to `end`."""
        message = f"expected {what} after {self.text[start:end]}"
        return ReadError(message, (self.source, start, end), incomplete=self.position >= len(self.text))

    def unexpected(self) -> ReadError:
        hint = None
        if self.brackets:
            start, bracket = self.brackets[-1]
            line, column, _ = self.source.locate(start)
            hint = f"the {bracket} at line {line}, column {column} is still open, and needs a {self.closer}"
        return self.error(f"unexpected {self.text[self.position]}", self.position, hint=hint)
