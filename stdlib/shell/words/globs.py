"""The paths that a pattern matches."""

from __future__ import annotations

import os

from stdlib.shell.words.patterns import compiled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Word


def expand_globs(patterns: list[str], word: Word, shell: Shell, drop_unmatched: bool) -> list[str]:
    arguments: list[str] = []
    for pattern in patterns:
        if all(compiled(component).literal is not None for component in pattern.split("/")):
            arguments.append(unescaped(pattern))
        elif paths := shell.signals.interruptible(matching_paths, pattern):
            arguments += paths
        elif not drop_unmatched:
            if "failglob" in shell.scope.options:
                raise word.error(
                    f"no match for {unescaped(pattern)}", "#{ } gives nothing for a glob with no match"
                )
            arguments.append(unescaped(pattern))
    return arguments


def unescaped(pattern: str) -> str:
    return "\\".join(part.replace("\\", "") for part in pattern.split("\\\\"))


def matching_paths(pattern: str) -> list[str]:
    """In code-point order."""
    if "\0" in pattern:
        return []
    *parents, last = pattern.split("/")
    folders = [""]  # Each is empty or ends with a slash.
    for index, component in enumerate(parents):
        if component == "**":
            folders = folders_below(folders, with_links=parents[index + 1 :] == [] and not last)
        elif (name := compiled(component).literal) is not None:
            folders = [f"{folder}{name}/" for folder in folders]
        else:
            folders = [path + "/" for path in paths_matching(folders, component) if os.path.isdir(path)]
    if last == "**":
        paths = [*filter(os.path.isdir, folders), *paths_matching(folders_below(folders), "*")]
        listed = set(paths)
        return sorted(path for path in listed if path[:-1] not in listed or not path.endswith("/"))
    if (name := compiled(last).literal) is not None:
        return sorted(folder + name for folder in folders if os.path.lexists(folder + name))
    return sorted(paths_matching(folders, last))


def paths_matching(folders: list[str], component: str) -> list[str]:
    pattern, paths = compiled(component), []
    for folder in folders:
        try:
            names = pattern.select(os.listdir(folder or "."))
        except OSError:
            continue  # What cannot be read has no matches.
        hidden = "" if component.startswith(".") else "."
        paths += [folder + name for name in names if name[0] != hidden]
    return paths


def folders_below(roots: list[str], with_links: bool = False) -> list[str]:
    """`roots` and all the folders in them that are not hidden. Links are never followed further."""
    found, pending = set(roots), list(roots)
    while pending:
        folder = pending.pop()
        try:
            with os.scandir(folder or ".") as listing:
                children = [entry for entry in listing if entry.is_dir(follow_symlinks=with_links)]
        except OSError:
            continue
        for child in children:
            path = f"{folder}{child.name}/"
            if not child.name.startswith(".") and path not in found:
                found.add(path)
                if not child.is_symlink():
                    pending.append(path)
    return list(found)
