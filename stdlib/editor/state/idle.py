"""Signals that arrive while the shell waits for input."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress

from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal


def hear_signals(shell: Shell, step_aside: Callable[[], AbstractContextManager[None]] = nullcontext) -> bool:
    """Reap children, run traps, and raise Terminated for Ctrl-C or a hang-up. True if a trap has run."""
    signals = shell.signals
    with suppress(BlockingIOError):
        os.read(signals.alarm_descriptor(), 4096)
    trap = next((signals.traps[number] for number in signals.pending if signals.traps.get(number)), None)
    if trap:
        with step_aside():
            settings_of(shell).callbacks.run(trap, "a trap", signals.deliver)
    else:
        signals.deliver()
    return trap is not None


def settle_hang_up(shell: Shell) -> None:
    """The terminal may be seen to go before SIGHUP comes. Its trap must still run, and so must that of EXIT."""
    signals, trap = shell.signals, shell.signals.traps.get(signal.SIGHUP)
    signals.set_trap(signal.SIGHUP, "")
    if trap and signals.last_trapped != signal.SIGHUP:
        settings_of(shell).callbacks.run(trap, "a trap", lambda: shell.run_trap(signal.SIGHUP, trap))
