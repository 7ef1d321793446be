"""What the terminal is told: the window's title, the directory (OSC 7), and where prompts and output are (OSC 133).

With those it can open a new tab in the same place, jump between prompts, and select a command's output.
"""

from __future__ import annotations

import os
import string
from collections.abc import Callable

from lisp.text.report import visible
from lisp.values.data import encode
from stdlib.editor.prompt.standard import remote_login, short_directory
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell

LONGEST_COMMAND = 60  # In a title.
URL_SAFE = encode(string.ascii_letters + string.digits + "/-._~")


def in_url(text: str) -> str:
    """Importing urllib for this would delay the first prompt."""
    return "".join(chr(byte) if byte in URL_SAFE else f"%{byte:02X}" for byte in encode(text))


class Reports:
    def __init__(self, shell: Shell, write: Callable[[str], None]) -> None:
        self.shell = shell
        self.write = write
        self.is_in_output = False

    def send(self, feature: str, command: str) -> None:
        if feature in settings_of(self.shell).features:
            self.write(f"\x1b]{command}\x07")

    def set_title(self, command: str = "") -> None:
        place = ": ".join(filter(None, [remote_login(self.shell), short_directory(self.shell)]))
        if self.shell.scope.text("TERM") != "linux":  # The console has no window.
            self.send("title", "2;" + visible(f"{command} - {place}" if command else place))

    def start_prompt(self) -> None:
        self.set_title()
        host, path = in_url(os.uname().nodename), in_url(self.shell.root.directory.path)
        self.send("directory-report", f"7;file://{host}{path}")
        self.send("prompt-marks", "133;A")

    def start_input(self) -> None:
        self.send("prompt-marks", "133;B")

    def start_output(self) -> None:
        self.send("prompt-marks", "133;C")
        self.is_in_output = True

    def name_command(self, text: str) -> None:
        command = " ".join(text.split())
        self.set_title(command if len(command) <= LONGEST_COMMAND else command[: LONGEST_COMMAND - 1] + "…")

    def end_output(self, exit_code: int | None = None) -> None:
        """There is no exit code if nothing was run."""
        if self.is_in_output:
            self.send("prompt-marks", "133;D" if exit_code is None else f"133;D;{exit_code}")
        self.is_in_output = False
