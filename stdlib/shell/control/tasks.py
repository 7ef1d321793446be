"""Stopping and resuming work that runs inside the shell, such as a group or a Lisp loop.

A task has a stack of its own (a greenlet, so no thread). Ctrl-Z sets the stack aside, and `fg`
takes it up again in the same process, so that its effects still reach the shell. Only `bg` forks.
"""

from __future__ import annotations

import os

from greenlet import getcurrent, greenlet

from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import Abandon
from lisp.values.errors import LispError
from stdlib.shell.control.jobcontrol import STOPS
from stdlib.shell.jobs.forks import become_child
from stdlib.shell.jobs.shutdown import conclude, leave
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.state.variables import Variable
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import RUNNING, signalled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from lisp.runtime.extents import Extent
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.directories import Directory
    from stdlib.shell.system.status import Status

HARMLESS = (0, *STOPS, signal.SIGWINCH, signal.SIGCHLD)


class Task:
    def __init__(self, shell: Shell, job: Job, body: Callable[[], Status]) -> None:
        self.shell = shell
        self.job = job  # What stands for it in the job table.
        self.body = body
        self.is_one_command = False  # If so, that command becomes its job.
        self.status = RUNNING
        self.group: Group | None = None  # The processes that it was waiting for when it stopped.
        self.companions: list[Group] = []  # They are in the background, but stop and go on with it.
        self.creator: Extent | None = None
        self.stopped_in: Directory | None = None  # Where the shell itself was.
        self.stack = greenlet(self.begin)

    def claim(self, job: Job) -> None:
        """`job` is about to run as a top-level command."""
        if self.is_one_command:
            self.job, self.is_one_command = job, False

    def begin(self) -> Status:
        dynamic.handlers = dynamic.wind = None  # It may outlive those of its creator.
        self.creator = dynamic.extent
        return self.body()

    def proceed(self, exception: BaseException | None = None) -> Status:
        """Run until the task finishes or stops. With `exception`, raise that where it had stopped."""
        shell, outside = self.shell, Checkpoint(self.shell)
        shell.task, self.status, self.stack.parent = self, RUNNING, getcurrent()
        users, borrowed = self.return_to_directory(), shell.root.directory
        try:
            status: Status = self.stack.throw(exception) if exception else self.stack.switch()
            self.status = status
        except LispError as error:
            error.unhandled = False  # The handlers out here have not seen it.
            raise
        finally:
            outside.restore()
            if users and shell.root.directory is borrowed:  # Only a `cd` of its own moves the user.
                place_root(shell, users)
            shell.working_directory.move(shell.scope.directory)
            if self.stack.dead and self.job.activity is self:
                self.job.activity = None
                shell.jobs.remove(self.job)
        if self.job.activity is self or self.status.finished:
            self.job.status = self.status
        return self.status

    def return_to_directory(self) -> Directory | None:
        """Work with no scope of its own must not follow a `cd` that came while it was stopped. Gives that one."""
        users = self.shell.root.directory
        if self.stopped_in is None or self.stopped_in.path == users.path:
            return None
        place_root(self.shell, self.stopped_in)
        return users

    def suspend(self, status: Status, group: Group | None) -> None:
        """Called by the task itself. It returns when the task is resumed."""
        shell = self.shell
        self.leave_creator()
        inside, directories = Checkpoint(shell), keep_directories(shell)
        self.group, self.job.activity, self.stopped_in = group, self, shell.root.directory
        shell.jobs.add(self.job)
        for companion in self.companions:
            companion.send(signal.SIGTSTP)
        assert self.stack.parent
        try:
            self.stack.parent.switch(status)
        finally:
            task = shell.task  # A child that goes on with it after `bg` has none.
            inside.restore()
            shell.task = task
            come_back(shell, directories)  # Even if it is killed, for its clean-ups.
        for companion in self.companions:
            companion.send(signal.SIGCONT)
        if group:
            if shell.session.terminal:
                shell.session.terminal.give(group)
            group.send(signal.SIGCONT)

    def accompany(self, group: Group) -> None:
        self.companions = [*[companion for companion in self.companions if companion.live()], group]

    def leave_creator(self) -> None:
        """The creator goes on without the task, so no continuation may escape to it any more."""
        if dynamic.extent is self.creator:
            dynamic.extent = None
        extent = dynamic.extent
        while extent:
            extent.parent = None if extent.parent is self.creator else extent.parent
            extent = extent.parent

    def send(self, number: int) -> None:
        """A signal that would end a process ends the whole task, with its clean-ups."""
        if number == signal.SIGCONT:
            self.move_to_background()
            return
        if self.group:
            self.group.send(number)
        if number not in HARMLESS:
            if self.group:
                self.group.send(signal.SIGCONT)
            job, job_id = self.job, self.job.id
            try:
                self.proceed(Terminated(number))
            except Terminated:
                job.status, job.id = signalled("killed", number), job_id
                self.shell.jobs.add(job)

    def move_to_background(self) -> None:
        """Go on in a child. The stopped processes stay our children, so we pass on the news of their ends."""
        shell, stopped = self.shell, self.group
        news, relay = shell.streams.pipe()
        group = Group(is_separate=shell.session.terminal is not None, background=True)
        if stopped:
            group.processes, group.leader, group.modes = stopped.live(), stopped.leader, stopped.modes

        def child() -> NoReturn:
            become_child(shell)
            relay.close()
            shell.waiter.become_child(news)
            for capture in [capture for capture in shell.streams.captures if capture.owner is not self]:
                capture.leave_to_parent()
            leave(shell, conclude(shell, self.proceed_in_child, is_last=True))

        waited_for = list(shell.waiter.children.values())
        try:
            shell.spawner.fork(group, child)
            for process in waited_for:
                process.relays.append(relay)
        finally:
            news.close()
            if not any(relay in process.relays for process in waited_for):
                relay.close()
        self.job.activity = group
        try:
            self.proceed(Abandon())
        except Abandon:
            self.job.activity, self.job.status = group, RUNNING
        for capture in [capture for capture in shell.streams.captures if capture.owner is self]:
            capture.close()
            capture.stop_reading()
        group.send(signal.SIGCONT)

    def proceed_in_child(self) -> Status:
        self.stack.parent = getcurrent()
        self.return_to_directory()
        status: Status = self.stack.switch()
        return status


def directories_in_use(shell: Shell) -> set[Directory]:
    return {scope.directory for scope in shell.scope.up_to(shell.root)}


def keep_directories(shell: Shell) -> set[Directory]:
    """Hold them open while the task is stopped, in case they are renamed or deleted."""
    try:
        shell.working_directory.hold()
    except OSError:  # Then its path must do.
        pass
    directories = directories_in_use(shell)
    for directory in directories:
        directory.waiting += 1
    return directories


def come_back(shell: Shell, kept: set[Directory]) -> None:
    for directory in kept:
        directory.waiting -= 1
    shell.working_directory.move(shell.scope.directory, coming_back=True)
    for directory in (kept - directories_in_use(shell)) | {shell.scope.directory}:
        directory.release()


def place_root(shell: Shell, directory: Directory) -> None:
    shell.root.directory = directory
    shell.root.put("PWD", Variable(directory.path, exported=True))


def suspend_current(shell: Shell) -> None:
    """The answer to Ctrl-Z while the shell itself is busy."""
    # Process substitutions are in our group, and nothing else would let them go on.
    if shell.session.terminal:
        os.killpg(0, signal.SIGCONT)
    if shell.task:
        shell.streams.settle()
        shell.task.suspend(signalled("stopped", signal.SIGTSTP), None)
