"""The one place that starts processes."""

from __future__ import annotations

import errno
import os

from stdlib.descriptors import copy_high
from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from lisp.values.data import Value
    from stdlib.shell.system.processes import Group, Process, Waiter
    from stdlib.shell.system.streams import Table

FALLBACK_SHELL = "/bin/sh"


class Program:
    """All that `exec` needs."""

    def __init__(self, path: str, arguments: list[str], environment: dict[str, str], table: Table) -> None:
        self.path = path
        self.arguments = arguments
        self.environment = environment
        self.table = table

    def start(self, system_call: Callable[..., int], **options: Value) -> int:
        try:
            return system_call(self.path, self.arguments, self.environment, **options)
        except OSError as error:
            if error.errno != errno.ENOEXEC or is_binary(self.path):
                raise
        return system_call(
            FALLBACK_SHELL, ["sh", "--", self.path, *self.arguments[1:]], self.environment, **options
        )


def changed_level(level: str, change: int) -> str:
    """A new $SHLVL, which says how deep shells are nested. As in bash, nonsense counts as 0."""
    is_sensible = level.isascii() and level.isdigit() and len(level) < 4
    return str(max(0, (int(level) if is_sensible else 0) + change))


def is_binary(path: str) -> bool:
    with open(path, "rb") as file:
        return b"\0" in file.readline(256)


class Spawner:
    def __init__(self, waiter: Waiter) -> None:
        self.waiter = waiter
        self.signals = waiter.signals
        self.streams = waiter.streams

    def arrange(self, table: Table, copies: list[int]) -> tuple[dict[int, int], list[int]]:
        """The `dup2`s that make `table` real, in any order, and what to close after them. Adds to `copies`."""
        moves, closes = {}, []
        for number, stream in table.items():
            if not (stream.is_inherited and stream.descriptor == number) and stream.fileno() >= 0:
                moves[number] = stream.descriptor
        for number, source in moves.items():
            if source in moves or source >= os.sysconf("SC_OPEN_MAX"):  # The limit may have been lowered.
                copies.append(copy_high(source, max(moves) + 1))
                moves[number] = copies[-1]
        for stream in self.streams.inherited:
            if stream.descriptor >= 0 and stream.descriptor not in table:
                closes.append(stream.descriptor)
        return moves, closes

    def spawn(self, program: Program, group: Group) -> None:
        self.streams.settle()
        options: dict[str, Value] = {"setsigdef": self.signals.defaults}
        if group.is_separate:
            options["setpgroup"] = group.process_group()
        copies: list[int] = []
        try:
            moves, closes = self.arrange(program.table, copies)
            if moves or closes:
                options["file_actions"] = [
                    *[(os.POSIX_SPAWN_DUP2, source, number) for number, source in moves.items()],
                    *[(os.POSIX_SPAWN_CLOSE, number) for number in closes],
                ]
            pid = program.start(os.posix_spawn, **options)
        finally:
            for copy in copies:
                os.close(copy)
        self.waiter.adopt(pid, group)

    def become(self, program: Program) -> NoReturn:
        """Replace this process. If that fails, everything is as it was."""
        self.streams.settle()
        with self.made_real(program.table):
            try:
                self.signals.prepare_exec()
                program.start(os.execve)
            finally:
                self.signals.reinstall()
        raise AssertionError("exec returned")

    def made_real(self, table: Table) -> RealDescriptors:
        return RealDescriptors(self, table)

    def fork(self, group: Group, child: Callable[[], NoReturn]) -> Process:
        """`child` must end the process. It starts shielded, with default signals."""
        self.streams.settle()
        process_group = group.process_group()
        # A signal meant for the child must wait until the child has forgotten the parent's.
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, range(1, 32))
        try:
            pid = os.fork()
            if process_group is not None:
                join_group(pid, process_group)  # Both sides do, as either may run first.
            if pid == 0:
                self.signals.become_child(group.ignores_interrupts)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        if pid == 0:
            try:
                child()
            finally:
                os._exit(os.EX_SOFTWARE)
        return self.waiter.adopt(pid, group)


def join_group(pid: int, process_group: int) -> None:
    try:
        os.setpgid(pid, process_group)
    except (PermissionError, ProcessLookupError):  # The child has joined, and has called exec or ended.
        pass


class RealDescriptors:
    """While this is entered, the process's own descriptors are those of a table."""

    def __init__(self, spawner: Spawner, table: Table) -> None:
        self.spawner = spawner
        self.table = table
        self.copies: list[int] = []
        self.displaced: dict[int, tuple[int, bool] | None] = {}

    def __enter__(self) -> None:
        try:
            moves, closes = self.spawner.arrange(self.table, self.copies)
            above = max([2, *moves, *closes]) + 1
            for number in (*moves, *closes):
                try:
                    self.displaced[number] = copy_high(number, above), os.get_inheritable(number)
                except OSError as error:
                    if error.errno != errno.EBADF:
                        raise
                    self.displaced[number] = None
            for number, source in moves.items():
                os.dup2(source, number)
            for number in closes:
                os.set_inheritable(number, False)
        except OSError:
            self.__exit__()
            raise

    def __exit__(self, *exception: object) -> None:
        for number, former in self.displaced.items():
            if former:
                os.dup2(former[0], number, inheritable=former[1])
                self.copies.append(former[0])
            else:
                os.closerange(number, number + 1)
        for copy in self.copies:
            os.close(copy)
