"""What `summarize` can tell of a group: counts, and exact sums and means."""

from __future__ import annotations

import decimal
from decimal import Decimal

from stdlib.data.comparing import meanings
from stdlib.data.comparing.meanings import TEXT, meaning
from stdlib.data.comparing.numbers import FLOAT_DIGITS, as_decimal, is_missing, may_be_word
from stdlib.data.values import DataError, Numeral, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

MOST_DIGITS = 1000


class Measure:
    """A column of the summary. It goes through a batch's values, and then takes them in, group by group."""

    def __init__(self, name: str, field: str) -> None:
        self.name = name
        self.field = field

    def prepared(self, values: list[Value]) -> list[Value]:
        """The values as `add` takes them, with None for each that is to be passed over."""
        return values

    def add(self, state: Value, values: list[Value]) -> Value:
        """The state of a group, which starts as None, once it has these values too."""
        return (state or 0) + len(values)

    def result(self, state: Value) -> Value:
        return state or 0


class Filled(Measure):
    """Counts the cells that have a value. Whether NA is one is known only at the end, so those are kept apart."""

    has_words = False

    def prepared(self, values: list[Value]) -> list[Value]:
        """Each value is whether the cell is such a word."""
        texts = {value for value in values if type(value) is str}
        missing = {text: may_be_word(text) or None for text in filter(is_missing, texts)}
        self.has_words = self.has_words or any(meaning(text)[0] == TEXT for text in texts - missing.keys())
        return [
            missing.get(value, False) if type(value) is str else None if value is None else False
            for value in values
        ]

    def add(self, state: Value, values: list[Value]) -> Value:
        cells, words = state or (0, 0)
        return cells + len(values), words + sum(values)

    def result(self, state: Value) -> Value:
        cells, words = state or (0, 0)
        return cells if self.has_words else cells - words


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


def spelled(number: int | Decimal) -> Value:
    if isinstance(number, int):
        return number
    text = format(number, "f") if abs(number.adjusted()) < MOST_DIGITS else str(number)
    return int(text) if text.lstrip("-").isdigit() else Numeral(text)
