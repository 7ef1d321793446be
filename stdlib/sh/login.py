"""Logging in: whether this shell is a login shell, and reading the profiles."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

LOGIN_PROGRAMS = ("login", "sshd", "sshd-session")


def started_by_login() -> bool:
    """The kernel drops the argv[0] of a script, and with it the leading dash that these programs give a shell."""
    return len(sys.argv) == 1 and parent_name() in LOGIN_PROGRAMS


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
