"""The least or greatest value of each group, in the order that `sort-by` gives."""

from __future__ import annotations

from stdlib.data.comparing import clocks, meanings, times
from stdlib.data.comparing.meanings import NUMBER, SIZE, TEXT, TIME, YEARLESS, meaning
from stdlib.data.comparing.numbers import is_missing, may_be_word
from stdlib.data.operations.measures import Measure
from stdlib.data.values import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value


class Least(Measure):
    """Only the whole column tells whether NA is a word, and whether 05:00 is minutes. So a group's state has
    the best of such doubtful values beside the best of the others. Each is a key and a value."""

    best: Callable[..., Value] = staticmethod(min)

    def __init__(self, name: str, field: str) -> None:
        super().__init__(name, field)
        self.kind = ""  # That which all values must have.
        self.first: Value = None
        self.has_doubts = False
        self.clocks = clocks.Clocks()
        self.ends: list[tuple[Value, Value]] = []  # The earliest and the latest date with no year.

    def prepared(self, values: list[Value]) -> list[Value]:
        return [self.word(value) if is_missing(value) else self.ranked(value) for value in values]

    def word(self, value: Value) -> tuple[Value, Value] | None:
        if self.kind not in ("", TEXT) or not may_be_word(value):
            return None
        self.has_doubts = True
        return value, value

    def ranked(self, value: Value) -> tuple[Value, Value]:
        kind, key = meaning(value)
        if kind in (meanings.UNCLEAR_NUMBER, meanings.UNCLEAR_DATE, meanings.OTHER):
            problem = f"{self.field} has {shown(value)}, whose order cannot be told"
            raise DataError(problem, hint=meanings.hint_for(kind, value))
        kind = NUMBER if kind == SIZE else kind
        if not self.kind:
            self.kind, self.first = kind, value
        if kind != self.kind:
            raise self.refusal(value, self.first)
        if kind == TIME:
            self.clocks.see([value])
            self.has_doubts |= self.clocks.has_short
        elif kind == YEARLESS:
            for other_key, other in self.ends:
                if times.may_span_new_year(key, other_key):
                    raise self.refusal(value, other, times.YEAR_HINT)
            dates = [*self.ends, (key, value)]
            self.ends = [min(dates), max(dates)]
        return key, value

    def refusal(self, value: Value, other: Value, hint: str | None = None) -> DataError:
        return DataError(f"cannot compare {shown(value)} with {shown(other)} in {self.field}", hint=hint)

    def add(self, state: Value, values: list[Value]) -> Value:
        sorts: dict[Value, list[Value]] = {} if self.has_doubts else {None: values}
        for entry in values if self.has_doubts else ():
            sorts.setdefault(doubt_about(entry[1]), []).append(entry)
        state = state or {}
        for doubt, entries in sorts.items():
            entries = [state[doubt], *entries] if doubt in state else entries
            state[doubt] = self.best(entries, key=lambda entry: entry[0])
        return state

    def result(self, state: Value) -> Value:
        entries = [entry for doubt, entry in (state or {}).items() if doubt != TEXT or self.kind == TEXT]
        if len(entries) < 2 or self.kind != TIME:
            return self.best(entries)[1] if entries else None
        values = [value for _, value in entries]
        readings = zip(*[self.clocks.keys(value, key) for key, value in entries], strict=True)
        winners = {values[keys.index(self.best(keys))] for keys in readings}
        if len(winners) > 1:
            raise self.refusal(values[0], values[1], clocks.HINT)
        return winners.pop()


class Greatest(Least):
    best = staticmethod(max)


def doubt_about(value: Value) -> str | None:
    """The kind of column in which it needs a second look."""
    if type(value) is not str:
        return None
    return TEXT if is_missing(value) else TIME if ":" in value and clocks.is_short(value) else None
