"""The Python names of a unit's variables, constants and procedures, and what it may assume of them."""

from __future__ import annotations

from lisp.compile.templates import ast, name
from lisp.runtime.unit import primitive_key
from lisp.runtime.uses import TAKEN
from lisp.values.data import NIL
from lisp.values.labels import make_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import GlobalRef, Lambda, SetGlobal
    from lisp.expand.environment import Global, Local
    from lisp.runtime.unit import Unit
    from lisp.runtime.uses import Use
    from lisp.values.data import Value
    from lisp.values.source import Span

    # The key to read, the standard name to fill it from, the file to load, and the plain primitive behind it.
    Facts = tuple[str, str | None, str | None, str | None]


class Symbols:
    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.definitions: list[ast.stmt] = []
        self.count = 0
        self.site(None)  # Line 0 is nowhere.

    def site(
        self, span: Span | None, subject: str | None = None, use: Use = TAKEN, called: str | None = None
    ) -> int:
        self.unit.sites.append((span, subject, use, called))
        return len(self.unit.sites) - 1

    def constant(self, value: Value) -> ast.expr:
        if value is None or type(value) in (bool, int, float, str):
            return ast.Constant(value, lineno=0, col_offset=0)
        if value is NIL:
            return name("NIL", 0)
        key = f"constant {len(self.unit.constants)}"
        self.unit.constants[key] = value
        return name(key, 0)

    def local(self, variable: Local) -> ast.Name:
        if not variable.label:
            self.count += 1
            variable.label = f"{variable.name} {self.count}"
        return name(variable.label, 0)

    def label(self, node: Lambda) -> str:
        if not node.label:
            self.count += 1
            least = len(node.parameters) - node.variadic
            node.label = make_label(node.name or "", least, None if node.variadic else least) + str(
                self.count
            )
        return node.label

    # Top-level variables

    def facts(self, variable: Global) -> Facts:
        known = self.unit.facts
        if variable.key not in known:
            known[variable.key] = facts_of(variable, self.unit.globals["__builtins__"])
        facts: Facts = known[variable.key]
        return facts

    def primitive(self, variable: Global) -> str | None:
        """The name of the primitive that `variable` stands for, if it never returns a tail call."""
        return self.facts(variable)[3]

    def may_change(self, variable: Global) -> bool:
        """Whether the code reads `variable` itself, and so sees a later definition with no more ado."""
        return self.facts(variable)[0] == variable.key and variable.module.is_growing

    def reference(self, node: GlobalRef | SetGlobal, is_only_called: bool) -> ast.Name:
        unit, variable = self.unit, node.variable
        key, standard, home, _ = self.facts(variable)
        if key != variable.key:
            unit.relied_on.add(variable.key)
        if standard:
            unit.links[key] = standard, is_only_called and unit.links.get(key, (None, True))[1]
        elif home:
            unit.homes.add(home)
        return name(key, self.site(node.span, variable.name))

    def inlined(self, variable: Global) -> str:
        """Note that a call has become operators. Give the key of the primitive, for what they leave to it."""
        self.unit.relied_on.add(variable.key)
        return self.link_primitive(self.primitive(variable) or "")

    def link_primitive(self, primitive: str) -> str:
        key = primitive_key(primitive)
        self.unit.links.setdefault(key, (primitive, True))
        return key

    def is_last(self, definition: SetGlobal) -> bool:
        """Whether no other store into its variable is known, so that a call to itself can be a jump."""
        variable, key = definition.variable, getattr(definition.value, "label", "")
        if self.unit.facts.setdefault(key, definition is variable.definition and not variable.assigned):
            self.unit.relied_on.add(variable.key)
            self.facts(variable)
            return True
        return False


def facts_of(variable: Global, namespace: dict[str, Value]) -> Facts:
    origin = variable.origin
    if origin is None:
        return variable.key, variable.fallback, variable.home, None
    primitive = origin.name if origin.primitive and not origin.primitive.tail_calls else None
    if variable.fallback and callable(namespace.get(origin.key)) and not origin.assigned:
        return variable.key, variable.fallback, None, primitive
    return origin.key, origin.name if origin.primitive else None, origin.home, primitive
