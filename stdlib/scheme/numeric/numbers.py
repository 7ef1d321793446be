"""Kinds of number, arithmetic, order, and numbers as strings."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.text.numerals import format_number, parse_number
from lisp.values.data import INFINITY, MISSING, NUMBER_TYPES, new_string, to_float
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import is_real, number_of, real_of
from stdlib.scheme.comparisons import RELATIONS, export_comparison

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

exports = Exports()
LARGE = 1 << 1000  # Python can turn any smaller integer into a float.


@exports.procedure("number?", "complex?")
def is_number(value: Value) -> bool:
    """Whether VALUE is a number. Every number is a complex number."""
    return type(value) in NUMBER_TYPES


@exports.procedure("real?")
def is_real_number(value: Value) -> bool:
    """Whether VALUE is a number with no imaginary part."""
    return is_real(value)


@exports.procedure("rational?")
def is_rational(value: Value) -> bool:
    """Whether VALUE is a finite real number."""
    return is_real(value) and -INFINITY < value < INFINITY


@exports.procedure("integer?")
def is_integer(value: Value) -> bool:
    """Whether VALUE is a whole number, exact or not."""
    return type(value) is int or (type(value) is float and value.is_integer())


@exports.procedure("exact-integer?")
def is_exact_integer(value: Value) -> bool:
    """Whether VALUE is an exact whole number."""
    return type(value) is int


@exports.procedure("exact?")
def is_exact(number: Value) -> bool:
    """Whether NUMBER is free of rounding."""
    return not is_inexact(number)


@exports.procedure("inexact?")
def is_inexact(number: Value) -> bool:
    """Whether NUMBER is held in floating point."""
    return type(number_of(number)) in (float, complex)


@exports.procedure("zero?")
def is_zero(number: Value) -> Value:
    """Whether NUMBER is zero."""
    return number_of(number) == 0


@exports.procedure("positive?")
def is_positive(number: Value) -> Value:
    """Whether NUMBER is greater than zero."""
    return real_of(number) > 0


@exports.procedure("negative?")
def is_negative(number: Value) -> Value:
    """Whether NUMBER is less than zero."""
    return real_of(number) < 0


for sign in RELATIONS:
    export_comparison(exports, "{}", sign, "the numbers", number_of if sign == "=" else real_of)


@exports.procedure("+")
def add(first: Value = 0, second: Value = MISSING, *more: Value) -> Value:
    """(+ numbers ...)
    The sum of NUMBERS."""
    if type(first) is int is type(second) and not more:  # As `fold` calls it.
        return first + second
    total = number_of(first)  # Starting from 0 would lose the sign of -0.0.
    for number in () if second is MISSING else (second, *more):
        if type(number) not in NUMBER_TYPES:
            raise expected("a number", number)
        total = total + number
    return total


@exports.procedure("*")
def multiply(*numbers: Value) -> Value:
    """The product of NUMBERS."""
    product = 1
    for number in numbers:
        if type(number) not in NUMBER_TYPES:
            raise expected("a number", number)
        product *= number
    return product


@exports.procedure("-")
def subtract(number: Value, *others: Value) -> Value:
    """NUMBER less each of OTHERS, or with no others its negation."""
    number_of(number)
    for other in others:
        number -= number_of(other)
    return number if others else -number


@exports.procedure("/")
def divide(number: Value, *divisors: Value) -> Value:
    """NUMBER divided by each of DIVISORS, or with none its reciprocal. Exact numbers give an exact ratio."""
    number_of(number)
    for divisor in divisors:
        number = divided(number, number_of(divisor))
    return number if divisors else divided(1, number)


def divided(dividend: Value, divisor: Value) -> Value:
    if type(divisor) is int:
        if not divisor:
            raise ArgumentError("division by zero")
        if type(dividend) is int and not dividend % divisor:
            return dividend // divisor
        if type(dividend) is float and abs(divisor) < LARGE:
            return dividend / divisor
    if is_inexact(dividend) or is_inexact(divisor):
        return inexact_quotient(inexact(dividend), inexact(divisor))
    from lisp.values.tower import exact_quotient

    return exact_quotient(dividend, divisor)


def inexact_quotient(dividend: Value, divisor: Value) -> Value:
    if divisor:
        return dividend / divisor
    from math import copysign

    infinity = copysign(INFINITY, divisor.real)
    if type(dividend) is complex:
        return complex(dividend.real * infinity, dividend.imag * infinity)
    return dividend * infinity


@exports.procedure("abs")
def absolute(number: Value) -> Value:
    """The real NUMBER without its sign."""
    return abs(real_of(number))


@exports.procedure("square")
def square(number: Value) -> Value:
    """NUMBER times itself."""
    return number_of(number) * number


@exports.procedure("add1", "1+")
def add1(number: Value) -> Value:
    """NUMBER plus one."""
    return number_of(number) + 1


@exports.procedure("sub1", "1-")
def sub1(number: Value) -> Value:
    """NUMBER less one."""
    return number_of(number) - 1


def extreme(choose: Callable[[Value], Value], numbers: tuple[Value, ...]) -> Value:
    is_rounded = False
    for number in numbers:
        if type(number) is not int:
            is_rounded |= type(real_of(number)) is float
    if not is_rounded:
        return choose(numbers)
    nans = [number for number in numbers if number != number]
    return nans[0] if nans else to_float(choose(numbers))


@exports.procedure("max")
def maximum(number: Value, *others: Value) -> Value:
    """The greatest of the numbers, inexact if any of them is."""
    if len(others) == 1 and type(number) is int is type(others[0]):
        return number if number > others[0] else others[0]
    return extreme(max, (number, *others))


@exports.procedure("min")
def minimum(number: Value, *others: Value) -> Value:
    """The least of the numbers, inexact if any of them is."""
    if len(others) == 1 and type(number) is int is type(others[0]):
        return number if number < others[0] else others[0]
    return extreme(min, (number, *others))


@exports.procedure("inexact", "exact->inexact")
def inexact(number: Value) -> Value:
    """The floating-point number nearest to NUMBER."""
    if type(number) is int or is_real(number):
        return to_float(number)
    return complex(to_float(number_of(number).real), to_float(number.imag))


@exports.procedure("exact", "inexact->exact")
def exact(number: Value) -> Value:
    """The exact number that equals NUMBER."""
    if type(number) is float and number.is_integer():
        return int(number)
    if is_exact(number):
        return number
    from lisp.values.tower import ratio, rectangular

    if type(number) is complex:
        return rectangular(exact(number.real), exact(number.imag))
    if not is_rational(number):
        raise expected("a finite number", number)
    return ratio(*number.as_integer_ratio())


def radix_of(value: Value) -> int:
    if type(value) is not int or not 2 <= value <= 36:
        raise expected("a radix from 2 to 36", value)
    return value


@exports.procedure("number->string")
def number_to_string(number: Value, radix: Value = 10) -> Value:
    """NUMBER written in RADIX."""
    if type(number) is int is type(radix) and radix == 10:
        return new_string(str(number))
    return new_string(format_number(number_of(number), radix_of(radix)))


@exports.procedure("string->number")
def string_to_number(string: Value, radix: Value = 10) -> Value:
    """The number that STRING spells, in RADIX unless it has a prefix such as #x, or else #f."""
    number = parse_number(text_of(string), radix_of(radix))
    return False if number is None else number
