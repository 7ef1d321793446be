"""How values compare. Text that spells a number counts as that number, exactly."""

from __future__ import annotations

import operator
import re

from stdlib.data.rows import DataError, Numeral, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

    Test = Callable[[Value], bool]

NUMBER = re.compile(r"\s*[-+]?(?:(\d+)|(?:\d+\.?\d*|\.\d+)([eE][-+]?\d{1,9})?)\s*", re.ASCII)
LOCAL_NUMBER = re.compile(r"[-+]?\d+(?:(?:\.\d{3})*(?:,\d+)+|(?:[ '\xa0\u202f]\d{3})+(?:,\d+)?)(?:\.\d+)?")
AMOUNT = re.compile(r"-?[$€£¥] ?-?\d[\d.,]*|-?\d[\d.,]*\s?[$€£¥%]")
LOCAL_DATE = re.compile(r"\d\d?([-/. ])(?:\d\d?|[A-Z][a-z]{2})\1(?:19|20)\d\d(?: .*)?")
CODE = re.compile(r"0\d+|\d+[eE]\d+")  # It is ordered as a number, but equals only its own spelling.
DATE = re.compile(r"\d{4}[-/]\d\d")
SIZE = re.compile(r"(\d+(?:\.\d+)?)([kKMGT])(?:i?B)?")
FLOAT_DIGITS = 15
DECIMAL_HINT = "if the file writes 1.234,5 read it with --decimal , and if 1,234.5 with --decimal ."
DATE_HINT = "dates compare if they are written as 2024-01-31. A closure can use parse-time"
AS_TEXT_HINT = "sort-by -t sorts it as text"
DOUBTS = (  # As text, these would sort in an order that looks right and is not.
    (LOCAL_NUMBER, "number", DECIMAL_HINT),
    (AMOUNT, "number", "a closure can take the unit off"),
    (LOCAL_DATE, "day", DATE_HINT),
)
BEFORE_ALL, NUMERIC, TEXT, LIST, AFTER_ALL = range(5)  # The ranks in a sort key.
ORDERS = {"-lt": operator.lt, "-le": operator.le, "-gt": operator.gt, "-ge": operator.ge}
OPERATORS = ("-eq", "-ne", *ORDERS, "-contains", "-matches")


def as_number(value: Value) -> Value:
    """None if it is not one."""
    kind = type(value)
    if kind is int or kind is float:
        return value
    if not isinstance(value, str) or not (match := NUMBER.fullmatch(value)):
        return None
    if match[1]:
        return int(value)
    if len(value) <= FLOAT_DIGITS and not match[2]:
        return float(value)
    from decimal import Decimal

    exact, near = Decimal(value), float(value)
    return near if Decimal(repr(near)) == exact else exact


def make_test(name: str, operand: str) -> Test:
    """The test of a field that `where` spells as the operator `name` and its operand."""
    if name in ORDERS:
        return ordering(ORDERS[name], operand)
    if name == "-matches":
        return matching(operand)
    is_equal = equality(operand)
    if name == "-contains":
        return lambda value: any(map(is_equal, value)) if type(value) is list else operand in as_text(value)
    if name not in OPERATORS:
        raise DataError(f"unknown test {name}", hint=f"the tests are {' '.join(OPERATORS)}", exit_code=2)
    return is_equal if name == "-eq" else lambda value: not is_equal(value)


def equality(operand: str) -> Test:
    number = None if CODE.fullmatch(operand) else as_number(operand)

    def is_equal(value: Value) -> bool:
        if type(value) is str and (number is None or CODE.fullmatch(value)):
            return value == operand
        if number is not None:
            return bool(as_number(value) == number)
        return operand in ("", "null") if value is None else as_text(value) == operand

    return is_equal


def matching(pattern: str) -> Test:
    try:
        search = re.compile(pattern).search
    except (re.error, OverflowError) as error:
        hint = "it is a regular expression, not a glob: `.*` stands for any text"
        raise DataError(f"bad pattern {shown(pattern)}: {error}", hint=hint, exit_code=2) from None
    return lambda value: search(as_text(value)) is not None


def ordering(holds: Callable[[Value, Value], bool], operand: str) -> Test:
    bound = as_number(operand)
    if size := SIZE.fullmatch(operand):
        bound = as_number(size[1]) * 1024 ** ("KMGT".index(size[2].upper()) + 1)

    def is_in_order(value: Value) -> bool:
        if bound is not None and (number := value if type(value) is int else as_number(value)) is not None:
            return holds(number, bound)
        text = as_text(value)
        if bound is None and type(value) in (int, float, Numeral) and LOCAL_NUMBER.fullmatch(operand):
            raise DataError(f"{operand} is not a number", hint="write numbers as in 1234.5")
        if DATE.match(text):
            return holds(text.replace("/", "-"), operand.replace("/", "-"))
        if operand[:1].isdigit() and LOCAL_DATE.fullmatch(text):
            raise DataError(f"cannot tell which day {shown(text)} is", hint=DATE_HINT)
        if bound is None:
            return bool(text) and holds(text, operand)
        if any(map(str.isdigit, text)):  # To pass over it would lose a row that may well belong.
            hint = DECIMAL_HINT if LOCAL_NUMBER.fullmatch(text) else None
            raise DataError(f"cannot compare {shown(value)} with the number {operand}", hint=hint)
        return False

    return is_in_order


def sort_key(value: Value) -> tuple[int, Value]:
    """Numbers come first, then text in code-point order, then lists."""
    if (number := as_number(value)) is not None:
        return NUMERIC, number
    if type(value) is list:
        return LIST, [sort_key(part) for part in value]
    return TEXT, as_text(value)


def check_sortable(texts: list[tuple[str, int]]) -> None:
    """`texts` are those of one field, with their lines. A few odd ones among ordinary text are only text."""
    for pattern, what, hint in DOUBTS:
        odd = [(text, line) for text, line in texts if not text[:1].isalpha() and pattern.fullmatch(text)]
        if 2 * len(odd) > len(texts):
            text, line = odd[0]
            raise DataError(f"cannot tell which {what} {shown(text)} is", line, f"{hint}\n{AS_TEXT_HINT}")
