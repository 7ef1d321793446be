"""The gray suggestion where the history has none. It is wanted at each key, so it asks no program or completer."""

from __future__ import annotations

import os
from functools import cache, cached_property

from stdlib.editor.completion.files import CommandNames, entries_in, is_folder, is_program
from stdlib.editor.completion.place import Place, place_at
from stdlib.editor.completion.spelling import edit_to
from stdlib.shell.shell import Shell


class Suggester:
    """It lists each folder once, so it serves for one prompt."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.entries_in = cache(entries_in)

    @cached_property
    def commands(self) -> CommandNames:
        return CommandNames(self.shell)

    def rest_of(self, text: str, lisp_mode: bool) -> str:
        """What would finish the last word of `text`. A word that is whole already gets nothing."""
        place = place_at(self.shell, text, lisp_mode)
        if not place or not place.prefix or place.kind not in ("command", "argument", "path"):
            return ""
        word = (self.command(place.prefix) if place.kind == "command" else None) or self.path(place)
        return edit_to(self.shell, place, word).text if word else ""

    def command(self, start: str) -> str | None:
        names = sorted((name for name in self.commands.names if name.startswith(start)), key=shortest_first)
        return next(filter(self.commands.exists, names), None)

    def path(self, place: Place) -> str | None:
        folder, start = os.path.split(place.prefix)
        is_for_cd = place.earlier[:1] == ("cd",)
        base = self.shell.scope.directory.path
        entries = self.entries_in(os.path.normpath(os.path.join(base, folder)) if is_for_cd else folder)
        names = [name for name in entries if name.startswith(start)] if start.strip(".") else []
        if is_for_cd or place.kind == "command":
            may_run = bool(folder) and not is_for_cd
            names = [
                name
                for name in names
                if is_folder(entries[name]) or (may_run and is_program(f"{folder}/{name}"))
            ]
        if not names:
            return None
        name = min(names, key=shortest_first)
        return place.prefix + name[len(start) :] + "/" * (is_folder(entries[name]) and name != start)


def shortest_first(name: str) -> tuple[int, str]:
    return len(name), name
