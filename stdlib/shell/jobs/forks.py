"""Forked copies of the shell, and how their statuses come back."""

from __future__ import annotations

import marshal
import os

from lisp.runtime.dynamic import dynamic
from lisp.values.data import NIL, cons, make_list, split_list
from lisp.values.errors import Exit, LispError
from lisp.values.source import Source
from stdlib.shell.jobs.shutdown import conclude, leave
from stdlib.shell.state.commands import loops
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


def failure_is_expected(shell: Shell) -> bool:
    """Whether the caller will test this job, or itself say that it failed."""
    return shell.tested or "errexit" in shell.scope.options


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
    status_file = shell.streams.scratch() if job.returns_value or (quiet and not shell.tested) else None

    def child() -> NoReturn:
        become_child(shell, is_subshell=True, is_detached=group.background)
        shell.waiter.become_child(None)
        shell.streams.keep_for_child(
            shell.scope.streams | ({-1: status_file} if status_file else {}), group.background
        )
        status = conclude(shell, guarded(shell, job, body), quiet, is_last=True)
        if status_file:
            os.write(status_file.descriptor, marshal.dumps(write_status(status)))
        leave(shell, status)

    try:
        process = shell.spawner.fork(group, child)
    except OSError as error:
        if status_file:
            status_file.close()
        raise CommandError(f"cannot start a process: {error.strerror}") from None
    if status_file:
        process.conclude = lambda status: read_status(shell, status_file, status)


def become_child(shell: Shell, is_subshell: bool = False, is_detached: bool = False) -> None:
    """Forget what belongs to the parent. Leaving one of its loops ends the child."""

    def end_child(*ignored: Value) -> None:
        raise Exit(0)

    shell.become_child(is_subshell, is_detached)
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


def read_status(shell: Shell, status_file: Stream, status: Status) -> Status:
    """`status` with what the child had to add."""
    data = (
        os.pread(status_file.descriptor, os.fstat(status_file.descriptor).st_size, 0)
        if status_file.descriptor >= 0
        else b""
    )
    status_file.close()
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
