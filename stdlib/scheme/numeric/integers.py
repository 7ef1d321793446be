"""Whole numbers: division, divisors and bits."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, integer_of
from lisp.values.data import Values, to_float
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import natural_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()

MOST_BITS = 1 << 31


def whole_of(value: Value) -> int:
    if type(value) is int:
        return value
    if type(value) is float and value.is_integer():
        return int(value)
    raise expected("an integer", value)


def as_exact_as(result: Value, *operands: Value) -> Value:
    return to_float(result) if float in map(type, operands) else result


def check_size(bits: float) -> None:
    if bits > MOST_BITS:
        raise ArgumentError("the result would be too large")


@exports.procedure("even?")
def is_even(integer: Value) -> bool:
    """Whether INTEGER is a multiple of 2."""
    return (integer if type(integer) is int else whole_of(integer)) % 2 == 0


@exports.procedure("odd?")
def is_odd(integer: Value) -> bool:
    """Whether INTEGER is not a multiple of 2."""
    return (integer if type(integer) is int else whole_of(integer)) % 2 == 1


def division(dividend: Value, divisor: Value, truncating: bool) -> tuple[Value, Value]:
    if type(dividend) is not int or type(divisor) is not int:
        quotient, remainder = division(whole_of(dividend), whole_of(divisor), truncating)
        return to_float(quotient), to_float(remainder)
    if not divisor:
        raise ArgumentError("division by zero")
    quotient, remainder = divmod(dividend, divisor)
    if truncating and remainder and quotient < 0:
        return quotient + 1, remainder - divisor
    return quotient, remainder


@exports.procedure("floor/")
def floor_division(dividend: Value, divisor: Value) -> Values:
    """Two values: the quotient rounded down, and what remains."""
    return Values(division(dividend, divisor, False))


@exports.procedure("floor-quotient")
def floor_quotient(dividend: Value, divisor: Value) -> Value:
    """The quotient of two integers, rounded down."""
    return division(dividend, divisor, False)[0]


@exports.procedure("modulo", "floor-remainder")
def modulo(dividend: Value, divisor: Value) -> Value:
    """What remains of a division that rounds down. It has the sign of DIVISOR."""
    if type(dividend) is int is type(divisor) and divisor:
        return dividend % divisor
    return division(dividend, divisor, False)[1]


@exports.procedure("truncate/")
def truncating_division(dividend: Value, divisor: Value) -> Values:
    """Two values: the quotient rounded toward zero, and what remains."""
    return Values(division(dividend, divisor, True))


@exports.procedure("quotient", "truncate-quotient")
def quotient(dividend: Value, divisor: Value) -> Value:
    """The quotient of two integers, rounded toward zero."""
    if type(dividend) is int is type(divisor) and divisor > 0:
        return dividend // divisor if dividend >= 0 else -(-dividend // divisor)
    return division(dividend, divisor, True)[0]


@exports.procedure("remainder", "truncate-remainder")
def remainder(dividend: Value, divisor: Value) -> Value:
    """What remains of a division that rounds toward zero. It has the sign of DIVIDEND."""
    if type(dividend) is int is type(divisor) and divisor > 0:
        return dividend % divisor if dividend >= 0 else -(-dividend % divisor)
    return division(dividend, divisor, True)[1]


@exports.procedure("gcd")
def gcd(*integers: Value) -> Value:
    """The greatest common divisor of INTEGERS."""
    import math

    return as_exact_as(math.gcd(*map(whole_of, integers)), *integers)


@exports.procedure("lcm")
def lcm(*integers: Value) -> Value:
    """The least common multiple of INTEGERS."""
    import math

    return as_exact_as(math.lcm(*map(whole_of, integers)), *integers)


@exports.procedure("exact-integer-sqrt")
def exact_integer_sqrt(integer: Value) -> Values:
    """Two values: the square root of INTEGER rounded down, and what its square falls short by."""
    import math

    root = math.isqrt(natural_of(integer))
    return Values((root, integer - root * root))


@exports.procedure("bitwise-and")
def bitwise_and(*integers: Value) -> int:
    """The bits that are set in all of INTEGERS."""
    bits = -1
    for integer in integers:
        bits &= integer_of(integer)
    return bits


@exports.procedure("bitwise-ior", "bitwise-or")
def bitwise_ior(*integers: Value) -> int:
    """The bits that are set in any of INTEGERS."""
    bits = 0
    for integer in integers:
        bits |= integer_of(integer)
    return bits


@exports.procedure("bitwise-xor")
def bitwise_xor(*integers: Value) -> int:
    """The bits that are set in an odd number of INTEGERS."""
    bits = 0
    for integer in integers:
        bits ^= integer_of(integer)
    return bits


@exports.procedure("bitwise-not")
def bitwise_not(integer: Value) -> int:
    """INTEGER with every bit flipped, as in two's complement."""
    return ~integer_of(integer)


@exports.procedure("arithmetic-shift")
def arithmetic_shift(integer: Value, count: Value) -> int:
    """INTEGER shifted left by COUNT bits, or right if COUNT is negative."""
    places = integer_of(count)
    check_size(places)
    return integer_of(integer) << places if places > 0 else integer_of(integer) >> -places
