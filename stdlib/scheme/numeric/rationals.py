"""Rounding, and the parts of a ratio."""

from __future__ import annotations

import math

from lisp.expand.exports import Exports
from lisp.values.data import to_float
from stdlib.scheme.checks import real_of
from stdlib.scheme.numeric.integers import as_exact_as
from stdlib.scheme.numeric.numbers import divided, exact, is_rational

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

exports = Exports()


def rounded(number: Value, to_integer: Callable[[Value], int]) -> Value:
    if type(number) is not float:
        return to_integer(real_of(number))
    return math.copysign(to_integer(number), number) if math.isfinite(number) else number


@exports.procedure("floor")
def floor(number: Value) -> Value:
    """The greatest whole number that is not above NUMBER."""
    return rounded(number, math.floor)


@exports.procedure("ceiling")
def ceiling(number: Value) -> Value:
    """The least whole number that is not below NUMBER."""
    return rounded(number, math.ceil)


@exports.procedure("truncate")
def truncate(number: Value) -> Value:
    """NUMBER without its fractional part."""
    return rounded(number, math.trunc)


@exports.procedure("round")
def round_(number: Value) -> Value:
    """The whole number nearest to NUMBER, or the even one if there are two."""
    return rounded(number, round)


@exports.procedure("numerator")
def numerator(number: Value) -> Value:
    """The upper part of NUMBER as a fraction in its lowest terms."""
    return as_exact_as(exact(real_of(number)).numerator, number)


@exports.procedure("denominator")
def denominator(number: Value) -> Value:
    """The lower part of NUMBER as a fraction in its lowest terms."""
    return as_exact_as(exact(real_of(number)).denominator, number)


@exports.procedure("rationalize")
def rationalize(number: Value, tolerance: Value) -> Value:
    """The simplest fraction that differs from NUMBER by no more than TOLERANCE."""
    number, tolerance = real_of(number), abs(real_of(tolerance))
    if not is_rational(tolerance):
        return 0.0 if is_rational(number) and tolerance == math.inf else math.nan
    if not is_rational(number):
        return to_float(number)
    middle, margin = exact(number), exact(tolerance)
    return as_exact_as(simplest_between(middle - margin, middle + margin), number, tolerance)


def simplest_between(low: Value, high: Value) -> Value:
    """The start that the continued fractions of `low` and `high` have in common."""
    if low <= 0:
        return 0 if high >= 0 else -simplest_between(-high, -low)
    if math.ceil(low) <= high:
        return math.ceil(low)
    whole = math.floor(low)
    return whole + divided(1, simplest_between(divided(1, high - whole), divided(1, low - whole)))
