"""Signals that arrive while the shell waits for input."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext, suppress

from stdlib.editor.settings import settings_of
from stdlib.shell.shell import Shell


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
