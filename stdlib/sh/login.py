"""Logging in: the profiles, $SHELL, and the way out to sh. bin/consh-login is the other half."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

LOGIN_PROGRAMS = ("login", "sshd", "sshd-session")
PROFILES_READ = "CONSH_LOGIN"  # It holds the home whose profiles have been read in this login.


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
    from stdlib.shell.builtins.script_files import Script

    mark_profiles_read(shell)  # First, as a profile may itself call $SHELL.
    home = shell.scope.text("HOME")
    profiles = ["/etc/profile", *([os.path.join(home, ".profile")] if home else [])]
    for path in profiles:  # Apart, so that an error in one does not cost the other.
        if os.path.isfile(path) and os.access(path, os.R_OK):
            source_sh(shell, Script(shell, path))


def mark_profiles_read(shell: Shell) -> None:
    shell.scope.assign(PROFILES_READ, shell.scope.text("HOME") or "/", exported=True)


def offer_login_shell(shell: Shell) -> None:
    """Programs send sh text to $SHELL, so if that is consh, name consh-login there instead."""
    named = shell.scope.text("SHELL") or ""
    if "\0" in named or shell.scope.variable("SHELL").readonly:
        return
    if "consh" not in (
        os.path.basename(named),
        os.path.basename(os.path.realpath(named) if "/" in named else ""),
    ):
        return
    for program in (named, os.path.realpath(named), os.path.realpath(sys.argv[0])):
        path = os.path.join(os.path.dirname(program), "consh-login")
        if os.path.isabs(path) and os.access(path, os.X_OK):
            shell.scope.assign("SHELL", path, exported=True)
            mark_profiles_read(shell)  # Or, under ssh, it would take each command for a new login.
            return


def run_or_become_sh(shell: Shell, run: Callable[[], Status]) -> Status:
    """A fault that would end the session leaves its user in sh, from where it can be mended."""
    try:
        return run()
    except Exception as fault:  # noqa: BLE001 - whatever it is, it must not lock the user out
        from lisp.runtime.diagnosis import diagnose
        from stdlib.shell.jobs import programs

        shell.report(diagnose(fault))
        shell.tell("consh: the prompt does not work, so this is /bin/sh\n")
        return programs.become(shell, programs.program_for(shell, ["/bin/sh", "-i"]))
