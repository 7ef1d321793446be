"""Shell syntax inside Lisp is prepared once, however often it is evaluated.

The expander leaves a plan: the form as nested tuples, with a HOLE for each thing that differs from one
evaluation to the next. Most holes take a closure, to read a local variable or to evaluate a `( )`. The
prepared job then has the hole's index, and finds the closure among the shell's `lexicals` when it runs.
"""

from __future__ import annotations

import sys

from lisp.values.data import Plain, make_list, new_string
from stdlib.shell.braces.demand import TEST, demand_at, demand_for, demands
from stdlib.shell.braces.running import run_for_lisp, settle
from stdlib.shell.jobs.constructors import CONSTRUCTORS
from stdlib.shell.jobs.job import Job
from stdlib.shell.words.base import Arguments, expand_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.runtime.uses import Use
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

HOLE = ("hole",)


class Template(Plain):
    """It `is_reusable` if each hole takes a closure, and none a value, as that of `x` in `(sh-cmd "echo" x)` does."""

    prepared: Value = None

    def __init__(self, plan: Value, is_reusable: bool) -> None:
        self.plan = plan
        self.is_reusable = is_reusable

    def prepare(self, holes: tuple[Value, ...]) -> Value:
        if not self.is_reusable:
            return build(self.plan, iter(holes), False)
        self.prepared = build(self.plan, iter(range(len(holes))), True)
        return self.prepared


def build(plan: Value, holes: Iterator[Value], is_shared: bool) -> Value:
    """A plan is (name, span, operand ...). Any other tuple is a span."""
    if type(plan) is not tuple or type(plan[0]) is not str:
        return plan
    if len(plan) == 1:
        return next(holes)
    made = CONSTRUCTORS[plan[0]](plan[1], *[build(operand, holes, is_shared) for operand in plan[2:]])
    if is_shared and isinstance(made, Job):
        made.share()
    return made


def braces(use: Use, shell: Shell, template: Template, *holes: Value) -> Value:
    """What the form of a job compiles to."""
    job = template.prepared or template.prepare(holes)
    demand = demands.get(use)
    if demand is not None and demand.is_plain:
        if demand.action == TEST:
            return run_for_lisp(shell, job, False, True, holes).ok
        return run_for_lisp(shell, job, False, False, holes)
    if use and use[-1] in ("taken", "dropped", "tested"):
        return settle(shell, job, holes, demand_for(use), [])
    return settle(shell, job, holes, *demand_at(sys._getframe()))


def part(template: Template, *holes: Value) -> Value:
    """What the form of a word, an assignment or a redirection compiles to, if it stands in no job's form."""
    return build(template.plan, iter(holes), False)


def word_list(shell: Shell, template: Template, *holes: Value) -> Value:
    """What `#{ }` compiles to."""
    words = template.prepared or template.prepare(holes)
    with Expanding(shell, holes):
        return make_list([new_string(text) for text in expand_words(words, shell, drop_unmatched=True)])


def word_value(shell: Shell, template: Template, *holes: Value) -> Value:
    """What `$name` and its kin compile to in Lisp."""
    (word,) = template.prepared or template.prepare(holes)
    with Expanding(shell, holes):
        value = word.lookup(shell)
    if value is None:
        return False
    if isinstance(value, Arguments) and word.is_one_string:
        return new_string(" ".join(value))
    return new_string(value) if isinstance(value, str) else make_list([new_string(text) for text in value])


class Expanding:
    """Lets words be expanded with no command. A substitution among them runs a job, so signals must wait."""

    __slots__ = ("shell", "lexicals", "shielded")

    def __init__(self, shell: Shell, lexicals: Value) -> None:
        self.shell = shell
        self.lexicals = lexicals

    def __enter__(self) -> None:
        shell = self.shell
        self.shielded, shell.signals.shielded = shell.signals.shielded, True
        self.lexicals, shell.lexicals = shell.lexicals, self.lexicals

    def __exit__(self, *exception: object) -> None:
        signals = self.shell.signals
        self.shell.lexicals, signals.shielded = self.lexicals, self.shielded
        if signals.pending and not self.shielded:
            signals.deliver()
