"""Runs `git status` while the user types, in such a way that git runs nothing else.

A folder from an archive can bring its own .git/config, and merely entering it must be safe.
"""

from __future__ import annotations

import asyncio
import os
import subprocess
from contextlib import suppress

from lisp.values.data import decode
from stdlib.editor.prompt.repository import Repository
from stdlib.shell.jobs.programs import DEFAULT_PATH, find_program
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal

# Each of these closes a way by which `git status` starts a program that the configuration names.
SAFE_SETTINGS = ["core.fsmonitor=", "core.hooksPath=/dev/null", "status.submoduleSummary=false"]
SAFE_VARIABLES = {"GIT_OPTIONAL_LOCKS": "0", "GIT_NO_LAZY_FETCH": "1", "GIT_ALLOW_PROTOCOL": ""}
FILTER_SETTINGS = ("clean=", "smudge=", "process=", "required=false")
STATUS = ["status", "--porcelain=v2", "--branch", "-z", "--no-renames", "--ignore-submodules=dirty"]
DYING_SECONDS = 0.05


async def git_status(shell: Shell, repository: Repository) -> tuple[str, str]:
    """The branch, and the signs for its state. Both are empty if git cannot tell."""
    # A relative folder in $PATH could lead into the repository.
    folders = [
        folder for folder in (shell.scope.text("PATH") or DEFAULT_PATH).split(":") if os.path.isabs(folder)
    ]
    if not folders or not (git := find_program("git", ":".join(folders))):
        return "", ""
    variables = shell.scope.environment() | SAFE_VARIABLES
    variables.pop("GIT_CONFIG", None)  # It would hide the repository's settings from `git config` alone.
    try:
        names = await output_of([git, "config", "--list", "--name-only", "-z"], repository.folder, variables)
        filters = {name.rpartition(".")[0] for name in names.split("\0") if name.startswith("filter.")}
        if any("=" in name for name in filters):  # -c cannot turn such a one off.
            return "", ""
        settings = SAFE_SETTINGS + [f"{name}.{setting}" for name in filters for setting in FILTER_SETTINGS]
        options = [word for setting in settings for word in ("-c", setting)]
        return summary(await output_of([git, *options, *STATUS], repository.folder, variables))
    except (OSError, ValueError, subprocess.CalledProcessError):
        return "", ""


def summary(status: str) -> tuple[str, str]:
    records = status.split("\0")
    headers = dict(record[2:].split(" ", 1) for record in records if record.startswith("# "))
    ahead, behind = headers.get("branch.ab", "+0 -0").split()
    kinds = {record[:4] for record in records}
    changes = [kind[2:] for kind in kinds if kind.startswith("1 ")]
    signs = {
        "!": any(kind.startswith("u ") for kind in kinds),
        "+": any(staged != "." for staged, _ in map(tuple, changes)),
        "*": any(unstaged != "." for _, unstaged in map(tuple, changes)),
        "?": any(kind.startswith("? ") for kind in kinds),
        f"↑{ahead[1:]}": ahead != "+0",
        f"↓{behind[1:]}": behind != "-0",
    }
    return headers.get("branch.head", ""), "".join(sign for sign, applies in signs.items() if applies)


async def output_of(command: list[str], folder: str, variables: dict[str, str]) -> str:
    """The process is no job, and has no terminal. It is killed if the prompt ends first."""
    nothing = subprocess.DEVNULL
    process = subprocess.Popen(
        command,
        cwd=folder,
        env=variables,
        stdin=nothing,
        stdout=subprocess.PIPE,
        stderr=nothing,
        start_new_session=True,
    )
    assert process.stdout
    loop, descriptor, chunks, has_ended = (
        asyncio.get_running_loop(),
        process.stdout.fileno(),
        [],
        asyncio.Event(),
    )

    def read() -> None:
        if chunk := os.read(descriptor, 1 << 16):
            chunks.append(chunk)
        else:
            has_ended.set()

    loop.add_reader(descriptor, read)
    try:
        await has_ended.wait()
        if process.wait():
            raise subprocess.CalledProcessError(process.returncode, command)
        return decode(b"".join(chunks))
    finally:
        loop.remove_reader(descriptor)
        process.stdout.close()
        if process.returncode is None:
            with suppress(ProcessLookupError, PermissionError, subprocess.TimeoutExpired):
                os.killpg(process.pid, signal.SIGKILL)
                process.wait(DYING_SECONDS)
