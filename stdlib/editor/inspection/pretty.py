"""Values as the prompt shows them: written, and broken into lines where they are too wide."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.text.printer import written
from lisp.text.report import visible, width
from lisp.values.data import NIL, Pair, Symbol, Values, split_list

if TYPE_CHECKING:
    from lisp.values.data import Value

LONGEST_HEAD = 16  # After a longer first symbol, the rest would be pushed too far to the right.


def pretty(value: Value, columns: int) -> str:
    """A line or more for each value, and nothing for the void value."""
    items = value.items if type(value) is Values else [value]
    return "".join(layout(item, 0, columns - 1) + "\n" for item in items if item is not None)


def layout(value: Value, column: int, limit: int) -> str:
    flat = visible(written(value))
    may_have_cycle = "#0=" in flat
    if column + width(flat) <= limit or may_have_cycle or column > limit * 2 // 3:
        return flat
    if type(value) is list or type(value) is bytearray:
        opening = "#(" if type(value) is list else "#u8("
        return opening + arranged(list(value), NIL, column + len(opening), limit)
    if type(value) is not Pair:
        return flat
    items, end = split_list(value)
    opening = "("
    if type(items[0]) is Symbol and len(items[0].name) <= LONGEST_HEAD and any(map(is_compound, items)):
        opening = f"({visible(written(items.pop(0)))} "
    return opening + arranged(items, end, column + width(opening), limit)


def is_compound(value: Value) -> bool:
    return type(value) is Pair or type(value) is list


def arranged(items: list[Value], end: Value, column: int, limit: int) -> str:
    """The elements and the closing bracket. Atoms fill their lines, and other things get one each."""
    texts = [layout(item, column, limit - 1) for item in items]
    if end is not NIL:
        texts.append(". " + layout(end, column + 2, limit - 1))
    lines = texts if any(map(is_compound, [*items, end])) else filled(texts, limit - 1 - column)
    return ("\n" + " " * column).join(lines) + ")"


def filled(words: list[str], room: int) -> list[str]:
    lines = words[:1]
    for word in words[1:]:
        if width(lines[-1]) + 1 + width(word) <= room:
            lines[-1] += " " + word
        else:
            lines.append(word)
    return lines
