"""Checks of arguments that many procedures share. Each gives back what the caller needs."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, integer_of, text_of
from lisp.values.data import MISSING, NIL, NUMBER_TYPES, Char
from lisp.values.errors import ArgumentError
from lisp.values.labels import procedure_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
LONGEST = 1 << 32  # Of anything that is made from its length.


@exports.procedure("%expected")
def refuse(what: Value, value: Value) -> None:
    """Raise the error of a procedure that wanted WHAT and got VALUE."""
    raise expected(text_of(what), value)


@exports.procedure("%optional")
def optional(rest: Value, default: Value) -> Value:
    """The one argument in the list REST, or DEFAULT if it is empty."""
    if rest is not NIL and rest.cdr is not NIL:
        raise ArgumentError("too many arguments")
    return default if rest is NIL else rest.car


def natural_of(value: Value) -> int:
    if type(value) is not int or value < 0:
        raise expected("an exact integer that is not negative", value)
    return value


def size_of(value: Value) -> int:
    """The length of something that is about to be made."""
    if natural_of(value) > LONGEST:
        raise ArgumentError(f"a length can be at most {LONGEST}")
    return natural_of(value)


def byte_of(value: Value) -> int:
    if type(value) is not int or not 0 <= value <= 255:
        raise expected("an integer from 0 to 255", value)
    return value


def number_of(value: Value) -> Value:
    if type(value) not in NUMBER_TYPES:
        raise expected("a number", value)
    return value


def is_real(value: Value) -> bool:
    kind = type(value)
    return kind is int or kind is float or (kind in NUMBER_TYPES and hasattr(value, "denominator"))


def real_of(value: Value) -> Value:
    if not is_real(value):
        raise expected("a real number" if type(value) in NUMBER_TYPES else "a number", value)
    return value


def char_of(value: Value) -> str:
    if type(value) is not Char:
        raise expected("a character", value)
    return value.text


def vector_of(value: Value) -> list[Value]:
    if type(value) is not list:
        raise expected("a vector", value)
    return value


def bytevector_of(value: Value) -> bytearray:
    if type(value) is not bytearray:
        raise expected("a bytevector", value)
    return value


def index_of(value: Value, length: int) -> int:
    if not 0 <= integer_of(value) < length:
        raise ArgumentError(f"index {value} is out of range for a length of {length}")
    return value  # type: ignore[no-any-return]


def slice_of(start: Value, end: Value, length: int) -> slice:
    """The part of a sequence that the usual optional arguments select."""
    if end is MISSING:
        end = length
    is_usual = type(start) is int is type(end) and 0 <= start <= end <= length
    if not is_usual and not 0 <= integer_of(start) <= integer_of(end) <= length:
        raise ArgumentError(f"{start} to {end} is out of range for a length of {length}")
    return slice(start, end)


def paste(target: list[Value] | bytearray, at: Value, items: Value) -> None:
    """Overwrite part of `target`, which must have room."""
    target[slice_of(at, integer_of(at) + len(items), len(target))] = items


def primitive_name(procedure: Value) -> str | None:
    """The name of a procedure of this package, for those who know a quicker way than calling it."""
    is_ours = (getattr(procedure, "__module__", None) or "").startswith("stdlib.scheme.")
    return procedure_name(procedure) if is_ours else None
