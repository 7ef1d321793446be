"""Reads commands with no editing but the terminal's own: for TERM=dumb, and where there is no terminal."""

from __future__ import annotations

import os
import select
from collections.abc import Callable
from contextlib import suppress

from lisp.values.data import decode, encode
from stdlib.descriptors import write_all
from stdlib.editor.prompt.prompts import Prompts
from stdlib.editor.prompt.styles import harmless, plain
from stdlib.editor.state.idle import hear_signals
from stdlib.editor.syntax.reading import is_incomplete
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.terminal import Terminal

CONTINUATION = "> "


class PlainReader:
    """It reads the terminal if it is given one, and otherwise stdin."""

    def __init__(self, shell: Shell, terminal: Terminal | None) -> None:
        self.shell = shell
        self.terminal = terminal

    def start_command(self, text: str) -> None:
        """There is no window to name."""

    def end_command(self, exit_code: int, has_echoed_signal: bool) -> None:
        if has_echoed_signal:
            self.write("\n")

    def write(self, text: str) -> None:
        with suppress(OSError):
            if self.terminal:
                return write_all(self.terminal.descriptor, encode(text))
        return self.shell.tell(text)

    def read(self, compute_prompts: Callable[[], Prompts], lisp_mode: bool) -> str:
        """Raises EOFError for Ctrl-D, and Terminated for Ctrl-C or a hang-up."""
        from stdlib.editor.history.expansion import NoPreviousCommand, with_history

        prompt = plain(compute_prompts().left)
        text = self.read_line(prompt)
        if not text:
            self.write("\n")
            raise EOFError
        try:
            if self.terminal and (shown := with_history(self.shell, text.removesuffix("\n"), lisp_mode)):
                if not (rest := self.read_line(prompt + harmless(shown))):
                    return ""
                text = shown + rest
        except NoPreviousCommand as problem:
            self.write(f"consh: {problem}\n")
            return ""
        while text.endswith("\n") and is_incomplete(text[:-1], lisp_mode):
            if not (line := self.read_line(CONTINUATION)):
                break
            text += line
        return text.removesuffix("\n")

    def read_line(self, prompt: str) -> str:
        """A byte at a time, since the lines after it may be meant for the command."""
        line = bytearray()
        self.write(prompt)
        try:
            while not line.endswith(b"\n") and (byte := self.read_byte(prompt)):
                line += byte
        except Terminated:
            self.write("\n")
            raise
        return decode(line).replace("\r\n", "\n")

    def read_byte(self, prompt: str) -> bytes:
        signals, source = self.shell.signals, self.terminal or self.shell.scope.streams.get(0)
        while source:
            if hear_signals(self.shell):
                self.write(prompt)
            ready = select.select([source.descriptor, signals.alarm_descriptor()], [], [])[0]
            if ready == [source.descriptor]:
                try:
                    byte = os.read(source.descriptor, 1)
                except BlockingIOError:
                    continue
                except OSError:
                    raise Terminated(signal.SIGHUP) from None
                if not byte and self.terminal and not os.isatty(source.descriptor):
                    raise Terminated(signal.SIGHUP)
                return byte
        return b""
