"""The Lisp variable that a name in shell syntax may stand for."""

from __future__ import annotations

from lisp.core import Const, Lambda, LocalRef, Native
from lisp.values import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.core import Node
    from lisp.environment import Environment, Identifier
    from lisp.expander import Expander
    from lisp.values import Procedure, Value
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


def lisp_name(expander: Expander, identifier: Identifier, env: Environment) -> Node:
    """A node that makes the LispName for `identifier`, as it is bound in `env`."""
    variable = expander.own_variable(identifier, env)
    place = (
        Const(variable) if isinstance(variable, str) else Lambda([], False, LocalRef(variable, expander.span))
    )
    return Native(LispName, [Const(identifier.name), place])
