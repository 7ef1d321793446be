"""CSV and TSV."""

from __future__ import annotations

import csv
from itertools import groupby

from stdlib.data.cells import Cells
from stdlib.data.comparing.numbers import NUMBER
from stdlib.data.formats.output import under_one_header
from stdlib.data.layout.body import Body
from stdlib.data.layout.dialect import find_layout
from stdlib.data.layout.records import BLANKS, SAMPLE_LINES, is_blank
from stdlib.data.layout.separators import DotWatch, Respelling, may_group_with_dots
from stdlib.data.layout.splitting import Splitter
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.data.batches import Batch, Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.layout.dialect import Layout
    from stdlib.data.layout.records import Record
    from stdlib.data.text import Text

LONGEST_CELL = 2**26
FORMULA = Pattern(r"(?s)\s*[-=+@＝＋－＠].|[\t\r]")
ANY_FORMULA = Pattern(r"\0(?:\s*[-=+@＝＋－＠]|[\t\r])")  # In a column with a NUL before each cell.


def read(text: Text, options: Options) -> Rows:
    csv.field_size_limit(LONGEST_CELL)
    above = (options.header or 1) - 1
    layout = find_layout(text.sample(above + 1 + options.has_header, above + SAMPLE_LINES), options)
    if layout.doubt:
        text.warn(layout.doubt)
    if layout.body:
        yield from Table(text, layout, options).batches()
    elif options.header:
        raise DataError(f"there is no header on line {options.header}")


class Table:
    def __init__(self, text: Text, layout: Layout, options: Options) -> None:
        self.options = options
        self.body = Body(layout.body, options, text.warn)
        self.blocks = Splitter(text, layout, self.body.width).blocks()
        self.header_line = layout.body[0].line if self.body.has_header else 0
        self.respelling = Respelling(options.decimal, text.warn) if options.decimal else None
        is_clear = (
            options.decimal or options.keeps_text or not may_group_with_dots(layout.delimiter, layout.body)
        )
        self.dots = None if is_clear else DotWatch(text.warn)

    def batches(self) -> Rows:
        """Only the odd records at the end of a block may be a footer, so those before them are taken at once."""
        body = self.body
        for block in self.blocks:
            start, end = int(self.header_line in block.lines[:1]), len(block.rows)
            while end > start and not body.is_plain_row(block.rows[end - 1]):
                end -= 1
            if end > start:
                yield from self.batches_of(body.release())
                yield from self.fitted(block.rows[start:end], block.lines[start:end])
            odd = map(block.record, range(end, len(block.rows)))
            yield from self.batches_of([row for record in odd for row in body.rows(record)])
        body.finish()

    def batches_of(self, records: list[Record]) -> Rows:
        return self.fitted([record.cells for record in records], [record.line for record in records])

    def fitted(self, rows: list[list[str]], lines: Sequence[int]) -> Rows:
        """Rows with the same fields go together, up to one that is too short or too long."""
        body, start = self.body, 0
        if set(map(len, rows)) == {body.width}:
            yield self.batch(rows, lines, body.names)
            return
        for names, group in groupby(rows, body.names_for):
            if names is None:
                raise body.misfit(rows[start], lines[start])
            alike = [cells + [""] * (len(names) - len(cells)) for cells in group]
            yield self.batch(alike, lines[start : start + len(alike)], names)
            start += len(alike)

    def batch(self, rows: list[list[str]], lines: Sequence[int], names: list[str]) -> Cells:
        self.body.kept.see(rows, lines)
        if self.dots:
            self.dots.check(rows, lines)
        if self.respelling:
            rows = self.respelling.rows(rows, lines)
        columns = {name: index for index, name in enumerate(names)}
        return Cells(rows, lines, columns, has_numbers=not self.options.keeps_text)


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
