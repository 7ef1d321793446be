"""Sums, means, extremes and counts by group. Memory grows only with the groups."""

from __future__ import annotations

import decimal
from collections import defaultdict
from decimal import Decimal

from stdlib.data.batches import batched, having, located
from stdlib.data.comparing import meanings
from stdlib.data.comparing.meanings import NUMBER, SIZE, TEXT, meaning
from stdlib.data.comparing.numbers import FLOAT_DIGITS, as_decimal, is_missing
from stdlib.data.operations.filters import identities
from stdlib.data.operations.ordering import key_names
from stdlib.data.values import DataError, Numeral, as_text, shown
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows

MOST_DIGITS = 1000
EXACT = decimal.Context(prec=MOST_DIGITS, traps=[decimal.Inexact, decimal.Overflow])


class Measure:
    """A column of the summary. It goes through a batch's values, and then takes them in, group by group."""

    def __init__(self, name: str, field: str) -> None:
        self.name = name
        self.field = field

    def prepared(self, values: list[Value]) -> list[Value]:
        """The values as `add` takes them, with None for each that is to be passed over."""
        return [None if value in (None, "") else value for value in values]

    def add(self, state: Value, values: list[Value]) -> Value:
        """The state of a group, which starts as None, once it has these values too."""
        return (state or 0) + len(values)

    def result(self, state: Value) -> Value:
        return state or 0


class Sum(Measure):
    def prepared(self, values: list[Value]) -> list[Value]:
        kinds = set(map(type, values))
        if kinds == {int}:
            return values
        return list(map(Decimal if kinds <= {int, Numeral} else self.number, values))

    def number(self, value: Value) -> Decimal | None:
        number = as_decimal(value)
        if number is None and not is_missing(value):
            hint = meanings.hint_for(meaning(value)[0], value)
            raise DataError(f"{self.field} has {shown(value)}, which is not a plain number", hint=hint)
        return number

    def add(self, state: Value, values: list[Value]) -> Value:
        total, count = state or (0, 0)
        return sum(values, total), count + len(values)

    def result(self, state: Value) -> Value:
        return spelled(state[0]) if state else 0


class Mean(Sum):
    def result(self, state: Value) -> Value:
        if not state:
            return None
        total = Decimal(state[0])
        digits = max(FLOAT_DIGITS, len(total.as_tuple().digits) + 3)
        return spelled(decimal.Context(prec=digits).divide(total, state[1]))


class Least(Measure):
    """Its state is the meaning of the best value so far, and that value."""

    is_greatest = False
    # The kind that all values must have, and the value that had it first.
    first: tuple[str, Value] | None = None

    def prepared(self, values: list[Value]) -> list[Value]:
        return [
            None if is_missing(value) and not self.is_word(value) else self.ranked(value) for value in values
        ]

    def is_word(self, value: Value) -> bool:
        """Among words, NA is Namibia."""
        return bool(self.first and self.first[0] == TEXT and as_text(value).lower() not in ("", "n/a"))

    def ranked(self, value: Value) -> tuple[Value, Value]:
        kind, key = meaning(value)
        if kind in (meanings.UNCLEAR_NUMBER, meanings.UNCLEAR_DATE, meanings.OTHER):
            problem = f"{self.field} has {shown(value)}, whose order cannot be told"
            raise DataError(problem, hint=meanings.hint_for(kind, value))
        kind = NUMBER if kind == SIZE else kind
        self.first = self.first or (kind, value)
        if kind != self.first[0]:
            raise DataError(f"cannot compare {shown(value)} with {shown(self.first[1])} in {self.field}")
        return key, value

    def add(self, state: Value, values: list[Value]) -> Value:
        best = max if self.is_greatest else min
        return best([state, *values] if state else values, key=lambda ranked: ranked[0])

    def result(self, state: Value) -> Value:
        return state and state[1]


class Greatest(Least):
    is_greatest = True


MEASURES = {"sum": Sum, "mean": Mean, "min": Least, "max": Greatest, "count": Measure}


def spelled(number: int | Decimal) -> Value:
    if isinstance(number, int):
        return number
    text = format(number, "f") if abs(number.adjusted()) < MOST_DIGITS else str(number)
    return int(text) if text.lstrip("-").isdigit() else Numeral(text)


def measure_named(word: str) -> Measure:
    kind, _, field = word.partition(":")
    if kind not in MEASURES or not (field or word == "count"):
        hint = "the measures are sum:FIELD mean:FIELD min:FIELD max:FIELD count:FIELD and count"
        raise DataError(f"unknown measure {word}", hint=hint, exit_code=USAGE)
    return MEASURES[kind](f"{kind}_{field.removesuffix('?')}" if field else kind, field)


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
