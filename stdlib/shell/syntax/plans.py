"""The core form that shell syntax expands to. Nested forms merge into one plan: see `braces.templates`."""

from __future__ import annotations

from lisp.expand.core import Const, Lambda, LocalRef, Marked, Native, Service
from lisp.values.data import Symbol
from stdlib.shell.braces.templates import HOLE, Template, braces, part

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier
    from lisp.expand.expander import Expander
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span

CLOSURE = ("closure", "taken")
LITERALS = (str, int, bool, Symbol, tuple)


def closure(body: Node) -> Marked:
    """A hole that stands for a variable or a `( )`, and so needs no new word for each evaluation."""
    return Marked(Lambda([], False, body), CLOSURE)


def is_closure(hole: Node) -> bool:
    return type(hole) is Marked and hole.use == CLOSURE


class Planned(Native):
    """A call of the constructor `name`. As an operand of another, it gives that its plan and its holes."""

    def __init__(self, name: str, span: Span | None, operands: Sequence[Node], is_word: bool = False) -> None:
        parts: list[Value] = []
        self.holes: list[Node] = []
        for operand in operands:
            if isinstance(operand, Planned):
                parts.append(operand.template.plan)
                self.holes += operand.holes
            elif type(operand) is Const and type(operand.value) in LITERALS:
                parts.append(operand.value)
            else:
                parts.append(HOLE)
                self.holes.append(operand)
        self.is_word = is_word
        self.template: Template = Template((name, span, *parts), all(map(is_closure, self.holes)))
        super().__init__(part, [Const(self.template), *self.holes], span)

    def evaluated_by(self, function: Procedure) -> Native:
        """A call of `function` with the shell, the template and the holes."""
        return Native(function, [Service("shell"), *self.operands], self.span)


class Braces(Planned):
    """The form of a job."""

    takes_use = True

    def __init__(self, name: str, span: Span | None, operands: Sequence[Node]) -> None:
        super().__init__(name, span, operands)
        self.function, self.operands = braces, [Service("shell"), *self.operands]


def lisp_name(expander: Expander, identifier: Identifier, env: Environment) -> Node:
    """Makes the LispName for `identifier`, as it is bound in `env`."""
    variable = expander.own_variable(identifier, env)
    place = Const(variable) if isinstance(variable, str) else closure(LocalRef(variable, expander.span))
    return Planned("%name", None, [Const(identifier.name), place])
