"""Core forms back to data, for `expand`."""

from __future__ import annotations

from collections import Counter
from contextlib import suppress

from lisp.expand.core import (
    VOID,
    Call,
    Const,
    Functions,
    GlobalRef,
    If,
    Lambda,
    Let,
    LocalRef,
    Loop,
    Marked,
    Node,
    Seq,
    SetGlobal,
    SetLocal,
)
from lisp.expand.environment import Environment, Local, is_identifier, strip
from lisp.expand.expander import MAX_DEPTH, Expander, Step
from lisp.expand.exports import Macro
from lisp.expand.unknown import EitherWay
from lisp.values.data import NIL, Pair, Symbol, make_list, split_list, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.expand.environment import Identifier
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value


KEYWORDS = ("begin", "define", "do", "if", "lambda", "let", "letrec", "quote", "set!")


class Unwritable(Exception):
    """A core form calls Python code that has no name in Scheme."""


class Showing(Expander):
    """Syntax that expands to a call of Python code is shown as it was written, with its parts expanded."""

    def __init__(self, lisp: Interpreter) -> None:
        super().__init__(lisp)
        self.nodes: dict[Pair, Node] = {}
        self.sources: dict[Node, list[tuple[Pair, Environment]]] = {}  # Innermost first.
        self.shown: dict[Node, Value] = {}
        self.identifiers: dict[Local, Identifier] = {}
        self.free: dict[str, set[Identifier | None]] = {keyword: {None} for keyword in KEYWORDS}
        self.names: dict[Identifier | Local, Symbol] = {}
        self.name_counts: Counter[str] = Counter()

    def expand_compound(self, form: Pair, env: Environment) -> Node:
        node = self.nodes[form] = super().expand_compound(form, env)
        self.sources.setdefault(node, []).append((form, env))
        return node

    def declare_all(self, names: Sequence[Value], scope: Environment) -> list[Local]:
        variables = super().declare_all(names, scope)
        self.identifiers.update(zip(variables, names, strict=True))
        return variables

    def reference(self, identifier: Identifier, env: Environment) -> Node:
        node = super().reference(identifier, env)
        if type(node) is LocalRef:
            self.identifiers.setdefault(node.variable, identifier)
        else:
            self.free.setdefault(identifier.name, set()).add(identifier)
        return node

    def name(self, variable: Local) -> Symbol:
        """Identifiers that are spelled alike, and that only hygiene keeps apart, get numbers."""
        key, name = self.identifiers.get(variable, variable), variable.name
        if key not in self.names:
            number = self.name_counts[name] or int(any(other is not key for other in self.free.get(name, ())))
            self.name_counts[name] = number + 1
            self.names[key] = symbol(f"{name}.{number}" if number else name)
        return self.names[key]

    def as_written(self, form: Value, env: Environment) -> Value:
        if type(form) is Pair:
            items, end = split_list(form)
            parts = [
                self.show(self.nodes[item])
                if type(item) is Pair and item in self.nodes
                else self.as_written(item, env)
                for item in items
            ]
            return make_list(parts, strip(end))
        if isinstance(form, Node) or callable(form):
            raise Unwritable
        binding = self.own_variable(form, env) if is_identifier(form) else None
        return self.name(binding) if isinstance(binding, Local) else strip(form)

    def form(self, head: str, *parts: Value) -> Value:
        return make_list([symbol(head), *parts])

    def bindings(self, variables: list[Local], inits: Sequence[Node | None]) -> Value:
        pairs = zip(variables, inits, strict=True)
        return make_list(
            [make_list([self.name(variable), self.show(init or VOID)]) for variable, init in pairs]
        )

    def show(self, node: Node) -> Value:
        if node not in self.shown:
            try:
                self.shown[node] = self.show_core(node)
            except Unwritable:
                self.shown[node] = self.show_source(node)
        return self.shown[node]

    def show_source(self, node: Node) -> Value:
        for form, env in self.sources.get(node, ()):
            with suppress(Unwritable):
                return self.as_written(form, env)
        raise Unwritable

    def show_core(self, node: Node) -> Value:
        match node:
            case Const(value=None):
                return self.form("void")
            case Const(value=value):
                if callable(value) or isinstance(value, Macro):
                    raise Unwritable
                return self.form("quote", value) if value is NIL or type(value) in (Pair, Symbol) else value
            case LocalRef():
                return self.name(node.variable)
            case GlobalRef():
                return symbol(node.variable.name)
            case SetLocal():
                return self.form("set!", self.name(node.variable), self.show(node.value))
            case SetGlobal():
                return self.form("set!", symbol(node.variable.name), self.show(node.value))
            case EitherWay():
                return self.show(node.alternative)
            case If():
                parts = [self.show(part) for part in (node.test, node.consequent, node.alternative)]
                return self.form("if", *(parts[:2] if node.alternative is VOID else parts))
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
            case Marked():
                return self.show(node.node)
            case Call():
                return make_list([self.show(part) for part in (node.operator, *node.operands)])
        raise Unwritable

    def show_top_level(self, form: Value, scope: Environment, depth: int = 0) -> Value:
        """Each form is shown by itself, so that a definition of records leaves its neighbours expanded."""
        if depth > MAX_DEPTH:
            raise self.too_deep()
        keyword = form.car if type(form) is Pair and is_identifier(form.car) else None
        with suppress(Unwritable):
            if keyword and isinstance(macro := scope.lookup(keyword), Macro):
                return self.show_top_level(macro.rewrite(self, form, scope), scope, depth + 1)
            if self.means(keyword, scope, "begin"):
                parts = self.operands(form, scope)
                return self.form("begin", *[self.show_top_level(part, scope, depth + 1) for part in parts])
            steps = [] if self.means(keyword, scope, "import") else self.scan([form], scope)
            self.identifiers |= {
                bound: name for name, bound in scope.table.items() if isinstance(bound, Local)
            }
            if len(steps) == 1:
                return self.show_step(steps[0], scope)
        return self.as_written(form, scope)

    def show_step(self, step: Step, scope: Environment) -> Value:
        value = self.show(self.expand_step(step, scope))
        return (
            self.form("define", self.name(step.variable), value)
            if isinstance(step.variable, Local)
            else value
        )


def show_expansion(lisp: Interpreter, form: Value) -> Value:
    """The form is expanded in a scope of its own, so its definitions do not reach the program."""
    return Showing(lisp).show_top_level(form, Environment(lisp.program))
