"""The prompt of a user who has not set one."""

from __future__ import annotations

import os
import pwd
from collections.abc import Callable

from lisp.text.report import visible
from stdlib.editor.prompt.repository import Repository, find_repository
from stdlib.editor.prompt.styles import Fragments
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.system.status import Status, signal_name

LONGEST_DIRECTORY = 40
LONGEST_BRANCH = 32
SLOW_SECONDS = 2
# For so many seconds the last state of a repository stands in, so that the prompt does not flicker.
PATIENCE = 0.5


class StandardPrompt:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.lisp_mode = False
        self.status: Status | None = None  # Of the command that has just ended.
        self.seconds = 0.0
        self.repository: Repository | None = None
        self.git_branch = ""  # As git tells it, for a repository whose files do not.
        self.git_state = ""

    def compute(self) -> Fragments:
        found = find_repository(self.shell) if "git" in settings_of(self.shell).features else None
        if found != self.repository:
            self.repository, self.git_branch, self.git_state = found, "", ""
        return self.fragments()

    async def refine(self, show: Callable[[Fragments], None]) -> None:
        from asyncio import get_running_loop

        from stdlib.editor.prompt.git_status import git_status

        def show_state(branch: str, state: str) -> None:
            if (branch, state) != (self.git_branch, self.git_state):
                self.git_branch, self.git_state = branch, state
                show(self.fragments())

        assert self.repository
        timer = get_running_loop().call_later(PATIENCE, show_state, self.git_branch, "…")
        try:
            show_state(*await git_status(self.shell, self.repository))
        finally:
            timer.cancel()

    def fragments(self) -> Fragments:
        shell, features = self.shell, settings_of(self.shell).features
        parts = [
            ("ansigreen", remote_login(shell) if "host" in features else ""),
            ("ansicyan", virtualenv(shell) if "virtualenv" in features else ""),
            ("bold ansiblue", short_directory(shell)),
            ("ansimagenta", self.git()),
            ("ansiyellow", stopped_jobs(shell) if "jobs" in features else ""),
            ("ansiyellow", self.slowness() if "duration" in features else ""),
            ("ansired", self.failure()),
            ("bold", "λ" if self.lisp_mode else "$" if os.geteuid() else "#"),
        ]
        return [fragment for style, text in parts if text for fragment in [(style, visible(text)), ("", " ")]]

    def git(self) -> str:
        if not self.repository:
            return ""
        branch = self.repository.branch or self.git_branch or "git"
        branch = branch if len(branch) <= LONGEST_BRANCH else branch[: LONGEST_BRANCH - 1] + "…"
        return f"({' '.join(filter(None, [branch, self.repository.operation, self.git_state]))})"

    def slowness(self) -> str:
        is_slow = self.status and self.status.finished and self.seconds >= SLOW_SECONDS
        return f"took {duration(self.seconds)}" if is_slow else ""

    def failure(self) -> str:
        status = self.status
        if not status or not status.finished or status.ok:
            return ""
        return f"[SIG{signal_name(status.signal)}]" if status.signal else f"[exit {status.exit_code}]"


def short_directory(shell: Shell) -> str:
    path, home = shell.root.directory.path, (shell.scope.text("HOME") or "").rstrip("/")
    if home and (path + "/").startswith(home + "/"):
        path = "~" + path.removeprefix(home)
    path = visible(path)
    while len(path) > LONGEST_DIRECTORY and (slash := path.find("/", 2)) > 0:
        path = "…" + path[slash:]
    return path


def remote_login(shell: Shell) -> str:
    """user@host, over ssh."""
    if not any(map(shell.scope.text, ("SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY"))):
        return ""
    try:
        user = pwd.getpwuid(os.geteuid()).pw_name
    except KeyError:
        user = shell.scope.text("USER") or str(os.geteuid())
    return f"{user}@{os.uname().nodename.partition('.')[0]}"


def virtualenv(shell: Shell) -> str:
    variable = shell.scope.text
    if path := variable("VIRTUAL_ENV"):
        name = (variable("VIRTUAL_ENV_PROMPT") or "").strip("() ") or os.path.basename(path.rstrip("/"))
    else:
        name = os.path.basename(variable("CONDA_DEFAULT_ENV") or "")
    return name and f"({name})"


def stopped_jobs(shell: Shell) -> str:
    count = sum(job.current_status().kind == "stopped" for job in shell.jobs.all())
    return f"[{count} stopped]" if count else ""


def duration(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    if not minutes:
        return f"{seconds:.1f}s" if rest < 10 else f"{rest}s"
    return f"{minutes}m{rest:02}s" if minutes < 60 else f"{minutes // 60}h{minutes % 60:02}m"
