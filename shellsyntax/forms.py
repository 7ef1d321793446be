"""Making and recognising the lists that the reader emits."""

from __future__ import annotations

from lisp.values.data import Pair, Symbol, make_list, split_list, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value
    from lisp.values.source import Span


def form(name: str, operands: Sequence[Value], span: Span) -> Pair:
    pair = Pair()
    pair.car, pair.cdr, pair.span = symbol(name), make_list(operands), span
    return pair


def name_of(value: Value) -> str:
    """The name at the head of a form, or "" if `value` is not one."""
    return value.car.name if type(value) is Pair and type(value.car) is Symbol else ""


def operands_of(value: Pair) -> list[Value]:
    return split_list(value.cdr)[0]
