"""What is done with a value. A host may act on that, as the shell does for braces.

A use is a tuple of marks, from the value outwards. In `(if (or (f) x) ...)`, the use of `(f)` is
("or", "tested"). A use that does not end in a final mark goes on where the procedure was called,
so that of a tail call is (). The compiler notes the use of each call, and nothing happens at run
time until somebody asks: see `lisp.runtime.continuations.waiting_calls`.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from lisp.values.labels import Function

    Use: TypeAlias = tuple[str, ...]

TAKEN: Use = ("taken",)
DROPPED: Use = ("dropped",)
TESTED: Use = ("tested",)
RETURNED: Use = ()
NAMED: Use = ("named",)  # As in (let ((x (f))) (g) x), where it goes on as the value of the let.
FINAL = (TAKEN, DROPPED, TESTED)


def uses(use: Use) -> Callable[[Function], Function]:
    """Say what a function that is given to `then` does with the value."""

    def mark(after: Function) -> Function:
        vars(after)["use"] = use
        return after

    return mark
