"""Where a list may go without its pairs, as in `(sum (filter odd? (map f items)))`.

To make and free a pair takes longer than a call. So a new list travels as a Row for as long as it is
only returned, named, or passed as a last argument. The standard procedures below have twins that take
one, in `lisp.rows`. Another procedure is given one if all that it does with it is pass it on.
Any other use makes the pairs, so a wrong guess here costs only time.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Global, Local
    from lisp.values.data import Procedure

# Each with its number of operands. The twins of the first three are also better for a list that has pairs.
MAKERS = {"map": 2, "filter": 2, "remove": 2}
TAKERS = {**MAKERS, "reverse": 1, "fold": 3, "fold-left": 3, "for-each": 2, "apply": 2, "length": 1}


def may_take_row(origin: Global | None) -> bool:
    """`origin` is where a procedure was imported from, if it was."""
    return not (origin and origin.primitive) or origin.name in TAKERS


def may_give_row(origin: Global | None) -> bool:
    return not (origin and origin.primitive) or origin.name in ("iota", "reverse", "apply")


def is_only_passed(variable: Local) -> bool:
    return variable.passes == variable.references > 0 and not variable.boxed


def twin_of(name: str) -> Procedure:
    from lisp.runtime.rows import TWINS

    return TWINS[name]
