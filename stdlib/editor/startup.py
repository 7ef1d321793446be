"""What happens before the first command of an interactive or login shell."""

from __future__ import annotations

import os

from lisp.values.errors import LispError
from lisp.values.source import Source
from stdlib.editor.state.callbacks import warn
from stdlib.editor.state.settings import settings_of
from stdlib.sh.login import read_profiles, started_by_login
from stdlib.shell.shell import Shell
from stdlib.shell.state import xdg
from stdlib.shell.system.status import SUCCESS
from stdlib.shell.toplevel import scripts
from stdlib.shell.toplevel.interactive import become_interactive


def start_up(shell: Shell, interactive: bool, login: bool, reads_init: bool) -> None:
    if not interactive:
        try:
            read_profiles(shell)
        except LispError as error:
            shell.report(error)
        shell.status = SUCCESS
        return
    become_interactive(shell)
    settings = settings_of(shell)
    shell.session.directory_hooks.append(
        lambda: settings.run_hook("change-directory", shell.root.directory.path)
    )
    if login or started_by_login():
        settings.callbacks.run(read_profiles, "the login profiles", lambda: read_profiles(shell))
    if reads_init and (source := init_file(shell)):
        role = "the init file, so the rest of it was skipped"
        settings.callbacks.run(source, role, lambda: scripts.run_source(shell, source))


def init_file(shell: Shell) -> Source | None:
    folder = xdg.configuration(shell)
    if not folder or not os.path.lexists(path := os.path.join(folder, "init.consh")):
        return None
    try:
        return scripts.read_file(path)
    except OSError as error:
        warn(shell, f"cannot read {path}: {error.strerror}")
        return None
