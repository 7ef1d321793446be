"""A line of a table as cells, and what those look like."""

from __future__ import annotations

import re
from collections import Counter
from functools import cached_property

from stdlib.data.comparing.numbers import is_missing

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value

BLANKS = " \t\r\x1a\xa0"  # Old files end with a Ctrl-Z.
SAMPLE_LINES = 200
EMPTY, WORD, DATE, YEAR, NUMBER = "empty", "word", "date", "year", "number"
MONTH = (
    r"(?i:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?i:uary|ruary|ch|il|e|y|ust|t|t?ember|ober)?\.?"
)
LOOKS = re.compile(
    r"(?P<date>(?:\d{1,4}([-/.])\d\d?\2\d{1,4}|\d\d?[-/ ][A-Za-z]{3,9}[-/ ]\d{2,4}|[A-Za-z]{3,9} \d\d?,? \d{4}"
    rf"|(?:[A-Z][a-z]{{2}},? )?(?:{MONTH}[- ] ?\d{{1,4}}|\d\d?\.?[- ]{MONTH})|(?:19|20)\d\d-[01]\d"
    r"|(?:19|20)\d\d[01]\d[0-3]\d)(?:[ T]\d\d?:\d\d\S*(?: [A-Z]{2,4}| [-+]\d{4})?(?: \d{4})?)?)"
    r"|(?P<year>(?:1[89]|2[01])\d\d)"
    r"|(?P<number>[-+(]?[$€£¥]? ?-?\.?\d[\d.,'\xa0]*(?:[eE][-+]?\d+| ?[%)€$£-]| [A-Z]{2,3})?)"
    r"|(?P<time>\d\d?:\d\d(?::\d\d)?)"
    r"|(?P<address>[^\s@]+@[^\s@]+\.\w+|https?://\S+)"
)


def look_of(cell: str) -> str:
    """EMPTY, WORD, or a kind of data. It need not be clear which day or number it is."""
    cell = cell.strip(BLANKS)
    match = LOOKS.fullmatch(cell)
    return (match.lastgroup or WORD) if match else WORD if cell else EMPTY


def is_blank(cells: list[str]) -> bool:
    return not "".join(cells).strip(BLANKS)


def span_of(cells: list[str]) -> int:
    """Their width up to the last that is filled."""
    span = len(cells)
    while span and not cells[span - 1].strip(BLANKS):
        span -= 1
    return span


class Record:
    """In a spreadsheet its cells have `values` too."""

    def __init__(self, cells: list[str], line: int, is_after_gap: bool, values: Sequence[Value] = ()) -> None:
        self.cells = cells
        self.values = values
        self.line = line
        self.is_after_gap = is_after_gap
        self.span = span_of(cells)

    @cached_property
    def looks(self) -> list[str]:
        return list(map(look_of, self.cells))

    @property
    def gaps(self) -> int:
        return self.looks.count(EMPTY)

    @property
    def has_data(self) -> bool:
        """Years do not count, as they may be the names of columns."""
        return not set(self.looks) <= {EMPTY, WORD, YEAR}

    @property
    def is_comment(self) -> bool:
        return self.cells[0].startswith(("# ", "##"))

    @property
    def is_spaced(self) -> bool:
        return len(self.cells) > 1 and all(cell.startswith(" ") for cell in self.cells[1:])


def column_look(rows: list[Record], index: int) -> str:
    """What most of the filled cells of a column look like. It has years only if all its numbers are."""
    looks = Counter(row.looks[index] for row in rows if index < row.span and not is_missing(row.cells[index]))
    if looks[NUMBER]:
        looks[NUMBER] += looks.pop(YEAR, 0)
    look, count = looks.most_common(1)[0] if looks else (EMPTY, 1)
    return look if 2 * count > looks.total() else WORD


class Likeness:
    """How a record compares with the columns of data in the `rows` below it.

    `like` has the index of each cell that could be more of that data, and `unlike` of each that could name it.
    """

    GLANCE = 20

    def __init__(self, record: Record, rows: list[Record]) -> None:
        self.like: list[int] = []
        self.unlike: list[int] = []
        rows = [row for row in rows[: self.GLANCE] if row.cells != record.cells]
        for index, look in enumerate(record.looks):
            below = column_look(rows, index)
            if look == EMPTY or below in (EMPTY, WORD):
                continue
            is_like = look == below or (look, below) == (NUMBER, YEAR)
            is_like &= look != YEAR or record.looks.count(YEAR) == 1
            (self.like if is_like else self.unlike).append(index)

    @property
    def is_surely_data(self) -> bool:
        return bool(self.like) and not self.unlike

    @property
    def is_surely_header(self) -> bool:
        """One word above one column of numbers could be a value such as `unknown`."""
        return not self.like and (0 in self.unlike or len(self.unlike) > 1)
