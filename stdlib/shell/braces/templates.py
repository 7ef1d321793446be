"""Shell syntax inside Lisp is prepared once, however often it is evaluated.

The expander leaves a plan: the form as nested tuples, with a HOLE for each thing that differs from one
evaluation to the next. Most holes take a closure, to read a local variable or to evaluate a `( )`. The
prepared job then has the hole's index, and finds the closure among the shell's `lexicals` when it runs.
"""

from __future__ import annotations

import sys

from lisp.runtime.uses import FINAL
from lisp.values.data import Plain, make_list, new_string
from stdlib.parameters import current_error, current_output
from stdlib.shell.braces.demand import TEST, demand_at, demand_for
from stdlib.shell.braces.running import has_own_ports, settle
from stdlib.shell.jobs.constructors import CONSTRUCTORS
from stdlib.shell.jobs.job import Job
from stdlib.shell.words.base import Arguments, expand_words
from stdlib.shell.words.variables import TopLevelWord

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator, Sequence

    from lisp.runtime.uses import Use
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

HOLE = ("hole",)


class Template(Plain):
    """It `is_reusable` if each hole takes a closure, and none a value, as that of `x` in `(sh-cmd "echo" x)` does."""

    def __init__(self, plan: Value, is_reusable: bool) -> None:
        self.plan = plan
        self.is_reusable = is_reusable
        self.prepared: Value = None
        self.ready: Job | None = None  # The prepared job, if its place alone says that it is to be run.
        self.is_tested = False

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
    job, signals = template.ready, shell.signals
    if job is None or ((current_output.is_touched or current_error.is_touched) and has_own_ports()):
        return consider(use, shell, template, holes)
    # This is `run_for_lisp`, less what cannot apply. Each command of a loop comes here.
    outer, shielded = shell.lexicals, signals.shielded
    try:
        signals.shielded, shell.lexicals = True, holes
        return shell.run_tested(job, False).ok if template.is_tested else shell.run(job, False)
    finally:
        shell.lexicals, signals.shielded = outer, shielded
        if signals.pending and not shielded:
            signals.deliver()


def consider(use: Use, shell: Shell, template: Template, holes: tuple[Value, ...]) -> Value:
    """Only `braces` calls this, so the Lisp code that holds them is two frames up."""
    job = template.prepared or template.prepare(holes)
    if use[-1:] not in FINAL:
        return settle(shell, job, holes, *demand_at(sys._getframe(2)))
    demand = demand_for(use)
    if demand.is_plain:
        template.ready, template.is_tested = template.prepared, demand.action == TEST
    return settle(shell, job, holes, demand, [])


def part(template: Template, *holes: Value) -> Value:
    """What the form of a word, an assignment or a redirection compiles to, if it stands in no job's form."""
    return build(template.plan, iter(holes), False)


def word_list(shell: Shell, template: Template, *holes: Value) -> Value:
    """What `#{ }` compiles to."""
    return list_of_words(shell, template.prepared or template.prepare(holes), holes)


def list_of_words(shell: Shell, words: Sequence[Value], lexicals: Sequence[Value]) -> Value:
    texts = with_lexicals(shell, lexicals, lambda shell: expand_words(words, shell, drop_unmatched=True))
    return make_list([new_string(text) for text in texts])


def word_value(shell: Shell, template: Template, *holes: Value) -> Value:
    """What `$name` and its kin compile to in Lisp."""
    (word,) = template.prepared or template.prepare(holes)
    value = word.lookup(shell) if type(word) is TopLevelWord else with_lexicals(shell, holes, word.lookup)
    if type(value) is str:
        return new_string(value)
    if value is None:
        return False
    if isinstance(value, Arguments) and word.is_one_string:
        return new_string(" ".join(value))
    return make_list([new_string(text) for text in value])


def with_lexicals(shell: Shell, lexicals: Sequence[Value], expand: Callable[[Shell], Value]) -> Value:
    """Expand words that are in no command. A substitution among them runs a job, so signals must wait."""
    with shell.signals.shield():
        outer, shell.lexicals = shell.lexicals, lexicals
        try:
            return expand(shell)
        finally:
            shell.lexicals = outer
