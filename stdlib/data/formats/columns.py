"""Columns that are lined up with blanks under a header, as ps, df and docker print them."""

from __future__ import annotations

import re
from itertools import pairwise

from stdlib.data.batches import collected
from stdlib.data.cells import typed
from stdlib.data.layout.records import SAMPLE_LINES
from stdlib.data.values import DataError, column_names, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.text import Text

    Span = tuple[int, int]  # Where a name stands in the header.

# The cells of some names, such as these of df and docker, cannot be relied on to show that each is one name.
WORD = re.compile(r"(?:Mounted on|[^ ]+)(?: (?:%|I/O|/ [^ ]+)(?![^ ]))*")
GAP = re.compile(r" +")
WIDE_GAP = re.compile(r"  +")
RULE = re.compile(r"[-=─+ ]*")
COLOUR = re.compile(r"\x1b\[[0-9;]*m")


def read(text: Text, options: Options) -> Rows:
    return collected(entries(text, options))


def entries(text: Text, options: Options) -> Iterator[tuple[Value, int] | None]:
    above = (options.header or 1) - 1
    lines = text.sample(above + 2, above + SAMPLE_LINES).split("\n")[: above + SAMPLE_LINES]
    sample = [(line, n) for n, line in enumerate(map(plain, lines), 1) if n > above and not is_rule(line)]
    if not sample:
        return
    (header, start), *_ = sample
    rows = [line for line, _ in sample[options.has_header :]]
    columns = Columns(header if options.has_header else "", rows)
    value_of = str if options.keeps_text else typed
    for numbered in text.lines():
        if numbered is None:
            yield None
        elif numbered[1] >= start and not is_rule(line := plain(numbered[0])) and line != columns.header:
            cells, names = columns.cells(line), columns.names
            if cells is None or (len(cells) < len(names) and not options.pads):
                hint = "if the header is further down, use --header LINE. See also --pad, and `from regexp`"
                raise DataError(
                    f"this line is not lined up with the header: {shown(line)}", numbered[1], hint
                )
            cells += [""] * (len(names) - len(cells))
            yield dict(zip(names, map(value_of, cells), strict=True)), numbered[1]


def plain(line: str) -> str:
    return (COLOUR.sub("", line) if "\x1b" in line else line).replace("\xa0", " ").expandtabs().rstrip()


def is_rule(line: str) -> bool:
    return not line or ("---" in line.replace("=", "-").replace("─", "-") and bool(RULE.fullmatch(line)))


class Columns:
    """With no header, there are as many as the shortest of `rows` has words."""

    def __init__(self, header: str, rows: list[str]) -> None:
        self.header = header
        self.spans = name_spans(header, rows) if header else []
        self.names = column_names(
            [header[start:end] for start, end in self.spans] or [""] * min(len(row.split()) for row in rows)
        )
        lined_up = [cells for row in rows if (cells := cells_under(self.spans, row)) is not None]
        self.has_phrases = 2 * sum(map(has_phrase, lined_up)) > len(lined_up)

    def cells(self, line: str) -> list[str] | None:
        """A cell that is too wide pushes the others out of line. They are then told by the blanks between them."""
        if (cells := cells_under(self.spans, line)) is not None:
            return cells
        count, phrases = len(self.names), WIDE_GAP.split(line.strip())
        if len(phrases) == count:
            return phrases
        if self.has_phrases and len(line.split()) > count:
            return None
        return GAP.split(line.strip(), count - 1) if count > 1 else [line.strip()]


def has_phrase(cells: list[str]) -> bool:
    """The last cell does not count, since it takes all that is left of the line."""
    return any(" " in cell for cell in cells[:-1])


def name_spans(header: str, rows: list[str]) -> list[Span]:
    """Words with one blank between them are one name, as in CONTAINER ID, unless each has cells of its own."""
    words = [word.span() for word in WORD.finditer(header)]
    start, end = words[0]
    if rows and all(row[0] != " " and "  " in row[: start + 1] and ends_at(row, end) for row in rows):
        words.insert(0, (0, 0))  # A column with no name, as the first of `free`.
    joined = words[:1]
    for start, end in words[1:]:
        is_tail = start == joined[-1][1] + 1 and not has_cells(start, end, rows)
        joined.append((joined.pop()[0] if is_tail else start, end))
    fitting = sum(cells_under(joined, row) is not None for row in rows)
    is_word_each = all(len(row.split()) == len(words) for row in rows)
    is_apart = all(is_left_aligned(row, joined) for row in rows)
    return joined if len(joined) > 1 and 2 * fitting > len(rows) and (is_apart or not is_word_each) else words


def is_left_aligned(line: str, spans: list[Span]) -> bool:
    """Whether each cell starts under the start of its name, after two blanks."""
    return all(
        not line[max(0, start - 2) : start].strip()
        and (starts_at(line, start) or not line[start:end].strip())
        for start, end in spans
    )


def has_cells(start: int, end: int, rows: list[str]) -> bool:
    """Whether most of the text under a word of the header is apart from the text before it."""
    under = [row for row in rows if row[start:end].strip()]
    return 2 * sum(row[start - 1] == " " for row in under) > len(under)


def starts_at(line: str, position: int) -> bool:
    return bool(line[position : position + 1].strip()) and not line[position - 1 : position].strip()


def ends_at(line: str, position: int) -> bool:
    return bool(line[position - 1 : position].strip()) and not line[position : position + 1].strip()


def cells_under(spans: list[Span], line: str) -> list[str] | None:
    """None if they are out of line with the names."""
    cuts = [cut for left, right in pairwise(spans) if (cut := cut_between(line, left, right)) is not None]
    if len(cuts) != len(spans) - 1:
        return None
    cells, is_exact = [], True
    for (start, end), (cut, next_cut) in zip(spans, pairwise([0, *cuts, len(line)]), strict=True):
        cells.append(cell := line[cut:next_cut].strip())
        offset = line.find(cell, cut)
        is_exact &= not cell or offset == start or offset + len(cell) == end
    # Two words in one cell is what a shift looks like.
    return cells if is_exact or not has_phrase(cells) else None


def cut_between(line: str, left: Span, right: Span) -> int | None:
    """A blank of `line` between two names, if there is one."""
    if starts_at(line, right[0]) or not line[right[0] - 1 : right[1]].strip():
        return right[0]
    if ends_at(line, left[1]):
        return left[1]
    gaps = list(GAP.finditer(line, left[1], right[0]))
    return max(gaps, key=lambda gap: len(gap[0])).start() if gaps else None
