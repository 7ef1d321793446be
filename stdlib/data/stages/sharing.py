"""Runs neighbouring stages in one process, where each takes its rows straight from the one before.

They behave as they would with pipes between them. A stage that fails is reported under its own name, and
the next sees the end of its input.
"""

from __future__ import annotations

from stdlib.data.pauses import OnPause
from stdlib.data.values import DataError
from stdlib.shell.system import signal
from stdlib.shell.system.status import SUCCESS, CommandError, signalled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.data.batches import Batch, Rows
    from stdlib.data.stages.calls import Call
    from stdlib.shell.jobs.command import ExpandedCommand
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.system.status import Status

PIPE_ROOM = 2000  # About so many rows fit in a pipe that nobody reads.
LEAST_BATCH = 100  # A batch counts as at least so many, or a filter that passes none would never fill it.


class Unwanted(BaseException):
    """Stops the stages whose rows nobody reads, as SIGPIPE would."""


class Member:
    """A stage of the process. `report` is told its status as soon as it has one."""

    def __init__(
        self, job: Job, command: ExpandedCommand, call: Call, report: Callable[[Status], None]
    ) -> None:
        self.job = job
        self.command = command
        self.call = call
        self.report = report
        self.streams = call.shell.scope.streams  # Its redirections are its own.
        self.rows: Rows | None = None
        self.has_ended = False
        self.room: int | None = None  # There is a limit once the last stage has ended.

    def __iter__(self) -> Member:
        return self

    def __next__(self) -> Batch:
        """Its rows, for the next stage."""
        if self.has_ended:
            raise StopIteration
        if self.room is not None and self.room <= 0:
            raise Unwanted
        scope = self.call.shell.scope
        streams, scope.streams = scope.streams, self.streams
        try:
            if self.rows is None:
                self.open()
                self.rows = self.call.start()
            batch = next(self.rows, None)
        except (CommandError, OSError) as error:
            self.end(self.failure(error))
            raise StopIteration from None
        finally:
            self.streams, scope.streams = scope.streams, streams
        if batch is None:
            self.end(SUCCESS)
            raise StopIteration
        if self.room is not None:
            self.room -= max(len(batch), LEAST_BATCH)
        return batch

    def write(self) -> Status:
        """Run as the last stage."""
        try:
            self.open()
            self.call.write()
        except (CommandError, OSError) as error:
            return self.failure(error)
        return self.call.status

    def open(self) -> None:
        with self.call.shell.signals.shield():
            self.command.open(self.call.shell)

    def end(self, status: Status) -> None:
        self.has_ended = True
        self.report(status)

    def failure(self, error: CommandError | OSError) -> Status:
        named = error.at(self.call.stage.name) if isinstance(error, DataError) else error
        return self.call.shell.complain(named, self.job)


def run_together(members: list[Member]) -> Status:
    """The status is that of the last."""
    *earlier, last = members
    for member, following in zip(earlier, members[1:], strict=True):
        following.call.upstream = member
    last.call.earlier = [member.call for member in earlier]
    status = last.write()
    drain(earlier)
    return status


def drain(members: list[Member]) -> None:
    """Before a pipe, a stage goes on until that is full. So `parse short.csv | first` still tells of a bad row."""

    def give_up() -> None:
        raise Unwanted

    for member in members:
        member.room = PIPE_ROOM
    try:
        with OnPause(give_up, patience=0):
            for member in reversed(members):
                for _ in member:
                    pass
    except Unwanted:
        for member in members:
            if not member.has_ended:
                member.end(signalled("killed", signal.SIGPIPE))
