"""Connects prompt_toolkit to the shell's terminal, and leaves the signals with the shell."""

from __future__ import annotations

import asyncio
import fcntl
import os
import select
import selectors
import termios
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any

from prompt_toolkit.data_structures import Size
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from lisp.ports import hold_high
from stdlib.shell.shell import Shell
from stdlib.shell.system.signals import Signals
from stdlib.shell.system.terminal import LOCAL_FLAGS, Terminal

# Many terminals can jump between prompts, or select a command's output, if these are marked.
PROMPT_MARK, OUTPUT_MARK = "\x1b]133;A\x07", "\x1b]133;C\x07"
BYTES_AT_ONCE = 4096


class EventLoop(asyncio.SelectorEventLoop):
    """asyncio's own signal handling would take away the descriptor by which the shell hears of its children."""

    def __init__(self, signals: Signals) -> None:
        super().__init__(selectors.SelectSelector())
        self.signals = signals

    def add_signal_handler(self, sig: int, callback: Callable[..., object], *args: Any) -> None:
        def react() -> None:
            self.call_soon(callback, *args)

        self.signals.react(sig, react)

    def remove_signal_handler(self, sig: int) -> bool:
        del self.signals.reactions[sig]
        self.signals.configure(sig)
        return True


class Keyboard(Vt100Input):
    def read_keys(self) -> list[KeyPress]:
        """Never read past Enter: what was typed after it may be meant for the command."""
        for _ in range(BYTES_AT_ONCE):
            if self.closed or not select.select([self], [], [], 0)[0]:
                break
            self.vt100_parser.feed(self.stdin_reader.read(1))
            if self._buffer and self._buffer[-1].data in ("\r", "\n"):
                break
        keys, self._buffer = self._buffer, []
        return keys


class Console:
    def __init__(self, shell: Shell, terminal: Terminal) -> None:
        self.shell = shell
        self.terminal = terminal
        self.descriptor = both_ways(terminal.descriptor)
        self.input = Keyboard(open(self.descriptor, encoding="utf-8", closefd=False))  # noqa: SIM115
        writer = open(self.descriptor, "w", encoding="utf-8", closefd=False)  # noqa: SIM115
        # The answer to a cursor position request would queue behind typed-ahead lines, and reach a command.
        self.output = Vt100_Output(writer, self.size, shell.scope.text("TERM"), enable_cpr=False)

    def size(self) -> Size:
        columns = rows = 0
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self.descriptor)
        return Size(rows or 24, columns or 80)

    def color_depth(self) -> ColorDepth:
        variable = self.shell.scope.text
        if variable("NO_COLOR"):
            return ColorDepth.MONOCHROME
        if variable("COLORTERM") in ("truecolor", "24bit"):
            return ColorDepth.TRUE_COLOR
        return self.output.get_default_color_depth()

    def write(self, text: str) -> None:
        os.set_blocking(self.descriptor, True)
        self.output.write_raw(text)
        self.output.flush()

    def start_line(self) -> None:
        """Go to a new row, unless at the start of one: only then do a row's worth of cells fail to wrap."""
        self.write("\x1b[0;7m%\x1b[0m" + " " * (self.size().columns - 1) + "\r\x1b[K")

    @contextmanager
    def modes(self, modes: list[Any]) -> Iterator[None]:
        former = termios.tcgetattr(self.descriptor)
        self.terminal.set_modes(modes)
        try:
            yield
        finally:
            self.terminal.set_modes(former)

    def interruptible_modes(self) -> list[Any]:
        """The editor's, except that Ctrl-C and Ctrl-Z send their signals."""
        modes = termios.tcgetattr(self.descriptor)
        modes[LOCAL_FLAGS] |= termios.ISIG
        return modes


def both_ways(descriptor: int) -> int:
    """A descriptor of the terminal that can be read and written, as that of `consh < /dev/tty` cannot."""
    if fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR:
        return descriptor
    return hold_high(os.open("/dev/tty", os.O_RDWR))
