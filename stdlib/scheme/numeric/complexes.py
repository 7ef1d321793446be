"""Making complex numbers, and taking them apart."""

from __future__ import annotations

import math

from lisp.expand.exports import Exports
from lisp.values import tower
from lisp.values.data import to_float
from stdlib.scheme.checks import is_real, number_of, real_of
from stdlib.scheme.numeric.transcendental import sqrt

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("make-rectangular")
def make_rectangular(real: Value, imaginary: Value) -> Value:
    """The complex number with these two parts."""
    return tower.rectangular(real_of(real), real_of(imaginary))


@exports.procedure("make-polar")
def make_polar(magnitude: Value, angle: Value) -> Value:
    """The complex number at MAGNITUDE from zero, in the direction ANGLE."""
    return tower.polar(real_of(magnitude), real_of(angle))


@exports.procedure("real-part")
def real_part(number: Value) -> Value:
    """The real part of NUMBER."""
    return tower.real_part(number_of(number))


@exports.procedure("imag-part")
def imag_part(number: Value) -> Value:
    """The imaginary part of NUMBER, which is an exact 0 if it is real."""
    return 0 if is_real(number) else number_of(number).imag


@exports.procedure("magnitude")
def magnitude(number: Value) -> Value:
    """The distance of NUMBER from zero."""
    if type(number) is tower.ExactComplex:
        return sqrt(number.real * number.real + number.imag * number.imag)
    return math.hypot(number.real, number.imag) if type(number) is complex else abs(number_of(number))


@exports.procedure("angle")
def angle(number: Value) -> Value:
    """The direction of NUMBER from zero, in radians from -pi to pi."""
    if is_real(number) and type(number) is not float and number >= 0:
        return 0
    return math.atan2(to_float(number_of(number).imag), to_float(number.real))
