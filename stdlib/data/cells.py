"""The rows of a table. They stay lists of text, and a cell is made a number only when it is looked at."""

from __future__ import annotations

from stdlib.data.batches import Batch, Encoded, picked
from stdlib.data.patterns import Pattern
from stdlib.data.values import Numeral, json_string

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.data import Value
    from stdlib.data.batches import Result

# A cell is a number only if JSON spells it the same, and if no tool on the way would round it.
INTEGER = r"(?:-?[1-9][0-9]{0,14}+|0)"
FRACTION = rf"(?:{INTEGER}|-0)\.[0-9]++(?:[eE][-+]?[0-9][0-9]?)?"
PLAIN_NUMBER = Pattern(f"{FRACTION}|{INTEGER}")
# These look at a whole column at once, in which each cell has a newline on both sides.
ALL_INTEGERS = Pattern(rf"\n(?:{INTEGER}\n)*+")
ALL_FRACTIONS = Pattern(rf"\n(?:{FRACTION}\n)*+")
ANY_NUMBER = Pattern(rf"\n(?:{FRACTION}|{INTEGER})\n")


def typed(cell: str) -> Value:
    if cell < ":" and PLAIN_NUMBER.fullmatch(cell):
        return Numeral(cell) if "." in cell else int(cell)
    return cell


def kind_of(cells: list[str]) -> type | None:
    """int, Numeral or str, if that is the type of all the cells."""
    column = "\n" + "\n".join(cells) + "\n"
    if not ANY_NUMBER.search(column):
        return str
    if column.count("\n") > len(cells) + 1:
        return None
    return int if ALL_INTEGERS.fullmatch(column) else Numeral if ALL_FRACTIONS.fullmatch(column) else None


class Cells(Batch):
    """Each item is a list of cells, and `columns` gives the index in it of each field."""

    def __init__(
        self,
        items: list[list[str]],
        lines: Sequence[int],
        columns: dict[str, int],
        has_numbers: bool = True,
        origin: str = "line",
    ) -> None:
        super().__init__(items, lines, origin)
        self.columns = columns
        self.has_numbers = has_numbers

    def is_like(self, other: Cells) -> bool:
        return [*self.columns.items()] == [*other.columns.items()] and self.has_numbers == other.has_numbers

    def values(self) -> list[Value]:
        names = self.fields()
        return [dict(zip(names, row, strict=True)) for row in zip(*map(self.column, names), strict=True)]

    def json(self) -> list[str]:
        template = (
            "{" + ",".join([json_string(name).replace("%", "%%") + ":%s" for name in self.columns]) + "}"
        )
        return [template % row for row in zip(*map(self.json_column, self.columns), strict=True)]

    def json_column(self, name: str) -> list[str]:
        cells = self.texts(name)
        kind = kind_of(cells) if self.has_numbers else str
        if kind is None:
            return [cell if PLAIN_NUMBER.fullmatch(cell) else json_string(cell) for cell in cells]
        return list(map(json_string, cells)) if kind is str else cells

    def fields(self) -> list[str]:
        return list(self.columns) if self.items else []

    def has(self, name: str) -> bool:
        return bool(self.items) and name in self.columns

    def column(self, name: str) -> list[Value]:
        if name not in self.columns:
            return self.column(name[:-1]) if name.endswith("?") else [None] * len(self)
        return self.typed(self.texts(name))

    def typed(self, cells: list[str]) -> list[Value]:
        kind = kind_of(cells) if self.has_numbers else str
        return cells if kind is str else list(map(kind or typed, cells))

    def mapped(self, name: str, function: Callable[[list[Value]], list[Result]]) -> list[Result]:
        """Most columns repeat a few values, and each needs only one look."""
        cells = self.texts(name)
        distinct = list(set(cells))
        if name not in self.columns or 2 * len(distinct) > len(cells):
            return super().mapped(name, function)
        results = dict(zip(distinct, function(self.typed(distinct)), strict=True))
        return list(map(results.__getitem__, cells))

    def texts(self, name: str) -> list[str]:
        index = self.columns.get(name)
        return [""] * len(self) if index is None else [row[index] for row in self.items]

    def select(self, names: list[str]) -> Batch:
        if not names or not self.columns.keys() >= set(names):
            return super().select(names)
        columns = {name: self.columns[name] for name in names}
        return Cells(self.items, self.lines, columns, self.has_numbers, self.origin)

    def take(self, indexes: Sequence[int]) -> Batch:
        items, lines = picked(self.items, indexes), picked(self.lines, indexes)
        return Cells(items, lines, self.columns, self.has_numbers, self.origin)


def joined(batches: list[Batch]) -> Batch:
    """All the rows as one batch. Those of a second file lose their lines."""
    if not batches:
        return Batch([])
    first = batches[0]
    lines = [line if batch.origin == first.origin else 0 for batch in batches for line in batch.lines]
    items = [item for batch in batches for item in batch.items]
    if isinstance(first, Cells) and all(isinstance(b, Cells) and b.is_like(first) for b in batches):
        return Cells(items, lines, first.columns, first.has_numbers, first.origin)
    if all(type(batch) is Batch for batch in batches):
        return Batch(items, lines, first.origin)
    return Encoded([text for batch in batches for text in batch.json()], lines, first.origin)
