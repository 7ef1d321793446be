"""Finds the start of the prompt again after the window has changed its width."""

from __future__ import annotations

from prompt_toolkit.data_structures import Point
from prompt_toolkit.layout.screen import Screen
from prompt_toolkit.renderer import Renderer

from stdlib.shell.shell import Shell

CUTTING_TERMINALS = ("xterm", "linux", "st", "st-256color", "vt100", "vt102", "vt220")


def rewraps(shell: Shell) -> bool:
    """Whether a row that has become too long goes on in the next, as it does nearly everywhere, or is cut.
    No terminal tells. Many call themselves xterm-256color, but only xterm sets XTERM_VERSION."""
    variable = shell.scope.text
    term = variable("TERM") or ""
    if term.startswith(("tmux", "screen")) or variable("TMUX") or variable("VTE_VERSION"):
        return True
    return term not in CUTTING_TERMINALS and not variable("XTERM_VERSION")


def last_column(screen: Screen, row: int) -> int:
    return max((column for column, cell in screen.data_buffer[row].items() if cell.char != " "), default=0)


def erase_if_resized(shell: Shell, renderer: Renderer, columns: int) -> None:
    """prompt_toolkit would go up as many rows as it drew, and leave those that rewrapping has added."""
    screen, size = renderer.last_rendered_screen, renderer._last_size
    if screen and size and columns < size.columns and rewraps(shell):
        x, y = renderer._cursor_pos
        ends = [*(last_column(screen, row) for row in range(y)), min(x, last_column(screen, y))]
        renderer._cursor_pos = Point(x, y + sum(end // columns for end in ends))
        renderer.erase()
