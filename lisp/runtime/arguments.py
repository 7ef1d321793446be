"""How a primitive checks its arguments."""

from __future__ import annotations

from lisp.values.data import NIL, MutableString, split_list
from lisp.values.errors import ArgumentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value


def expected(what: str, value: Value) -> ArgumentError:
    """`raise expected("a pair", 5)` in `car` reads: car: expected a pair, got 5."""
    from lisp.text.printer import abbreviated

    return ArgumentError(f"expected {what}, got {abbreviated(value)}")


def text_of(value: Value) -> str:
    if type(value) is str:
        return value
    if type(value) is MutableString:
        return value.joined or value.text
    raise expected("a string", value)


def items_of(value: Value) -> list[Value]:
    items, end = split_list(value)
    if end is not NIL:
        raise expected("a list", value)
    return items


def integer_of(value: Value) -> int:
    if type(value) is not int:
        raise expected("an exact integer", value)
    return value


def procedure_of(value: Value) -> Procedure:
    if not callable(value):
        raise expected("a procedure", value)
    procedure: Procedure = value
    return procedure
