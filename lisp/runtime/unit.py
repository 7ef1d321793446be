"""A compiled form or library, and what its code needs at run time.

A unit's constants are its Python globals, and the interpreter's namespace is its Python
builtins, so Python's fastest lookups find both. A line number in its code is an index into `sites`.
"""

from __future__ import annotations

from lisp.runtime.arguments import expected
from lisp.runtime.calls import finish
from lisp.values.data import CHARS, NIL, NUMBER_TYPES, Char, MutableString, Pair, Row, Symbol, make_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    import ast
    from collections.abc import Callable
    from types import CodeType, FrameType
    from typing import TypeAlias

    from lisp.expand.core import Node
    from lisp.expand.environment import Global
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span

    Site: TypeAlias = tuple[Span | None, str | None]  # A place, and the variable or inlined procedure there.


class Box:
    __slots__ = ("value",)


def not_a_number(name: str, value: Value) -> LispError:
    return LispError(f"{name}: {expected('a number', value).message}")


def service_key(name: str) -> str:
    return f"service {name}"


def new_namespace() -> dict[str, Value]:
    """The names that compiled code uses. Scheme's own names all contain "@", so they cannot clash."""
    helpers = (tuple, int, float, str, list, len, __import__, Pair, Symbol, Char, MutableString, Row, Box)
    namespace: dict[str, Value] = {
        helper.__name__: helper for helper in (*helpers, finish, make_list, not_a_number)
    }
    namespace.update(
        NIL=NIL,
        CHARS=CHARS,
        MISHAPS=(LookupError, TypeError, AttributeError),
        NUMBER_TYPES=NUMBER_TYPES,
        namespace=namespace,
    )
    return namespace


class Unit:
    def __init__(self, namespace: dict[str, Value], node: Node | None) -> None:
        self.node = node
        self.globals: dict[str, Value] = {"__builtins__": namespace, "this unit": self}
        self.constants: dict[str, Value] = {}
        self.sites: list[Site] = [(None, None)]
        self.variables: set[Global] = set()
        self.passed: set[Global] = set()  # Those of them that are used other than by calling them.
        self.entry_points: dict[int, Procedure] = {}
        self.code: CodeType | None = None
        self.tree: list[ast.stmt] = []
        self.recover_tree: Callable[[], None] | None = None  # Cached code has none until a continuation asks.

    def statements(self) -> list[ast.stmt]:
        if self.recover_tree and not self.tree:
            self.recover_tree()
        return self.tree

    def execute(self, statements: list[ast.stmt]) -> CodeType:
        from lisp.compile.templates import ast

        code = compile(ast.Module(statements, []), "<scheme>", "exec", dont_inherit=True)
        self.load(code)
        return code

    def load(self, code: CodeType) -> None:
        self.globals.update(self.constants)
        exec(code, self.globals)

    def main(self) -> Procedure:
        main: Procedure = self.globals["main"]
        return main


def unit_of(frame: FrameType) -> Unit | None:
    unit: Unit | None = frame.f_globals.get("this unit")
    return unit
