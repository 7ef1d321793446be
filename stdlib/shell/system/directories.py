"""The keeper of the working directory, which is always that of the current scope."""

from __future__ import annotations

import errno
import os

from stdlib.descriptors import hold_high


class Directory:
    """While a job is elsewhere, an outer scope's directory is held open, in case it is renamed or deleted."""

    __slots__ = ("path", "handle", "waiting")

    def __init__(self, path: str) -> None:
        self.path = path  # As the user reached it, through any symbolic links.
        self.handle: int | None = None
        self.waiting = 0  # The stopped tasks that will come back to it.

    def release(self) -> None:
        if self.handle is not None and not self.waiting:
            os.close(self.handle)
            self.handle = None


class WorkingDirectory:
    def __init__(self, claimed: str | None) -> None:
        self.current = Directory(starting_path(claimed))

    def hold(self) -> None:
        if self.current.handle is None:
            self.current.handle = hold_high(os.open(".", getattr(os, "O_PATH", os.O_RDONLY)))

    def move(self, directory: Directory, coming_back: bool = False) -> None:
        left = self.current
        if directory is left:
            return
        if coming_back:
            self.hold()
        try:
            os.chdir(directory.path if directory.handle is None else directory.handle)
        except OSError:
            left.release()
            raise
        directory.release()
        self.current = directory


def starting_path(claimed: str | None) -> str:
    """$PWD if it is true, and also if the directory has been deleted."""
    is_plausible = claimed and claimed.startswith("/") and os.path.normpath(claimed) == claimed
    try:
        if claimed and is_plausible and os.path.exists(claimed) and os.path.samefile(claimed, "."):
            return claimed
        return os.getcwd()
    except OSError:
        return claimed if claimed and is_plausible else "."


def resolve(base: str, path: str, is_here: bool = False) -> str:
    """Where `cd path` leads from `base`: ".." undoes the name before it, even that of a symbolic link.

    If `base` `is_here`, it is the name by which this process reached its directory.
    """
    joined = os.path.join(base, path)
    if not joined.startswith("/"):
        return os.path.realpath(path)
    resolved = "/" + os.path.normpath(joined).lstrip("/")
    if os.path.isdir(resolved) and (".." not in path or path.startswith("..") or os.path.isdir(joined)):
        return resolved
    # Our directory has been renamed, or a link on the way to it now leads elsewhere.
    if (is_here or not os.path.isdir(base)) and os.path.isdir(path):
        return os.path.realpath(path)
    os.stat(joined)
    raise NotADirectoryError(errno.ENOTDIR, os.strerror(errno.ENOTDIR), path)
