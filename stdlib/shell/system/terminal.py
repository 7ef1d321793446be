"""The keeper of the terminal, in an interactive shell: who has it, and in what modes."""

from __future__ import annotations

import os
import termios

from stdlib.descriptors import copy_high
from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.system.processes import Group

OUTPUT_FLAGS, LOCAL_FLAGS = 1, 3
COOKED = termios.ICANON | termios.ECHO | termios.ISIG
TRIES = 16


class Terminal:
    def __init__(self, descriptor: int) -> None:
        self.descriptor = copy_high(descriptor)
        self.former_owner = os.getpgrp()
        if self.former_owner != os.getpid():
            os.setpgid(0, 0)
        self.hand_to(os.getpid())
        self.modes = termios.tcgetattr(self.descriptor)

    @staticmethod
    def await_foreground(descriptor: int) -> bool:
        """Stop until our parent gives us the terminal. False if it is not our terminal at all."""
        try:
            for _ in range(TRIES):
                if os.tcgetpgrp(descriptor) == os.getpgrp():
                    return True
                signal.signal(signal.SIGTTIN, signal.SIG_DFL)
                os.killpg(os.getpgrp(), signal.SIGTTIN)
        except OSError:
            pass
        return False

    def hand_to(self, process_group: int) -> None:
        mask = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGTTOU])
        try:
            os.tcsetpgrp(self.descriptor, process_group)
        except OSError:  # The group has ended, or the terminal has hung up.
            pass
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, mask)

    def give(self, group: Group) -> None:
        if group.modes:
            self.set_modes(group.modes)
        self.hand_to(group.leader)

    def take_back(self, group: Group) -> None:
        """A job's modes outlast it only if it meant them to: it is `stty`, or it ended well and left them usable."""
        self.hand_to(os.getpid())
        try:
            modes = termios.tcgetattr(self.descriptor)
            os.set_blocking(self.descriptor, True)
        except (termios.error, OSError):
            return
        usable = modes[LOCAL_FLAGS] & COOKED == COOKED and modes[OUTPUT_FLAGS] & termios.OPOST
        group.modes = modes if group.status.kind == "stopped" else None
        if group.status.ok and (usable or group.sets_modes):
            self.modes = modes
        elif modes != self.modes:
            self.set_modes(self.modes)

    def set_modes(self, modes: Value) -> None:
        try:
            # Not TCSAFLUSH: keep what was typed.
            termios.tcsetattr(self.descriptor, termios.TCSADRAIN, modes)
        except termios.error:
            pass

    def release(self) -> None:
        """Leave things as we found them, before `exit` or `exec`."""
        if self.former_owner != os.getpid():
            self.hand_to(self.former_owner)
