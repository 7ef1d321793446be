"""CSV and TSV."""

from __future__ import annotations

import csv
from itertools import groupby

from stdlib.data.cells import Cells
from stdlib.data.comparing.numbers import NUMBER
from stdlib.data.formats.output import under_one_header
from stdlib.data.layout.body import Body
from stdlib.data.layout.dialect import find_layout
from stdlib.data.layout.records import BLANKS, SAMPLE_LINES, Record, is_blank
from stdlib.data.layout.separators import DotWatch, may_group_with_dots, respelling
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from stdlib.data.batches import Batch, Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.layout.dialect import Layout
    from stdlib.data.text import Text

LONGEST_CELL = 2**26
FORMULA = Pattern(r"(?s)\s*[-=+@＝＋－＠].|[\t\r]")
ANY_FORMULA = Pattern(r"\0(?:\s*[-=+@＝＋－＠]|[\t\r])")  # In a column with a NUL before each cell.
QUOTE_HINT = 'a quote inside quotes is written "". If quotes mean nothing in this file, use --no-quotes'


def read(text: Text, options: Options) -> Rows:
    csv.field_size_limit(LONGEST_CELL)
    above = (options.header or 1) - 1
    layout = find_layout(text.sample(above + 1 + options.has_header, above + SAMPLE_LINES), options)
    if layout.doubt:
        text.warn(layout.doubt)
    if layout.body:
        yield from Reader(text, layout, options).batches()
    elif options.header:
        raise DataError(f"there is no header on line {options.header}")


class Reader:
    """A chunk of lines that are each a plain row is taken whole. Any other is gone through record by record."""

    def __init__(self, text: Text, layout: Layout, options: Options) -> None:
        self.layout = layout
        self.options = options
        self.body = Body(layout.body, options, text.warn)
        self.chunks = map(text.split, text.chunks())
        self.line = 1  # The next to be read.
        self.awaits_header = self.body.has_header
        self.is_after_gap = False
        self.respell = respelling(options.decimal) if options.decimal else None
        is_unclear = not (options.decimal or options.keeps_text) and may_group_with_dots(
            layout.delimiter, layout.body
        )
        self.dots = DotWatch(text.warn) if is_unclear else None

    def batches(self) -> Rows:
        for lines in self.chunks:
            titles = max(0, min(len(lines), self.layout.body[0].line - self.line))
            self.line += titles
            del lines[:titles]
            if rows := self.plain_rows(lines):
                yield self.batch(rows, range(self.line, self.line + len(rows)), self.body.names)
                self.line, self.is_after_gap = self.line + len(rows), False
            else:
                yield from self.careful_batches(lines)
        self.body.finish()

    def plain_rows(self, lines: list[str]) -> list[list[str]] | None:
        body = self.body
        if self.awaits_header or body.held:
            return None
        try:
            rows = list(self.layout.reader(lines))
        except csv.Error:
            return None
        widths = set(map(len, rows))
        if not rows or len(rows) != len(lines) or min(widths) < body.width or not body.is_plain_row(rows[-1]):
            return None
        if max(widths) > body.width and not is_blank([cell for row in rows for cell in row[body.width :]]):
            return None
        return None if any(is_blank(row) for row in rows if not row[0].strip(BLANKS)) else rows

    def careful_batches(self, lines: list[str]) -> Rows:
        """If a quoted cell runs past the end of `lines`, this goes on with the next chunk."""
        rows: list[Record] = []
        try:
            for record in self.records(lines):
                if record:
                    rows.extend(self.body.rows(record))
                else:
                    yield from self.batches_of(rows)
                    rows = []
        except DataError:
            yield from self.batches_of(rows)
            raise

    def records(self, lines: list[str]) -> Iterator[Record | None]:
        """Each that is not an empty line or the header, and None after the last of each chunk."""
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
            line, given_before = self.line, given
            try:
                cells = next(reader)
            except csv.Error as error:
                raise DataError(quoting_problem(str(error)), line, QUOTE_HINT) from None
            self.line = start + reader.line_num
            # A spreadsheet saves an empty row as bare delimiters. With quotes it is a record of empty cells.
            is_gap = is_blank(cells) and ('"' not in latest or len(cells) < self.body.width)
            if self.awaits_header:
                self.awaits_header = False
            elif not is_gap:
                yield Record(cells, line, self.is_after_gap)
            self.is_after_gap = is_gap
            if given > given_before:
                yield None
        yield None

    def batches_of(self, records: list[Record]) -> Rows:
        for names, group in groupby(records, self.body.names_for):
            alike = list(group)
            rows = [record.cells + [""] * (len(names) - len(record.cells)) for record in alike]
            yield self.batch(rows, [record.line for record in alike], names)

    def batch(self, rows: list[list[str]], lines: Sequence[int], names: list[str]) -> Cells:
        if self.dots:
            self.dots.check(rows, lines)
        if self.respell:
            rows = [list(map(self.respell, row)) for row in rows]
        columns = {name: index for index, name in enumerate(names)}
        return Cells(rows, lines, columns, has_numbers=not self.options.keeps_text)


def quoting_problem(message: str) -> str:
    if "expected after" in message:
        return "there is text after a closing quote"
    return "a carriage return is not in quotes" if "new-line" in message else "a quote is never closed"


def guarded(cells: list[str]) -> list[str]:
    """A spreadsheet shows a cell that starts with an apostrophe as text."""
    if not ANY_FORMULA.search("\0" + "\0".join(cells)):
        return cells
    return ["'" + cell if FORMULA.match(cell) and not NUMBER.fullmatch(cell) else cell for cell in cells]


def write(rows: Rows, output: Output, options: Options) -> None:
    delimiter = options.delimiter or ("\t" if options.format == "tsv" else ",")
    lines = Lines()
    plain, quoting = (
        csv.writer(lines, delimiter=delimiter, quoting=how) for how in (csv.QUOTE_MINIMAL, csv.QUOTE_ALL)
    )

    def write_columns(columns: list[list[str]]) -> None:
        for cells in zip(*(columns if options.is_raw else map(guarded, columns)), strict=True):
            # Without quotes, a record of empty cells would be read back as an empty line.
            (plain if cells[0].strip(BLANKS) or not is_blank(list(cells)) else quoting).writerow(cells)
        output.write(lines.text())

    def write_header(names: list[str]) -> None:
        if options.has_header:
            write_columns([[name] for name in names])

    def write_batch(batch: Batch, names: list[str]) -> None:
        write_columns([batch.texts(name) for name in names])

    under_one_header(rows, write_header, write_batch)


class Lines(list[str]):
    """Not every Python quotes a carriage return unless it ends lines with CRLF, so that is changed afterwards."""

    write = list.append

    def text(self) -> str:
        text = "".join([line[:-2] + "\n" for line in self])
        self.clear()
        return text
