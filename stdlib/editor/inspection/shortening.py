"""Cuts a huge value short, at a cost that does not depend on its size."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.text.printer import displayed
from lisp.values.data import NIL, Marker, Pair, Record, Values, is_string, make_list
from stdlib.editor.inspection.pretty import pretty

if TYPE_CHECKING:
    from collections.abc import Iterable

    from lisp.values.data import Value

MOST_ELEMENTS, MOST_CHARACTERS, MOST_LINES = 500, 5_000, 60
MOST_BITS = 3 * MOST_CHARACTERS  # Finding the digits of an integer takes quadratic time.
ELLIPSIS = Marker("...")


class Shortener:
    def __init__(self) -> None:
        self.elements, self.characters = MOST_ELEMENTS, MOST_CHARACTERS  # What is left of each.
        self.around: set[int] = set()  # The ids of the containers that are being copied. A cycle is not huge.
        self.has_cut = False

    def copy(self, value: Value) -> Value:
        if is_string(value):
            text, room = displayed(value), max(self.characters, 40)
            self.characters -= len(text)
            return value if len(text) <= room else self.cut(text[:room] + "...")
        if type(value) is int and value.bit_length() > MOST_BITS:
            return self.cut(Marker(f"#<integer of {value.bit_length()} bits>"))
        if type(value) is bytearray:
            return value if len(value) <= MOST_ELEMENTS else self.cut(value[:MOST_ELEMENTS])
        if type(value) not in (Pair, list, Record, Values):
            return value
        if id(value) in self.around:
            return ELLIPSIS
        outer, self.around = self.around, self.around | {id(value)}
        copy = self.copy_list(value) if type(value) is Pair else self.copy_container(value)
        self.around = outer
        return copy

    def cut(self, stand_in: Value) -> Value:
        self.has_cut = True
        return stand_in

    def copy_each(self, items: Iterable[Value]) -> list[Value]:
        copies: list[Value] = []
        for item in items:
            if self.elements <= 0 or self.characters <= 0:
                return [*copies, self.cut(ELLIPSIS)]
            self.elements -= 1
            copies.append(self.copy(item))
        return copies

    def copy_list(self, rest: Value) -> Value:
        items: list[Value] = []
        seen: set[int] = set()
        while type(rest) is Pair and id(rest) not in seen and len(items) <= self.elements:
            seen.add(id(rest))
            items.append(rest.car)
            rest = rest.cdr
        return make_list(self.copy_each(items), NIL if type(rest) is Pair else self.copy(rest))

    def copy_container(self, value: Value) -> Value:
        if type(value) is list:
            return self.copy_each(value)
        if type(value) is Values:
            return Values(tuple(self.copy_each(value.items)))
        record, fields = Record(), self.copy_each(value.fields)
        record.kind, record.fields = value.kind, fields + [ELLIPSIS] * (len(value.fields) - len(fields))
        return record


def pretty_start(value: Value, columns: int) -> tuple[str, bool]:
    """As `pretty`, and whether something has been left out."""
    shortener = Shortener()
    copy = shortener.copy(value)
    text = pretty(copy if shortener.has_cut else value, columns)
    start = "\n".join(text[: 2 * MOST_CHARACTERS].split("\n")[:MOST_LINES])
    return (text, shortener.has_cut) if len(start) >= len(text) - 1 else (start + " ...\n", True)
