"""Runs a job on behalf of Lisp code."""

from __future__ import annotations

import sys

from lisp.values.errors import LispError
from stdlib.parameters import current_error, current_output
from stdlib.shell.braces.demand import BUILD, TEST, demand_at
from stdlib.shell.system.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.runtime.continuations import WaitingCall
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.braces.demand import Demand
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

    Answer = Value  # A job or a status, or whether it succeeded if that is all that the caller wants to know.

WHY_LOST = {
    "mapped": "map only builds the jobs, and its list is thrown away: to run them, use for-each",
    "named": "a procedure names it and then gives it back, so it is only built. Where it is named, put\n"
    "(sh-run/here ...) around the call",
}


def run_for_lisp(
    shell: Shell, job: Job, encloses: bool, is_tested: bool, lexicals: Sequence[Value] = ()
) -> Status:
    """`lexicals` are for a job that is shared."""
    signals, outer = shell.signals, shell.lexicals
    shielded, signals.shielded = signals.shielded, True
    try:
        shell.lexicals = lexicals
        if (current_output.is_touched or current_error.is_touched) and has_own_ports():
            return run_with_ports(shell, job, encloses, is_tested)
        return shell.run_tested(job, encloses) if is_tested else shell.run(job, encloses)
    finally:
        shell.lexicals, signals.shielded = outer, shielded
        if signals.pending and not shielded:
            signals.deliver()


def has_own_ports() -> bool:
    return bool(current_output.chosen() or current_error.chosen())


def run_with_ports(shell: Shell, job: Job, encloses: bool, is_tested: bool) -> Status:
    from stdlib.shell.braces.ports import following_ports

    return following_ports(shell, lambda: (shell.run_tested if is_tested else shell.run)(job, encloses))


def settle(
    shell: Shell, job: Job, lexicals: Sequence[Value], demand: Demand, calls: list[WaitingCall]
) -> Value:
    """Do what is wanted of a job that has just been built. `calls` lead to whoever wants it, if that is far off."""
    action = demand.action
    if action == TEST and len(calls) > 1:
        from stdlib.shell.braces.lookups import look_up_among

        if name := look_up_among(calls):
            action = BUILD
            if not demand.is_rescued:
                warn_of_look_up(shell, name, calls, job.span)
    if action == TEST:
        return run_for_lisp(shell, job, False, True, lexicals).ok
    if action != BUILD:
        status = run_for_lisp(shell, job, demand.is_scope and job.is_compound, False, lexicals)
        return quietly(status) if demand.is_quiet else status
    if demand.lost_as:
        warn_once(shell, "this job is never run", job.span or users_span(calls), WHY_LOST[demand.lost_as])
    job = job.copy(lexicals) if job.is_shared else job
    job.is_on_the_spot = demand.is_redirected
    return job


def offer(shell: Shell, job: Job) -> Value:
    """What a procedure that has built `job` returns."""
    return settle(shell, job, (), *demand_at(sys._getframe(1)))


def is_only_tested() -> bool:
    """Whether the caller of the running primitive will only test its value."""
    return demand_at(sys._getframe(1))[0].action == TEST


def answer(value: Value, is_control_form: bool = False) -> Value:
    """What the running primitive returns for `value`: a status that is only tested says whether it is a success."""
    if type(value) is not Status:
        return value
    demand = demand_at(sys._getframe(1))[0]
    if demand.action == TEST:
        return value.ok
    return quietly(value) if is_control_form and demand.is_quiet else value


def quietly(status: Status) -> Status:
    quiet = Status(status.kind, status.value, status.exit_code, status.cause)
    quiet.judged, quiet.is_quiet = status.judged, True
    return quiet


def warn_of_look_up(shell: Shell, name: str, calls: list[WaitingCall], braces: Span | None) -> None:
    hint = (
        f"{name} may give #f, so a test takes it for a look-up. Write (sh-job? ...) to ask whether it gives a job,\n"
        "or (sh-run/ok? {...}) inside it to run the job. A procedure whose name ends in ? needs neither"
    )
    message = f"the job from {name} counts as true here, and is never run"
    warn_once(shell, message, users_span(calls[1:]) or braces, hint)


def users_span(calls: list[WaitingCall]) -> Span | None:
    return next((site[0] for site, _ in calls if site[0] and not site[0][0].builtin), None)


def warn_once(shell: Shell, message: str, span: Span | None, hint: str) -> None:
    if (message, span) not in shell.session.warnings:
        shell.session.warnings.add((message, span))
        with shell.signals.shield():
            shell.report(LispError(f"warning: {message}", span=span, hint=hint))
