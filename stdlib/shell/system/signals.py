"""Signal dispositions, and when a signal may take effect.

Lisp code and calls that block are *exposed*: a signal acts at once, usually by raising
Terminated. The shell's own code is *shielded*, and lets signals act only between jobs. So no
signal can come between opening a descriptor, say, and noting that it must be closed.
"""

from __future__ import annotations

import os
import sys

from stdlib.descriptors import hold_high
from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import FrameType
    from typing import TypeVar

    from lisp.values.data import Value

    Result = TypeVar("Result")

EXIT = 0  # The trap that is not a signal.
CATCHABLE = set[int](signal.valid_signals()) - {signal.SIGKILL, signal.SIGSTOP}
FATAL = (signal.SIGHUP, signal.SIGINT, signal.SIGTERM)  # Caught, so that clean-ups run first.
IGNORED_BY_PYTHON = (signal.SIGPIPE, signal.SIGXFSZ)
IGNORED_AT_PROMPT = (signal.SIGQUIT, signal.SIGTERM, signal.SIGTTIN, signal.SIGTTOU)
IMPORT_SYSTEM = vars(sys.modules["_frozen_importlib"])
IMPORT_DEPTH = 300  # Lisp's stack can be too deep to search.


class Terminated(BaseException):
    def __init__(self, number: int) -> None:
        self.number = number


class Woken(Exception):
    """Cuts a system call short, which Python would otherwise try again after a signal."""


class Signals:
    def __init__(self, run_trap: Callable[[int, str], None]) -> None:
        self.run_trap = run_trap
        self.shielded = True
        self.in_wait = False  # In a system call that waits. The next signal raises Woken to end it.
        self.pending: list[int] = []
        self.loads = 0  # How many standard libraries are half loaded.
        self.traps: dict[int, str] = {}  # Shell text to run. If it is empty, the signal is ignored.
        self.traps_run = 0
        self.last_trapped = 0
        self.reactions: dict[int, Callable[[], None]] = {}  # The shell's own, such as reaping.
        self.self_ignored = set(IGNORED_BY_PYTHON)  # Children get these back.
        self.ignored_on_entry = {
            number
            for number in CATCHABLE
            if signal.getsignal(number) == signal.SIG_IGN
            and number not in (*IGNORED_BY_PYTHON, signal.SIGCHLD)
        }
        # Those that a program gets at their defaults. To name them all saves `posix_spawn` from asking.
        self.defaults = CATCHABLE - self.ignored_on_entry
        self.detour: Callable[[Callable[[], None]], None] | None = None  # Steps out of users' Python code.
        self.alarm: tuple[int, int] | None = None
        for number in (*FATAL, signal.SIGCHLD):  # If that were ignored, there would be no statuses.
            self.configure(number)

    def configure(self, number: int) -> None:
        trap = self.traps.get(number)
        handler: Value = signal.SIG_DFL
        if number in self.ignored_on_entry or (trap == "" and number != signal.SIGCHLD):
            handler = signal.SIG_IGN
        elif trap or number in self.reactions:
            handler = self.receive
        elif number in self.self_ignored:
            handler = signal.SIG_IGN
        elif number in FATAL:
            handler = self.receive
        signal.signal(number, handler)
        if number in self.ignored_on_entry or trap == "":
            self.defaults.discard(number)
        else:
            self.defaults.add(number)

    def set_trap(self, number: int, action: str | None) -> None:
        if number in self.ignored_on_entry:
            return
        if action is None:
            self.traps.pop(number, None)
        else:
            self.traps[number] = action
        # A trap on any other signal that cannot be caught is an error.
        if number not in (EXIT, signal.SIGKILL, signal.SIGSTOP):
            self.configure(number)

    def react(self, number: int, reaction: Callable[[], None]) -> None:
        self.reactions[number] = reaction
        self.configure(number)

    def become_interactive(self, suspend: Callable[[], None]) -> None:
        self.ignored_on_entry -= {signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU}  # Job control needs them.
        self.self_ignored.update(IGNORED_AT_PROMPT)
        self.reactions[signal.SIGTSTP] = suspend
        self.reinstall()

    def reinstall(self) -> None:
        """Set every handler again, in case Python code has changed one."""
        for number in {*FATAL, *self.self_ignored, *self.reactions, *self.traps} & CATCHABLE:
            self.configure(number)
        if self.alarm:
            signal.set_wakeup_fd(self.alarm[1], warn_on_full_buffer=False)

    def become_child(self, ignores_interrupts: bool) -> None:
        """Forget the parent's traps. A child in the background with no job control `ignores_interrupts`."""
        changed = {*self.self_ignored, *self.reactions, *self.traps}
        self.traps = {number: "" for number, action in self.traps.items() if not action}
        if ignores_interrupts:
            self.traps |= {signal.SIGINT: "", signal.SIGQUIT: ""}
        self.reactions, self.self_ignored = {}, set(IGNORED_BY_PYTHON)
        self.pending.clear()
        for number in {*changed, *self.traps} & CATCHABLE:
            self.configure(number)
        if self.alarm:
            signal.set_wakeup_fd(-1)
            os.close(self.alarm[0])
            os.close(self.alarm[1])
            self.alarm = None

    def prepare_exec(self) -> None:
        """A signal that came between a last check and `exec` would be lost, if it were still caught."""
        for number in {*self.self_ignored, *FATAL} & self.defaults:
            signal.signal(number, signal.SIG_DFL)
        self.deliver()

    def alarm_descriptor(self) -> int:
        """Becomes readable when a signal arrives, so that `poll` cannot miss one."""
        if self.alarm is None:
            reading, writing = open_pipe()
            os.set_blocking(reading, False)
            os.set_blocking(writing, False)
            self.alarm = reading, writing
            signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
        return self.alarm[0]

    def receive(self, number: int, frame: FrameType | None = None) -> None:
        if number not in self.pending:
            self.pending.append(number)
        if self.in_wait:
            self.in_wait = False
            raise Woken
        if not self.shielded:
            self.deliver()

    def fatal_pending(self) -> int | None:
        return next((number for number in self.pending if number in FATAL and number not in self.traps), None)

    def deliver(self) -> None:
        """Let the pending signals act. Code that they would run must not find anything half loaded."""
        if not (self.pending and self.may_run_code()):
            self.deliver_now()
        elif self.loads:
            return
        elif importing := running_import():
            after_return(importing, lambda: None if self.shielded else self.deliver_now())
        else:
            self.deliver_now()

    def while_loading(self, load: Callable[[], None]) -> None:
        self.loads += 1
        try:
            load()
        finally:
            self.loads -= 1
        if self.pending and not self.shielded:
            self.deliver()

    def deliver_now(self) -> None:
        if self.detour:
            self.detour(self.act)
        else:
            self.act()

    def may_run_code(self) -> bool:
        """Whether the pending signals lead to a trap or to the prompt, and then back to where they came."""
        return not self.fatal_pending() and any(n in self.traps or n == signal.SIGTSTP for n in self.pending)

    def act(self) -> None:
        was, self.shielded = self.shielded, True
        try:
            while self.pending:
                number = self.pending.pop(0)
                if number in self.reactions:
                    self.reactions[number]()
                if self.traps.get(number):
                    self.traps_run, self.last_trapped = self.traps_run + 1, number
                    self.run_trap(number, self.traps[number])
                elif number in FATAL and number not in self.traps:
                    raise Terminated(number)
        finally:
            self.shielded = was

    def shield(self) -> Shielding:
        return Shielding(self, True)

    def expose(self) -> Shielding:
        return Shielding(self, False)

    def interruptible(self, function: Callable[..., Result], *arguments: Value) -> Result:
        with self.expose():
            return function(*arguments)


