"""The jobs that have a number: those in the background, and those that have stopped."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.system.status import Status

REMEMBERED = 1024


class JobTable:
    def __init__(self) -> None:
        self.by_id: dict[int, Job] = {}  # The current job is last.
        self.announced: dict[int, str] = {}  # The kind of status that the user last saw.
        self.ended: dict[int, Status] = {}  # By pid, so that `wait` can still tell.

    def add(self, job: Job) -> int:
        """Give `job` a number if it has none, and make it the current job."""
        if len(self.by_id) >= 2 * REMEMBERED:  # A script may never wait.
            for old in [old for old in self.all() if old.current_status().finished]:
                self.remove(old)
        number = job.id or max(self.by_id, default=0) + 1
        self.by_id.pop(number, None)
        self.by_id[number], job.id = job, number
        self.announced.setdefault(number, "running")
        return number

    def remove(self, job: Job) -> None:
        if job.id is not None and self.by_id.get(job.id) is job:
            del self.by_id[job.id], self.announced[job.id]
            if job.current_status().finished:
                self.ended.update(dict.fromkeys(job.pids(), job.status))
            for pid in list(self.ended)[:-REMEMBERED] if len(self.ended) > 2 * REMEMBERED else ():
                del self.ended[pid]
        job.id = None

    def set_aside(self, job: Job) -> None:
        """`job` is starting again. A copy keeps the number of its last run."""
        assert job.id
        self.by_id[job.id], job.id = job.duplicate(), None

    def all(self) -> list[Job]:
        return [self.by_id[number] for number in sorted(self.by_id)]

    def by_recency(self) -> list[Job]:
        """The current job first, and then the previous one. Stopped jobs come before others."""
        latest_first = [*self.by_id.values()][::-1]
        return sorted(latest_first, key=lambda job: job.current_status().kind != "stopped")

    def describe(self, job: Job, with_pid: bool = False) -> str:
        """A line about `job`. After it the user has been told, so a finished job is forgotten."""
        from lisp.text.report import visible

        assert job.id
        status, rank = job.current_status(), self.by_recency().index(job)
        pid = f"{job.pids()[0]} " if with_pid and job.pids() else " "
        line = f"[{job.id}]{'+- '[min(rank, 2)]} {pid}{status_in_words(status):<23} {visible(job.title())}\n"
        self.announced[job.id] = status.kind
        if status.finished:
            self.remove(job)
        return line

    def news(self) -> str:
        """A line for each job that has stopped or finished since the user last heard of it."""
        return "".join(
            self.describe(job)
            for number, job in sorted(self.by_id.items())
            if job.current_status().kind not in ("running", self.announced[number])
        )


def status_in_words(status: Status) -> str:
    """As `jobs` puts it."""
    import signal

    if status.kind == "killed" and status.signal:
        return signal.strsignal(status.signal) or "Killed"
    if status.kind in ("running", "stopped"):
        return status.kind.capitalize()
    return f"Exit {status.exit_code}" if status.exit_code else "Done"
