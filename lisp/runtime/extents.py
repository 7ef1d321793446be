"""The way from Python into Scheme, and the ways out again: errors and escapes."""

from __future__ import annotations

from lisp.runtime.calls import MAX_CROSSINGS, finish, then
from lisp.runtime.dynamic import dynamic, route
from lisp.runtime.uses import DROPPED, TAKEN, uses
from lisp.values.errors import LispError, Raised

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from lisp.runtime.calls import TailCall
    from lisp.runtime.dynamic import Snapshot, Wind
    from lisp.runtime.uses import Use
    from lisp.values.data import Procedure, Value

    # Each is resumed with a value and its data.
    Frames: TypeAlias = "tuple[Procedure, Value, Frames] | Extent"


class Extent:
    """A stretch of the stack that can be escaped to: a `call` from Python, or a `call/cc`."""

    __slots__ = (
        "parent",
        "barrier",
        "crossings",
        "top_level",
        "use",
        "state",
        "pending",
        "outer",
        "needed",
        "handle",
    )

    def __init__(self, is_barrier: bool, top_level: bool = False, use: Use = TAKEN) -> None:
        self.parent = parent = dynamic.extent
        self.barrier: Extent = self if is_barrier or parent is None else parent.barrier
        self.crossings: int = is_barrier if parent is None else parent.crossings + is_barrier
        self.top_level = top_level
        self.use = use  # What a barrier does with its value.
        self.state = dynamic.bindings, dynamic.handlers, dynamic.wind
        self.pending: Frames = self  # Frames of a re-entered continuation that must run before this returns.
        self.outer: Frames | None = None  # A copy of the frames around it, once it has ended.
        self.needed = False  # A continuation inside it has been copied.
        self.handle: Callable[[], Procedure | None] | None = None  # A weak reference to its continuation.


class Throw(BaseException):
    """Unwinds Python's stack to `extent`, which then gives `value` to `frames`."""

    error: LispError | None = None  # What was being handled, if a handler threw.

    def __init__(self, extent: Extent, frames: Frames, state: Snapshot, value: Value) -> None:
        self.extent = extent
        self.frames = frames
        self.state = state
        self.value = value


class Abandon(BaseException):
    """Unwinds Python's stack and runs no Scheme code, because the computation goes on elsewhere."""


def drive(extent: Extent, calls: list[TailCall]) -> Value:
    """Run the one call in `calls` inside `extent`. It comes in a list so that no frame holds on to it."""
    error = None
    try:
        dynamic.extent = extent
        while True:
            try:
                value = finish(calls.pop())
            except Throw as throw:
                throw.__traceback__ = None  # Its frames would keep dead continuations alive.
                if throw.extent is not extent:
                    throw.error = throw.error or error
                    raise
                extent.pending, error = throw.frames, None
                calls.append((rewind, None, throw.value, throw.state))
                continue
            except Exception as exception:  # noqa: BLE001 - any failure of a procedure is a condition
                calls.append(_signal(exception))
                error = calls[0][-1]
                continue
            frames: Frames | None = extent.pending
            if frames is extent:
                return value
            while type(frames) is Extent and frames is not extent:
                frames = frames.outer
            if type(frames) is not tuple:
                return value
            resume, data, extent.pending = frames
            calls.append((resume, None, value, data))
    finally:
        dynamic.extent = extent.parent


def _signal(exception: Exception) -> TailCall:
    """Hand an error to the current handler. Python's stack has unwound, but the dynamic state has not."""
    from lisp.runtime.diagnosis import DEBUG, diagnose

    error = diagnose(exception)
    if error.unhandled or dynamic.handlers is None:
        error.unhandled = True
        raise error if DEBUG else error.with_traceback(None)
    handler, dynamic.handlers = dynamic.handlers
    return then, None, (_handle, None, handler, error), _handler_returned, error


def _handle(handler: Procedure, error: LispError) -> TailCall:
    handling[:] = [error]
    return handler, None, error.condition


handling: list[LispError] = []  # The error last given to a handler, which may raise its condition again.


def as_error(condition: Value) -> LispError:
    """The exception that raises `condition`. One that is raised again keeps its first place."""
    if isinstance(condition, LispError):
        error = condition
    else:
        error = handling[0] if handling and handling[0].condition is condition else Raised(condition)
    error.unhandled = False
    return error


@uses(DROPPED)
def _handler_returned(value: Value, error: LispError) -> Value:
    from lisp.text.report import describe

    returned = LispError(f"a handler returned from an error that cannot be continued: {describe(error)}")
    returned.span, returned.chain = error.span, error.chain
    raise returned


def rewind(value: Value, state: Snapshot) -> Value:
    """Run the `after` and `before` thunks on the way to `state`, and then give `value`."""
    if dynamic.wind is state[2]:
        dynamic.restore(state)
        return value
    leaving, entering = route(dynamic.wind, state[2])
    steps = [(wind.after, wind) for wind in leaving] + [(wind.before, wind) for wind in entering]
    return _rewind_from(None, (steps, 0, value, state))


@uses(DROPPED)
def _rewind_from(_: Value, progress: tuple[list[tuple[Procedure, Wind]], int, Value, Snapshot]) -> Value:
    steps, index, value, state = progress
    if index == len(steps):
        dynamic.restore(state)
        return value
    thunk, wind = steps[index]
    dynamic.restore(wind.outside)
    return then((thunk, None), _rewind_from, (steps, index + 1, value, state))


def call(procedure: Value, *arguments: Value, use: Use = TAKEN) -> Value:
    """Call Scheme from Python. A continuation can escape through this call, but not come back into it."""
    return enter(Extent(True, False, use), (procedure, None, *arguments))


def enter(barrier: Extent, first: TailCall) -> Value:
    if barrier.crossings > MAX_CROSSINGS:
        raise RecursionError
    try:
        return drive(barrier, [first])
    except Abandon:
        raise
    except BaseException:
        _unwind(barrier.state)
        raise


def _unwind(state: Snapshot) -> None:
    for wind in route(dynamic.wind, state[2])[0]:
        dynamic.restore(wind.outside)
        try:
            enter(Extent(is_barrier=True, use=DROPPED), (wind.after, None))
        except BaseException:
            _unwind(state)
            raise
    dynamic.restore(state)
