"""The tests of `where`, such as `-gt 1K`."""

from __future__ import annotations

from _operator import eq, ge, gt, le, lt

from stdlib.data.comparing import clocks, meanings, numbers, times
from stdlib.data.comparing.meanings import (
    DATE,
    NUMBER,
    SIZE,
    TEXT,
    TIME,
    UNCLEAR_DATE,
    UNCLEAR_NUMBER,
    YEARLESS,
    is_plain_text,
    meaning,
)
from stdlib.data.comparing.numbers import CODE, as_number, is_missing, may_be_word, readings
from stdlib.data.values import DataError, Numeral, as_text, shown
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

    Test = Callable[[Value], bool]
    ColumnTest = Callable[[list[Value]], list[bool]]

ORDERS: dict[str, Callable[[Value, Value], bool]] = {"-lt": lt, "-le": le, "-gt": gt, "-ge": ge}
OPERATORS = ("-eq", "-ne", *ORDERS, "-contains", "-starts", "-ends", "-matches")
TIMES_HINT = "write a time as 2024-01-31, '2024-01-31 14:00', today, yesterday or '7 days ago'"
LEAST_SERIAL_DAY = 10_000  # A number from here up may be a date, as a spreadsheet or Unix counts them.


def make_test(name: str, text: str) -> ColumnTest:
    """The test of a field that `where` spells as the operator `name` and the `text` after it."""
    if name in ORDERS:
        return ordering(ORDERS[name], Operand(text))
    test = value_test(name, text)
    return lambda values: list(map(test, values))


def value_test(name: str, text: str) -> Test:
    if name == "-matches":
        return matching(text)
    if name in ("-starts", "-ends"):
        has_affix = str.startswith if name == "-starts" else str.endswith
        return lambda value: has_affix(as_text(value), text)
    if name not in OPERATORS:
        raise DataError(f"unknown test {name}", hint=f"the tests are {' '.join(OPERATORS)}", exit_code=USAGE)
    is_equal = equality(Operand(text))
    if name == "-contains":
        return lambda value: any(map(is_equal, value)) if type(value) is list else text in as_text(value)
    return is_equal if name == "-eq" else lambda value: not is_equal(value)


def matching(pattern: str) -> Test:
    search = compiled(pattern).search
    return lambda value: search(as_text(value)) is not None


def compiled(pattern: str) -> Value:
    """A regular expression that a user wrote."""
    import re

    try:
        return re.compile(pattern)
    except (re.error, OverflowError) as error:
        hint = "it is a regular expression, not a glob: `.*` stands for any text"
        raise DataError(f"bad pattern {shown(pattern)}: {error}", hint=hint, exit_code=USAGE) from None


