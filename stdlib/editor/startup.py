"""What happens before the first command of an interactive or login shell."""

from __future__ import annotations

import os

from lisp.values.errors import LispError
from stdlib.editor.state.callbacks import warn
from stdlib.editor.state.init_file import init_file_path, run_init_file
from stdlib.editor.state.settings import settings_of
from stdlib.editor.terminal.size import size_variables
from stdlib.sh.login import read_profiles, started_by_login
from stdlib.shell.shell import Shell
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
    size_variables(shell).update()
    settings = settings_of(shell)
    shell.session.directory_hooks.append(
        lambda: settings.run_hook("change-directory", shell.root.directory.path)
    )
    if login or started_by_login():
        settings.callbacks.run(read_profiles, "the login profiles", lambda: read_profiles(shell))
    if reads_init and (path := init_file_path(shell)) and os.path.lexists(path):
        try:
            source = scripts.read_file(path)
        except OSError as error:
            warn(shell, f"cannot read {path}: {error.strerror}")
        else:
            role = "the init file, so the rest of it was skipped"
            settings.callbacks.run(source, role, lambda: run_init_file(shell, source))
