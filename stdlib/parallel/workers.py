"""Jobs that run side by side with their output held back, for parallel.sld."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.values.data import Opaque, encode
from stdlib.ports import flush_output
from stdlib.shell.jobs.foreground import TERMINAL_STOPS
from stdlib.shell.jobs.launching import launch
from stdlib.shell.procedures.arguments import runnable
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group
from stdlib.shell.system.streams import CapturedOutput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

exports = Exports()
GRACE = 2.0  # The seconds that a job has to clean up, between SIGTERM and SIGKILL.


class Worker(Opaque):
    """Its stdout and stderr are gathered as one if they lead to the same place, which keeps their order."""

    def __init__(self, shell: Shell, job: Job) -> None:
        self.job = job
        self.group = Group(is_separate=shell.session.terminal is not None, background=True)
        self.outputs = {1: CapturedOutput(shell.streams, shell.task)}
        if not lead_to_one_place(shell):
            self.outputs[2] = CapturedOutput(shell.streams, shell.task)

    @property
    def has_ended(self) -> bool:
        return not self.group.live() and all(capture.reading < 0 for capture in self.outputs.values())

    def let_go(self) -> None:
        for capture in self.outputs.values():
            capture.close()
            capture.stop_reading()


def lead_to_one_place(shell: Shell) -> bool:
    output, errors = shell.scope.streams.get(1), shell.scope.streams.get(2)
    if output and errors and min(output.descriptor, errors.descriptor) >= 0:
        return os.path.sameopenfile(output.descriptor, errors.descriptor)
    return output is errors


@exports.procedure("%make-worker", needs="shell")
def make_worker(shell: Shell, job: Value) -> Worker:
    """A worker for JOB, which has not started."""
    with shell.signals.shield():
        return Worker(shell, runnable(shell, job))


@exports.procedure("%worker-start!", needs="shell")
def start(shell: Shell, worker: Worker) -> None:
    """Start the job of WORKER, with nothing on its stdin."""
    with shell.signals.shield():
        null, outputs = shell.streams.file(os.devnull, os.O_RDONLY), worker.outputs
        try:
            launch(shell, worker.job, worker.group, {0: null, 1: outputs[1], 2: outputs.get(2, outputs[1])})
            worker.job.activity = worker.group
            if shell.task:
                shell.task.accompany(worker.group)
        finally:
            for stream in (null, *outputs.values()):
                stream.close()


@exports.procedure("%worker-status")
def status(worker: Worker) -> Status | bool:
    """The status of WORKER once its job and its output have ended, and until then #f."""
    return worker.has_ended and worker.group.status


@exports.procedure("%worker-print!", needs="shell")
def print_output(shell: Shell, worker: Worker) -> None:
    """Write what WORKER has gathered to stdout and stderr."""
    flush_output()
    for number, capture in worker.outputs.items():
        chunks, capture.chunks = capture.chunks, []
        for chunk in chunks or ():
            shell.stream(number).write(chunk)


@exports.procedure("%worker-failure")
def failure(worker: Worker) -> Exception:
    """The condition for the failed job of WORKER, as set -e would raise it."""
    return worker.job.failure(worker.group.status)


@exports.procedure("%workers-wait", needs="shell")
def wait(shell: Shell, running: Value) -> None:
    """Wait until one of the RUNNING workers ends."""
    workers, signals = items_of(running), shell.signals

    def needing_terminal() -> list[Worker]:
        return [w for w in workers if any(p.status.signal in TERMINAL_STOPS for p in w.group.live())]

    def has_news() -> bool:
        return any(worker.has_ended for worker in workers)

    with signals.shield():
        while not has_news():
            shell.waiter.wait_until(lambda: signals.pending or has_news() or needing_terminal())
            for worker in needing_terminal():
                reason = f"sh-parallel: {worker.job.title()}: a parallel job cannot use the terminal\n"
                worker.outputs.get(2, worker.outputs[1]).write(encode(reason))
                worker.group.send(signal.SIGTERM)
                worker.group.send(signal.SIGCONT)
            signals.deliver()


@exports.procedure("%workers-end!", needs="shell")
def end(shell: Shell, running: Value) -> None:
    """End the jobs of the RUNNING workers, and all that they have started."""
    workers = items_of(running)
    with shell.signals.shield():
        if not all(worker.has_ended for worker in workers):
            terminate(shell, workers)
        for worker in workers:
            worker.let_go()


def terminate(shell: Shell, workers: list[Worker]) -> None:
    """Without job control a job has no process group to signal, so its descendants are looked up."""
    import psutil

    groups, below = [worker.group for worker in workers], list[psutil.Process]()
    for process in [process for group in groups for process in group.live()]:
        try:
            below += psutil.Process(process.pid).children(recursive=True)
        except psutil.Error:
            pass  # It has just ended.

    def send(number: int) -> None:
        for group in groups:
            group.send(number)
        for descendant in below:
            try:
                descendant.send_signal(number)
            except psutil.Error:
                pass  # It has ended, or is not ours to signal.

    send(signal.SIGTERM)
    send(signal.SIGCONT)
    shell.waiter.wait_until(lambda: all(worker.has_ended for worker in workers), GRACE)
    send(signal.SIGKILL)
    shell.waiter.wait_until(lambda: not any(group.live() for group in groups))


@exports.procedure("%progress-line", needs="shell")
def progress_line(shell: Shell) -> Procedure:
    """A procedure that shows a string in place of the last one, if stderr is a terminal. "" takes it away."""
    shown = ""

    def show(text: Value) -> None:
        nonlocal shown
        stream = shell.scope.streams.get(2)
        if stream and stream.is_terminal() and not is_in_background(stream.descriptor):
            line = text_of(text)[: (os.get_terminal_size(stream.descriptor).columns or 80) // 2]
            # Backspaces work on any terminal, and spare a last line of output that has no newline.
            shell.tell("\b" * len(shown) + line.ljust(len(shown)) + "\b" * (len(shown) - len(line)))
            shown = line

    return show


def is_in_background(terminal: int) -> bool:
    try:
        return os.tcgetpgrp(terminal) != os.getpgrp()
    except OSError:  # It is not our controlling terminal.
        return False


@exports.procedure("%cores")
def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@exports.procedure("%stops-at-failure?", needs="shell")
def stops_at_failure(shell: Shell) -> bool:
    """Whether set -e is on."""
    return "errexit" in shell.scope.options
