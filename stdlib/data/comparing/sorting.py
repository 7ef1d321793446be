"""The order of a column's values."""

from __future__ import annotations

from itertools import pairwise

from stdlib.data.comparing import clocks, meanings, times
from stdlib.data.comparing.meanings import DATE, SIZE, TEXT, TIME, UNCLEAR_DATE, UNCLEAR_NUMBER, YEARLESS
from stdlib.data.comparing.numbers import as_number, as_numbers, is_missing
from stdlib.data.values import DataError, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

NUMBERS, MEASURES, TEXTS, LISTS = range(4)  # The ranks in a sort key.
AS_TEXT_HINT = "sort-by -t sorts it as text"


def sort_keys(values: list[Value], place: Callable[[int], str]) -> list[Value]:
    """A key for each of `values`, none of which is empty. `place` says where the one at an index was read."""
    numbers = as_numbers(values)
    if None not in numbers:
        return numbers
    texts = [
        value for value, number in zip(values, numbers, strict=True) if number is None and type(value) is str
    ]
    measures = measured(texts, lambda text: place(values.index(text)))
    if not measures and len(texts) == len(values):
        return values
    return [(type(value) is str and measures.get(value)) or plain_key(value) for value in values]


def plain_key(value: Value) -> tuple[int, Value]:
    """Numbers come first, then text in code-point order, then lists."""
    if (number := as_number(value)) is not None:
        return NUMBERS, number
    if type(value) is list:
        return LISTS, [plain_key(part) for part in value]
    return TEXTS, as_text(value)


def measured(texts: list[str], place: Callable[[str], str]) -> dict[str, tuple[int, Value]]:
    """Keys for the sizes, times or quantities among `texts`. A few odd ones among ordinary text are only text."""
    texts = [text for text in dict.fromkeys(texts) if not is_missing(text)]
    kinds: dict[str, dict[str, Value]] = {}
    for text in texts:
        kind, key = meanings.meaning(text)
        kinds.setdefault(kind, {})[text] = key
    if 2 * len(kinds.pop(TEXT, ())) >= len(texts):
        return {}
    for kind, what in ((UNCLEAR_NUMBER, "number"), (UNCLEAR_DATE, "day")):
        for text in kinds.get(kind, ()):
            hint = f"{meanings.hint_for(kind, text)}\n{AS_TEXT_HINT}"
            raise DataError(f"cannot tell which {what} {shown(text)} is", hint=hint).at(place(text))
    if len(kinds) > 1:
        first, second, *_ = [next(iter(keys)) for keys in kinds.values()]
        if all(kind in (SIZE, DATE, YEARLESS, TIME) or is_unit(kind, keys) for kind, keys in kinds.items()):
            raise refusal(second, first).at(place(second))
        return {}
    ((kind, keys),) = kinds.items()
    if kind == TIME:
        keys = time_keys(keys, place)
    elif kind == YEARLESS:
        first, last = min(keys, key=keys.__getitem__), max(keys, key=keys.__getitem__)
        if times.may_span_new_year(keys[first], keys[last]):
            raise refusal(last, first, times.YEAR_HINT).at(place(last))
    return {text: (NUMBERS if kind == SIZE else MEASURES, key) for text, key in keys.items()}


def time_keys(seconds: dict[str, Value], place: Callable[[str], str]) -> dict[str, Value]:
    """The order must not depend on whether 05:00 is hours or minutes, unless the column tells which."""
    column = clocks.Clocks()
    column.see(seconds)
    if not (column.has_short and column.has_long):
        return seconds
    keys = {text: column.keys(text, key) for text, key in seconds.items()}
    for one, other in pairwise(sorted(keys, key=keys.__getitem__)):
        if keys[one][-1] > keys[other][-1]:
            raise refusal(other, one, "05:00 may be hours or minutes").at(place(other))
    return {text: readings[0] for text, readings in keys.items()}


def refusal(text: str, other: str, reason: str = "") -> DataError:
    return DataError(
        f"cannot compare {shown(text)} with {shown(other)}", hint=f"{reason}\n{AS_TEXT_HINT}".lstrip()
    )


def is_unit(kind: str, keys: dict[str, Value]) -> bool:
    """Whether it is that of a real quantity, and not the end of a name such as 12a or 3rd."""
    text = next(iter(keys))
    return not kind.isalpha() or " " in text or times.is_length_of_time(text) or kind == "ms"
