"""Calling procedures.

A procedure makes a tail call by returning the tuple (procedure, span, argument ...), which
whoever needs the value gives to `finish`. A Python function may only enter Scheme by returning
such a tuple, by `return then(...)`, or through `lisp.runtime.extents.call`.
"""

from __future__ import annotations

from lisp.runtime.dynamic import dynamic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from lisp.values.data import Procedure, Value

    TailCall: TypeAlias = tuple[Value, ...]

MAX_FRAMES = 3_200_000  # A million calls, with room for the frames between them.
MAX_CROSSINGS = 5_000  # Each may use the C stack, whose overflow cannot be caught.
WIDEST_PLAIN_CALL = 30  # Python passes more arguments than this through C.


def tail_call(procedure: Value, *arguments: Value) -> TailCall:
    return (procedure, None, *arguments)


def finish(call: Value) -> Value:
    """Make tail calls until there is a value. `f(*arguments)` would use the C stack, so it is spelled out."""
    while type(call) is tuple:
        size = len(call)
        if size == 3:
            call = call[0](call[2])
        elif size == 4:
            call = call[0](call[2], call[3])
        elif size == 5:
            call = call[0](call[2], call[3], call[4])
        elif size == 2:
            call = call[0]()
        else:
            call = (_spreaders.get(size) or _spreader(size))(call)
    return call


_spreaders: dict[int, Callable[[TailCall], Value]] = {}


def _spreader(size: int) -> Callable[[TailCall], Value]:
    if size - 2 > WIDEST_PLAIN_CALL:
        return _spread_wide
    _spreaders[size] = eval(f"lambda call: call[0]({', '.join(f'call[{i}]' for i in range(2, size))})")
    return _spreaders[size]


def _spread_wide(call: TailCall) -> Value:
    extent = dynamic.extent
    assert extent
    extent.crossings += 1
    try:
        if extent.crossings > MAX_CROSSINGS:
            raise RecursionError
        return call[0](*call[2:])
    finally:
        extent.crossings -= 1


def then(call: TailCall, after: Procedure, data: Value = None) -> TailCall:
    """Make `call`, and go on with `after(value, data)`. A continuation can come back to this point.

    The value counts as taken, unless `after` says otherwise with `lisp.runtime.uses.uses`.
    """
    return after, None, finish(call), data
