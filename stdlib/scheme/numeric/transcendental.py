"""Powers, logarithms and trigonometry. Where no real number is the answer, a complex one is."""

from __future__ import annotations

import math

from lisp.expand.exports import Exports
from lisp.values.data import MISSING, to_float
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import is_real, number_of, real_of
from stdlib.scheme.numeric.integers import check_size
from stdlib.scheme.numeric.numbers import divided, inexact, is_exact, is_inexact

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("nan?")
def is_nan(number: Value) -> bool:
    """Whether either part of NUMBER is +nan.0."""
    return is_inexact(number) and (math.isnan(number.real) or math.isnan(number.imag))


@exports.procedure("infinite?")
def is_infinite(number: Value) -> bool:
    """Whether either part of NUMBER is +inf.0 or -inf.0."""
    return is_inexact(number) and (math.isinf(number.real) or math.isinf(number.imag))


@exports.procedure("finite?")
def is_finite(number: Value) -> bool:
    """Whether NUMBER is neither infinite nor +nan.0."""
    return not (is_nan(number) or is_infinite(number))


def complex_function(name: str, number: Value) -> Value:
    import cmath

    from lisp.values.tower import rectangular

    try:
        result = getattr(cmath, name)(inexact(number))
    except (ValueError, OverflowError):
        raise ArgumentError("the result is not a finite number") from None
    return rectangular(result.real, result.imag)


def periodic(name: str, angle: Value) -> Value:
    if not is_real(angle):
        return complex_function(name, angle)
    angle = to_float(angle)
    return math.nan if math.isinf(angle) else getattr(math, name)(angle)


def inverse_periodic(name: str, number: Value) -> Value:
    if not is_real(number):
        return complex_function(name, number)
    if abs(number) > 1:  # Each branch cut is continuous with the quadrant that comes before it.
        return complex_function(name, complex(to_float(number), -0.0 if number > 0 else 0.0))
    return getattr(math, name)(number)


@exports.procedure("sin")
def sin(angle: Value) -> Value:
    """The sine of ANGLE, which is in radians."""
    return periodic("sin", angle)


@exports.procedure("cos")
def cos(angle: Value) -> Value:
    """The cosine of ANGLE, which is in radians."""
    return periodic("cos", angle)


@exports.procedure("tan")
def tan(angle: Value) -> Value:
    """The tangent of ANGLE, which is in radians."""
    return periodic("tan", angle)


@exports.procedure("asin")
def asin(number: Value) -> Value:
    """The angle whose sine is NUMBER."""
    return inverse_periodic("asin", number)


@exports.procedure("acos")
def acos(number: Value) -> Value:
    """The angle whose cosine is NUMBER."""
    return inverse_periodic("acos", number)


@exports.procedure("atan")
def atan(y: Value, x: Value = MISSING) -> Value:
    """The angle whose tangent is Y, or with X the angle of the point (X, Y)."""
    if x is not MISSING:
        return math.atan2(to_float(real_of(y)), to_float(real_of(x)))
    return math.atan(to_float(y)) if is_real(y) else complex_function("atan", y)


@exports.procedure("exp")
def exp(power: Value) -> Value:
    """The number e raised to POWER."""
    if not is_real(power):
        return complex_function("exp", power)
    try:
        return math.exp(to_float(power))
    except OverflowError:
        return math.inf


@exports.procedure("log")
def log(number: Value, base: Value = MISSING) -> Value:
    """The logarithm of NUMBER to BASE, which is e by default."""
    if base is not MISSING:
        if type(base) is int and base in (2, 10) and type(number) in (int, float) and number > 0:
            return math.log2(number) if base == 2 else math.log10(number)  # These get whole powers right.
        return divided(log(number), log(base))
    if number_of(number) == 0:
        return -math.inf
    if not is_real(number) or number < 0:
        return complex_function("log", number)
    if type(number) is int or 0 < to_float(number) < math.inf or type(number) is float:
        return math.log(number)
    return math.log(number.numerator) - math.log(number.denominator)


@exports.procedure("sqrt")
def sqrt(number: Value) -> Value:
    """The square root of NUMBER, exact if it can be."""
    if type(number) is float and not number < 0:
        return math.sqrt(number)
    if is_inexact(number):
        return complex_function("sqrt", number)
    if is_real(number) and number >= 0:
        return rational_sqrt(number)
    from lisp.values.tower import rectangular

    if is_real(number):
        return rectangular(0, rational_sqrt(-number))
    length = rational_sqrt(number.real * number.real + number.imag * number.imag)
    real = sqrt(divided(length + number.real, 2))
    if is_inexact(real):
        return complex_function("sqrt", number)
    return rectangular(real, divided(number.imag, 2 * real))


def rational_sqrt(number: Value) -> Value:
    upper, lower = number.numerator, number.denominator
    root = math.isqrt(upper * lower)
    if root * root == upper * lower:
        return divided(root, lower)
    if 0 < to_float(number) < math.inf:
        return math.sqrt(number)
    return to_float(divided(root, lower))  # The number is beyond floating point, but its root may not be.


@exports.procedure("expt")
def expt(base: Value, power: Value) -> Value:
    """BASE raised to POWER, exact if BASE is exact and POWER is an exact integer."""
    if type(power) is int and is_exact(base):
        return whole_power(base, power) if power >= 0 else divided(1, whole_power(base, -power))
    if is_real(base) and is_real(power) and (not base < 0 or not to_float(power) % 1 > 0):
        return real_power(to_float(base), power)
    if number_of(base) == 0:
        if not number_of(power).real > 0 and power != 0:
            raise ArgumentError("zero has no such power")
        return 1.0 if power == 0 else 0 if is_exact(base) and is_exact(power) else 0.0
    if type(power) is int:
        return whole_power(base, power) if power > 0 else divided(1.0, whole_power(base, -power))
    return exp(number_of(power) * log(base))


def whole_power(base: Value, power: int) -> Value:
    """By multiplication alone."""
    if is_exact(base) and base * base not in (-1, 0, 1):
        sizes = [max(abs(part.numerator), part.denominator) for part in (base.real, base.imag)]
        check_size(power * max(1, max(sizes).bit_length() - 1))
    if type(base) is int:
        return base**power
    result = 1
    for bit in bin(power)[2:]:
        result *= result * base if bit == "1" else result
    return result


def real_power(base: float, power: Value) -> Value:
    is_negative = math.copysign(1, base) < 0 and power % 2 == 1
    try:
        magnitude = abs(base) ** to_float(power)
    except (OverflowError, ZeroDivisionError):
        magnitude = math.inf
    return -magnitude if is_negative else magnitude
