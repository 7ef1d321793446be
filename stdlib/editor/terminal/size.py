"""The size of the terminal, and $COLUMNS and $LINES."""

from __future__ import annotations

import os
from contextlib import suppress
from functools import cache

from stdlib.shell.shell import Shell
from stdlib.shell.state.variables import Variable


def terminal_size(shell: Shell) -> os.terminal_size:
    """Where it cannot be known, it is the usual 80 by 24."""
    columns = lines = 0
    if shell.session.terminal:
        with suppress(OSError):
            columns, lines = os.get_terminal_size(shell.session.terminal.descriptor)
    return os.terminal_size((columns or 80, lines or 24))


class SizeVariables:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.size: os.terminal_size | None = None

    def update(self) -> None:
        """A value that the user has given them lasts until the next resize."""
        root, size = self.shell.root, terminal_size(self.shell)
        if self.shell.session.terminal and size != self.size:
            self.size = size
            for name, number in (("COLUMNS", size.columns), ("LINES", size.lines)):
                if not (former := root.variable(name)).readonly:
                    root.put(name, Variable(str(number), former.exported))


@cache
def size_variables(shell: Shell) -> SizeVariables:
    return SizeVariables(shell)
