"""Subshells: forked copies of the shell, and scopes that can stand in for one."""

from __future__ import annotations

import marshal
import os

from lisp.runtime.dynamic import dynamic
from lisp.values.data import NIL, cons, make_list, split_list
from lisp.values.errors import Exit, LispError
from lisp.values.source import Source
from stdlib.shell.jobs.foreground import new_group, wait_for_job
from stdlib.shell.jobs.shutdown import conclude, leave
from stdlib.shell.state.commands import loops
from stdlib.shell.state.session import Session
from stdlib.shell.system.status import CommandError, JobFailure, Status, failed

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from lisp.values.data import Value
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.streams import Stream


def run_isolated(shell: Shell, job: Job, body: Callable[[], Status]) -> Status:
    """Run `body` so that nothing that it does reaches the caller."""
    if job.is_contained(shell):
        return conclude(shell, guarded(shell, job, body), quiet=failure_is_expected(shell))
    group = new_group(shell)
    fork(shell, job, group, body)
    return wait_for_job(shell, group)


def failure_is_expected(shell: Shell) -> bool:
    """Whether the caller will test this job, or itself say that it failed."""
    return shell.scope.tested or "errexit" in shell.scope.options


def guarded(shell: Shell, job: Job, body: Callable[[], Status]) -> Callable[[], Status]:
    def run() -> Status:
        try:
            return body()
        except (CommandError, OSError) as error:
            return shell.complain(error, job)

    return run


def fork(shell: Shell, job: Job, group: Group, body: Callable[[], Status]) -> None:
    """Run `body` in a child, as a process of `group`."""
    quiet = failure_is_expected(shell) and not group.background
    for stream in shell.scope.streams.values():
        stream.fileno()
    # An exit code cannot carry a Lisp value, nor say which command failed.
    letter = shell.streams.scratch() if job.returns_value or (quiet and not shell.scope.tested) else None

    def child() -> NoReturn:
        become_child(shell)
        shell.root, shell.scope.encloses = shell.scope, True
        shell.waiter.become_child(None)
        shell.streams.keep_for_child(shell.scope.streams | ({-1: letter} if letter else {}), group.background)
        shell.scope.tested &= not group.background
        status = conclude(shell, guarded(shell, job, body), quiet, is_last=True)
        if letter:
            os.write(letter.descriptor, marshal.dumps(write_status(status)))
        leave(shell, status)

    try:
        process = shell.spawner.fork(group, child)
    except OSError as error:
        if letter:
            letter.close()
        raise CommandError(f"cannot start a process: {error.strerror}") from None
    if letter:
        process.conclude = lambda status: read_status(shell, letter, status)


def become_child(shell: Shell) -> None:
    """Forget what belongs to the parent. Leaving one of its loops ends the child."""

    def end_child(*ignored: Value) -> None:
        raise Exit(0)

    shell.session, shell.task = Session(shell.session.expects_stops), None
    dynamic.detach()
    if loops() is not NIL:
        dynamic.bind(loops, make_list([cons(end_child, end_child) for _ in split_list(loops())[0]]))


def write_status(status: Status) -> tuple[Value, ...]:
    from lisp.text.printer import written
    from lisp.text.report import describe

    if (cause := status.cause) and cause.span:
        source, start, end = cause.span
        line, column, text = source.locate(start)
        return "cause", cause.message, cause.reported, source.name, text, line, column - 1, end - start
    return status.kind, written(
        describe(status.value) if isinstance(status.value, LispError) else status.value
    )


def read_status(shell: Shell, letter: Stream, status: Status) -> Status:
    """`status` with what the child had to add."""
    data = (
        os.pread(letter.descriptor, os.fstat(letter.descriptor).st_size, 0) if letter.descriptor >= 0 else b""
    )
    letter.close()
    match marshal.loads(data) if data and status.kind != "killed" else None:
        case "cause", message, reported, name, text, line, start, length:
            span = Source(name, text, first_line=line), start, start + length
            return Status(
                status.kind, status.value, status.exit_code, JobFailure(message, status, span, reported)
            )
        case kind, text if (kind == "ok") == status.ok:
            try:
                (value,) = shell.lisp.read_all(Source("status", text))
            except (LispError, ValueError):  # It was not data.
                return Status(kind, None, 0) if status.ok else status
            return failed(value) if kind == "failed" else Status(kind, value, status.exit_code)
    return status
