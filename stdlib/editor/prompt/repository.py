"""What a git repository's own files tell at once, with no need to run git."""

from __future__ import annotations

import os
from typing import NamedTuple

from lisp.values.data import decode
from stdlib.shell.shell import Shell

# The file that shows each operation to be under way.
OPERATIONS = {
    "rebase-merge": "rebasing",
    "rebase-apply/applying": "applying",
    "rebase-apply": "rebasing",
    "MERGE_HEAD": "merging",
    "CHERRY_PICK_HEAD": "cherry-picking",
    "REVERT_HEAD": "reverting",
    "BISECT_LOG": "bisecting",
}
SHORT_HASH = 7


class Repository(NamedTuple):
    folder: str  # Where git must run.
    branch: str  # Or the start of the commit's hash. Empty if only git can tell.
    operation: str


def first_line(path: str) -> str:
    """Anyone may have made the file, so it may be a FIFO or have no end."""
    try:
        with open(path, "rb", 0, opener=lambda path, flags: os.open(path, flags | os.O_NONBLOCK)) as file:
            return decode(file.read(4096) if os.path.isfile(path) else b"").partition("\n")[0].strip()
    except (OSError, ValueError):
        return ""


def find_repository(shell: Shell) -> Repository | None:
    try:
        folder = os.getcwd()
    except OSError:
        return None
    variables = shell.scope.environment()
    if chosen := variables.get("GIT_DIR"):
        return repository_at(folder, chosen)
    ceilings = variables.get("GIT_CEILING_DIRECTORIES", "").split(":")
    while not (found := repository_at(folder, ".git")):
        if folder == "/" or (folder := os.path.dirname(folder)) in ceilings:
            break
    return found


def repository_at(folder: str, name: str) -> Repository | None:
    files = os.path.join(folder, name)
    if (link := first_line(files)).startswith("gitdir: "):  # A worktree or a submodule.
        files = os.path.join(folder, link.removeprefix("gitdir: "))
    if not (head := first_line(f"{files}/HEAD")):
        return None
    if head.startswith("ref: "):
        branch = head.removeprefix("ref: ")
    else:
        rebased = first_line(f"{files}/rebase-merge/head-name") or first_line(
            f"{files}/rebase-apply/head-name"
        )
        branch = rebased if rebased.startswith("refs/") else head[:SHORT_HASH]
    branch = branch.removeprefix("refs/heads/")
    operation = next((name for file, name in OPERATIONS.items() if os.path.exists(f"{files}/{file}")), "")
    return Repository(folder, "" if branch == ".invalid" else branch, operation)  # So says a reftable.
