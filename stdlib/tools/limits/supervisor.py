"""A time limit on a job.

A script's jobs have no process group to signal, and one of their own would cut them off from the terminal.
So a forked supervisor runs the job: all that descends from it is the job's, and nothing else is.
"""

from __future__ import annotations

import ctypes
import os
import sys
import time

from lisp.expand.exports import Exports
from lisp.text.printer import written
from lisp.values.data import to_float
from stdlib.shell.jobs.foreground import has_terminal
from stdlib.shell.jobs.job import Job
from stdlib.shell.jobs.launching import launch
from stdlib.shell.jobs.subshells import run_isolated
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group
from stdlib.shell.system.status import JobFailure, exited

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from psutil import Process

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

exports = Exports()
TIMED_OUT = 124  # As timeout(1) has it.
LONGEST_WAIT = 86_400.0  # `poll` cannot wait for much over three weeks.
PR_SET_CHILD_SUBREAPER = 36


class TimeLimited(Job):
    returns_value = True

    def __init__(self, job: Job, seconds: Value, grace: Value) -> None:
        super().__init__(None)
        self.job = job
        self.seconds = seconds
        self.grace = to_float(grace)

    def is_contained(self, shell: Shell) -> bool:
        return False

    def perform(self, shell: Shell) -> Status:
        return run_isolated(shell, self, lambda: self.supervise(shell))

    def supervise(self, shell: Shell) -> Status:
        adopt_orphans()
        group, signals = Group(is_separate=False), shell.signals
        launch(shell, self.job, group, {})

        def is_over() -> bool:
            reap_all(shell)
            if signal.SIGINT in signals.pending and has_terminal():
                # The job has heard this Ctrl-C too, and may survive it.
                signals.pending.remove(signal.SIGINT)
            return not group.live() or signals.fatal_pending() is not None

        wait(shell, is_over, to_float(self.seconds))
        if not group.live():
            return group.status
        end_descendants(shell, self.grace)
        signals.deliver()
        return exited(TIMED_OUT)

    def failure(self, status: Status, title: str = "") -> JobFailure:
        if status.exit_code != TIMED_OUT or status.cause:
            return super().failure(status, title)
        return JobFailure(f"sh-timeout: the job was ended after {written(self.seconds)} s", status, None)

    def body_text(self) -> str:
        return f"(sh-timeout {written(self.seconds)} ...)"


@exports.procedure("%time-limited")
def time_limited(job: Job, seconds: Value, grace: Value) -> Job:
    return TimeLimited(job, seconds, grace)


def adopt_orphans() -> None:
    """Stay the ancestor of a process whose parent has ended. Only Linux offers that."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)


def reap_all(shell: Shell) -> bool:
    """Reap the children that have ended, adopted ones too. Whether there are none left."""
    try:
        while (ended := os.waitpid(-1, os.WNOHANG))[0]:
            if process := shell.waiter.children.pop(ended[0], None):
                process.update(ended[1])
    except ChildProcessError:
        return True
    return False


def wait(shell: Shell, is_done: Callable[[], bool], seconds: float) -> None:
    deadline = time.monotonic() + seconds
    while not is_done() and (left := deadline - time.monotonic()) > 0:
        shell.waiter.wait_until(is_done, min(left, LONGEST_WAIT))


def end_descendants(shell: Shell, grace: float) -> None:
    """Send them all SIGTERM, and SIGKILL to those that outlast the `grace`."""
    warned = stop_descendants()
    send(warned, signal.SIGTERM)
    send(warned, signal.SIGCONT)
    wait(shell, lambda: reap_all(shell), grace)
    send([*warned, *stop_descendants()], signal.SIGKILL)
    wait(shell, lambda: reap_all(shell), 1)  # One of another user, as under sudo, may never end.


def stop_descendants() -> list[Process]:
    """They are stopped as they are found, so that none can start another that would be missed."""
    import psutil

    stopped: set[Process] = set()
    running = True
    while running:
        found = [process for process in psutil.Process().children(recursive=True) if process not in stopped]
        running = send(found, signal.SIGSTOP)
        stopped.update(found)
    return list(stopped)


def send(processes: list[Process], number: int) -> bool:
    """Whether any of them got the signal."""
    import psutil

    was_sent = False
    for process in processes:
        try:
            process.send_signal(number)
            was_sent = True
        except psutil.Error:
            pass  # It has ended, or is not ours to signal.
    return was_sent
