"""What `fg`, `bg`, `wait` and `kill` do, as builtins and as Lisp procedures."""

from __future__ import annotations

from stdlib.shell.jobs.foreground import wait_in_foreground
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

STOPS = (signal.SIGSTOP, signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU)


def is_detached(shell: Shell, job: Job) -> bool:
    """Whether it is in the background or stopped, and is this process's to control."""
    shell.waiter.reap()
    if job.current_status().finished or job.activity is None:
        return False
    if isinstance(job.activity, Group):
        return any(process.pid in shell.waiter.children for process in job.activity.processes)
    return job.status.kind == "stopped"


def bring_to_foreground(shell: Shell, job: Job) -> Status:
    """Let `job` go on, and wait until it finishes or stops again."""
    if is_detached(shell, job) and (activity := job.activity):
        if isinstance(activity, Group):
            wait_in_foreground(shell, activity, resume=True)
        else:
            activity.proceed()
        if job.id and not job.current_status().finished:
            shell.jobs.announced[shell.jobs.add(job)] = "running"
    return collected(shell, job)


def send_to_background(shell: Shell, job: Job) -> None:
    send(shell, job, signal.SIGCONT)


def wait(shell: Shell, job: Job, until_trap: bool = False) -> Status:
    """Wait until `job` finishes or stops, and leave the terminal alone."""
    traps_run = shell.signals.traps_run
    if is_detached(shell, job):
        shell.waiter.wait_exposed(
            lambda: (
                job.current_status().kind != "running"
                or (until_trap and shell.signals.traps_run != traps_run)
            )
        )
    return collected(shell, job)


def collected(shell: Shell, job: Job) -> Status:
    status = job.current_status()
    if status.finished:
        shell.jobs.remove(job)
    return status


def send(shell: Shell, job: Job, number: int) -> None:
    shell.waiter.reap()
    activity, was_stopped = job.activity, job.current_status().kind == "stopped"
    if activity is None or job.status.finished or not (was_stopped or isinstance(activity, Group)):
        return
    activity.send(number)
    if was_stopped and isinstance(activity, Group) and number not in (0, *STOPS):
        activity.send(signal.SIGCONT)  # A stopped process cannot die of most signals.
    if job.id and job.current_status().kind == "running":
        shell.jobs.announced[job.id] = "running"


def disown(shell: Shell, job: Job) -> None:
    if job.current_status().kind == "stopped":
        send_to_background(shell, job)
    shell.jobs.remove(job)


def hang_up(shell: Shell, everything: bool) -> None:
    """As an interactive shell ends, so do its stopped jobs. If its terminal has gone, all its jobs do."""
    shell.waiter.reap()
    for job in shell.jobs.all():
        if everything or job.current_status().kind == "stopped":
            send(shell, job, signal.SIGHUP)
