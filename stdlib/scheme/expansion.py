"""Core forms back to data, for `expand`."""

from __future__ import annotations

from lisp.core import (
    Call,
    Const,
    Functions,
    GlobalRef,
    If,
    Lambda,
    Let,
    LocalRef,
    Loop,
    Native,
    Seq,
    SetGlobal,
    SetLocal,
)
from lisp.environment import Environment, strip
from lisp.expander import Expander, Step
from lisp.values import NIL, Pair, Symbol, make_list, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.core import Node
    from lisp.environment import Local
    from lisp.interpreter import Interpreter
    from lisp.values import Value


class Showing(Expander):
    """Syntax that expands to a call of Python code is shown as it was written."""

    def __init__(self, lisp: Interpreter) -> None:
        super().__init__(lisp)
        self.written: dict[Node, Value] = {}
        self.names: dict[Local, Symbol] = {}

    def expand_compound(self, form: Pair, env: Environment) -> Node:
        node = super().expand_compound(form, env)
        if type(node) is Native:
            self.written.setdefault(node, strip(form))
        return node

    def name(self, variable: Local) -> Symbol:
        if variable not in self.names:
            namesakes = sum(known.name == variable.name for known in self.names)
            self.names[variable] = symbol(f"{variable.name}.{namesakes}" if namesakes else variable.name)
        return self.names[variable]

    def form(self, head: str, *parts: Value) -> Value:
        return make_list([symbol(head), *parts])

    def bindings(self, variables: list[Local], inits: Sequence[Node | None]) -> Value:
        pairs = zip(variables, inits, strict=True)
        return make_list(
            [make_list([self.name(variable), init and self.show(init)]) for variable, init in pairs]
        )

    def show(self, node: Node) -> Value:
        match node:
            case Const(value=value):
                if callable(value):
                    return symbol(value.__name__)
                return self.form("quote", value) if value is NIL or type(value) in (Pair, Symbol) else value
            case LocalRef():
                return self.name(node.variable)
            case GlobalRef():
                return symbol(node.variable.name)
            case SetLocal():
                return self.form("set!", self.name(node.variable), self.show(node.value))
            case SetGlobal():
                return self.form("set!", symbol(node.variable.name), self.show(node.value))
            case If():
                parts = [self.show(part) for part in (node.test, node.consequent, node.alternative)]
                return self.form("if", *(parts[:2] if parts[2] is None else parts))
            case Lambda():
                names = [self.name(parameter) for parameter in node.parameters]
                formals = make_list(names[:-1], names[-1]) if node.variadic else make_list(names)
                return self.form("lambda", formals, self.show(node.body))
            case Seq():
                return self.form("begin", *[self.show(part) for part in (*node.effects, node.body)])
            case Let():
                return self.form("let", self.bindings(node.variables, node.inits), self.show(node.body))
            case Functions():
                return self.form("letrec", self.bindings(node.variables, node.lambdas), self.show(node.body))
            case Loop():
                name = self.name(node.name)
                return self.form("let", name, self.bindings(node.variables, node.inits), self.show(node.body))
            case Call():
                return make_list([self.show(part) for part in (node.operator, *node.operands)])
        return self.written.get(node)

    def show_step(self, step: Step, scope: Environment) -> Value:
        value = self.show(self.expand_step(step, scope))
        return self.form("define", symbol(step.variable.name), value) if step.variable else value


def show_expansion(lisp: Interpreter, form: Value) -> Value:
    """The form is expanded in a scope of its own, so its definitions do not reach the program."""
    showing, scope = Showing(lisp), Environment(lisp.program)
    shown = [showing.show_step(step, scope) for step in showing.scan([form], scope)]
    return shown[0] if len(shown) == 1 else showing.form("begin", *shown)
