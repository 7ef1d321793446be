"""What `locks.sld` leaves to Python: the system call behind flock(1)."""

from __future__ import annotations

import fcntl
import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.values.data import Opaque, to_float
from lisp.values.errors import ArgumentError
from stdlib.descriptors import hold_high
from stdlib.ports import flush_output
from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

exports = Exports()
LONGEST_TIMER = 1e8  # Seconds. Some systems refuse more.
ALARM_INTERVAL = 0.25


class FileLock(Opaque):
    def __init__(self, path: str, is_shared: bool) -> None:
        self.path = path
        self.mode = fcntl.LOCK_SH if is_shared else fcntl.LOCK_EX
        self.descriptor = -1
        self.holder = 0  # The process that took it.

    def excludes(self, other: FileLock) -> bool:
        is_exclusive = fcntl.LOCK_EX in (self.mode, other.mode)
        return is_exclusive and os.path.sameopenfile(self.descriptor, other.descriptor)


held: list[FileLock] = []


class Expired(Exception):
    """Ends a wait for a lock, which Python would otherwise take up again after a signal."""


@exports.procedure("%make-file-lock")
def make_file_lock(path: Value, is_shared: Value) -> FileLock:
    return FileLock(text_of(path), is_shared is not False)


@exports.procedure("%file-lock-take!", needs="shell")
def take(shell: Shell, lock: FileLock, seconds: Value) -> bool:
    """Whether LOCK is held, after a wait of at most SECONDS, or with #f as long as it takes."""
    if lock in held:
        return True
    with shell.signals.shield():
        lock.descriptor = hold_high(open_lock_file(lock.path))
        try:
            if try_at_once(lock) or wait_for(shell, lock, seconds):
                lock.holder = os.getpid()
                held.append(lock)
        finally:
            if lock not in held:
                os.close(lock.descriptor)
    return lock in held


def open_lock_file(path: str) -> int:
    flags = os.O_RDONLY | os.O_NOCTTY
    return os.open(path, flags if os.path.exists(path) else flags | os.O_CREAT, 0o666)


def try_at_once(lock: FileLock) -> bool:
    try:
        fcntl.flock(lock.descriptor, lock.mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True


def wait_for(shell: Shell, lock: FileLock, seconds: Value) -> bool:
    flush_output()
    if seconds is not False:
        return seconds > 0 and wait_with_alarm(shell, lock, min(to_float(seconds), LONGEST_TIMER))
    if any(other.holder == os.getpid() and other.excludes(lock) for other in held):
        raise ArgumentError(f"{lock.path}: this shell has the lock already, and would wait for itself")
    shell.signals.interruptible(block_on, lock)
    return True


def block_on(lock: FileLock) -> None:
    fcntl.flock(lock.descriptor, lock.mode)


def expire(number: int, frame: FrameType | None) -> None:
    """If a trap or the prompt is running instead of the wait, a later alarm ends it."""
    if frame and frame.f_code is block_on.__code__:
        raise Expired


def wait_with_alarm(shell: Shell, lock: FileLock, seconds: float) -> bool:
    """flock has no timeout of its own, so an alarm cuts it short, as in flock(1)."""
    signal.signal(signal.SIGALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds, ALARM_INTERVAL)
        shell.signals.interruptible(block_on, lock)
    except Expired:
        return try_at_once(lock)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        shell.signals.configure(signal.SIGALRM)
    return True


@exports.procedure("%file-lock-release!", needs="shell")
def release(shell: Shell, lock: FileLock) -> None:
    """To close is not enough: a forked child that is still running has the descriptor too."""
    with shell.signals.shield():
        held.remove(lock)
        fcntl.flock(lock.descriptor, fcntl.LOCK_UN)
        os.close(lock.descriptor)
