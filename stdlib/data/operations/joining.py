"""Joins rows with those of a file, which are kept in memory."""

from __future__ import annotations

from stdlib.data.batches import Batch, having
from stdlib.data.comparing.numbers import CODE, as_number
from stdlib.data.fields import as_record
from stdlib.data.values import as_text, unused_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Rows


def join_key(value: Value) -> Value:
    """As for -eq, 7 is "7" and 7.0, but 007 is only 007. An empty value is None, and matches nothing."""
    number = as_number(value)
    if number is None or (type(value) is str and CODE.fullmatch(value)):
        return as_text(value) or None
    return number


def join(rows: Rows, field: str, others: Rows, their_field: str, keeps_unmatched: bool) -> Rows:
    """A row for each pair that agree. Where both have a field `a`, the other's is called `a_2`."""
    partners: dict[Value, list[dict[str, Value]]] = {}
    nulls: dict[str, Value] = {}
    for batch in others:
        for key, value in zip(map(join_key, batch.column(their_field)), batch.values(), strict=True):
            record = {
                name: part for name, part in as_record(value).items() if name != their_field.removesuffix("?")
            }
            nulls |= dict.fromkeys(record)
            if key is not None:
                partners.setdefault(key, []).append(record)
    unmatched = [nulls] if keeps_unmatched else []
    for batch in having(rows, [field]):
        values, lines = [], []
        for key, value, line in zip(
            map(join_key, batch.column(field)), batch.values(), batch.lines, strict=True
        ):
            for partner in partners.get(key, unmatched):
                values.append(merged(as_record(value), partner))
                lines.append(line)
        yield Batch(values, lines, batch.origin)


def merged(record: dict[str, Value], other: dict[str, Value]) -> dict[str, Value]:
    if record.keys().isdisjoint(other):
        return record | other
    result = dict(record)
    for name, part in other.items():
        result[unused_name(name, result.keys() | other.keys()) if name in record else name] = part
    return result
