"""Turns the terminal's bytes into keys. An escape sequence is taken whole, so an unknown one leaves no text."""

from __future__ import annotations

import codecs
import os
import re
import select
import termios
import time
from typing import TextIO

from prompt_toolkit.filters import vi_mode
from prompt_toolkit.input.ansi_escape_sequences import ANSI_SEQUENCES
from prompt_toolkit.input.vt100 import Vt100Input
from prompt_toolkit.key_binding import KeyPress
from prompt_toolkit.keys import Keys

from lisp.values.data import decode
from stdlib.shell.system import signal
from stdlib.shell.system.keyboard import CONTROL_CHARACTERS
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.terminal import Terminal

ESCAPE, PASTE_START, PASTE_END = "\x1b", "\x1b[200~", b"\x1b[201~"
# The shapes of ECMA-48, and the odd ones of the Linux console (ESC [ [ A), old mice (ESC [ M) and rxvt (ESC [ 2 $).
UNFINISHED = re.compile(
    r"\x1b(?: \[\[ | \[M.{0,2} | \[(?!\d+\$)[0-?]*[\ -/]* | O[\d;]* | [\]P_^X][^\x00-\x1f]*\x1b? )?",
    re.VERBOSE,
)
FINISHED = re.compile(
    r"\x1b(?: \[\[. | \[M... | \[\d+\$ | \[[0-?]*[\ -/]*[@-~] | O[\d;]*[@-~] | [\]P_^X].*(?:\x07|\x1b\\) )",
    re.VERBOSE,
)
# Nobody types these starts, so their ends are worth waiting for. Others may be Alt or Esc and a key.
FROM_TERMINAL = re.compile(r"\x1b(?:\[|\]\d)")
LONGEST_PAUSE = 1.0  # In seconds, inside such a sequence.
KEYPAD = {f"\x1bO{code}": key for code, key in zip("jklmnopqrstuvwxyXM", "*+,-./0123456789=\r", strict=True)}
# What `stty` can move to another key.
SPECIAL_KEYS = {
    termios.VERASE: Keys.Backspace,
    termios.VWERASE: Keys.ControlW,
    termios.VKILL: Keys.ControlU,
    termios.VEOF: Keys.ControlD,
    termios.VINTR: Keys.SIGINT,
}
DISABLED = (b"\0", b"\xff")  # What stands for `undef`, on Linux and on the BSDs.


def is_text(press: KeyPress) -> bool:
    return type(press.key) is str


class Keyboard(Vt100Input):
    def __init__(self, file: TextIO, terminal: Terminal) -> None:
        super().__init__(file)
        self.terminal = terminal
        self.decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        self.keys: list[KeyPress] = []
        self.special_keys: dict[str, Keys] = {}
        self.sequence = ""  # The start of one.
        self.read_at = 0.0
        self.paste: bytearray | None = None
        self.escape_is_alone = False  # The last key was Esc itself, and not the Alt of another key.

    def read_keys(self) -> list[KeyPress]:
        """Never read past a key such as Enter: what was typed after it may be meant for a command."""
        characters = self.terminal.modes[CONTROL_CHARACTERS]
        self.special_keys = {
            decode(characters[index]): key
            for index, key in SPECIAL_KEYS.items()
            if characters[index] not in DISABLED
        }
        self.escape_is_alone = False
        if time.monotonic() > self.read_at + LONGEST_PAUSE and FROM_TERMINAL.match(self.sequence):
            self.sequence = ""
        while (not self.keys or is_text(self.keys[-1])) and (byte := self.read_byte()):
            if self.paste is not None:
                self.add_to_paste(self.paste, byte)
            else:
                for character in self.decoder.decode(byte):
                    self.add(character)
        self.read_at = time.monotonic()
        keys, self.keys = self.keys, []
        return keys

    def flush_keys(self) -> list[KeyPress]:
        """Called after a pause, which shows that an Esc was no start of a sequence."""
        if self.sequence and not FROM_TERMINAL.match(self.sequence) and not self.has_input():
            self.escape_is_alone = self.sequence == ESCAPE
            while self.sequence:
                self.take_apart()
        keys, self.keys = self.keys, []
        return keys

    def add(self, character: str) -> None:
        if not self.sequence and character.isprintable() and character not in self.special_keys:
            self.keys.append(KeyPress(character, character))
            return
        self.sequence = sequence = self.sequence + character
        if sequence[0] != ESCAPE:
            self.sequence = ""
            self.press(character)
        elif UNFINISHED.fullmatch(sequence):
            pass
        elif FINISHED.fullmatch(sequence):
            self.finish(sequence)
        elif FROM_TERMINAL.match(sequence):  # It was cut short by something else.
            self.sequence = ESCAPE * (sequence[-2] == ESCAPE)
            self.add(character)
        else:
            self.take_apart()

    def finish(self, sequence: str) -> None:
        is_known = sequence in ANSI_SEQUENCES or sequence in KEYPAD
        if not is_known and sequence[1] == "O" and vi_mode():  # Esc, and O to open a line.
            return self.take_apart()
        self.sequence = ""
        if sequence == PASTE_START:
            self.paste = bytearray()
        elif is_known:
            self.press(KEYPAD.get(sequence, sequence))
        return None

    def take_apart(self) -> None:
        rest, self.sequence = self.sequence[1:], ""
        self.press(ESCAPE)
        for character in rest:
            self.add(character)

    def press(self, text: str) -> None:
        keys: str | tuple[Keys, ...] = self.special_keys.get(text) or ANSI_SEQUENCES.get(text) or text
        first, *others = keys if isinstance(keys, tuple) else [keys]
        self.keys += [KeyPress(first, text), *(KeyPress(key, "") for key in others)]

    def add_to_paste(self, paste: bytearray, byte: bytes) -> None:
        paste += byte
        if paste.endswith(PASTE_END):
            self.keys.append(KeyPress(Keys.BracketedPaste, decode(paste.removesuffix(PASTE_END))))
            self.paste = None

    def has_input(self) -> bool:
        return bool(select.select([self.fileno()], [], [], 0)[0])

    def read_byte(self) -> bytes:
        """Empty if none is waiting."""
        try:
            if not self.has_input():
                return b""
            if byte := os.read(self.fileno(), 1):
                return byte
        except BlockingIOError:
            return b""
        except OSError:
            pass
        raise Terminated(signal.SIGHUP)
