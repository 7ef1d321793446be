"""The dynamic environment: parameters, exception handlers and `dynamic-wind` entries."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeAlias

    from lisp.runtime.extents import Extent
    from lisp.values.data import Procedure, Value

    Handlers: TypeAlias = "tuple[Procedure, Handlers] | None"
    Bindings: TypeAlias = "dict[Value, list[Value]]"  # By parameter, a cell that can be set.
    Snapshot: TypeAlias = "tuple[Bindings, Handlers, Wind | None]"


class Dynamic:
    """Like the call stack that it describes, there is one. Its parts are replaced, never changed."""

    __slots__ = ("bindings", "handlers", "wind", "extent", "has_copies")

    def __init__(self) -> None:
        self.bindings: Bindings = {}
        self.handlers: Handlers = None
        self.wind: Wind | None = None
        self.extent: Extent | None = None
        self.has_copies = False  # Frames have been copied, so a call may return twice.

    def snapshot(self) -> Snapshot:
        return self.bindings, self.handlers, self.wind

    def restore(self, snapshot: Snapshot) -> None:
        """Go back to a snapshot, running no `before` or `after` thunk."""
        self.bindings, self.handlers, self.wind = snapshot

    def bind(self, parameter: Value, value: Value) -> None:
        """The caller puts `bindings` back afterwards."""
        self.bindings, parameter.is_touched = self.bindings | {parameter: [value]}, True

    def detach(self) -> None:
        """Start a computation that has the current parameters, but cannot unwind into its creator."""
        self.handlers = self.wind = self.extent = None


dynamic = Dynamic()


class Wind:
    """A `dynamic-wind` whose body is running."""

    __slots__ = ("before", "after", "outside", "outer", "depth")

    def __init__(self, before: Procedure, after: Procedure) -> None:
        self.before = before
        self.after = after
        self.outside = dynamic.snapshot()
        self.outer: Wind | None = dynamic.wind
        self.depth: int = self.outer.depth + 1 if self.outer else 1


def route(origin: Wind | None, goal: Wind | None) -> tuple[list[Wind], list[Wind]]:
    """The entries to leave and then those to enter, each in order, on the way from `origin` to `goal`."""
    leaving, entering = [], []
    while origin is not goal:
        if origin and (not goal or origin.depth >= goal.depth):
            leaving.append(origin)
            origin = origin.outer
        elif goal:
            entering.append(goal)
            goal = goal.outer
    return leaving, entering[::-1]
