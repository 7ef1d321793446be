"""Re-entrant `call/cc`, at no cost to code that does not use it.

While its `call/cc` is running, a continuation only has to escape, which an exception does. If it
is still held when the `call/cc` ends, the Python frames around that are copied. Each variable
that can change is in a box, so a copy of a frame's locals is as good as the frame.
"""

from __future__ import annotations

import sys
from _weakref import ref

from lisp.runtime.calls import finish, then
from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import Extent, Throw, drive
from lisp.runtime.unit import unit_of
from lisp.runtime.uses import TAKEN
from lisp.values.data import Values
from lisp.values.errors import LispError
from lisp.values.labels import label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator
    from types import CodeType, FrameType

    from lisp.runtime.calls import TailCall
    from lisp.runtime.extents import Frames
    from lisp.runtime.unit import Site, Unit
    from lisp.values.data import Procedure, Value

    # Its site; and for compiled code its unit, its code, and its frame or copied variables.
    WaitingCall = tuple[Site, tuple[Unit, CodeType, FrameType | dict[str, Value]] | None]

# After so long a copy the program goes on in the copy, so that the next one can share it.
LONG_COPY = 200


def call_with_continuation(receiver: Procedure, caller: FrameType | None) -> Value:
    current = dynamic.extent
    if current and current.handle and current.pending is current and _is_trampoline_of_extent(caller):
        return receiver, None, current.handle() or _continuation(current)
    extent = Extent(is_barrier=False)
    try:
        value = drive(extent, [(receiver, None, _continuation(extent))])
    finally:
        copied = _copy_frames(extent) if extent.needed or (extent.handle and extent.handle()) else 0
        extent.pending = extent.barrier  # Break the cycle, so that this is freed at once.
    if copied > LONG_COPY and extent.parent and extent.outer:
        raise Throw(extent.parent, extent.outer, extent.state, value)
    return value


def _is_trampoline_of_extent(frame: FrameType | None) -> bool:
    """Whether a call made by `frame` has the same continuation as the extent around it."""
    if frame is None or frame.f_code is not finish.__code__:
        return False
    return frame.f_back is not None and frame.f_back.f_code is drive.__code__


def _continuation(extent: Extent) -> Procedure:
    def continuation(*results: Value) -> Value:
        raise throw_to(extent, results[0] if len(results) == 1 else Values(results))

    continuation.__qualname__ = _NAME
    extent.handle = ref(continuation)
    return continuation


_NAME = label(lambda *results: None, "continuation").__qualname__


def throw_to(extent: Extent, value: Value) -> Throw:
    target = extent
    while target.outer and target.parent:
        target = target.parent
    running, top_level = dynamic.extent, None
    while running and running is not target:
        top_level = top_level or (running if running.top_level else None)
        running = running.parent
    # The rest of a finished top-level form takes the place of the one that is running.
    landing = running or (top_level if target.top_level else None)
    if landing is None:
        raise LispError(
            "this continuation cannot be re-entered: it leads into Python code or a job that has ended"
        )
    return Throw(landing, extent.outer or extent, extent.state, value)


def _copy_frames(extent: Extent) -> int:
    """Copy the frames between `extent` and its parent. Other Python frames have only a tail call left."""
    assert extent.parent
    copies: list[tuple[Procedure, Value]] = []
    frame: FrameType | None = sys._getframe(1)
    while frame and frame.f_code is not drive.__code__:
        if unit := unit_of(frame):
            copies.append((_resume, (unit, frame.f_code, frame.f_lineno, dict(frame.f_locals))))
        elif frame.f_code is then.__code__:
            copies.append((frame.f_locals["after"], frame.f_locals["data"]))
        frame = frame.f_back
    frames: Frames = extent.parent.pending
    for resume, data in reversed(copies):
        frames = (resume, data, frames)
    extent.outer, dynamic.has_copies = frames, True
    extent.parent.needed = True
    return len(copies)


def _resume(value: Value, copy: tuple[Unit, CodeType, int, dict[str, Value]]) -> TailCall:
    unit, code, line, variables = copy
    return unit.entry_point(line, code), None, value, variables


def waiting_calls(frame: FrameType | None) -> Iterator[WaitingCall]:
    """The calls that wait for a value, from `frame` outwards, whether on the stack or copied from it."""
    extent = dynamic.extent
    while frame and extent:
        code = frame.f_code
        if unit := frame.f_globals.get("this unit"):
            yield unit.sites[frame.f_lineno], (unit, code, frame)
        elif code is then.__code__:
            yield (None, None, getattr(frame.f_locals["after"], "use", TAKEN), None), None
        elif code is drive.__code__:
            yield from _pending_calls(extent)
            if extent.barrier is extent:
                yield (None, None, extent.use, None), None
            extent = extent.parent
        frame = frame.f_back
    yield (None, None, TAKEN, None), None


def _pending_calls(extent: Extent) -> Iterator[WaitingCall]:
    frames: Frames | None = extent.pending
    while frames and frames is not extent:
        if isinstance(frames, Extent):
            frames = frames.outer
            continue
        resume, data, frames = frames
        if resume is _resume:
            unit, code, line, variables = data
            yield unit.sites[line], (unit, code, variables)
        else:
            yield (None, None, getattr(resume, "use", TAKEN), None), None
