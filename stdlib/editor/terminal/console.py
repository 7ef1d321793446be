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
from typing import Any, TextIO, TypeVarTuple, cast

from prompt_toolkit.data_structures import Size
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.output.vt100 import Vt100_Output

from stdlib.descriptors import hold_high, write_all
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Signals, Terminated
from stdlib.shell.system.terminal import LOCAL_FLAGS, Terminal

# Many terminals can jump between prompts, or select a command's output, if these are marked.
PROMPT_MARK, OUTPUT_MARK = "\x1b]133;A\x07", "\x1b]133;C\x07"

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

    def fileno(self) -> int:
        return self.descriptor

    def isatty(self) -> bool:
        return True

    def write(self, text: str) -> None:
        with suppress(OSError):
            write_all(self.descriptor, text.encode(errors="replace"))

    def flush(self) -> None:
        """Nothing is held back."""


class Keyboard(Vt100Input):
    def read_keys(self) -> list[KeyPress]:
        """Never read past a key such as Enter: what was typed after it may be meant for a command."""
        while not (self._buffer and isinstance(self._buffer[-1].key, Keys)) and (data := self.read_piece()):
            self.vt100_parser.feed(self.stdin_reader._stdin_decoder.decode(data))
        keys, self._buffer = self._buffer, []
        return keys

    def read_piece(self) -> bytes:
        """A byte, or all that has come of a paste: the parser goes over the whole paste for each piece."""
        data = bytearray(self.read_byte())
        while self.vt100_parser._in_bracketed_paste and data[-1:] != b"~" and (byte := self.read_byte()):
            data += byte
        return bytes(data)

    def read_byte(self) -> bytes:
        """Empty if none is waiting."""
        try:
            if not select.select([self], [], [], 0)[0]:
                return b""
            if byte := os.read(self.fileno(), 1):
                return byte
        except BlockingIOError:
            return b""
        except OSError:
            pass
        raise Terminated(signal.SIGHUP)


class Console:
    def __init__(self, shell: Shell, terminal: Terminal) -> None:
        self.shell = shell
        self.terminal = terminal
        self.device = Device(terminal.descriptor)
        file = cast(TextIO, self.device)
        self.input = Keyboard(file)
        # The answer to a cursor position request would queue behind typed-ahead lines, and reach a command.
        self.output = Vt100_Output(file, self.size, shell.scope.text("TERM"), enable_cpr=False)

    def size(self) -> Size:
        columns = rows = 0
        with suppress(OSError):
            columns, rows = os.get_terminal_size(self.device.descriptor)
        return Size(rows or 24, columns or 80)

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
