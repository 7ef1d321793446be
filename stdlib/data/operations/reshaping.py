"""Operations that change the fields of each row."""

from __future__ import annotations

from stdlib.data.batches import Batch, having, located
from stdlib.data.fields import as_record, title
from stdlib.data.values import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows

    Fields = dict[str, Value]


def select(rows: Rows, names: list[str]) -> Rows:
    return (batch.select(names) for batch in having(rows, names))


def changed(rows: Rows, change: Callable[[Value], Value]) -> Rows:
    return located(lambda batch: batch.holding(list(map(change, batch.values()))), rows)


def edited(value: Value, path: str, edit: Callable[[Fields, str], Fields]) -> Value:
    """`value` with what `edit` makes of the record that holds the field `path`, and of the field's name there."""
    record = as_record(value)
    outer, dot, inner = path.partition(".")
    if path not in record and dot and type(record.get(outer)) in (dict, list):
        record = record | {outer: edited(record[outer], inner, edit)}
    else:
        record = edit(record, title(path, record))
    return list(record.values()) if type(value) is list and all(map(str.isdigit, record)) else record


def drop_fields(rows: Rows, paths: list[str]) -> Rows:
    def without(record: Fields, name: str) -> Fields:
        return {other: part for other, part in record.items() if other != name}

    def change(value: Value) -> Value:
        for path in in_order:
            value = edited(value, path, without)
        return value

    # The later elements of a list go first, so that the others keep their numbers.
    in_order = sorted(set(paths), key=lambda path: (len(path), path), reverse=True)
    return changed(having(rows, paths), change)


def rename_field(rows: Rows, renamings: list[tuple[str, str]]) -> Rows:
    """A field keeps its place. Those at the top of the row are renamed at once, so two can swap their names."""

    def renamed(record: Fields, names: dict[str, str]) -> Fields:
        result = {names.get(name, name): part for name, part in record.items()}
        if len(result) < len(record):
            new = [names.get(name, name) for name in record]
            taken = next(name for name in new if new.count(name) > 1)
            raise DataError(
                f"there is already a field {shown(taken)}", hint="drop-fields can remove it first"
            )
        return result

    def change(value: Value) -> Value:
        record = as_record(value)
        for old, new in renamings:
            if "." in old and title(old, record) not in record:
                inner = new.removeprefix(old.rpartition(".")[0] + ".")
                record = edited(record, old, lambda part, name: renamed(part, {name: inner}))  # noqa: B023
        return renamed(record, {title(old, record): new for old, new in renamings})

    return changed(having(rows, [old for old, _ in renamings]), change)


def set_field(rows: Rows, path: str, column_of: Callable[[Batch], list[Value]]) -> Rows:
    def with_field(value: Value, part: Value) -> Value:
        return edited(value, path, lambda record, name: record | {name: part})

    return (batch.holding(list(map(with_field, batch.values(), column_of(batch)))) for batch in rows)


def flatten(rows: Rows, names: list[str]) -> Rows:
    """With no names, all that is nested becomes fields such as a.b. A named list gives a row for each element."""
    if not names:
        return changed(rows, lambda value: record_of(leaves(as_record(value), "")))

    def spread_out(batch: Batch) -> Batch:
        placed = list(zip(batch.values(), batch.lines, strict=True))
        for name in names:
            placed = [(record, line) for value, line in placed for record in spread(as_record(value), name)]
        return Batch([value for value, _ in placed], [line for _, line in placed], batch.origin)

    return located(spread_out, having(rows, names))


def leaves(record: Fields, prefix: str) -> Iterator[tuple[str, Value]]:
    for name, part in record.items():
        if part and type(part) in (dict, list):
            yield from leaves(as_record(part), f"{prefix}{name}.")
        else:
            yield prefix + name, part


def spread(record: Fields, path: str) -> list[Fields]:
    """The rows that one gives. An empty list gives one with null, so that no row is lost."""
    name = title(path, record)
    if name not in record:
        outer = next(
            (key for key, part in record.items() if name.startswith(f"{key}.") and type(part) is dict), None
        )
        return [record] if outer is None else spread(opened(record, outer, record[outer]), path)
    elements = (record[name] or [None]) if type(record[name]) is list else [record[name]]
    return [opened(record, name, element) for element in elements]


def opened(record: Fields, name: str, part: Value) -> Fields:
    """`record` with `part` for a field, or if that is a record too, with its fields in the field's place."""
    inner = (
        [(f"{name}.{key}", each) for key, each in part.items()]
        if type(part) is dict and part
        else [(name, part)]
    )
    return record_of(
        entry for key, each in record.items() for entry in (inner if key == name else [(key, each)])
    )


def record_of(entries: Iterator[tuple[str, Value]]) -> Fields:
    record = {}
    for name, part in entries:
        if name in record:
            raise DataError(
                f"two fields would be called {shown(name)}", hint="rename-field can change one first"
            )
        record[name] = part
    return record
