"""A compiled form or library, and what its code needs at run time.

A unit's constants are its Python globals, and the interpreter's namespace is its Python
builtins, so Python's fastest lookups find both. A line number in its code is an index into `sites`.
"""

from __future__ import annotations

from lisp.runtime.arguments import expected
from lisp.runtime.calls import finish
from lisp.values.data import CHARS, NIL, NUMBER_TYPES, Char, MutableString, Pair, Symbol, make_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    import ast
    from collections.abc import Callable
    from types import CodeType, FrameType
    from typing import TypeAlias

    from lisp.expand.core import Node
    from lisp.load.interpreter import Interpreter
    from lisp.runtime.uses import Use
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span

    # A place, the variable or inlined procedure there, and for a call its use and the Python name of its operator.
    Site: TypeAlias = tuple[Span | None, str | None, Use, str | None]


class Box:
    __slots__ = ("value",)


def not_a_number(name: str, value: Value) -> LispError:
    return LispError(f"{name}: {expected('a number', value).message}")


def is_bound(lisp: Interpreter, key: str) -> bool:
    return key in lisp.namespace


def refuse(message: str, hint: str | None) -> None:
    raise LispError(message, hint=hint)


def primitive_key(name: str) -> str:
    return f"{name}@standard"


def service_key(name: str) -> str:
    return f"service {name}"


def new_namespace() -> dict[str, Value]:
    """The names that compiled code uses. Scheme's own names all contain "@", so they cannot clash."""
    helpers = (tuple, int, float, str, list, len, __import__, Pair, Symbol, Char, MutableString, Box)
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
    """One from the cache gets `sites` and `node` on their first use, and is compiled again if it needs `tree`."""

    sites: list[Site]
    node: Node
    compile_entry_point: Callable[[Unit, int, CodeType], Procedure]

    def __init__(self, namespace: dict[str, Value]) -> None:
        self.globals: dict[str, Value] = {"__builtins__": namespace, "this unit": self}
        self.constants: dict[str, Value] = {}
        self.code: CodeType | None = None
        self.tree: list[ast.stmt] = []
        self.entry_points: dict[int, Procedure] = {}
        self.postponed: dict[str, Callable[[], Value]] = {}

        # What the code needs of the top level. Variables are known by their keys.
        self.facts: dict[str, Value] = {}  # All that the compiler was told of each variable.
        self.relied_on: set[str] = set()  # The variables that must keep their meaning.
        self.links: dict[
            str, tuple[str, bool]
        ] = {}  # The standard name behind each, and if it is only called.
        self.homes: set[str] = set()  # The standard files that must be loaded.

    def __getattr__(self, name: str) -> Value:
        if name not in self.postponed:
            raise AttributeError(name)
        return vars(self).setdefault(name, self.postponed[name]())

    def load(self, code: CodeType) -> None:
        self.globals.update(self.constants)
        exec(code, self.globals)

    def main(self) -> Procedure:
        main: Procedure = self.globals["main"]
        return main

    def entry_point(self, line: int, code: CodeType) -> Procedure:
        """A function that goes on in `code` after the call at `line`."""
        if line not in self.entry_points:
            self.entry_points[line] = self.compile_entry_point(self, line, code)
        return self.entry_points[line]


def unit_of(frame: FrameType) -> Unit | None:
    unit: Unit | None = frame.f_globals.get("this unit")
    return unit
