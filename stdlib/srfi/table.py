"""The hash table: a Python dict whose keys follow a Scheme equivalence."""

from __future__ import annotations

from lisp.values.data import NUMBER_TYPES, Char, Keyword, MutableString, Opaque, Pair, Symbol, Tagged
from stdlib.scheme.equality import is_equal, is_eqv

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from lisp.values.data import Value

PARTS_HASHED = 400  # Hashing stops here, so it ends on circular data too.


def eqv_hash(value: Value) -> int:
    if type(value) not in NUMBER_TYPES:
        return id(value) >> 4
    return hash(value) if value == value else 0  # Python hashes each NaN differently.


def equal_hash(value: Value) -> int:
    hashes: list[int] = []
    pending = [value]
    while pending and len(hashes) < PARTS_HASHED:
        part = pending.pop()
        kind = type(part)
        if kind is Pair:
            hashes.append(0)
            pending += part.cdr, part.car
        elif kind is list:
            hashes.append(len(part))
            pending += part[:PARTS_HASHED]
        elif kind is int or kind is str:
            hashes.append(hash(part))
        elif kind is MutableString:
            hashes.append(hash(part.text))
        elif isinstance(part, Tagged):
            pending += part.kind, part.value
        else:
            hashes.append(hash(bytes(part)) if kind is bytearray else eqv_hash(part))
    return hash(tuple(hashes))


class Equivalence:
    """Which keys are the same. Python already compares values of the `plain` types in that way."""

    def __init__(
        self,
        same: Callable[[Value, Value], bool],
        hash_of: Callable[[Value], int],
        plain: Iterable[type] = (),
    ) -> None:
        self.same = same
        self.hash_of = hash_of
        self.plain = frozenset(plain)


EQV = Equivalence(is_eqv, eqv_hash, (int, Symbol, Char, Keyword))
EQUAL = Equivalence(is_equal, equal_hash, (*EQV.plain, str))


class Key:
    """Stands in a dict for a value that is not plain."""

    __slots__ = ("value", "same", "code")

    def __init__(self, value: Value, equivalence: Equivalence) -> None:
        self.value = value
        self.same = equivalence.same
        self.code = equivalence.hash_of(value)

    def __hash__(self) -> int:
        return self.code

    def __eq__(self, other: object) -> bool:
        return self.same(self.value, other.value if type(other) is Key else other)


class HashTable(Opaque):
    """Keeps its entries in the order in which they were added."""

    __slots__ = ("entries", "equivalence", "plain", "procedures")

    def __init__(self, items: Iterable[tuple[Value, Value]] = (), equivalence: Equivalence = EQUAL) -> None:
        self.equivalence = equivalence
        self.plain = equivalence.plain
        # The Scheme equivalence and hash that were asked for.
        self.procedures: tuple[Value, Value] | None = None
        self.entries = {self.key(key): value for key, value in items}

    def key(self, value: Value) -> Value:
        """What stands for `value` in `entries`."""
        if type(value) is MutableString and str in self.plain:
            return value.joined or value.text
        return value if type(value) in self.plain else Key(value, self.equivalence)

    def keys(self) -> list[Value]:
        return [key.value if type(key) is Key else key for key in self.entries]

    def items(self) -> list[tuple[Value, Value]]:
        return list(zip(self.keys(), self.entries.values(), strict=True))

    def get(self, key: Value, default: Value = None) -> Value:
        return self.entries.get(self.key(key), default)

    def set(self, key: Value, value: Value) -> None:
        self.entries[self.key(key)] = value

    def __repr__(self) -> str:
        return f"#<hash-table size: {len(self.entries)}>"
