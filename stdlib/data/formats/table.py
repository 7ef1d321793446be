"""Tables for people to read."""

from __future__ import annotations

from lisp.text.report import visible
from stdlib.data.fields import as_record
from stdlib.data.formats.output import in_pages
from stdlib.data.values import Numeral, as_text, unused_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output

PAGE = 1000  # The rows that are measured together.
GAP = "  "
NARROWEST = 8  # Rather than cut text shorter than this, leave columns out.
MORE = "…"
BAR, LONGEST_BAR = "", 40  # The name of its column, and its width.


def width_of(text: str) -> int:
    if text.isascii():
        return len(text)
    from wcwidth import wcswidth

    return int(wcswidth(text))


def padded(text: str, width: int, is_number: bool) -> str:
    if width_of(text) > width:
        text = text[: 2 * width]
        while text and width_of(text) >= width:
            text = text[:-1]
        text += MORE
    padding = " " * (width - width_of(text))
    return padding + text if is_number else text + padding


def bar(width: float) -> str:
    whole, eighths = divmod(max(1, round(8 * width)), 8)
    return "█" * whole + " ▏▎▍▌▋▊▉"[eighths].strip()


class Table:
    """It keeps its columns from page to page, and draws the header again only if they have to change."""

    def __init__(self, output: Output, room: int | None) -> None:
        self.output = output
        self.room = room
        self.needs: dict[str, int] = {}
        self.has_text: set[str] = set()  # The other columns hold numbers, which are never cut short.
        self.widths: dict[str, int] = {}
        self.greatest = 1  # The count that has the longest bar.

    def draw(self, page: list[Batch]) -> None:
        records = [as_record(row) for batch in page for row in batch.values()]
        lines = list(map(self.measure, self.with_bars(records) if self.output.has_bars else records))
        if (widths := self.fit()) != self.widths:
            self.output.write("\n" if self.widths else "")
            self.widths = widths
            self.draw_line({name: visible(name) for name in widths}, len(widths) < len(self.needs))
            self.draw_line({name: "─" * width for name, width in widths.items()})
        for cells in lines:
            self.draw_line(cells)

    def with_bars(self, records: list[dict[str, Value]]) -> list[dict[str, Value]]:
        counts = [record["count"] if type(record.get("count")) is int else 0 for record in records]
        self.greatest = max(self.greatest, *counts)
        width = min(LONGEST_BAR, (self.room or 3 * LONGEST_BAR) // 3)
        return [
            record | {unused_name(BAR, record): bar(width * count / self.greatest)}
            for record, count in zip(records, counts, strict=True)
        ]

    def measure(self, record: dict[str, Value]) -> dict[str, str]:
        cells = {}
        for name, value in record.items():
            style = self.output.styles.get(name)
            cells[name] = text = (style and style(value)) or visible(as_text(value))
            self.needs[name] = max(self.needs.get(name) or width_of(visible(name)), width_of(text), 1)
            if text and type(value) not in (int, float, Numeral):
                self.has_text.add(name)
        return cells

    def fit(self) -> dict[str, int]:
        """Leave out the last columns if need be, and then narrow the widest."""
        if self.room is None:
            return dict(self.needs)
        least = {name: min(n, NARROWEST) if name in self.has_text else n for name, n in self.needs.items()}
        room = self.room + len(GAP)
        if sum(least.values()) + len(GAP) * len(least) > room and len(least) > 1:
            room -= len(GAP + MORE)
        widths: dict[str, int] = {}
        for name, width in least.items():
            if widths and width + len(GAP) > room:
                break
            widths[name] = max(1, min(width, room - len(GAP)))
            room -= widths[name] + len(GAP)
        while room > 0 and (wanting := [name for name in widths if widths[name] < self.needs[name]]):
            widths[min(wanting, key=widths.__getitem__)] += 1
            room -= 1
        return widths

    def draw_line(self, cells: dict[str, str], has_more: bool = False) -> None:
        parts = [padded(cells.get(name, ""), n, name not in self.has_text) for name, n in self.widths.items()]
        self.output.write(GAP.join([*parts, MORE] if has_more else parts).rstrip(" ") + "\n")


def write(rows: Rows, output: Output, options: Options) -> None:
    in_pages(rows, PAGE, Table(output, options.width or output.width).draw)
