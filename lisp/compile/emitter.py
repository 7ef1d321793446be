"""The body of one Python function, as it is being built, and what is known of its variables."""

from __future__ import annotations

from lisp.compile.templates import ast, name, statements
from lisp.values.data import NUMBER_TYPES, Char

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.compile.templates import Hole
    from lisp.values.data import Value

# What a value can be known to be. Knowing saves checking.
NATURAL, INTEGER, NUMBER, BOOLEAN, CHAR = "natural", "int", "number", "boolean", "Char"
NUMERIC = (NATURAL, INTEGER, NUMBER)  # Each includes those before it.


def either(kind: str | None, other: str | None) -> str | None:
    """What is known of a value that has one of two kinds."""
    if kind in NUMERIC and other in NUMERIC:
        return max(kind, other, key=NUMERIC.index)
    return kind if kind == other else None


def covers(kind: str | None, other: str | None) -> bool:
    return either(kind, other) == kind


def kind_of_constant(value: Value) -> str | None:
    if type(value) in NUMBER_TYPES:
        return NUMBER if type(value) is not int else INTEGER if value < 0 else NATURAL
    return BOOLEAN if type(value) is bool else CHAR if type(value) is Char else None


def is_atom(value: ast.expr) -> bool:
    """Whether `value` can be used late or twice. A global variable, which has a line, may change or be unbound."""
    return type(value) is ast.Constant or (type(value) is ast.Name and not value.lineno)


class Emitter:
    def __init__(self) -> None:
        self.block: list[ast.stmt] = []
        self.kinds: dict[str | ast.expr, str | None] = {}  # Of variables at this point, and of expressions.
        self.temporaries = 0

    def emit(self, template: str, line: int = 0, **holes: Hole) -> None:
        self.block += statements(template, line, **holes)

    def temporary(self) -> ast.Name:
        self.temporaries += 1
        return name(f"t{self.temporaries}", 0)

    def assign(self, target: ast.Name, value: ast.expr) -> ast.Name:
        self.emit("target = value", target=target, value=value)
        self.learn(target, self.kind(value))
        return target

    def atom(self, value: ast.expr) -> ast.expr:
        return value if is_atom(value) else self.assign(self.temporary(), value)

    def kind(self, value: ast.expr) -> str | None:
        if type(value) is ast.Constant:
            return kind_of_constant(value.value)
        return self.kinds.get(value.id if type(value) is ast.Name else value)

    def learn(self, value: ast.expr, kind: str | None) -> None:
        key = value.id if type(value) is ast.Name else value
        if kind:
            self.kinds[key] = kind
        else:
            self.kinds.pop(key, None)
