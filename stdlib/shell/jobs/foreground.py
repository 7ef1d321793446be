"""Waits for processes in the foreground: through stops, Ctrl-C and signals to the shell."""

from __future__ import annotations

import os
import time

from lisp.values.data import split_list
from stdlib.shell.jobs import programs
from stdlib.shell.state.commands import loops
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group
from stdlib.shell.system.status import RUNNING, SUCCESS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.spawning import Program
    from stdlib.shell.system.status import Status

TERMINAL_STOPS = (signal.SIGTTIN, signal.SIGTTOU)
SURVIVAL = 0.05  # A program that outlives Ctrl-C by so many seconds has dealt with it.


def new_group(shell: Shell) -> Group:
    return Group(is_separate=shell.session.terminal is not None)


def run_program(shell: Shell, program: Program) -> Status:
    group = new_group(shell)
    programs.spawn(shell, program, group)
    return wait_for_job(shell, group)


def wait_for_job(shell: Shell, group: Group) -> Status:
    """Wait for the processes of the current job. If they stop, so does whatever is waiting for the job."""
    job = shell.scope.job
    job.activity = group
    if not shell.task and not shell.session.terminal:
        shell.waiter.wait_simply(group)
        if group.status is SUCCESS:
            return SUCCESS
    while not (status := wait_in_foreground(shell, group)).finished:
        task = shell.task
        if task and task.job is job:  # Nothing is left to do after it, so nothing needs suspending.
            shell.jobs.add(job)
            break
        if task:
            task.suspend(status, group)
        else:
            shell.waiter.wait_exposed(lambda: group.status.kind != "stopped")
    if status.signal == signal.SIGINT and not shell.session.terminal and (running := split_list(loops())[0]):
        shell.call(running[-1].car, status)
    return status


def wait_in_foreground(shell: Shell, group: Group, resume: bool = False) -> Status:
    """Wait until `group` finishes or stops."""
    signals, terminal = shell.signals, shell.session.terminal if group.live() else None
    watch = Watch(shell, group)
    if terminal:
        terminal.give(group)
    try:
        if resume:
            group.send(signal.SIGCONT)  # Only now that it has the terminal.
        shell.waiter.wait_until(watch.is_over)
    finally:
        if terminal:
            terminal.take_back(group)
    status, number = group.status, signals.fatal_pending()
    if status.kind == "stopped" and signal.SIGTSTP in signals.pending:  # One Ctrl-Z reached us both.
        signals.pending.remove(signal.SIGTSTP)
    if status is RUNNING and number:
        group.send(number)  # Our clean-up must not race with it.
        signals.deliver()
    interrupted = any(process.status.exit_code == 128 + signal.SIGINT for process in group.processes)
    if terminal and any(process.status.signal == signal.SIGINT for process in group.processes):
        signals.receive(signal.SIGINT)  # Only the job heard it, but it is meant for the rest too.
    elif watch.interrupted_at and not interrupted and time.monotonic() > watch.interrupted_at + SURVIVAL:
        signals.pending.remove(signal.SIGINT)
    return status


class Watch:
    def __init__(self, shell: Shell, group: Group) -> None:
        self.shell = shell
        self.group = group
        self.may_be_early = shell.session.terminal is not None
        self.interrupted_at = 0.0

    def is_over(self) -> bool:
        group, signals = self.group, self.shell.signals
        if self.may_be_early and any(process.status.signal in TERMINAL_STOPS for process in group.processes):
            self.may_be_early = False  # It used the terminal before we had handed it over.
            group.send(signal.SIGCONT)
        if group.status is not RUNNING:
            return True
        if not signals.pending:
            return False
        # Ctrl-Z came before the handing over.
        if signal.SIGTSTP in signals.pending and self.shell.session.terminal:
            signals.pending.remove(signal.SIGTSTP)
            group.send(signal.SIGTSTP)
        number = signals.fatal_pending()
        if (
            number == signal.SIGINT
            and not self.shell.session.terminal
            and (self.interrupted_at or has_terminal())
        ):
            # The program heard this Ctrl-C as well. An editor or a pager goes on, and then so must the script.
            self.interrupted_at = self.interrupted_at or time.monotonic()
            return any(other in signals.pending for other in (signal.SIGTERM, signal.SIGHUP))
        return number is not None


def has_terminal() -> bool:
    """Whether this process is in the foreground of a terminal."""
    try:
        descriptor = os.open("/dev/tty", os.O_RDONLY)
    except OSError:
        return False
    try:
        return os.tcgetpgrp(descriptor) == os.getpgrp()
    finally:
        os.close(descriptor)
