"""Sums, means, extremes and counts by group. Memory grows only with the groups."""

from __future__ import annotations

import decimal
from collections import defaultdict

from stdlib.data.batches import batched, having, located
from stdlib.data.operations.extremes import Greatest, Least
from stdlib.data.operations.filters import identities
from stdlib.data.operations.measures import MOST_DIGITS, Filled, Mean, Measure, Sum
from stdlib.data.operations.ordering import key_names
from stdlib.data.values import DataError
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows

EXACT = decimal.Context(prec=MOST_DIGITS, traps=[decimal.Inexact, decimal.Overflow])


MEASURES = {"sum": Sum, "mean": Mean, "min": Least, "max": Greatest, "count": Filled}


def measure_named(word: str) -> Measure:
    kind, _, field = word.partition(":")
    if kind not in MEASURES or not (field or word == "count"):
        hint = "the measures are sum:FIELD mean:FIELD min:FIELD max:FIELD count:FIELD and count"
        raise DataError(f"unknown measure {word}", hint=hint, exit_code=USAGE)
    return MEASURES[kind](f"{kind}_{field.removesuffix('?')}", field) if field else Measure(kind, field)


def summarize(rows: Rows, keys: list[str], words: list[str]) -> Rows:
    measures = [measure_named(word) for word in words]
    return batched(Summary(keys, measures).records(rows))


class Summary:
    def __init__(self, keys: list[str], measures: list[Measure]) -> None:
        self.keys = keys
        self.measures = measures
        self.names = key_names(keys, None, tuple(measure.name for measure in measures))
        # For each group, its values for the keys, and then the state of each measure.
        self.groups: dict[Value, list[Value]] = {} if keys else {(): [None] * len(measures)}

    def records(self, rows: Rows) -> Iterator[dict[str, Value]]:
        fields = [*self.keys, *[measure.field for measure in self.measures if measure.field]]
        for batch, columns in located(self.prepared, filter(None, having(rows, fields))):
            try:
                with decimal.localcontext(EXACT):
                    self.add(batch, columns)
            except decimal.DecimalException:
                raise DataError(f"an exact sum would have more than {MOST_DIGITS:,} digits") from None
        for group in self.groups.values():
            states = zip(self.measures, group[len(self.keys) :], strict=True)
            yield dict(zip(self.names, group, strict=False)) | {
                each.name: each.result(state) for each, state in states
            }

    def prepared(self, batch: Batch) -> tuple[Batch, list[list[Value]]]:
        return batch, [
            each.prepared(batch.column(each.field)) if each.field else [] for each in self.measures
        ]

    def add(self, batch: Batch, columns: list[list[Value]]) -> None:
        key_columns = [batch.column(key) for key in self.keys]
        members: dict[Value, list[int]] = defaultdict(list)
        for index, identity in enumerate(identities(key_columns, len(batch))):
            members[identity].append(index)
        for identity, indexes in members.items():
            if (group := self.groups.get(identity)) is None:
                group = self.groups[identity] = [column[indexes[0]] for column in key_columns] + [None] * len(
                    columns
                )
            for slot, (measure, column) in enumerate(
                zip(self.measures, columns, strict=True), len(self.keys)
            ):
                values = (
                    [value for index in indexes if (value := column[index]) is not None]
                    if measure.field
                    else indexes
                )
                if values:
                    group[slot] = measure.add(group[slot], values)


def histogram(rows: Rows, field: str) -> Rows:
    """The commonest value first."""
    records = Summary([field], [measure_named("count")]).records(rows)
    yield from batched(sorted(records, key=lambda record: record["count"], reverse=True))
