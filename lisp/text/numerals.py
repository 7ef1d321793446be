"""Numbers as text, in both directions."""

from __future__ import annotations

from lisp.values.data import INFINITY, to_float
from lisp.values.errors import ArgumentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
RADIXES = {"b": 2, "o": 8, "d": 10, "x": 16}
EXPONENT_MARKS = "esfdl"
NOT_FINITE = {"+inf.0": INFINITY, "-inf.0": -INFINITY, "+nan.0": float("nan"), "-nan.0": float("nan")}
LARGEST_EXACT_EXPONENT = 100_000


def parse_number(text: str, radix: int = 10) -> Value:
    """The number that `text` spells, or None."""
    if not text.isascii():
        return None
    if radix == 10:
        if text.isdigit():
            return int(text)
        if text[:1] not in "0123456789+-.#":
            return None
    text, exactness, has_radix = text.lower(), "", False
    while text.startswith("#"):
        mark, text = text[1:2], text[2:]
        if mark in RADIXES and not has_radix:
            radix, has_radix = RADIXES[mark], True
        elif mark in ("e", "i") and not exactness:
            exactness = mark
        else:
            return None
    number = _parse_real(text, radix, exactness)
    return _parse_complex(text, radix, exactness) if number is None else number


def _parse_complex(text: str, radix: int, exactness: str) -> Value:
    if "@" in text:
        first, _, second = text.partition("@")
    elif text.endswith("i") and (start := _start_of_imaginary_part(text, radix)) >= 0:
        first, second = text[:start] or "0", text[start:-1]
        second += "1" if len(second) == 1 else ""
    else:
        return None
    parts = _parse_real(first, radix, exactness), _parse_real(second, radix, exactness)
    if None in parts:
        return None
    from lisp.values.tower import polar, ratio, rectangular

    if "@" not in text:
        return rectangular(*parts)
    number = polar(*parts)
    if exactness == "e" and type(number) is complex:
        if not abs(number.real) < INFINITY > abs(number.imag):
            return None
        return rectangular(ratio(*number.real.as_integer_ratio()), ratio(*number.imag.as_integer_ratio()))
    return number


def _start_of_imaginary_part(text: str, radix: int) -> int:
    """The index of the last sign that is not that of an exponent, or -1."""
    for index in reversed(range(len(text))):
        if text[index] in "+-" and not (radix == 10 and index and text[index - 1] in EXPONENT_MARKS):
            return index
    return -1


def _parse_real(text: str, radix: int, exactness: str) -> Value:
    if text in NOT_FINITE:
        return None if exactness == "e" else NOT_FINITE[text]
    unsigned = _without_sign(text)
    number = _parse_ratio(unsigned, radix)
    if number is None:
        number = _parse_decimal(unsigned, radix, exactness == "e")
    if number is None:
        return None
    if exactness == "i":
        number = to_float(number)
    return -number if text[0] == "-" else number


def _without_sign(text: str) -> str:
    return text[1:] if text.startswith(("+", "-")) else text


def _is_digits(text: str, radix: int) -> bool:
    return bool(text) and not text.strip(DIGITS[:radix])


def _parse_ratio(text: str, radix: int) -> Value:
    numerator, slash, denominator = text.partition("/")
    if not _is_digits(numerator, radix):
        return None
    if not slash:
        return int(numerator, radix)
    if not _is_digits(denominator, radix) or not denominator.strip("0"):
        return None
    return _ratio(int(numerator, radix), int(denominator, radix))


def _parse_decimal(text: str, radix: int, exact: bool) -> Value:
    exponent = "0"
    if radix == 10 and (rest := text.lstrip("0123456789.")):
        text, exponent = text[: -len(rest)], rest[1:]
        if rest[0] not in EXPONENT_MARKS or not _is_digits(_without_sign(exponent), 10):
            return None
    whole, _, fraction = text.partition(".")
    if not _is_digits(whole + fraction, radix):
        return None
    if radix == 10 and not exact:
        return float(f"{text}e{exponent}")
    if abs(int(exponent)) > LARGEST_EXACT_EXPONENT:
        raise ArgumentError(f"the exponent of an exact number can be at most {LARGEST_EXACT_EXPONENT}")
    digits, scale = int(whole + fraction, radix), int(exponent) - len(fraction)
    number = digits * radix**scale if scale >= 0 else _ratio(digits, radix**-scale)
    return number if exact else to_float(number)


def _ratio(numerator: int, denominator: int) -> Value:
    from lisp.values.tower import ratio

    return ratio(numerator, denominator)


def format_number(number: Value, radix: int = 10) -> str:
    if type(number) is int:
        return str(number) if radix == 10 else _format_integer(number, radix)
    if type(number) is float:
        return _format_float(number, radix)
    if hasattr(number, "denominator"):
        return f"{format_number(number.numerator, radix)}/{format_number(number.denominator, radix)}"
    real, imag = format_number(number.real, radix), format_number(number.imag, radix)
    imag = imag if imag[0] in "+-" else f"+{imag}"
    return f"{'' if real == '0' else real}{imag[0] if imag[1:] == '1' else imag}i"


def _format_integer(number: int, radix: int) -> str:
    if radix in (2, 8, 16):
        return format(number, {2: "b", 8: "o", 16: "x"}[radix])
    digits, rest = [], abs(number)
    while rest:
        rest, digit = divmod(rest, radix)
        digits.append(DIGITS[digit])
    return "-" * (number < 0) + ("".join(reversed(digits)) or "0")


def _format_float(number: float, radix: int) -> str:
    text = repr(number)
    if "n" in text:
        return {"inf": "+inf.0", "-inf": "-inf.0", "nan": "+nan.0"}[text]
    if radix != 10:
        return "-" * text.startswith("-") + _format_positional(abs(number), radix)
    if "e" not in text:
        return text
    mantissa, _, exponent = text.partition("e")
    if 0 < int(exponent) < 21:  # Python turns to exponents sooner than other Schemes.
        return mantissa.replace(".", "").ljust(int(exponent) + 1 + (number < 0), "0") + ".0"
    return f"{mantissa}{'' if '.' in mantissa else '.0'}e{int(exponent):+}"


def _format_positional(number: float, radix: int) -> str:
    """With as many digits after the point as it takes to read back as the same number."""
    numerator, denominator = number.as_integer_ratio()
    places = 1
    while (
        digits := (2 * numerator * radix**places + denominator) // (2 * denominator)
    ) / radix**places != number:
        places += 1
    text = _format_integer(digits, radix).rjust(places + 1, "0")
    return f"{text[:-places]}.{text[-places:]}"
