"""Lets a named tuple or a Counter be plain data in Scheme, and still have its fields and methods."""

from __future__ import annotations

import sys
from operator import is_

from lisp.values.data import Pair, split_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

FIRST_SWEEP = 256


class Origin:
    __slots__ = ("copy", "parts", "original")

    def __init__(self, copy: Value, original: Value) -> None:
        self.copy = copy
        self.parts = parts_of(copy)
        self.original = original

    def holders(self) -> int:
        return sys.getrefcount(self.copy)


def parts_of(copy: Value) -> list[Value]:
    if type(copy) is Pair:
        items, end = split_list(copy)
        return [*items, end]
    return [*copy.entries, *copy.entries.values()]


class Origins:
    """A weak table. Pairs allow no weak references, so it is swept each time that it has doubled."""

    def __init__(self) -> None:
        self.entries: dict[int, Origin] = {}
        self.next_sweep = FIRST_SWEEP

    def remember(self, copy: Value, original: Value) -> None:
        if len(self.entries) >= self.next_sweep:
            unused = Origin.__new__(Origin)
            unused.copy = object()
            alone = unused.holders()
            self.entries = {key: entry for key, entry in self.entries.items() if entry.holders() > alone}
            self.next_sweep = max(FIRST_SWEEP, 2 * len(self.entries))
        self.entries[id(copy)] = Origin(copy, original)

    def of(self, copy: Value) -> Value:
        """What `copy` was made from, unless Scheme has changed it since. Otherwise None."""
        entry = self.entries.get(id(copy))
        if entry is None:
            return None
        parts = parts_of(copy)
        return (
            entry.original if len(parts) == len(entry.parts) and all(map(is_, parts, entry.parts)) else None
        )
