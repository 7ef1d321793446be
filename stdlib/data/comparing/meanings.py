"""What a value means in a comparison. Two values have an order only if they are of one kind."""

from __future__ import annotations

from stdlib.data.comparing import clocks, numbers, times
from stdlib.data.values import as_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

    Meaning = tuple[str, Value]  # A kind, and what values of that kind are ordered by.

# The kinds, as a message calls them. A quantity such as 80% or 12 kg has its unit for a kind.
NUMBER, SIZE, DATE, YEARLESS, TIME, TEXT = "number", "size", "date", "date with no year", "time", "text"
UNCLEAR_NUMBER, UNCLEAR_DATE, OTHER = "unclear number", "unclear date", "value"
KINDS = (NUMBER, SIZE, DATE, YEARLESS, TIME, TEXT, UNCLEAR_NUMBER, UNCLEAR_DATE, OTHER)
HINTS = {UNCLEAR_NUMBER: numbers.DECIMAL_HINT, UNCLEAR_DATE: times.DATE_HINT}
UNIT_HINT = "a closure can take the unit off"


def meaning(value: Value) -> Meaning:
    if (number := numbers.as_number(value)) is not None:
        return NUMBER, number
    if type(value) is not str:
        return OTHER, as_text(value)
    is_one_word = (
        value[:1].isalpha()
        and " " not in value
        and "$" not in value
        and value[:3].lower() not in times.MONTH_NUMBERS
    )
    if is_one_word or not any(map(str.isdigit, value)):
        return TEXT, value
    if value[0].isalpha() and not times.ANY_MONTH.search(value.lower()):  # For speed: it can be no date.
        return UNCLEAR_NUMBER if numbers.readings(value) else TEXT, value
    if quantity := numbers.as_quantity(value):
        size = numbers.as_size(value)
        return (quantity[1], quantity[0]) if size is None else (SIZE, size)
    if (moment := times.as_moment(value)) is not None:
        return DATE, moment
    if (seconds := clocks.as_seconds(value)) is not None:
        return TIME, seconds
    if (seconds := times.as_time_of_year(value)) is not None:
        return YEARLESS, seconds
    if times.is_unclear_date(value):
        return UNCLEAR_DATE, value
    return UNCLEAR_NUMBER if numbers.readings(value) else TEXT, value


def is_plain_text(kind: str) -> bool:
    """Among words, `3rd` and `4x` are words too."""
    return kind == TEXT or (kind not in KINDS and kind.isalpha())


def hint_for(kind: str, value: Value) -> str | None:
    """How to make a value understood."""
    if kind not in KINDS or (kind == UNCLEAR_NUMBER and any(c in numbers.LETTERS for c in value)):
        return UNIT_HINT
    return HINTS.get(kind)
