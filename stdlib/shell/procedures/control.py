"""What the control forms do at run time."""

from __future__ import annotations

import sys

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.runtime.calls import then
from lisp.runtime.continuations import call_with_continuation
from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import Throw
from lisp.runtime.uses import FINAL
from lisp.values.data import NIL, MutableString, Pair, cons, make_list, split_list
from lisp.values.errors import LispError
from stdlib.shell.braces.demand import demand_at, demand_for
from stdlib.shell.braces.running import answer, is_only_tested, run_for_lisp, settle
from stdlib.shell.jobs.job import Job
from stdlib.shell.procedures.arguments import runnable
from stdlib.shell.state.commands import loops
from stdlib.shell.system.status import Status, failure_in
from stdlib.shell.words.patterns import compiled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.runtime.uses import Use
    from lisp.values.data import Procedure, Value
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.shell import Shell

exports = Exports()
exports.value("%loops", loops, "The running loops.")


def outcome(use: Use, shell: Shell, value: Value) -> Value:
    """An operand that gives a job runs it, even one that has been built elsewhere."""
    if not isinstance(value, Job):
        return value
    outer = use if use[-1:] in FINAL else demand_at(sys._getframe())[0].use
    return settle(shell, runnable(shell, value), (), demand_for(("operand", *outer)), [])


def holds(shell: Shell, value: Value) -> Value:
    if isinstance(value, Job):
        return run_for_lisp(shell, runnable(shell, value), False, is_tested=True).ok
    return value.ok if type(value) is Status else value


@exports.procedure("%answer")
def answer_for_form(value: Value) -> Answer:
    """VALUE; but if it is a status that the caller only tests, whether it is a success."""
    return answer(value, is_control_form=True)


@exports.procedure("%answer-for-all")
def answer_for_all(statuses: Value) -> Answer:
    """STATUSES; but if the caller only tests them, whether each is a success."""
    return failure_in(statuses) is None if is_only_tested() else statuses


@exports.procedure("%repeat", tail_calls=True)
def repeat(rounds: Value, otherwise: Value) -> Value:
    """Call ROUNDS as a loop that break and continue can find. It takes the value of the round before.
    OTHERWISE is #f, or is called unless the loop is left early."""
    return call_with_continuation(lambda leave: Iteration(rounds, otherwise, leave).start(None), None)


class Iteration:
    def __init__(self, rounds: Procedure, otherwise: Value, leave: Procedure) -> None:
        self.rounds = rounds
        self.otherwise = otherwise
        self.leave = leave
        self.outside = dynamic.snapshot()

    def start(self, last: Value, _: None = None) -> Value:
        dynamic.bind(loops, cons(cons(self.leave, self.go_on), loops()))
        return then((self.rounds, None, last), self.finish)

    def go_on(self, last: Value) -> None:
        """Go where `break` would, and start again from there."""
        try:
            self.leave(last)
        except Throw as throw:
            throw.frames = (self.start, None, throw.frames)
            raise

    def finish(self, last: Value, _: None) -> Value:
        dynamic.restore(self.outside)
        return (self.otherwise, None) if self.otherwise else last


@exports.procedure("%loop-items")
def loop_items(items: Value) -> Value:
    """The list that sh-for goes through."""
    if type(items) is list:
        return make_list(items)
    if split_list(items)[1] is not NIL:
        raise LispError("sh-for: expected a list or a vector, got", items)
    return items


@exports.procedure("%case-key")
def case_key(key: Value) -> str:
    """The text that sh-case matches. #f is what $1 gives if there is none."""
    if type(key) is MutableString:
        return key.text
    text = "" if key is NIL or key is False else key.car if type(key) is Pair and key.cdr is NIL else key
    if type(text) is not MutableString and type(text) is not str:
        raise LispError("sh-case: expected a string or a list of at most one, got", key)
    return text_of(text)


@exports.procedure("sh-match?")
def matches(patterns: Value, text: Value) -> bool:
    """Whether TEXT matches the glob PATTERNS, or one of a list of them. A * also matches a slash."""
    if type(patterns) is str is type(text):
        return compiled(patterns).matches(text)
    if type(patterns) is Pair or patterns is NIL:
        return any(matches(text_of(pattern), text) for pattern in items_of(patterns))
    return compiled(text_of(patterns)).matches(text_of(text))
