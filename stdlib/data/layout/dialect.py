"""The delimiter and the quoting of a table, and whether some text is a table at all."""

from __future__ import annotations

import csv
from itertools import islice

from stdlib.data.layout.header import find_header
from stdlib.data.layout.records import DATE, NUMBER, SAMPLE_LINES, Likeness, Record, is_blank
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from _csv import Reader
    from collections.abc import Iterable

    from stdlib.data.formats.options import Options

DELIMITERS = ",\t;|"
DECLARATION = Pattern(r'"?sep=([^"\n])"?[,;\t]*\n')  # As Excel reads it.
LOG_ENTRY = Pattern(r"\d\d:\d\d:\d\d|\d[ T]\d\d:\d\d|^\W?\d\d:\d\d|^\[ *\d|^\d{4}-\d\d-\d\d \w")
LOG_LEVEL = Pattern(
    r"\W?(?:TRACE|DEBUG|INFO|NOTICE|WARN|WARNING|ERROR|FATAL|CRITICAL)\W+\w|(?i:\[?(?:info|warning|error)[]:] )"
)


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
        self.index, self.doubt = find_header(self.records) if seeks_header else (0, None)
        if self.records and self.records[self.index].is_spaced:
            self.is_spaced = True
            self.records = self.split(lines, first)
            self.index, self.doubt = find_header(self.records) if seeks_header else (0, None)
        self.body = self.records[self.index :]
        self.start = self.body[0].line if self.body and options.has_header else first  # Below the titles.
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
        has_data = any(record.has_data for record in self.body if len(record.cells) > 1)
        return not self.body[0].is_after_gap and not has_data

    def overrules(self, commas: Layout) -> bool:
        """Whether the commas are only part of this layout's cells, as in 1;150,00, however evenly they fall."""
        if not (self.fitting and commas.fitting):
            return False
        line, their_line = self.body[0].line, commas.body[0].line
        widths = {record.line: len(record.cells) for record in self.body}
        theirs = [record for record in commas.body if record.line >= line]
        if line > their_line and (self.fitting < 2 or not theirs or len(theirs[0].cells) > 1):
            return False
        least = commas.width if line == their_line else 1
        return all(
            widths.get(record.line, 0) > least for record in theirs if len(record.cells) == commas.width
        )

    @property
    def merit(self) -> tuple[int, int]:
        return self.fitting, self.width


def find_layout(sample: str, options: Options) -> Layout:
    declared = DECLARATION.match(sample) if "sep=" in sample[:5] else None
    first = options.header or (2 if declared else 1)
    lines = [line + "\n" for line in islice(sample.split("\n", first + SAMPLE_LINES), first - 1, None)]
    named = options.delimiter or (declared and declared[1]) or ("\t" if options.format == "tsv" else None)
    if options.format == "tsv" and not options.delimiter and "\t" not in sample:
        named = None
    delimiters = named or [delimiter for delimiter in DELIMITERS if delimiter == "," or delimiter in sample]
    layouts = [Layout(lines[:SAMPLE_LINES], first, delimiter, options) for delimiter in delimiters]
    if any(other.overrules(layouts[0]) for other in layouts[1:]):
        layouts[0].fitting = 0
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


def is_table(sample: str, options: Options) -> bool:
    """Paths, sentences and logs may have commas too."""
    layout = find_layout(sample, options)
    if not layout.fitting or sample.startswith(("/", "./", "../")):
        return False
    header, *rows = layout.body
    if is_log_entry(header) or all("=" in cell for cell in header.cells):
        return False
    if layout.is_spaced and layout.delimiter != "|" and not Likeness(header, rows).unlike:
        is_wordy = all(" " in record.cells[0] for record in layout.body[: Likeness.GLANCE])
        if not rows or is_wordy or any(len(cell.split()) > 3 for cell in header.cells):
            return False
    return 2 * sum(len(record.cells) > 1 for record in layout.body) > len(layout.body)


def is_log_entry(record: Record) -> bool:
    """A row of a table may start with a time too, but then that is all of its cell, and amounts follow."""
    first, second, *_ = *record.cells, ""
    if record.looks[0] == DATE and not (len(second) == 3 and second.isdigit()) and NUMBER in record.looks:
        return False
    return bool(LOG_ENTRY.search(first) or LOG_LEVEL.match(first))
