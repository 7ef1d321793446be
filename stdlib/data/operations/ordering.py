"""Sorting and grouping, which keep all the rows. A key is the name of a field, or a procedure of the row."""

from __future__ import annotations

from stdlib.data.batches import BATCH_SIZE, batched, having
from stdlib.data.cells import joined
from stdlib.data.comparing.sorting import sort_keys
from stdlib.data.fields import title
from stdlib.data.operations.filters import identities
from stdlib.data.values import as_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows


def keyed(rows: Rows, keys: list[Value]) -> Iterator[tuple[Batch, list[list[Value]]]]:
    """Each batch, with a column for each key."""
    for batch in filter(None, having(rows, [key for key in keys if type(key) is str])):
        yield batch, [key_column(key, batch) for key in keys]


def key_column(key: Value, batch: Batch) -> list[Value]:
    if type(key) is str:
        return batch.column(key)
    from stdlib.data.operations.closures import computed_column

    return computed_column(key, batch)


def sort(rows: Rows, keys: list[Value], is_reversed: bool, by_text: bool) -> Rows:
    """Equal rows keep their order, and empty values come last either way."""
    batches: list[Batch] = []
    columns: list[list[Value]] = [[] for _ in keys]
    for batch, parts in keyed(rows, keys):
        batches.append(batch.packed())
        for column, part in zip(columns, parts, strict=True):
            column += part
    whole = joined(batches)
    order = list(range(len(whole)))
    while columns:  # Each pass keeps the order of the one before among its ties, so the last key goes first.
        order = in_order(order, columns.pop(), is_reversed, by_text, whole.place)
    for start in range(0, len(order), BATCH_SIZE):
        yield whole.take(order[start : start + BATCH_SIZE])


def in_order(
    order: list[int], column: list[Value], is_reversed: bool, by_text: bool, place: Callable[[int], str]
) -> list[int]:
    filled = [index for index in order if column[index] not in (None, "")]
    values = [column[index] for index in filled]
    keys = list(map(as_text, values)) if by_text else sort_keys(values, lambda index: place(filled[index]))
    ranks = sorted(range(len(filled)), key=keys.__getitem__, reverse=is_reversed)
    return [filled[rank] for rank in ranks] + [index for index in order if column[index] in (None, "")]


def group(rows: Rows, keys: list[Value]) -> Rows:
    """A row for each combination of values, with its count and its rows."""
    groups: dict[Value, tuple[dict[str, Value], list[Value]]] = {}
    for batch, columns in keyed(rows, keys):
        for index, (identity, value) in enumerate(
            zip(identities(columns, len(batch)), batch.values(), strict=True)
        ):
            if identity not in groups:
                names = key_names(keys, value, ("count", "rows"))
                groups[identity] = (
                    {name: column[index] for name, column in zip(names, columns, strict=True)},
                    [],
                )
            groups[identity][1].append(value)
    yield from batched(
        shared | {"count": len(members), "rows": members} for shared, members in groups.values()
    )


def key_names(keys: list[Value], row: Value, reserved: tuple[str, ...]) -> list[str]:
    """What the keys are called in the output, beside its `reserved` fields."""
    names = [title(key, row) if type(key) is str else "key" for key in keys]
    return [f"by {name}" if name in reserved else name for name in names]
