"""Parameter objects, and the three that hold the current ports."""

from __future__ import annotations

from lisp.runtime.calls import then
from lisp.runtime.dynamic import dynamic
from lisp.values.data import MISSING, Opaque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Procedure, Value
    from stdlib.ports import Port


class Parameter(Opaque):
    __slots__ = ("outermost", "converter", "is_touched")

    def __init__(self, value: Value, converter: Procedure | None = None) -> None:
        self.outermost = [value]
        self.converter = converter
        self.is_touched = False  # The program has set it or bound it at some time.

    def __call__(self, value: Value = MISSING) -> Value:
        """With a value, change the innermost binding."""
        cell = dynamic.bindings.get(self, self.outermost)
        if value is MISSING:
            return cell[0]
        self.is_touched = True
        return then((self.converter, None, value), fill, cell) if self.converter else fill(value, cell)

    def __repr__(self) -> str:
        return "#<parameter>"


def fill(value: Value, cell: list[Value]) -> None:
    cell[0] = value


class StandardPort(Parameter):
    """A current port. Where the program has not chosen one, the host supplies it through `default`."""

    __slots__ = ("default",)
    default: Callable[[], Port]

    def chosen(self) -> Value:
        return dynamic.bindings.get(self, self.outermost)[0]

    def __call__(self, value: Value = MISSING) -> Value:
        if value is MISSING:
            return dynamic.bindings.get(self, self.outermost)[0] or self.default()
        return super().__call__(value)


current_input = StandardPort(None)
current_output = StandardPort(None)
current_error = StandardPort(None)
STANDARD_PORTS = (current_input, current_output, current_error)