class Operand:
    """The right side of a test."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.kind, self.key = meaning(text)
        may_be_time = text.lower().startswith(("now", "in ", *times.NAMED_DAYS)) or "ago" in text.lower()
        if self.kind == TEXT and may_be_time and (moment := times.as_spoken_moment(text)) is not None:
            self.kind, self.key = DATE, moment
        self.clocks = clocks.Clocks()
        if self.kind == TIME and not clocks.is_short(text):
            self.clocks.has_days, self.clocks.has_halves = "-" in text, "m" in text.lower()

    def see(self, values: list[Value]) -> None:
        """The other cells of a column may tell how to read a time."""
        if self.kind == TIME:
            self.clocks.see(value for value in values if type(value) is str)

    def verdict(self, holds: Callable[[Value, Value], bool], value: Value, seconds: float) -> bool:
        """For two times. It must be the same however a short one is read."""
        readings = self.clocks.keys(value, seconds), self.clocks.keys(self.text, self.key)
        verdicts = set(map(holds, *readings))
        if len(verdicts) > 1:
            raise self.refusal(value)
        return verdicts.pop()

    def sides(self, value: Value) -> tuple[Value, Value] | None:
        """`value` and this operand in forms that can be compared, if both are understood."""
        kind, key = meaning(value)
        kinds = {kind, self.kind}
        if kinds & {UNCLEAR_NUMBER, UNCLEAR_DATE, meanings.OTHER}:
            return None
        if kinds == {YEARLESS} and times.may_span_new_year(key, self.key):
            return None
        if len(kinds) == 1:
            return key, self.key
        if kinds == {NUMBER, SIZE}:  # Beside a plain number, a cell such as 5m may as well be minutes.
            return None if kind == SIZE and value.rstrip()[-1] in "kmgtpe" else (key, self.key)
        if TEXT in kinds and all(map(is_plain_text, kinds)):
            return value, self.text
        if kind == TEXT:
            kind, key = DATE, times.as_moment(value, may_go_on=True)
        if kind == DATE and key is not None and (moment := self.moment()) is not None:
            return key, moment
        return None

    def moment(self) -> Value:
        """Beside a date, 2024 is the start of that year."""
        if len(self.text) == 4 and self.text.isdigit():
            return times.as_moment(f"{self.text}-01")
        return self.key if self.kind == DATE else None

    def refusal(self, value: Value) -> DataError:
        kind = meaning(value)[0]
        if kind == UNCLEAR_DATE:
            problem = f"cannot tell which day {shown(value)} is, to compare it with {self.text}"
            return DataError(problem, hint=times.DATE_HINT)
        ours = f"the {self.kind} {self.text}" if self.kind in (NUMBER, SIZE, DATE) else shown(self.text)
        theirs = f"the {kind} {shown(value)}" if kind in (NUMBER, SIZE, DATE) else shown(value)
        return DataError(f"cannot compare {theirs} with {ours}", hint=self.advice(kind, value))

    def advice(self, kind: str, value: Value) -> str | None:
        if kind == self.kind == TIME:
            return clocks.HINT
        if YEARLESS in (kind, self.kind):
            return (
                times.YEAR_HINT
                if kind == self.kind
                else "a date with no year compares only with another such"
            )
        if kind == DATE and times.is_length_of_time(self.text):
            length = self.text.lstrip("+-")
            return f"{self.text} is ambiguous: write -gt '{length} ago' for newer, and -lt '{length} ago' for older"
        if kind == DATE or self.kind == UNCLEAR_DATE:
            return TIMES_HINT
        if self.kind == NUMBER and (quantity := numbers.as_quantity(as_text(value))):
            is_before = value.lstrip().startswith(quantity[1])
            return f"give the unit too, as in '{quantity[1] + self.text if is_before else self.text + quantity[1]}'"
        if hint := meanings.hint_for(kind, value):
            return hint
        if kind in (NUMBER, SIZE) and self.kind != DATE:
            return "write a number as 1234.5, and a size as 10K or 1.5GB"
        if kind == TEXT:
            return f"to pass over such cells, test for them first: where FIELD -ne {shown(value)} -and ..."
        return None


def ordering(holds: Callable[[Value, Value], bool], operand: Operand) -> ColumnTest:
    def is_in_order(value: Value) -> bool:
        if is_missing(value) and (operand.kind != TEXT or not may_be_word(value)):
            return False
        if sides := operand.sides(value):
            return operand.verdict(holds, value, sides[0]) if operand.kind == TIME else holds(*sides)
        raise operand.refusal(value)

    def are_in_order(values: list[Value]) -> list[bool]:
        if operand.kind not in (NUMBER, SIZE):
            operand.see(values)
            return list(map(is_in_order, values))
        bound, pairs = operand.key, zip(numbers.as_numbers(values), values, strict=True)
        return [is_in_order(value) if number is None else holds(number, bound) for number, value in pairs]

    return are_in_order


def equality(operand: Operand) -> Test:
    """Values of two kinds are unequal. It is an error only if the answer depends on how one of them is read."""
    text = operand.text
    if operand.kind == TEXT or (operand.kind == NUMBER and CODE.fullmatch(text)):
        return lambda value: text in ("", "null") if value is None else as_text(value) == text
    number = operand.key if operand.kind in (NUMBER, SIZE) else None
    is_day = operand.kind in (DATE, YEARLESS) and (
        text.lower() in times.NAMED_DAYS or times.is_whole_day(text)
    )

    def is_equal(value: Value) -> bool:
        if number is not None and type(value) in (int, Numeral):
            return bool(as_number(value) == number)
        if value == text:
            return True
        if type(value) is str and CODE.fullmatch(value):
            return False
        kind, key = meaning(value)
        if kind == DATE and operand.kind != DATE and times.is_length_of_time(text):
            raise operand.refusal(value)
        if might_be_equal(kind, key, operand.kind, operand.key) or might_be_equal(
            operand.kind, operand.key, kind, key
        ):
            raise operand.refusal(value)
        if {kind, operand.kind} == {DATE, YEARLESS}:
            raise operand.refusal(value)
        if kind == operand.kind == TIME:
            operand.see([value])
            return operand.verdict(eq, value, key)
        if is_day and kind == YEARLESS:
            return bool(key // clocks.DAY == operand.key // clocks.DAY)
        if is_day and kind == DATE:
            return times.day_of(key) == times.day_of(operand.key)
        is_alike = kind == operand.kind or {kind, operand.kind} == {NUMBER, SIZE}
        return is_alike and bool(key == operand.key)

    return is_equal


def might_be_equal(kind: str, key: Value, other_kind: str, other_key: Value) -> bool:
    if kind == UNCLEAR_NUMBER and other_kind == NUMBER:
        return other_key in readings(key)
    if kind == UNCLEAR_DATE and other_kind == DATE:
        return times.day_of(other_key) in times.possible_days(key)
    if kind == NUMBER and other_kind == DATE:
        return bool(key >= LEAST_SERIAL_DAY)
    return kind == NUMBER and not other_kind.replace(" ", "").isalpha() and bool(key == other_key)
