"""Making and recognising the lists that the reader emits."""

from __future__ import annotations

from lisp.values import NIL, Pair, Symbol, split_list, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.reader import Located
    from lisp.source import Span
    from lisp.values import Value


def located_form(name: str, operands: Sequence[Located], span: Span) -> Pair:
    rest: Value = NIL
    for operand, operand_span in reversed(operands):
        pair = Pair()
        pair.car, pair.cdr, pair.span = operand, rest, operand_span
        rest = pair
    pair = Pair()
    pair.car, pair.cdr, pair.span = symbol(name), rest, span
    return pair


def form(name: str, operands: Sequence[Value], span: Span) -> Pair:
    """An operand with no span of its own gets that of the form."""
    rest: Value = NIL
    for operand in reversed(operands):
        pair = Pair()
        pair.car, pair.cdr, pair.span = operand, rest, operand.span if type(operand) is Pair else span
        rest = pair
    pair = Pair()
    pair.car, pair.cdr, pair.span = symbol(name), rest, span
    return pair


def name_of(value: Value) -> str:
    """The name at the head of a form, or "" if `value` is not one."""
    return value.car.name if type(value) is Pair and type(value.car) is Symbol else ""


def operands_of(value: Pair) -> list[Value]:
    return split_list(value.cdr)[0]
