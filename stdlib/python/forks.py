"""A child that Python code forks, as `multiprocessing` does, is no shell, and must not handle signals as one."""

from __future__ import annotations

import os

from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.python.bridge import Bridge

ENDING = (signal.SIGHUP, signal.SIGTERM)


class Forks:
    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge
        self.masks: list[Value] = []  # One for each such fork that is under way.
        os.register_at_fork(before=self.block, after_in_parent=self.unblock, after_in_child=self.reset)

    def block(self) -> None:
        """A signal for the child would be lost, if it came while the shell's handler was still there."""
        if self.bridge.is_inside:
            self.masks.append(signal.pthread_sigmask(signal.SIG_BLOCK, ENDING))

    def unblock(self) -> None:
        if self.masks:
            signal.pthread_sigmask(signal.SIG_SETMASK, self.masks.pop())

    def reset(self) -> None:
        if self.masks:
            signals = self.bridge.shell.signals
            signals.become_child(ignores_interrupts=False)
            for number in ENDING:
                if signal.getsignal(number) == signals.receive:
                    signal.signal(number, signal.SIG_DFL)
            self.unblock()
