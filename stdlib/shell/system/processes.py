"""Child processes, and the one place that waits for them."""

from __future__ import annotations

import os
import time

from stdlib.ports import flush_output
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Woken
from stdlib.shell.system.status import RUNNING, SUCCESS, Status, exited, signalled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.shell.system.signals import Signals
    from stdlib.shell.system.streams import Stream, Streams

ANY_CHANGE = os.WNOHANG | os.WUNTRACED | os.WCONTINUED
NEWS_SIZE = 8
STARTED = time.time()  # When the shell did.


class Process:
    """A stage that could not start is one too, with no pid."""

    def __init__(self, pid: int | None, status: Status = RUNNING) -> None:
        self.pid = pid
        self.status = status
        self.conclude: Callable[[Status], Status] | None = None  # Improves on the exit code.
        self.relays: list[Stream] = []  # To forked copies of the shell that wait for it too.

    def update(self, wait_status: int) -> None:
        if os.WIFSTOPPED(wait_status):
            self.status = signalled("stopped", os.WSTOPSIG(wait_status))
        elif os.WIFCONTINUED(wait_status):
            self.status = RUNNING
        else:
            code = os.waitstatus_to_exitcode(wait_status)
            self.status = exited(code) if code >= 0 else signalled("killed", -code)
            if self.conclude:
                self.status = self.conclude(self.status)


class Group:
    """The processes that were started together for one job. With job control, they are a process group."""

    def __init__(self, is_separate: bool, background: bool = False, ignores_interrupts: bool = False) -> None:
        self.is_separate = is_separate
        self.background = background
        self.ignores_interrupts = ignores_interrupts  # It must ignore the terminal's Ctrl-C.
        self.pipefail = False
        self.processes: list[Process] = []
        self.leader = 0
        self.modes: Value = None  # Of the terminal, when it stopped.
        self.sets_modes = False

    def live(self) -> list[Process]:
        return [process for process in self.processes if not process.status.finished]

    def process_group(self) -> int | None:
        """The one that the next process must join: 0 for a new one, and None for the shell's."""
        if not self.is_separate:
            return None
        return self.leader if self.live() else 0

    def add(self, process: Process) -> None:
        if process.pid and self.process_group() == 0:
            self.leader = process.pid
        self.processes.append(process)

    @property
    def status(self) -> Status:
        if len(self.processes) == 1:
            return self.processes[0].status
        statuses = [process.status for process in self.processes]
        if RUNNING in statuses:
            return RUNNING
        for status in statuses:
            if status.kind == "stopped":
                return status
        if self.pipefail and statuses[-1].ok:
            for status in reversed(statuses):
                if not status.ok and status.exit_code != 128 + signal.SIGPIPE:
                    return status
        return statuses[-1]

    def send(self, number: int) -> None:
        live = self.live()
        if not (self.is_separate and live and signal_group(self.leader, number)):
            for process in live:
                try:
                    assert process.pid
                    os.kill(process.pid, number)
                except ProcessLookupError:
                    pass
        if number == signal.SIGCONT:
            for process in live:
                process.status = RUNNING


def signal_group(leader: int, number: int) -> bool:
    """False if that is refused. macOS refuses a group of zombies, so only its members can tell if it matters."""
    try:
        os.killpg(leader, number)
    except ProcessLookupError:
        pass
    except PermissionError:
        return False
    return True


class Waiter:
    """It asks only after its own children, so that those of Python's `subprocess` keep their statuses."""

    def __init__(self, signals: Signals, streams: Streams) -> None:
        self.signals = signals
        self.streams = streams
        self.children: dict[int, Process] = {}
        self.siblings: dict[int, Process] = {}  # The parent's children, of which `news` tells.
        self.news: Stream | None = None

    def watch(self) -> None:
        """From now on, reap children as they end."""
        if signal.SIGCHLD not in self.signals.reactions:
            self.signals.react(signal.SIGCHLD, self.reap)
            self.reap()

    def wait_simply(self, group: Group) -> None:
        """Wait for `group` in the cheapest way, if there is nothing else to attend to. Give up at any signal."""
        signals = self.signals
        if (
            signal.SIGCHLD in signals.reactions
            or self.streams.captures
            or self.news
            or not hasattr(os, "waitid")
        ):
            return
        try:
            signals.in_wait = True
            for process in group.processes:
                if process.pid and not signals.pending:
                    # The child stays unreaped, so Woken loses nothing.
                    os.waitid(os.P_PID, process.pid, os.WEXITED | os.WNOWAIT)
            signals.in_wait = False
        except (Woken, ChildProcessError):
            signals.in_wait = False
        self.reap()

    def adopt(self, pid: int, group: Group) -> Process:
        process = self.children[pid] = Process(pid)
        group.add(process)
        if group.background:
            self.watch()
        return process

    def reap(self) -> None:
        for pid, process in list(self.children.items()):
            try:
                changed, wait_status = os.waitpid(pid, ANY_CHANGE)
            except ChildProcessError:  # Python code has waited for it.
                changed, wait_status = pid, 0
            if changed:
                process.update(wait_status)
                if process.status.finished:
                    del self.children[pid]
                    self.relay(process, pid.to_bytes(4) + wait_status.to_bytes(4))

    def relay(self, process: Process, news: bytes) -> None:
        for stream in process.relays:
            try:
                os.write(stream.descriptor, news)
            except OSError:
                pass
            if not any(stream in other.relays for other in self.children.values()):
                stream.close()

    def become_child(self, news: Stream | None) -> None:
        for process in self.children.values():
            for stream in process.relays:
                stream.close()
        self.children, self.siblings, self.news = {}, self.children if news else {}, news

    def hear_news(self, news: Stream) -> None:
        data = os.read(news.descriptor, NEWS_SIZE)
        if data:
            self.siblings.pop(int.from_bytes(data[:4])).update(int.from_bytes(data[4:]))
            return
        for process in self.siblings.values():  # The parent has gone.
            process.status = SUCCESS
        news.close()
        self.news = None

    def wait_until(self, is_done: Callable[[], object], seconds: float | None = None) -> None:
        """Sleep until `is_done`, which is asked after each signal, or for `seconds`. No signal acts meanwhile."""
        import select

        deadline = seconds and time.monotonic() + seconds
        flush_output()
        alarm, pending = self.signals.alarm_descriptor(), self.signals.pending
        self.watch()
        while True:
            if signal.SIGCHLD in pending:
                if signal.SIGCHLD not in self.signals.traps:
                    pending.remove(signal.SIGCHLD)
                self.reap()
            left = deadline and max(0, 1000 * (deadline - time.monotonic()))
            if is_done() or left == 0:
                return
            captures = {capture.reading: capture for capture in self.streams.captures}
            poll = select.poll()
            for descriptor in (alarm, *captures, *([self.news.descriptor] if self.news else [])):
                poll.register(descriptor, select.POLLIN)
            for descriptor, _ in poll.poll(left):
                if descriptor == alarm:
                    os.read(alarm, 4096)
                elif descriptor in captures:
                    captures[descriptor].drain()
                elif self.news:
                    self.hear_news(self.news)

    def wait_exposed(self, is_done: Callable[[], object]) -> None:
        """Like `wait_until`, but let signals act."""
        while not is_done():
            self.wait_until(lambda: self.signals.pending or is_done())
            self.signals.deliver()
