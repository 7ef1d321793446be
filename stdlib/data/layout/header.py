"""Finds the header of a table below its titles."""

from __future__ import annotations

from itertools import takewhile

from stdlib.data.comparing.numbers import is_missing
from stdlib.data.layout.records import DATE, EMPTY, NUMBER, WORD, YEAR, Likeness, Record

LONGEST_TITLE = 12  # More lines than this, all of one width, may be a table of their own.


def find_header(records: list[Record]) -> tuple[int, str | None]:
    """Its index, and a warning if what is above it might be data. It is the first record, but for a good reason."""
    first = next((index for index in range(len(records)) if not is_remark(*records[index : index + 3])), 0)
    found, widest, is_doubtful = first, 0, False
    for index, record in enumerate(records[first:], first):
        is_near = index <= found + LONGEST_TITLE and not record.has_data
        if widest and record.span > 1 and (record.span > widest or record.is_after_gap or is_near):
            candidate = Candidate(record, records[found:index], records[index + 1 :])
            if candidate.is_header():
                found, widest, is_doubtful = index, 0, is_doubtful or candidate.is_doubtful(found == first)
        widest = max(widest, record.span)
    if not is_doubtful:
        return found, rival_warning(records[found:])
    line = records[found].line
    return (
        found,
        f"line {line} is taken for the header, and all above it for titles. Name it with --header LINE",
    )


def rival_warning(records: list[Record]) -> str | None:
    """Below the header, a row of words above columns of data may be their units, or else their real names."""
    words = list(takewhile(lambda record: not record.has_data, records[: LONGEST_TITLE + 2]))
    if not 1 < len(words) <= LONGEST_TITLE + 1 or words[-1].span < 2:
        return None
    rival = Candidate(words[-1], words[:-1], records[len(words) :])
    cells, likeness = rival.record.cells, rival.likeness
    if likeness.like or all(
        is_missing(cells[index]) or cells[index].strip().isdigit() for index in likeness.unlike
    ):
        return None
    if not (likeness.is_surely_header or (len(words) == 2 and len(rival.rows) > 1)):
        return None
    first, line = records[0].line, rival.record.line
    return f"line {first} is taken for the header, but line {line} looks like one too. Say which with --header LINE"


def is_remark(record: Record, *below: Record) -> bool:
    """Whether it is a comment, a sentence or a row of merged cells, however many delimiters it has."""
    if len(below) < 2:
        return False
    following = below[0]
    is_above_header = not following.has_data and not following.gaps and below[1].has_data
    if record.is_comment:
        is_alone = len(record.cells) not in (len(other.cells) for other in below)
        return is_alone or following.is_comment or is_above_header
    return is_above_header and (record.gaps > 1 or (record.is_spaced and not following.is_spaced))


