"""Rationals and complex numbers. This is slow to import, so nothing does until it meets one.

Each number has one representation: a Rational is never whole, an ExactComplex is never real, and
an inexact complex number is Python's own. Python's operators work on any two numbers.
"""

from __future__ import annotations

from fractions import Fraction

from lisp.values.data import NUMBER_TYPES, to_float

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from lisp.values.data import Value


def _normalising(operation: Callable[..., Value]) -> Any:
    def method(*operands: Value) -> Value:
        result = operation(*operands)
        return from_fraction(result) if type(result) is Fraction else result

    return method


class Rational(Fraction):
    __slots__ = ()

    __add__ = _normalising(Fraction.__add__)
    __radd__ = _normalising(Fraction.__radd__)
    __sub__ = _normalising(Fraction.__sub__)
    __rsub__ = _normalising(Fraction.__rsub__)
    __mul__ = _normalising(Fraction.__mul__)
    __rmul__ = _normalising(Fraction.__rmul__)
    __neg__ = _normalising(Fraction.__neg__)
    __abs__ = _normalising(Fraction.__abs__)


def from_fraction(fraction: Fraction) -> int | Rational:
    return fraction.numerator if fraction.denominator == 1 else Rational(fraction)


def ratio(numerator: int, denominator: int) -> int | Rational:
    result = Rational(numerator, denominator)
    return result.numerator if result.denominator == 1 else result


class ExactComplex:
    __slots__ = ("real", "imag")

    def __init__(self, real: Value, imag: Value) -> None:
        self.real = real
        self.imag = imag

    def __add__(self, other: Value) -> Value:
        return rectangular(self.real + real_part(other), self.imag + other.imag)

    def __sub__(self, other: Value) -> Value:
        return self + -other

    def __rsub__(self, other: Value) -> Value:
        return -self + other

    def __mul__(self, other: Value) -> Value:
        real, imag = real_part(other), other.imag
        return rectangular(self.real * real - self.imag * imag, self.real * imag + self.imag * real)

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> ExactComplex:
        return ExactComplex(-self.real, -self.imag)

    def __eq__(self, other: Value) -> bool:
        return type(other) in NUMBER_TYPES and self.real == other.real and self.imag == other.imag

    def __hash__(self) -> int:
        return hash((self.real, self.imag))

    def __complex__(self) -> complex:
        return complex(self.real, self.imag)


def real_part(number: Value) -> Value:
    """`number.real`, except that a Rational would give a plain Fraction."""
    return number if type(number) is Rational else number.real


def rectangular(real: Value, imag: Value) -> Value:
    if type(imag) is int and imag == 0:
        return real
    if type(real) is float or type(imag) is float:
        return complex(to_float(real), to_float(imag))
    return ExactComplex(real, imag)


def polar(magnitude: Value, angle: Value) -> Value:
    from cmath import isinf, nan, rect

    if type(angle) is int and angle == 0:
        return magnitude
    magnitude, angle = to_float(magnitude), to_float(angle)
    return complex(nan, nan) if isinf(angle) else rect(magnitude, angle)


def exact_quotient(dividend: Value, divisor: Value) -> Value:
    """The quotient of any two exact numbers."""
    if type(divisor) is ExactComplex:
        conjugate = ExactComplex(divisor.real, -divisor.imag)
        dividend, divisor = dividend * conjugate, divisor * conjugate
    if type(dividend) is ExactComplex:
        return ExactComplex(exact_quotient(dividend.real, divisor), exact_quotient(dividend.imag, divisor))
    return ratio(dividend.numerator * divisor.denominator, dividend.denominator * divisor.numerator)


NUMBER_TYPES.update((Rational, ExactComplex, complex))
