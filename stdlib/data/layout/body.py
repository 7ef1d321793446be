"""The part of a table from its header down: which records are rows, and what their fields are called."""

from __future__ import annotations

from stdlib.data.comparing.numbers import is_missing
from stdlib.data.layout.records import (
    DATE,
    EMPTY,
    NUMBER,
    WORD,
    Likeness,
    Record,
    column_look,
    is_blank,
    look_of,
    span_of,
)
from stdlib.data.layout.totals import TotalWatch, is_balance, is_summary, is_total, mentions_total
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError, column_names, counted, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.data.formats.options import Options

LONGEST_FOOTER = 50  # Records.
DIGITS = Pattern(r"\d+")


class Body:
    """`sample` starts with the record that should be the header."""

    def __init__(self, sample: list[Record], options: Options, warn: Callable[[str], None]) -> None:
        self.options = options
        self.warn = warn
        self.has_header = options.has_header and bool(options.header or self.is_header(sample[0], sample[1:]))
        first = sample[0].cells
        # Columns at the end with neither a name nor a value are left out.
        used = min(len(first), max(record.span for record in sample))
        self.header = first[:used] if self.has_header else [""] * len(first)
        self.names = column_names(self.header)
        self.width = len(self.names)
        rows = [row for row in sample[self.has_header :][: Likeness.GLANCE] if self.fits(row.cells)]
        rows = (
            [row for row in rows if not (is_total(row.cells) or mentions_total(row.cells))]
            if len(rows) < 4
            else rows
        )
        self.starts_with_data = column_look(rows, 0) not in (EMPTY, WORD)
        self.held: list[Record] = []  # They are a footer if nothing but more of it follows.
        self.kept = TotalWatch(warn)  # The reader shows it the rows that it passes on.
        self.first_line = next((row.line for row in sample[self.has_header :]), 0)

    def is_header(self, record: Record, rows: list[Record]) -> bool:
        """A date above dates is data. Numbers above numbers may still be names, so they only get a warning."""
        likeness = Likeness(record, rows)
        if rows:
            like = likeness.like + [index for index in range(record.span) if is_repeated(record, rows, index)]
            data = {index for index, look in enumerate(record.looks) if look in (DATE, NUMBER)}
            is_suspect = len(data.union(like).difference(likeness.unlike)) > len(likeness.unlike)
            is_dated = any(record.looks[index] == DATE for index in like) and len(like) >= len(
                likeness.unlike
            )
        else:
            is_suspect, is_dated = record.has_data, {DATE, NUMBER} <= set(record.looks)
        if is_dated or is_suspect:
            guess = "it is read as a row" if is_dated else "it is still taken for the header"
            choices = f"Say which it is with --no-header or --header {record.line}"
            self.warn(f"line {record.line} looks like data, and {guess}: {shown(record.cells)}. {choices}")
        return not is_dated

    def fits(self, cells: list[str]) -> bool:
        if len(cells) < self.width:
            return self.options.pads
        return len(cells) == self.width or self.options.is_ragged or is_blank(cells[self.width :])

    def names_for(self, cells: list[str]) -> list[str] | None:
        """None if the row does not fit. With --ragged, a long row has more than the header."""
        if len(cells) <= self.width or is_blank(cells[self.width :]):
            return self.names if self.fits(cells) else None
        extra = [""] * (span_of(cells) - self.width)
        return column_names(self.header + extra) if self.options.is_ragged else None

    def is_plain_row(self, cells: list[str]) -> bool:
        """Whether it is surely no part of a footer."""
        if self.options.pads or not self.fits(cells):
            return self.fits(cells)
        if self.starts_with_data and look_of(cells[0]) == WORD and not is_missing(cells[0]):
            return False
        is_note = self.width > 1 and " " in cells[0] and is_blank(cells[1:])
        return not (is_note or is_total(cells) or is_summary(cells) or is_balance(cells))

    def starts_footer(self, record: Record) -> bool:
        """A last row that was cut short is no footer, nor is one whose label only starts as a total's does."""
        first = record.cells[0].strip()
        if is_total(record.cells) and not self.options.pads and record.line > self.first_line:
            is_like_others = self.fits(record.cells) and all(record.cells[: self.width])
            return self.starts_with_data or not is_like_others or self.kept.may_be_summed_by(record.cells)
        if self.options.pads or look_of(first) not in (WORD, EMPTY):
            return not self.options.pads and record.is_after_gap and is_balance(record.cells)
        is_note = record.span == 1 and (
            first.startswith(("#", "(", "*", "--", "©"))
            or len(first.split()) > (1 if self.starts_with_data else 3)
        )
        if record.is_after_gap:
            return not self.fits(record.cells) or self.starts_with_data or is_summary(record.cells) or is_note
        is_remark = is_note or (mentions_total(record.cells) and self.width > 1)
        return is_remark and (self.starts_with_data or len(record.cells) < self.width)

    def rows(self, record: Record) -> list[Record]:
        """The rows that there are now that `record` has been read: none while it may be part of a footer."""
        is_odd = not self.is_plain_row(record.cells)
        may_be_footer = is_odd and (bool(self.held) or self.starts_footer(record))
        self.held.append(record)
        return [] if may_be_footer and len(self.held) <= LONGEST_FOOTER else self.release()

    def release(self) -> list[Record]:
        """Those that were held, and have turned out to be no footer."""
        held, self.held = self.held, []
        return held

    def finish(self) -> None:
        if not (self.options.pads and self.options.is_ragged):
            self.kept.finish()
        if self.held:
            first, last = self.held[0], self.held[-1]
            lines = f"line {first.line} is" if first is last else f"lines {first.line} to {last.line} are"
            self.warn(
                f"{lines} left out as a footer: {shown(first.cells[: first.span])}. --ragged keeps every row"
            )

    def misfit(self, cells: list[str], line: int) -> DataError:
        if len(cells) < self.width:
            hint = "to fill short rows with empty cells, use --pad"
        else:
            hint = "a cell that holds the delimiter needs quotes. --ragged keeps the extra cells as fields"
            hint += "\nsee also --delimiter, and --header LINE"
        hint += "\nif this is not a table at all, read it with `from lines`"
        other = "the header" if self.has_header else "the first row"
        problem = f"this row has {counted(len(cells), 'cell')}, but {other} has {self.width}"
        return DataError(f"{problem}: {shown(cells)}", line, hint)


def is_repeated(record: Record, rows: list[Record], index: int) -> bool:
    """Whether a word of `record`, such as EUR or INV-7, is also in most of the rows below it, but for its digits."""
    if record.looks[index] != WORD:
        return False
    cell = record.cells[index]
    others = [
        DIGITS.sub("0", "".join(row.cells[index : index + 1]))
        for row in rows[: Likeness.GLANCE]
        if row.cells != record.cells
    ]
    return 2 * others.count(DIGITS.sub("0", cell)) > max(len(others), 1 if DIGITS.search(cell) else 2)
