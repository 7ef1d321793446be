"""Gives `ls` and `grep` color, by aliases that yield to anything that the user defines."""

from __future__ import annotations

import sys

from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.toplevel.aliases import CommandAlias

# On other systems, the programs may refuse these options.
OPTIONS = {
    "linux": {"ls": "--color=auto", "grep": "--color=auto"},
    "darwin": {"ls": "-G", "grep": "--color=auto"},
    "freebsd": {"ls": "-G", "grep": "--color=auto"},
}


class ColorAlias(CommandAlias):
    """It adds nothing from the moment that the user defines a command of its name, even on the same line."""

    def __init__(self, shell: Shell, name: str, option: str) -> None:
        self.shell = shell
        super().__init__(name, f"{name} {option}")

    @property
    def words(self) -> list[str] | None:
        return [self.name] if self.name in self.shell.commands.defined else self.with_option

    @words.setter
    def words(self, words: list[str] | None) -> None:
        self.with_option = words


class ColorAliases:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.made: dict[
            str, CommandAlias
        ] = {}  # One that the user has removed or replaced is not made again.

    def update(self) -> None:
        shell, aliases = self.shell, self.shell.commands.aliases
        is_wanted = "colors" in settings_of(shell).features and not shell.scope.text("NO_COLOR")
        for name, option in OPTIONS.get(sys.platform.rstrip("0123456789"), {}).items():
            if is_wanted and name not in shell.commands.defined:
                if name not in self.made:
                    self.made[name] = ColorAlias(shell, name, option)
                    aliases.setdefault(name, self.made[name])
            elif name in aliases and aliases[name] is self.made.get(name):
                del aliases[name], self.made[name]
