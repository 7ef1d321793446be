"""Completes paths and the names of programs."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator

from stdlib.editor.completion.choices import OTHER_CASE, PREFIX, Choice, best, best_matches, matches_by_rank
from stdlib.shell.jobs.programs import DEFAULT_PATH
from stdlib.shell.shell import Shell


def entries_in(folder: str) -> dict[str, bool]:
    """Whether each name is a directory. The listing tells, so only links need a `stat`."""
    try:
        with os.scandir(folder or ".") as entries:
            return {
                entry.name: os.path.isdir(entry.path) if entry.is_symlink() else entry.is_dir()
                for entry in entries
            }
    except (OSError, ValueError):
        return {}


def listing(folder: str) -> list[str]:
    try:
        return os.listdir(folder or ".")
    except (OSError, ValueError):
        return []


def is_program(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def no_file(path: str) -> bool:
    return False


def unhidden(names: dict[str, bool], typed: str) -> list[str]:
    return list(names) if typed.startswith(".") else [name for name in names if name[0] != "."]


class Paths:
    """Directories are always wanted, since they may lead to what is.
    With a `base`, paths start there and .. undoes the name before it, as for cd."""

    def __init__(self, wants_file: Callable[[str], bool] | None = None, base: str | None = None) -> None:
        self.wants_file = wants_file
        self.base = base

    def real(self, path: str) -> str:
        return path if self.base is None else os.path.normpath(os.path.join(self.base, path))

    def choices(self, typed: str) -> list[Choice]:
        found = self.below("", typed.split("/"), PREFIX, None)
        if typed.startswith("-"):
            return found
        # A file must not look like an option.
        return [
            choice._replace(word="./" + choice.word) if choice.word[0] == "-" else choice for choice in found
        ]

    def below(self, folder: str, parts: list[str], rank: int, shown: str | None) -> list[Choice]:
        """`shown` is the end of `folder` from the first part that had to be guessed, which the menu must show."""
        part, *rest = parts
        if not rest:
            return self.inside(folder, part, rank, shown or "")
        if os.path.isdir(self.real(f"{folder}{part}/")):
            return self.below(f"{folder}{part}/", rest, rank, shown and f"{shown}{part}/")
        entries = entries_in(self.real(folder))
        for own_rank, names in matches_by_rank(
            part, [name for name in unhidden(entries, part) if entries[name]]
        ):
            worst = max(rank, own_rank, OTHER_CASE)
            groups = [
                self.below(f"{folder}{name}/", rest, worst, f"{shown or ''}{name}/") for name in sorted(names)
            ]
            if found := best(*groups):
                return found
        return []

    def inside(self, folder: str, part: str, rank: int, shown: str) -> list[Choice]:
        real, wants_file = self.real(folder), self.wants_file
        entries = {"..": True} if part == ".." else entries_in(real)
        is_wanted = wants_file and (lambda name: entries[name] or wants_file(os.path.join(real, name)))
        own_rank, names = best_matches(part, unhidden(entries, part), is_wanted)
        rank = max(rank, own_rank)
        return [
            Choice(f"{folder}{name}/", f"{shown}{name}/", rank, False)
            if entries[name]
            else Choice(folder + name, shown + name, rank)
            for name in sorted(names)
        ]


def program_folders(shell: Shell) -> Iterator[str]:
    search_path = shell.scope.text("PATH")
    for folder in (DEFAULT_PATH if search_path is None else search_path).split(":"):
        yield folder or "."


class CommandNames:
    """All that can start a command. A file along $PATH is looked at only once its name has matched."""

    def __init__(self, shell: Shell) -> None:
        self.own = shell.commands.names()
        self.files = {folder: set(listing(folder)) for folder in program_folders(shell)}
        self.names = self.own.union(*self.files.values())

    def exists(self, name: str) -> bool:
        return name in self.own or any(
            name in names and is_program(f"{folder}/{name}") for folder, names in self.files.items()
        )
