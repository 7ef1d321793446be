"""The init file."""

from __future__ import annotations

import os

from lisp.values.source import Source
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.state import xdg
from stdlib.shell.system.status import Status
from stdlib.shell.toplevel import scripts


def init_file_path(shell: Shell) -> str | None:
    folder = xdg.configuration(shell)
    return folder and os.path.join(folder, "init.consh")


def run_init_file(shell: Shell, source: Source) -> Status:
    settings = settings_of(shell)
    settings.is_reading_init_file = True
    try:
        return scripts.run_source(shell, source)
    finally:
        settings.is_reading_init_file = False
