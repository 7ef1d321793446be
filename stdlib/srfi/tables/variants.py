"""What `intermediate.sld` leaves to Python: immutable tables, and fast ones for the default comparator."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.values.data import NUMBER_TYPES, Values
from lisp.values.errors import ArgumentError
from stdlib.srfi.table import EQUAL, Equivalence, HashTable, Key, eqv_hash
from stdlib.srfi.tables.basics import make_hash_table, table_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any, NoReturn

    from lisp.values.data import Value

exports = Exports()


class FrozenEntries(dict["Any", "Any"]):
    """Refusing here spares every other table a check at each change."""

    def refuse(self, *arguments: Value) -> NoReturn:
        raise ArgumentError(
            "the table is immutable", hint="(hash-table-copy table #t) gives one that can change"
        )

    __setitem__ = pop = popitem = clear = setdefault = refuse


@exports.procedure("%table-freeze!")
def freeze(table: HashTable) -> HashTable:
    table.entries = FrozenEntries(table.entries)
    return table


@exports.procedure("%table-frozen?")
def is_frozen(table: Value) -> bool:
    return type(table_of(table).entries) is FrozenEntries


@exports.procedure("%table-pop!")
def pop(table: Value) -> Values:
    if not table_of(table).entries:
        raise ArgumentError("the table is empty")
    key, value = table.entries.popitem()
    return Values((key.value if type(key) is Key else key, value))


@exports.procedure("%make-default-table")
def make_default_table(same: Value, hasher: Value) -> HashTable:
    """Python compares integers, strings and symbols as the default comparator does, so they need no call of it.
    Other numbers get Python's hash, by which 1.0 finds 1."""
    table = make_hash_table(same, hasher)
    general = table.equivalence

    def hash_of(key: Value) -> int:
        return eqv_hash(key) if type(key) in NUMBER_TYPES else general.hash_of(key)

    table.equivalence, table.plain = Equivalence(general.same, hash_of, EQUAL.plain), EQUAL.plain
    return table
