"""Chains of list procedures, such as `(fold + 0 (filter odd? (map f items)))`.

The program never sees a list that goes straight from one of them to the next, so it is passed as a
row, which needs no pairs. Each step still ends before the next begins.
"""

from __future__ import annotations

from lisp import rows
from lisp.core import VOID, Call, Const, Native
from lisp.values import make_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.core import Node

    Naming = Callable[[Call], str]  # The standard procedure that is called, or "".


def fuse(call: Call, name_of: Naming) -> Node | None:
    """What to compile in place of `call`, if it ends a chain."""
    row = row_from(call.operands[-1], name_of)
    if row is None:
        return None
    match name := name_of(call), call.operands[:-1]:
        case (("fold" | "fold-left"), [procedure, seed]):
            return walk(name, [procedure, seed, row], call)
        case "for-each", [procedure]:
            return walk(name, [procedure, VOID, row], call)
        case "apply", [procedure]:
            return Native(rows.apply_to_row, [procedure, row], call.span, tail_calls=True)
        case "length", []:
            return Native(len, [row], call.span)
    last = step(name, call, lambda: row)
    return last and Native(make_list, [last], call.span)


def row_from(node: Node, name_of: Naming) -> Node | None:
    """A form that gives as a row the list that `node` makes, if there is one."""
    if type(node) is not Call:
        return None
    name, operands = name_of(node), node.operands
    if name == "iota" and 1 <= len(operands) <= 3:
        return Native(rows.counted, [node.operator, *operands], node.span)

    def source() -> Node:
        return row_from(operands[-1], name_of) or Native(rows.row_of, [Const(name), operands[-1]], node.span)

    return step(name, node, source)


def step(name: str, call: Call, source: Callable[[], Node]) -> Node | None:
    """A form that does to the row of `source` what `call` does to a list, if that makes another."""
    match name, call.operands:
        case (("map" | "filter" | "remove"), [procedure, _]):
            # The results are copied, because a continuation may come back to add to them.
            return Native(list, [walk(name, [procedure, VOID, source()], call)])
        case "reverse", [_]:
            return Native(rows.backwards, [source()])
    return None


def walk(name: str, operands: list[Node], call: Call) -> Node:
    return Native(rows.WALKS[name], operands, call.span, tail_calls=True)
