"""The Lisp variable that a name in shell syntax may stand for."""

from __future__ import annotations

from lisp.values.data import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from stdlib.shell.shell import Shell


class LispName:
    """`place` is the namespace key of a top-level variable, or a procedure that reads a lexical one."""

    __slots__ = ("name", "place")

    def __init__(self, name: str, place: str | Procedure) -> None:
        self.name = name
        self.place = place

    def value(self, shell: Shell) -> Value:
        """MISSING, unless the program has bound the name to something that is not a procedure."""
        place = self.place
        value = shell.lisp.namespace.get(place, MISSING) if isinstance(place, str) else place()
        return MISSING if callable(value) else value
