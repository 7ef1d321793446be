"""Cuts the text of a table into records, a block at a time."""

from __future__ import annotations

import csv
from itertools import repeat
from operator import itemgetter

from stdlib.data.layout.records import BLANKS, Record, is_blank
from stdlib.data.values import DataError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container, Iterator, Sequence

    from stdlib.data.layout.dialect import Layout
    from stdlib.data.text import Text

QUOTE_HINT = 'a quote inside quotes is written "". If quotes mean nothing in this file, use --no-quotes'


class Block:
    """The records that came together, without the empty lines among them."""

    def __init__(self, rows: list[list[str]], lines: Sequence[int], after_gaps: Container[int]) -> None:
        self.rows = rows
        self.lines = lines
        self.after_gaps = after_gaps  # The lines that follow an empty one.

    def record(self, index: int) -> Record:
        return Record(self.rows[index], self.lines[index], self.lines[index] in self.after_gaps)


class Splitter:
    """It starts below the titles, and expects records of `width` cells."""

    def __init__(self, text: Text, layout: Layout, width: int) -> None:
        self.layout = layout
        self.width = width
        self.chunks = map(text.split, text.chunks())
        self.line = 1  # The next to be read.
        self.gap_end = 0  # The line after the latest empty one.

    def blocks(self) -> Iterator[Block]:
        for lines in self.chunks:
            titles = max(0, min(len(lines), self.layout.start - self.line))
            self.line += titles
            del lines[:titles]
            if rows := self.one_a_line(lines):
                self.line += len(rows)
                yield Block(rows, range(self.line - len(rows), self.line), [self.gap_end])
            else:
                yield from self.one_by_one(lines)

    def one_a_line(self, lines: list[str]) -> list[list[str]] | None:
        """The records, if each line is one. This is for speed."""
        try:
            rows = list(self.layout.reader(lines))
        except csv.Error:
            return None
        if len(rows) != len(lines) or not all(rows):
            return None
        starts_are_filled = all(map(str.strip, map(itemgetter(0), rows), repeat(BLANKS)))
        return rows if starts_are_filled or not any(map(is_blank, rows)) else None

    def one_by_one(self, lines: list[str]) -> Iterator[Block]:
        """If a quoted cell runs past the end of `lines`, this goes on with the next chunk."""
        start, given, latest = self.line, len(lines), ""

        def lines_as_needed() -> Iterator[str]:
            nonlocal given, latest
            chunk: list[str] | None = lines
            while chunk is not None:
                for line in chunk:
                    latest = line
                    yield line
                chunk = next(self.chunks, None)
                given += len(chunk or ())

        reader = self.layout.reader(lines_as_needed())
        while reader.line_num < given:
            rows, numbers, after_gaps, end = list[list[str]](), list[int](), {self.gap_end}, given
            try:
                while reader.line_num < end:
                    cells, line = next(reader), self.line
                    self.line = start + reader.line_num
                    # A spreadsheet saves an empty row as bare delimiters. With quotes, it is a record.
                    if is_blank(cells) and ('"' not in latest or len(cells) < self.width):
                        self.gap_end = self.line
                        after_gaps.add(self.line)
                    else:
                        rows.append(cells)
                        numbers.append(line)
            except (csv.Error, DataError) as error:
                yield Block(rows, numbers, after_gaps)
                raise (
                    error if isinstance(error, DataError) else quoting_fault(str(error), self.line)
                ) from None
            yield Block(rows, numbers, after_gaps)


def quoting_fault(message: str, line: int) -> DataError:
    if "expected after" in message:
        return DataError("there is text after a closing quote", line, QUOTE_HINT)
    problem = "a carriage return is not in quotes" if "new-line" in message else "a quote is never closed"
    return DataError(problem, line, QUOTE_HINT)
