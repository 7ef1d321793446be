"""Rows move in batches, so that a stage can work on a column at a time. A batch is what came without waiting."""

from __future__ import annotations

from lisp.values.data import MISSING
from stdlib.data.fields import as_record, get, lookup, title, unknown_field
from stdlib.data.values import DataError, Numeral, as_text, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Iterator, Sequence
    from typing import TypeVar

    from lisp.values.data import Value

    Rows = Iterator["Batch"]  # A batch may be empty.
    Result = TypeVar("Result")

BATCH_SIZE = 1000
PATIENCE = 10_000  # A field that none of so many rows has is taken for a mistake.


class Batch:
    """Some rows. It is never changed.

    `lines` has the line that each row was read from, or 0, and `origin` is what a message puts before that
    number, such as "a.csv: line". `spellings` has the JSON of each row as it was read, or "".
    """

    def __init__(
        self,
        items: list[Value],
        lines: Sequence[int] | None = None,
        origin: str = "line",
        spellings: list[str] | None = None,
    ) -> None:
        self.items = items
        self.lines = [0] * len(items) if lines is None else lines
        self.origin = origin
        self.spellings = spellings

    def __len__(self) -> int:
        return len(self.items)

    def values(self) -> list[Value]:
        return self.items

    def json(self) -> list[str]:
        if self.spellings:
            return [text or to_json(value) for text, value in zip(self.spellings, self.items, strict=True)]
        return list(map(to_json, self.items))

    def fields(self) -> list[str]:
        """The names that any of the rows has."""
        names: dict[str, Value] = {}
        for value in self.values():
            names |= as_record(value)
        return list(names)

    def has(self, name: str) -> bool:
        return any(lookup(value, name) is not MISSING for value in self.values())

    def column(self, name: str) -> list[Value]:
        """Each row's value for a field such as `a` or `a.b`, or None."""
        return [row[name] if type(row) is dict and name in row else get(row, name) for row in self.values()]

    def mapped(self, name: str, function: Callable[[list[Value]], list[Result]]) -> list[Result]:
        """What `function` makes of a column, if it gives a result for each value that depends on that alone."""
        return function(self.column(name))

    def texts(self, name: str) -> list[str]:
        """Each row's cell for the field of just that name."""
        return [as_text(as_record(value).get(name)) for value in self.values()]

    def select(self, names: list[str]) -> Batch:
        return self.holding([{title(name, row): get(row, name) for name in names} for row in self.values()])

    def take(self, indexes: Sequence[int]) -> Batch:
        spellings = self.spellings and picked(self.spellings, indexes)
        return Batch(picked(self.items, indexes), picked(self.lines, indexes), self.origin, spellings)

    def holding(self, values: list[Value]) -> Batch:
        """Other rows in the places of these, one for one."""
        return Batch(values, self.lines, self.origin)

    def packed(self) -> Batch:
        """The same rows, in the form that takes least memory."""
        return Encoded(self.json(), self.lines, self.origin) if self.spellings else self

    def place(self, index: int = 0) -> str:
        return f"{self.origin} {self.lines[index]}" if self.lines[index] else ""


class Encoded(Batch):
    """Each item is the JSON of a row, which is decoded only if a stage asks."""

    def __init__(self, items: list[str], lines: Sequence[int], origin: str) -> None:
        super().__init__(items, lines, origin)
        self.decoded: list[Value] | None = None

    def values(self) -> list[Value]:
        from json import loads

        if self.decoded is None:
            self.decoded = loads(f"[{','.join(self.items)}]", parse_float=Numeral)
        return self.decoded

    def json(self) -> list[str]:
        return self.items

    def take(self, indexes: Sequence[int]) -> Batch:
        return Encoded(picked(self.items, indexes), picked(self.lines, indexes), self.origin)


def picked(items: Sequence[Result], indexes: Sequence[int]) -> list[Result]:
    return list(map(items.__getitem__, indexes))


def values_of(rows: Rows) -> Iterator[Value]:
    return (value for batch in rows for value in batch.values())


def collected(entries: Iterable[tuple[Value, int] | None]) -> Rows:
    """Batches of values, each given with its line. None says that the next may be long in coming."""
    values: list[Value] = []
    lines: list[int] = []
    try:
        for entry in entries:
            if entry:
                values.append(entry[0])
                lines.append(entry[1])
            if values and (not entry or len(values) == BATCH_SIZE):
                yield Batch(values, lines)
                values, lines = [], []
    except DataError:
        yield Batch(values, lines)
        raise
    yield Batch(values, lines)


def batched(values: Iterable[Value]) -> Rows:
    """Batches of values that come from no line."""
    return collected((value, 0) for value in values)


def located(function: Callable[[Batch], Result], rows: Iterable[Batch]) -> Iterator[Result]:
    """What `function` makes of each batch. A batch that it fails on is gone through again row by row, so
    that the good rows come out and the error names the bad one. So `function` must have no effects."""
    for batch in rows:
        try:
            result = function(batch)
        except DataError:
            yield from row_by_row(function, batch)
        else:
            yield result


def row_by_row(function: Callable[[Batch], Result], batch: Batch) -> Iterator[Result]:
    for index in range(len(batch)):
        try:
            result = function(batch.take([index]))
        except DataError as error:
            raise error.at(batch.place(index)) from None
        yield result


def having(rows: Rows, names: Iterable[str]) -> Rows:
    """The same rows, held back until each of `names` has turned up in one, so that a typo writes nothing."""
    unseen, held, count = [name for name in names if not name.endswith("?")], list[Batch](), 0
    while unseen and count < PATIENCE and (batch := next(rows, None)) is not None:
        held.append(batch)
        batch = batch if count + len(batch) <= PATIENCE else batch.take(range(PATIENCE - count))
        count += len(batch)
        unseen = [name for name in unseen if not batch.has(name)]
    if unseen and count:
        message, hint = unknown_field(unseen[0], list(values_of(iter(held)))[:count])
        if count == PATIENCE:
            advice = f"none of the first {PATIENCE:,} rows has it. If later ones may, write '{unseen[0]}?'"
            hint = f"{hint}\n{advice}" if hint else advice
        raise DataError(message, hint=hint)
    yield from held
    held.clear()
    yield from rows
