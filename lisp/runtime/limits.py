"""Python's settings, changed to suit Lisp."""

from __future__ import annotations

import gc
import sys

from lisp.runtime.calls import MAX_FRAMES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.labels import Function


def lift_python_limits() -> None:
    sys.setrecursionlimit(MAX_FRAMES)
    sys.set_int_max_str_digits(0)
    gc.set_threshold(20_000, 10, 10)  # Lisp makes many small objects, and few cycles.


def with_room_for_calls(function: Function) -> Function:
    """Let the calls inside `function` nest some 70,000 deep with no system call.

    Python maps 16 KB of frames at a time, and unmaps them on each return past their start. A frame
    of just over 8 MB gets 16 MB instead, and later frames use the rest. Untouched pages cost nothing.
    """
    function.__code__ = function.__code__.replace(co_stacksize=1 << 20)
    return function
