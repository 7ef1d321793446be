"""What happens before the first command of an interactive or login shell."""

from __future__ import annotations

import os
import sys

from lisp.values.errors import LispError
from lisp.values.source import Source
from stdlib.editor.callbacks import warn
from stdlib.editor.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.state import xdg
from stdlib.shell.system.status import SUCCESS
from stdlib.shell.toplevel import scripts
from stdlib.shell.toplevel.interactive import become_interactive

LOGIN_PROGRAMS = ("login", "sshd", "sshd-session")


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
    # The kernel drops the argv[0] of a script, and with it the leading dash that these programs give a shell.
    if login or (len(sys.argv) == 1 and parent_name() in LOGIN_PROGRAMS):
        settings.callbacks.run(read_profiles, "the login profiles", lambda: read_profiles(shell))
    if reads_init and (source := init_file(shell)):
        role = "the init file, so the rest of it was skipped"
        settings.callbacks.run(source, role, lambda: scripts.run_source(shell, source))


def parent_name() -> str:
    try:
        with open(f"/proc/{os.getppid()}/comm", errors="replace") as file:
            return file.read().strip()
    except OSError:
        import psutil

        try:
            return psutil.Process(os.getppid()).name()
        except psutil.Error:
            return ""


def read_profiles(shell: Shell) -> None:
    from stdlib.sh.source_sh import source_sh

    home = shell.scope.text("HOME")
    profiles = ["/etc/profile", *([os.path.join(home, ".profile")] if home else [])]
    for path in profiles:  # Apart, so that an error in one does not cost the other.
        if os.path.isfile(path) and os.access(path, os.R_OK):
            source_sh(shell, [path])


def init_file(shell: Shell) -> Source | None:
    folder = xdg.configuration(shell)
    if not folder or not os.path.lexists(path := os.path.join(folder, "init.consh")):
        return None
    try:
        return scripts.read_file(path)
    except OSError as error:
        warn(shell, f"cannot read {path}: {error.strerror}")
        return None