class Shielding:
    __slots__ = ("signals", "inside", "outside")

    def __init__(self, signals: Signals, shielded: bool) -> None:
        self.signals = signals
        self.inside = shielded
        self.outside = signals.shielded

    def __enter__(self) -> None:
        signals = self.signals
        if signals.pending and not self.inside:
            signals.deliver()
        signals.shielded = self.inside

    def __exit__(self, *exception: object) -> None:
        signals = self.signals
        signals.shielded = self.outside
        if signals.pending and not self.outside:
            signals.deliver()


def running_import() -> FrameType | None:
    """The outermost frame of Python's import system. consh loads its parts on first use, so that is at any time."""
    frame: FrameType | None = sys._getframe()
    outermost, depth = None, 0
    while frame and depth < IMPORT_DEPTH:
        if frame.f_globals is IMPORT_SYSTEM:
            outermost = frame
        frame, depth = frame.f_back, depth + 1
    return outermost


def after_return(awaited: FrameType, action: Callable[[], None]) -> None:
    def watch(frame: FrameType, event: str, _: object) -> None:
        if frame is awaited and event == "return":
            sys.setprofile(None)
            action()

    sys.setprofile(watch)


def open_pipe() -> tuple[int, int]:
    reading, writing = os.pipe()
    try:
        reading = hold_high(reading)
    except OSError:
        os.close(writing)
        raise
    try:
        return reading, hold_high(writing)
    except OSError:
        os.close(reading)
        raise


def die_of(number: int) -> None:
    """End by a signal's default action, so that our parent sees what happened."""
    signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_UNBLOCK, [number])
    os.kill(os.getpid(), number)
