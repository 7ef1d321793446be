"""Numbers, sizes and other quantities, as they are written."""

from __future__ import annotations

from stdlib.data.patterns import Pattern
from stdlib.data.values import Numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from decimal import Decimal

    from lisp.values.data import Value

FLOAT_DIGITS = 15
NUMBER = Pattern(r"(?a)\s*[-+]?(?:(\d+)|(?:\d+\.?\d*|\.\d+)([eE][-+]?\d{1,9})?)\s*")
STAMP = Pattern(r"(?a)(?!\d[eE]\d\d?$)\d+[eE]\d+")  # 5E301234 is hexadecimal, but 1e5 is a number.
CODE = Pattern(rf"{STAMP.pattern}|0[eE]?\d+")  # It is ordered as a number, but equals only its own spelling.
LOCAL_NUMBER = Pattern(
    r"\s*[-+]?\d+(?:(?:\.\d{3})*(?:,\d+)+|(?:[ '’\xa0\u202f]\d{3})+(?:,\d+)?|(?:\.\d{3}){2}(?!\.))(?:\.\d+)?\s*"
)
AMOUNT = Pattern(
    r"\s*(?:[-+]?(?:[A-Z]{0,2}[$€£¥₹]|[A-Z]{3} ) ?-?\d[\d.,]*|[-+]?\d[\d.,]*(?:\s?[$€£¥₹%]|\s[A-Z]{2,3}|-)"
    r"|\([$€£¥₹]?\d[\d.,]*\)|−\d[\d.,]*)\s*"
)
DECIMAL_HINT = "if the file writes 1.234,5 read it with --decimal , and if 1,234.5 with --decimal ."
CURRENCIES = "$€£¥₹"
LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZµ°%" + CURRENCIES
PREFIXES = ("kilo kibi", "mega mebi", "giga gibi", "tera tebi", "peta pebi", "exa exbi")
SIZE_UNITS = dict.fromkeys(("b", "byte", "bytes"), 1) | {
    unit: 1024**power
    for power, words in enumerate(PREFIXES, 1)
    for unit in (
        *[words[0] + ending for ending in ("", "b", "i", "ib")],
        *[word + ending for word in words.split() for ending in ("byte", "bytes")],
    )
}
NO_VALUE = frozenset(
    ("", "-", "--", "---", "–", "—", "?", ".", "..", "...", "\\n", "<none>", "n/a", "#n/a", "na", "n.a.")
) | {"nan", "nat", "nil", "none", "null", "missing", "undefined", "unknown"}


def is_missing(value: Value) -> bool:
    """Whether it stands for no value, among numbers or dates."""
    return value is None or (type(value) is str and value.strip().lower() in NO_VALUE)


def may_be_word(value: Value) -> bool:
    """Whether one that `is_missing` is a value among words, where NA is Namibia."""
    return value is not None and value.strip().lower() not in ("", "n/a", "#n/a")


def as_number(value: Value) -> Value:
    """An int, or a float, or a Decimal if no float is spelled so. None if it is no number."""
    kind = type(value)
    if kind is int or kind is float:
        return value
    if kind is Numeral and len(value) <= FLOAT_DIGITS and "e" not in value and "E" not in value:
        return float(value)
    if not isinstance(value, str) or value[:1].isalpha():
        return None
    if value.isdigit() and value.isascii():
        return int(value)
    if value[-1:].isalpha() or not (match := NUMBER.fullmatch(value)):
        return None
    if match[1]:
        return int(value)
    if len(value) <= FLOAT_DIGITS and not match[2]:
        return float(value)
    from decimal import Decimal

    exact, near = Decimal(value), float(value)
    return near if Decimal(repr(near)) == exact else exact


def as_numbers(values: list[Value]) -> list[Value]:
    """`as_number` of each, but sooner if they are all plain ones."""
    kinds = set(map(type, values))
    if kinds == {int}:
        return values
    if kinds == {Numeral} and max(map(len, values)) <= FLOAT_DIGITS and "e" not in "".join(values).lower():
        return list(map(float, values))
    return list(map(as_number, values))


def as_decimal(value: Value) -> Decimal | None:
    from decimal import Decimal

    return None if as_number(value) is None else Decimal(value)


def as_quantity(text: str) -> tuple[Value, str] | None:
    """The number and the unit of text such as `1.5 GB`, `80%` or `$20`."""
    text = text.strip()
    if text and text[0] in CURRENCIES:
        digits, unit = text[1:], text[0]
    else:
        digits = text.rstrip(LETTERS)
        unit = text[len(digits) :]
    number = as_number(digits.strip()) if unit else None
    return None if number is None else (number, unit)


def as_size(text: str) -> Value:
    """The bytes in text such as `1mb` or `10 Ki`, or None."""
    number, unit = as_quantity(text) or (0, "")
    return number * SIZE_UNITS[unit.lower()] if unit.lower() in SIZE_UNITS else None


def readings(text: str) -> list[Value]:
    """The numbers that text such as `1,234` or `$20` might stand for."""
    if not (LOCAL_NUMBER.fullmatch(text) or AMOUNT.fullmatch(text)):
        return []
    sign = "-" if any(mark in text for mark in "-−(") else ""
    spellings = ["".join([c for c in text if c.isdigit() or c == point]) for point in ".,"]
    return [
        number for digits in spellings if (number := as_number(sign + digits.replace(",", "."))) is not None
    ]