class Candidate:
    """A record that is the header if those `above` it are titles."""

    def __init__(self, record: Record, above: list[Record], below: list[Record]) -> None:
        self.record = record
        self.above = above
        self.rows = list(takewhile(lambda row: len(row.cells) > 1, below[: Likeness.GLANCE]))
        self.rows = self.rows[:1] + list(takewhile(lambda row: not row.is_after_gap, self.rows[1:]))
        self.likeness = Likeness(record, self.rows)
        self.widest = max(title.span for title in above)

    def is_header(self) -> bool:
        record, likeness = self.record, self.likeness
        if self.widest == 1:
            return record.is_after_gap or (bool(self.rows) and (record.span > 2 or not record.has_data))
        if likeness.like or (record.has_data and not likeness.unlike):
            return False
        earlier = data_rows(self.above)
        if record.span <= self.widest:
            return self.is_after_wide_titles(earlier)
        if earlier > max(len(self.rows), LONGEST_TITLE if likeness.is_surely_header else 0):
            return False
        if record.is_after_gap or likeness.is_surely_header:
            return True
        return bool(likeness.unlike) and earlier < 2 and not any(title.gaps for title in self.above)

    def is_after_wide_titles(self, earlier: int) -> bool:
        """It is no wider than they are. `earlier` is the number of their rows, if they are a table."""
        likeness, top = self.likeness, self.above[0]
        if not self.rows or self.rows[0].is_after_gap:
            return False
        if is_label(top) and not Likeness(top, self.rows).is_surely_data:
            return self.record.is_after_gap or (likeness.is_surely_header and len(self.rows) > 1)
        if not likeness.is_surely_header:
            return False
        if not self.record.is_after_gap:
            is_unlike = not any(Likeness(title, self.rows).like for title in self.above)
            return is_unlike and len(self.rows) > 1 and (any(map(is_label, self.above)) or self.names_dates())
        if self.record.span < self.widest:
            return max(earlier, even_run(self.above) - 1) <= len(self.rows)
        # The rows above may be of the same table as those below.
        return not any(Likeness(title, self.rows).is_surely_data for title in self.above)

    def names_dates(self) -> bool:
        """Whether it has a real word above each column, and those are all data, with dates among them."""
        cells = self.record.cells
        is_wordy = all(
            len(cell) > 2 and cell.replace(" ", "").isalpha() and not is_missing(cell) for cell in cells
        )
        is_first = not any(title.has_data for title in self.above)
        return (
            is_wordy and is_first and len(self.likeness.unlike) == len(cells) and DATE in self.rows[0].looks
        )

    def is_doubtful(self, is_topmost: bool) -> bool:
        """Whether the records above could also be read as the start of the table, or as another one."""
        if self.widest == 1:
            return False
        run = even_run(self.above)
        if data_rows(self.above) > 1 or run > LONGEST_TITLE:
            return True
        if self.record.span == self.above[-1].span and not any(map(is_label, self.above)):
            return True  # Those could be the names, and this their units.
        top = next(title for title in self.above if title.span > 1)
        has_gap = any(each.is_after_gap for each in [*self.above[1:], self.record])
        if is_topmost and not (is_label(top) or has_gap):
            return True  # That could be the header, and this a row with too many cells.
        is_alike = len(self.above) > 1 and self.record.span == self.above[-1].span
        is_set_off = self.record.is_after_gap or (is_label(self.above[0]) and not is_alike)
        if self.record.span <= self.widest and not (is_set_off and self.likeness.unlike):
            return True
        if self.likeness.is_surely_header:
            return False
        if not self.record.is_after_gap:
            return run > 1 and self.record.span == self.widest + 1
        return (
            not self.likeness.unlike and run > max(len(self.rows), 1) and not any(map(is_label, self.above))
        )


def is_label(record: Record) -> bool:
    """Whether it is a label with a value, such as `Account,123`, and so no header."""
    return record.cells[0].endswith(":") or (record.looks[0] == WORD and record.has_data)


def data_rows(records: list[Record]) -> int:
    """How many rows they have, if they are a header above columns of data."""
    header, *rest = records
    rows = list(takewhile(lambda row: len(row.cells) == len(header.cells) and row.span > 1, rest))
    if (
        header.has_data
        or header.span < 2
        or not rows
        or header.cells[0].endswith(":")
        or EMPTY in header.looks[1 : header.span]
    ):
        return 0
    for index in range(header.span):
        looks = {NUMBER if row.looks[index] == YEAR else row.looks[index] for row in rows}
        # Titles are often labels with values, but those are of many sorts.
        if header.span == 2 and index == 1:
            if looks == {NUMBER} and len({row.cells[1].isdigit() for row in rows}) == 1:
                return len(rows)
        elif WORD not in looks and len(looks) == 1:
            return len(rows)
    return 0


def even_run(records: list[Record]) -> int:
    """The most of them in a row that have the same few cells."""
    longest = run = span = 0
    for record in records:
        run = run + 1 if record.span == span and not record.is_after_gap else 1
        span = record.span
        longest = max(longest, run if span > 1 else 0)
    return longest
