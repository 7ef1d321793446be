"""What `bitwise.sld` leaves to Python, which counts the bits of any integer at once."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import integer_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def without_sign(integer: Value) -> int:
    """In two's complement, it is the zeros of a negative number that count."""
    return max(integer_of(integer), ~integer)


@exports.procedure("%bit-count")
def bit_count(integer: Value) -> int:
    return without_sign(integer).bit_count()


@exports.procedure("%bit-length")
def bit_length(integer: Value) -> int:
    return without_sign(integer).bit_length()
