"""Completes paths and the names of programs."""

from __future__ import annotations

import os
from collections.abc import Collection
from typing import Literal, NamedTuple, TypeAlias

from stdlib.editor.completion.choices import OTHER_CASE, PREFIX, Choice, best, best_matches, matches_by_rank
from stdlib.shell.jobs.programs import search_folders
from stdlib.shell.shell import Shell

FEW = 100


class Listed(NamedTuple):
    """Stands in for a DirEntry."""

    path: str

    def is_dir(self) -> bool:
        return os.path.isdir(self.path)


Entry: TypeAlias = "os.DirEntry[str] | Listed"


def entries_in(folder: str, start: str = "") -> dict[str, Entry]:
    """Where only a few names have that `start`, just those: to list bare names takes under half the time."""
    names = [name for name in listing(folder) if name.startswith(start)] if start else []
    if 0 < len(names) <= FEW:
        return {name: Listed(os.path.join(folder, name)) for name in names}
    try:  # A DirEntry knows whether it is a directory, so only links need a `stat`.
        with os.scandir(folder or ".") as entries:
            return {entry.name: entry for entry in entries}
    except (OSError, ValueError):
        return {}


def is_folder(entry: Entry) -> bool:
    try:
        return entry.is_dir()
    except OSError:  # A link that goes round, or to where we may not look.
        return False


def listing(folder: str) -> list[str]:
    try:
        return os.listdir(folder or ".")
    except (OSError, ValueError):
        return []


def is_program(path: str) -> bool:
    return os.path.isfile(path) and os.access(path, os.X_OK)


def unhidden(names: Collection[str], typed: str) -> Collection[str]:
    """Any name that starts with a dot must be asked for with one."""
    return names if typed.startswith(".") else [name for name in names if name[0] != "."]


class Paths:
    """Directories are always wanted, since they may lead to what is. `files` says which others are.
    With a `base`, paths start there and .. undoes the name before it, as for cd."""

    def __init__(self, files: Literal["all", "programs", "none"] = "all", base: str | None = None) -> None:
        self.files = files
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
        folders = [name for name, entry in entries_in(self.real(folder)).items() if is_folder(entry)]
        for own_rank, names in matches_by_rank(part, unhidden(folders, part)):
            worst = max(rank, own_rank, OTHER_CASE)
            groups = [
                self.below(f"{folder}{name}/", rest, worst, f"{shown or ''}{name}/") for name in sorted(names)
            ]
            if found := best(*groups):
                return found
        return []

    def inside(self, folder: str, part: str, rank: int, shown: str) -> list[Choice]:
        if part == "..":
            return [Choice(f"{folder}../", f"{shown}../", rank, False)]
        entries = entries_in(self.real(folder), part if self.files == "all" else "")
        if self.files == "none":
            entries = {name: entry for name, entry in entries.items() if is_folder(entry)}

        def may_run(name: str) -> bool:
            return is_folder(entries[name]) or is_program(entries[name].path)

        own_rank, names = best_matches(
            part, unhidden(entries, part), may_run if self.files == "programs" else None
        )
        rank = max(rank, own_rank)
        return [
            Choice(f"{folder}{name}/", f"{shown}{name}/", rank, False)
            if is_folder(entries[name])
            else Choice(folder + name, shown + name, rank)
            for name in sorted(names)
        ]


class CommandNames:
    """All that can start a command. A file along $PATH is looked at only once its name has matched."""

    def __init__(self, shell: Shell) -> None:
        self.own = shell.commands.names()
        self.files = {folder: set(listing(folder)) for folder in search_folders(shell.scope.text("PATH"))}
        self.names = self.own.union(*self.files.values())

    def exists(self, name: str) -> bool:
        return name in self.own or any(
            name in names and is_program(f"{folder}/{name}") for folder, names in self.files.items()
        )
