"""Chains of list procedures, such as `(fold + 0 (filter odd? (map f items)))`.

The program never sees a list that only goes from one of them to another, straight or through a local
variable. So it is passed as a row, which needs no pairs. Each step still ends before the next begins.
The one difference is that the first list is read whole before any call.
"""

from __future__ import annotations

from lisp import rows
from lisp.core import VOID, Call, Const, Let, LocalRef, Native, parts_of
from lisp.values import make_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.core import Node
    from lisp.environment import Local

# Each takes a list as its last operand, and has this many. A step gives another list.
STEPS = {"map": 2, "filter": 2, "remove": 2, "reverse": 1}
TAKERS = {**STEPS, "fold": 3, "fold-left": 3, "for-each": 2, "apply": 2, "length": 1}


class Chains:
    """Those of one procedure. `name_of` gives the standard procedure that is called, or ""."""

    def __init__(self, name_of: Callable[[Call], str]) -> None:
        self.name_of = name_of
        self.takers: dict[Local, set[Call]] = {}  # The calls that would take each variable as a row.
        self.holders: set[Local] = set()  # The variables that hold rows.

    def takes_row(self, call: Call) -> bool:
        return TAKERS.get(self.name_of(call)) == len(call.operands)

    def hold(self, variable: Local, init: Node, scope: Let) -> Node:
        """What to bind `variable` to: a row, if it is only ever given to procedures that take one."""
        if variable.boxed or not (row := self.row_from(init)):
            return init
        if variable not in self.takers:
            self.find_takers(scope)
        if len(self.takers[variable]) < variable.references:
            return init
        self.holders.add(variable)
        return row

    def find_takers(self, scope: Let) -> None:
        pending: list[Node] = [scope]
        while pending:
            match node := pending.pop():
                case Let():
                    self.takers |= {variable: set() for variable in node.variables}
                case Call(operands=[*_, LocalRef(variable=given)]):
                    if given in self.takers and self.takes_row(node):
                        self.takers[given].add(node)
            pending += parts_of(node)

    def fuse(self, call: Call) -> Node | None:
        """What to compile in place of `call`, if it ends a chain."""
        if not self.takes_row(call) or not (row := self.row_from(call.operands[-1])):
            return None
        name = self.name_of(call)
        result = on_row(name, call, row)
        return Native(make_list, [result], call.span) if name in STEPS else result

    def row_from(self, node: Node) -> Node | None:
        """A form that gives the value of `node` as a row, if there is one."""
        if type(node) is not Call:
            return node if type(node) is LocalRef and node.variable in self.holders else None
        name, operands = self.name_of(node), node.operands
        if name == "iota" and 1 <= len(operands) <= 3:
            return Native(rows.counted, [node.operator, *operands], node.span)
        if STEPS.get(name) != len(operands):
            return None
        row = self.row_from(operands[-1]) or Native(rows.row_of, [Const(name), operands[-1]], node.span)
        return on_row(name, node, row)


def on_row(name: str, call: Call, row: Node) -> Node:
    """A form that does to `row` what `call` does to its list."""
    first, *others = call.operands
    if name in ("reverse", "length"):
        return Native(rows.backwards if name == "reverse" else len, [row])
    if name == "apply":
        return Native(rows.apply_to_row, [first, row], call.span, tail_calls=True)
    seed = others[0] if len(others) == 2 else VOID
    walk = Native(rows.WALKS[name], [first, seed, row], call.span, tail_calls=True)
    # The results are copied, because a continuation may come back to add to them.
    return Native(list, [walk]) if name in STEPS else walk
