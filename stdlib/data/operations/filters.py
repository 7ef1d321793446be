"""Operations that choose among rows."""

from __future__ import annotations

from stdlib.data.batches import Batch, having
from stdlib.data.values import to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Rows


def first(rows: Rows, count: int) -> Rows:
    while count and (batch := next(rows, None)) is not None:
        batch = batch if len(batch) <= count else batch.take(range(count))
        count -= len(batch)
        yield batch


def skip(rows: Rows, count: int) -> Rows:
    for batch in rows:
        yield batch.take(range(count, len(batch))) if count else batch
        count = max(0, count - len(batch))


def last(rows: Rows, count: int) -> Rows:
    from collections import deque

    kept: deque[Batch] = deque()
    total = 0
    for batch in filter(None, rows):
        kept.append(batch)
        total += len(batch)
        while kept and total - len(kept[0]) >= count:
            total -= len(kept.popleft())
    yield from skip(iter(kept), max(0, total - count))


def count(rows: Rows) -> Rows:
    yield Batch([sum(map(len, rows))])


def distinct(rows: Rows, names: list[str]) -> Rows:
    """The first row for each value of the fields, or of the whole row."""
    seen: set[Value] = set()
    for batch in having(rows, names):
        indexes = []
        columns = [batch.column(name) for name in names] or [batch.values()]
        for index, identity in enumerate(identities(columns, len(batch))):
            if identity not in seen:
                seen.add(identity)
                indexes.append(index)
        yield batch.take(indexes)


def identities(columns: list[list[Value]], count: int) -> list[Value]:
    """For each of so many rows, a key that is equal if their values in `columns` are spelled the same."""
    columns = [
        column if set(map(type, column)) <= {str, int} else list(map(identity_of, column))
        for column in columns
    ]
    if len(columns) == 1:
        return columns[0]
    return list(zip(*columns, strict=True)) if columns else [()] * count


def identity_of(value: Value) -> Value:
    """Python takes True for 1, and the number 1.5 here for the text "1.5". The order of fields does not count."""
    return value if type(value) is str or type(value) is int else (to_json(in_name_order(value)),)


def in_name_order(value: Value) -> Value:
    if type(value) is dict:
        return {name: in_name_order(value[name]) for name in sorted(value)}
    return list(map(in_name_order, value)) if type(value) is list else value
