"""Makes jobs from the values that Lisp code gives, which may be anything."""

from __future__ import annotations

from lisp.runtime.arguments import expected, text_of
from lisp.values.data import Symbol, symbol
from lisp.values.errors import ArgumentError
from lisp.values.labels import label
from stdlib.shell.jobs.command import Assignment, Command
from stdlib.shell.jobs.compound import And, Background, List, Not, Or, Pipeline, Subshell
from stdlib.shell.jobs.job import Job
from stdlib.shell.jobs.redirections import COPIES, OPERATORS, Redirection
from stdlib.shell.words.expressions import to_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell

PIPES = {"|": "|", "|&": "|&", "&|": "|&", "2|": "2|"}


def job_of(value: Value) -> Job:
    if not isinstance(value, Job):
        raise expected("a job", value)
    return value


def job_meant(shell: Shell, value: Value) -> Job:
    """#t is the shell, #f the current job, and an integer a job id."""
    if isinstance(value, Job):
        return value
    if type(value) is bool:
        return shell.root.job if value else shell.scope.held_job(shell)
    if type(value) is not int:
        raise expected("a job", value)
    if value not in shell.jobs.by_id:
        raise ArgumentError(f"there is no job {value}")
    return shell.jobs.by_id[value]


def operator_of(value: Value) -> str:
    return value.name if type(value) is Symbol else text_of(value)


def make_redirection(span: Span | None, number: Value, operator: Value, target: Value) -> Redirection:
    name = operator_of(operator)
    if name not in OPERATORS:
        raise expected(f"one of {' '.join(OPERATORS)}", operator)
    if number is not False and type(number) is not int:
        number = to_word(number)
        if not hasattr(number, "evaluate"):
            raise expected("a descriptor number", number)
    return Redirection(
        number, name, target if type(target) is int and name in COPIES else to_word(target), span
    )


def redirect(span: Span | None, job: Value, *parts: Value) -> Job:
    rest, added = list(parts), []
    while rest:
        if type(rest[0]) is Redirection:
            added.append(rest.pop(0))
            continue
        number = rest.pop(0) if type(rest[0]) is int or callable(rest[0]) else False
        if len(rest) < 2:
            raise expected("an operator and a target", rest[0] if rest else number)
        added.append(make_redirection(span, number, rest.pop(0), rest.pop(0)))
    target = job_of(job)
    target.redirections = [*target.redirections, *added]
    return target


def make_prefixed(span: Span | None, job: Value = False, *assignments: Value) -> Job:
    for assignment in assignments:
        if type(assignment) is not Assignment:
            raise expected("an assignment", assignment)
    target = And(span, job) if isinstance(job, Command) else job_of(job)
    target.prefix = [*assignments, *target.prefix]
    return target


def make_and(span: Span | None, *jobs: Value) -> Job:
    return And(span, *[job_of(job) for job in jobs])


def make_or(span: Span | None, *jobs: Value) -> Job:
    return Or(span, *[job_of(job) for job in jobs])


def make_not(span: Span | None, *jobs: Value) -> Job:
    return Not(span, only(jobs))


def make_background(span: Span | None, *jobs: Value) -> Job:
    return Background(span, only(jobs))


def make_group(span: Span | None, *jobs: Value) -> Job:
    job = only(jobs)
    if isinstance(job, And | Or | Not):
        job.is_scope = True
        return job
    return List(span, job)


def only(jobs: tuple[Value, ...]) -> Job:
    if len(jobs) != 1:
        raise expected("one job", list(jobs))
    return job_of(jobs[0])


def in_sequence(parts: tuple[Value, ...]) -> list[Job]:
    jobs: list[Job] = []
    for part in parts:
        if jobs and part in ("&", symbol("&")):
            jobs[-1] = Background(jobs[-1].span, jobs[-1])
        elif part not in (";", symbol(";")):
            jobs.append(job_of(part))
    return jobs


def make_list(span: Span | None, *parts: Value) -> Job:
    return List(span, *in_sequence(parts))


def make_subshell(span: Span | None, *parts: Value) -> Job:
    return Subshell(span, *in_sequence(parts))


def make_pipeline(span: Span | None, *parts: Value) -> Job:
    items: list[Job | str] = []
    for index, part in enumerate(parts):
        between_stages = 0 < index < len(parts) - 1 and isinstance(items[-1], Job)
        pipe = PIPES.get(operator_of(part)) if between_stages and type(part) in (str, Symbol) else None
        items.append(pipe or job_of(part))
    return Pipeline(span, *items) if items else And(span)


# By the names that Lisp has for them, which errors give too.
COMPOUNDS: dict[str, Procedure] = {
    "sh-and": make_and,
    "sh-or": make_or,
    "sh-not": make_not,
    "sh-list": make_list,
    "sh-subshell": make_subshell,
    "sh-pipe": make_pipeline,
    "sh-background": make_background,
    "sh-prefix": make_prefixed,
    "sh-group": make_group,
}
for _name, _constructor in COMPOUNDS.items():
    label(_constructor, _name, hidden=1)
