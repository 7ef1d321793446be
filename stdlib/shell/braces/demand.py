"""The rule for braces, in terms of the uses that `lisp.runtime.uses` describes.

Besides Lisp's own final marks, "or" and "named", a use may have these:

    operand      of a control form, which runs any job that it is given
    condition    the test of a control form, which does so too
    alone        an expression that is a whole command, which does so too, in a scope of its own
    mapped       an element of the list that `map` makes
    redirected   the job that `sh-redirect` is given
    shown        a form at the prompt
"""

from __future__ import annotations

from lisp.runtime.continuations import waiting_calls
from lisp.runtime.uses import FINAL

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    from lisp.runtime.continuations import WaitingCall
    from lisp.runtime.uses import Use

BUILD, RUN, TEST = "taken", "dropped", "tested"
LONGEST_REMEMBERED = 8


class Demand:
    """What is wanted of a job that is built where its value has a certain use."""

    def __init__(self, use: Use) -> None:
        self.use = use
        self.action = use[-1]
        self.is_rescued = False  # If the job is given and not run, somebody else will run it.
        self.lost_as: str | None = None  # The mark by which it is taken, if that value is then lost.
        self.is_scope = self.is_redirected = False
        self.is_quiet = "shown" in use
        for mark in reversed(use[:-1]):
            self.is_scope = mark == "alone"
            if mark == "or":
                self.action = BUILD if self.action == BUILD else TEST
            elif mark == "named":
                is_lost = self.action != BUILD and not (self.is_rescued or self.is_quiet)
                self.action, self.lost_as = BUILD, mark if is_lost else self.lost_as
            elif mark in ("mapped", "redirected"):
                is_lost = mark == "mapped" and self.action == RUN and use[-1] == RUN
                self.lost_as = mark if is_lost else None
                self.action, self.is_redirected = BUILD, mark == "redirected"
            elif mark != "shown":
                self.action, self.is_rescued = TEST if self.action == TEST else RUN, True
        self.is_plain = self.action != BUILD and not (self.is_scope or self.is_quiet)


demands: dict[Use, Demand] = {}


def demand_for(use: Use) -> Demand:
    if use in demands:
        return demands[use]
    demand = Demand(use)
    if len(use) <= LONGEST_REMEMBERED:
        demands[use] = demand
    return demand


def demand_at(frame: FrameType) -> tuple[Demand, list[WaitingCall]]:
    """What is wanted of the function whose `frame` this is, and the calls through which its value will pass."""
    use: Use = ()
    calls = []
    for call in waiting_calls(frame):
        calls.append(call)
        use += call[0][2]
        if use[-1:] in FINAL:
            break
    return demand_for(use), calls
