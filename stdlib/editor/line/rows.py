"""Fits text into the rows of a list below the input."""

from __future__ import annotations

from lisp.text.report import visible, width

MOST_ROWS = 12


def rows_for_list(terminal_rows: int) -> int:
    """Some are left for the input, and for a line above or below the list."""
    return max(1, min(MOST_ROWS, terminal_rows - 4))


def clipped(text: str, room: int) -> str:
    """`text` made harmless, and cut to `room` columns."""
    text = visible(text[: 2 * room + 1])
    if width(text) <= room:
        return text
    text = text[:room]
    while text and width(text) >= room:
        text = text[:-1]
    return text + "…" * (room > 0)


def padded(text: str, room: int) -> str:
    text = clipped(text, room)
    return text + " " * (room - width(text))
