"""Completes paths and the names of programs."""

from __future__ import annotations

import os
from collections.abc import Callable

from stdlib.editor.completion.choices import Choice
from stdlib.shell.jobs.programs import DEFAULT_PATH
from stdlib.shell.shell import Shell


def listing(folder: str) -> list[str]:
    try:
        return sorted(os.listdir(folder or "."))
    except (OSError, ValueError):
        return []


def is_program(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def paths(prefix: str, quote: str, is_wanted: Callable[[str], bool] = os.path.lexists) -> list[Choice]:
    """Directories are always wanted, since they may lead to what is."""
    folder, start = os.path.split(prefix)
    choices = []
    for name in [".."] if start == ".." else listing(folder):
        if name.startswith(start) and (start or not name.startswith(".")):
            path = os.path.join(folder, name)
            slash = "/" if os.path.isdir(path) else ""
            guard = "./" if not prefix and name.startswith("-") else ""  # It must not look like an option.
            if slash or is_wanted(path):
                choices.append(Choice(name + slash, guard + name[len(start) :] + slash, quote, not slash))
    return choices


def programs(shell: Shell, prefix: str) -> set[str]:
    search_path = shell.scope.text("PATH")
    return {
        name
        for folder in (DEFAULT_PATH if search_path is None else search_path).split(":")
        for name in listing(folder)
        if name.startswith(prefix) and is_program(os.path.join(folder, name))
    }
