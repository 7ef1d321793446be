"""Connects prompt_toolkit to the shell's terminal, and leaves the signals with the shell."""

from __future__ import annotations

import asyncio
import fcntl
import os
import selectors
import termios
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, TextIO, TypeVarTuple, cast

from prompt_toolkit.data_structures import Size
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from stdlib.descriptors import hold_high, write_all
from stdlib.editor.terminal.keyboard import Keyboard
from stdlib.editor.terminal.reports import Reports
from stdlib.editor.terminal.size import terminal_size
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Signals, Terminated
from stdlib.shell.system.terminal import LOCAL_FLAGS, Terminal

Arguments = TypeVarTuple("Arguments")


class EventLoop(asyncio.SelectorEventLoop):
    """asyncio's own signal handling would take away the descriptor by which the shell hears of its children."""

    def __init__(self, signals: Signals) -> None:
        super().__init__(selectors.SelectSelector())
        self.signals = signals

    def add_signal_handler(
        self, sig: int, callback: Callable[[*Arguments], object], *args: *Arguments
    ) -> None:
        def react() -> None:
            self.call_soon(callback, *args)

        self.signals.react(sig, react)

    def remove_signal_handler(self, sig: int) -> bool:
        del self.signals.reactions[sig]
        self.signals.configure(sig)
        return True


class Device:
    """The terminal as a text file. Writing never fails: it is by reading that the editor learns of a hang-up."""

    encoding = "utf-8"

    def __init__(self, descriptor: int) -> None:
        # Unlike `< /dev/tty`.
        is_two_way = fcntl.fcntl(descriptor, fcntl.F_GETFL) & os.O_ACCMODE == os.O_RDWR
        self.descriptor = descriptor if is_two_way else hold_high(os.open("/dev/tty", os.O_RDWR))
        self.gathered: list[str] | None = None

    def fileno(self) -> int:
        return self.descriptor

    def isatty(self) -> bool:
        return True

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Make one write of many, so that the terminal shows no step between them."""
        outer, self.gathered = self.gathered, []
        try:
            yield
        finally:
            text, self.gathered = "".join(self.gathered), outer
            self.write(text)

    def write(self, text: str) -> None:
        if self.gathered is not None:
            self.gathered.append(text)
            return
        with suppress(OSError):
            write_all(self.descriptor, text.encode(errors="replace"))

    def flush(self) -> None:
        """Only `gathering` holds text back."""


class Console:
    def __init__(self, shell: Shell, terminal: Terminal) -> None:
        self.shell = shell
        self.terminal = terminal
        self.device = Device(terminal.descriptor)
        file = cast(TextIO, self.device)
        self.input = Keyboard(file, terminal)
        self.reports = Reports(shell, self.write)
        # The answer to a cursor position request would queue behind typed-ahead lines, and reach a command.
        self.output = Vt100_Output(file, self.size, shell.scope.text("TERM"), enable_cpr=False)

    def size(self) -> Size:
        columns, rows = terminal_size(self.shell)
        return Size(rows, columns)

    def color_depth(self) -> ColorDepth:
        variable = self.shell.scope.text
        if variable("NO_COLOR"):
            return ColorDepth.MONOCHROME
        if variable("COLORTERM") in ("truecolor", "24bit"):
            return ColorDepth.TRUE_COLOR
        return self.output.get_default_color_depth()

    def write(self, text: str) -> None:
        self.device.write(text)

    def start_line(self, sign: str) -> None:
        """Unless the cursor is at the start of a row, leave `sign` and go to the next: only then does this wrap."""
        style = "\x1b[0;7m" if sign.strip() else "\x1b[0m"
        self.write(f"{style}{sign}\x1b[0m{' ' * (self.size().columns - 1)}\r\x1b[K")

    def editing_modes(self) -> list[Any]:
        try:
            return termios.tcgetattr(self.device.descriptor)
        except termios.error:
            raise Terminated(signal.SIGHUP) from None

    @contextmanager
    def lent(self) -> Iterator[None]:
        """Put the terminal as commands expect it."""
        editing = self.editing_modes()
        self.terminal.set_modes(self.terminal.modes)
        try:
            yield
        finally:
            self.terminal.set_modes(editing)

    @contextmanager
    def interruptible(self) -> Iterator[None]:
        """Let Ctrl-C and Ctrl-Z send their signals, while other keys still wait for the editor, unechoed."""
        terminal, usual, editing = self.terminal, self.terminal.modes, self.editing_modes()
        terminal.modes = self.editing_modes()
        terminal.modes[LOCAL_FLAGS] |= termios.ISIG
        terminal.set_modes(terminal.modes)
        try:
            yield
        finally:
            terminal.modes = usual
            terminal.set_modes(editing)
