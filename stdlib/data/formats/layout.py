"""Works out from the first lines of a table how it was saved: its delimiter, its quoting and its header."""

from __future__ import annotations

import csv
import re
from collections import Counter
from itertools import islice

from stdlib.data.comparing import NUMBER
from stdlib.data.rows import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _csv import Reader
    from collections.abc import Iterable

    from stdlib.data.formats.options import Options

DELIMITERS = ",\t;|"
BLANKS = " \t\r\x1a\xa0"  # Old files end with a Ctrl-Z.
SAMPLE_LINES = 200
DECLARATION = re.compile(r'"?sep=([^"\n])"?[,;\t]*\n')  # As Excel reads it.


class Record:
    """`span` is its width up to the last cell that is filled, and `gaps` the number of those that are not."""

    def __init__(self, cells: list[str], line: int, is_after_gap: bool) -> None:
        self.cells = cells
        self.line = line
        self.is_after_gap = is_after_gap
        self.span = max(index for index, cell in enumerate(cells, 1) if cell.strip(BLANKS))
        self.gaps = sum(not cell.strip() for cell in cells)
        self.is_comment = cells[0].startswith(("# ", "##"))
        self.is_spaced = len(cells) > 1 and all(cell.startswith(" ") for cell in cells[1:])
        self.has_number = any(map(NUMBER.fullmatch, cells))


def is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip(BLANKS)


class Layout:
    """One way to read `lines`, the first of which is line `first` of the input."""

    def __init__(self, lines: list[str], first: int, delimiter: str, options: Options) -> None:
        self.delimiter = delimiter
        self.has_quotes = options.has_quotes
        self.is_spaced = False
        seeks_header = options.has_header and not options.header
        self.records = self.split(lines, first)
        if self.is_broken and delimiter == "\t":  # Most programs write TSV with no quoting at all.
            self.has_quotes = False
            self.records = self.split(lines, first)
        self.index = header_index(self.records) if seeks_header else 0
        if self.records and self.records[self.index].is_spaced:
            self.is_spaced = True
            self.records = self.split(lines, first)
            self.index = header_index(self.records) if seeks_header else 0
        self.body = self.records[self.index :]
        self.width = len(self.body[0].cells) if self.body else 0
        self.fitting = sum(len(record.cells) == self.width for record in self.body) if self.width > 1 else 0

    def reader(self, lines: Iterable[str]) -> Reader:
        return csv.reader(
            lines,
            delimiter=self.delimiter,
            quoting=csv.QUOTE_MINIMAL if self.has_quotes else csv.QUOTE_NONE,
            skipinitialspace=self.is_spaced,
            strict=True,
        )

    def split(self, lines: list[str], first: int) -> list[Record]:
        reader, records, is_after_gap = self.reader(lines), [], False
        self.is_broken = False
        while reader.line_num < len(lines):
            line = first + reader.line_num
            try:
                cells = next(reader)
            except csv.Error:  # It is reported when the row is read.
                self.is_broken |= reader.line_num < SAMPLE_LINES  # Or the sample has cut a cell short.
                cells = [lines[line - first].strip() or '"']
            if not is_blank(cells):
                records.append(Record(cells, line, is_after_gap))
            is_after_gap = is_blank(cells)
        return records

    @property
    def may_be_one_column(self) -> bool:
        """Whether what was taken for a title could be a header, above cells that happen to hold the delimiter."""
        if self.index != 1 or len(self.records[0].cells) > 1 or self.records[0].is_comment:
            return False
        return not self.body[0].is_after_gap and not any(record.has_number for record in self.body)

    @property
    def merit(self) -> tuple[int, int]:
        return self.fitting, self.width


def header_index(records: list[Record]) -> int:
    """The first record, unless there is good reason to take those at the top for a title."""
    start = next((index for index in range(len(records)) if not is_remark(*records[index : index + 3])), 0)
    records = records[start:]
    widths = Counter(len(record.cells) for record in records)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    widest = max((record.span for record in records if len(record.cells) == usual), default=0)
    for least in (widest, 2):
        index = next((index for index, record in enumerate(records) if record.span >= least), 0)
        if index and is_header(records[index], records[:index], records[index + 1 :]):
            return start + index
    return start


def is_remark(record: Record, *below: Record) -> bool:
    """Whether it is a comment, a sentence or a row of merged cells, however many delimiters it has."""
    if len(below) < 2:
        return False
    following = below[0]
    is_above_header = not following.has_number and not following.gaps and below[1].has_number
    if record.is_comment:
        is_alone = len(record.cells) not in (len(other.cells) for other in below)
        return is_alone or following.is_comment or is_above_header
    return is_above_header and (record.gaps > 1 or (record.is_spaced and not following.is_spaced))


def is_header(record: Record, above: list[Record], below: list[Record]) -> bool:
    """Whether the narrower records `above` are a title."""
    if all(other.span == 1 for other in above):
        return record.is_after_gap or (bool(below) and (record.span > 2 or not record.has_number))
    if record.has_number or not below:
        return False
    return record.is_after_gap or (below[0].has_number and not any(other.gaps for other in above))


def find_layout(sample: str, options: Options) -> Layout:
    declared = DECLARATION.match(sample)
    first = options.header or (2 if declared else 1)
    lines = [line + "\n" for line in islice(sample.split("\n", first + SAMPLE_LINES), first - 1, None)]
    named = options.delimiter or (declared and declared[1]) or ("\t" if options.format == "tsv" else None)
    if options.format == "tsv" and not options.delimiter and "\t" not in sample:
        named = None
    layouts = [Layout(lines[:SAMPLE_LINES], first, delimiter, options) for delimiter in named or DELIMITERS]
    best, *others = sorted(layouts, key=lambda layout: layout.merit, reverse=True)
    if options.format and best.fitting and others and others[0].merit == best.merit:
        both = f"{shown(best.delimiter)} or by {shown(others[0].delimiter)}"
        raise DataError(f"the cells could be separated by {both}", hint="say which with --delimiter")
    if len(layouts) > 1 and best.delimiter != "," and best.may_be_one_column:
        if best.fitting < len(best.body) or not options.format:
            return layouts[0]
        hint = f"if it is a title, use --header {best.body[0].line}. If it is the header, use --delimiter ,"
        raise DataError("this could be a title, or the header of the only column", best.records[0].line, hint)
    return best if best.fitting else layouts[0]
