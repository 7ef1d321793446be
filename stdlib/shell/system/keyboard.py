"""The terminal's modes while a builtin reads what is typed."""

from __future__ import annotations

import termios
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from stdlib.shell.system.terminal import LOCAL_FLAGS

CONTROL_CHARACTERS = 6


@contextmanager
def typing_modes(descriptor: int, echoes: bool, by_line: bool) -> Iterator[None]:
    former, modes = termios.tcgetattr(descriptor), termios.tcgetattr(descriptor)
    if not echoes:
        modes[LOCAL_FLAGS] &= ~(termios.ECHO | termios.ECHONL)
    if not by_line:
        modes[LOCAL_FLAGS] &= ~termios.ICANON
        modes[CONTROL_CHARACTERS][termios.VMIN], modes[CONTROL_CHARACTERS][termios.VTIME] = 1, 0
    set_modes(descriptor, modes)
    try:
        yield
    finally:
        set_modes(descriptor, former)


def set_modes(descriptor: int, modes: list[int | list[bytes | int]]) -> None:
    with suppress(termios.error):  # The terminal has hung up.
        termios.tcsetattr(descriptor, termios.TCSADRAIN, modes)
