"""The procedures of SRFI 69, apart from those that loop over or update entries."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of
from lisp.runtime.calls import tail_call
from lisp.text.printer import abbreviated
from lisp.values.data import MISSING, cons, make_list
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import primitive_name
from stdlib.scheme.pairs import pair_of
from stdlib.scheme.symbols import are_equal
from stdlib.srfi.table import HashTable
from stdlib.srfi.tables.hashing import KNOWN, equivalence_for, hash_

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def table_of(value: Value) -> HashTable:
    if type(value) is not HashTable:
        raise expected("a hash table", value)
    return value


@exports.procedure("make-hash-table")
def make_hash_table(same: Value = are_equal, hasher: Value = MISSING, *hints: Value) -> HashTable:
    """(make-hash-table [same? [hash]])
    A new table that keeps its entries in the order they came. Keys are compared by SAME?, or equal?."""
    equivalence, hasher = equivalence_for(same, hasher)
    table = HashTable((), equivalence)
    table.procedures = same, hasher
    return table


@exports.procedure("alist->hash-table")
def alist_to_hash_table(alist: Value, *options: Value) -> HashTable:
    """(alist->hash-table alist [same? [hash]])
    A new table of the pairs in ALIST. Where a key is repeated, its first value counts."""
    table = make_hash_table(*options)
    for entry in items_of(alist):
        table.entries.setdefault(table.key(pair_of(entry).car), entry.cdr)
    return table


@exports.procedure("hash-table?")
def is_hash_table(value: Value) -> bool:
    """Whether VALUE is a hash table."""
    return type(value) is HashTable


@exports.procedure("hash-table-equivalence-function")
def equivalence_function(table: Value) -> Value:
    """The procedure that compares the keys of TABLE."""
    return table.procedures[0] if table_of(table).procedures else are_equal


@exports.procedure("hash-table-hash-function")
def hash_function(table: Value) -> Value:
    """The procedure that hashes the keys of TABLE."""
    return table.procedures[1] if table_of(table).procedures else hash_


@exports.procedure("hash-table-ref", tail_calls=True)
def hash_table_ref(table: Value, key: Value, fail: Value = MISSING, succeed: Value = MISSING) -> Value:
    """The value for KEY, or SUCCEED of that. If there is none, it calls FAIL, or else it is an error."""
    if type(table) is not HashTable:
        raise expected("a hash table", table)
    value = table.entries.get(key if type(key) in table.plain else table.key(key), MISSING)
    if value is not MISSING:
        return value if succeed is MISSING else tail_call(succeed, value)
    if fail is MISSING:
        raise ArgumentError(f"no value for the key {abbreviated(key)}")
    return tail_call(fail)


@exports.procedure("hash-table-ref/default")
def hash_table_ref_default(table: Value, key: Value, default: Value) -> Value:
    """The value for KEY, or DEFAULT if there is none."""
    if type(table) is not HashTable:
        raise expected("a hash table", table)
    return table.entries.get(key if type(key) in table.plain else table.key(key), default)


@exports.procedure("hash-table-set!")
def hash_table_set(table: Value, key: Value, value: Value) -> None:
    """Make VALUE the value for KEY."""
    if type(table) is not HashTable:
        raise expected("a hash table", table)
    table.entries[key if type(key) in table.plain else table.key(key)] = value


@exports.procedure("hash-table-delete!")
def hash_table_delete(table: Value, key: Value) -> None:
    """Remove KEY and its value, if they are there."""
    table_of(table).entries.pop(table.key(key), None)


@exports.procedure("hash-table-exists?", "hash-table-contains?")
def hash_table_exists(table: Value, key: Value) -> bool:
    """Whether TABLE has a value for KEY."""
    if type(table) is not HashTable:
        raise expected("a hash table", table)
    return (key if type(key) in table.plain else table.key(key)) in table.entries


@exports.procedure("hash-table-size", "hash-table-count")
def hash_table_size(table: Value) -> int:
    """The number of keys in TABLE."""
    return len(table_of(table).entries)


@exports.procedure("hash-table-keys")
def hash_table_keys(table: Value) -> Value:
    """A list of the keys of TABLE, oldest first."""
    return make_list(table_of(table).keys())


@exports.procedure("hash-table-values")
def hash_table_values(table: Value) -> Value:
    """A list of the values in TABLE, in the order of their keys."""
    return make_list(table_of(table).entries.values())


@exports.procedure("hash-table->alist")
def hash_table_to_alist(table: Value) -> Value:
    """A list with a pair of each key and its value, oldest first."""
    return make_list([cons(key, value) for key, value in table_of(table).items()])


@exports.procedure("hash-table-copy")
def hash_table_copy(table: Value) -> HashTable:
    """A new table with the same entries and the same way of comparing keys."""
    copy = HashTable((), table_of(table).equivalence)
    copy.entries, copy.procedures = table.entries.copy(), table.procedures
    return copy


@exports.procedure("hash-table-merge!")
def hash_table_merge(table: Value, other: Value) -> HashTable:
    """Add the entries of OTHER to TABLE, in place of any with the same keys, and give TABLE."""
    target = table_of(table)
    for key, value in table_of(other).items():
        target.set(key, value)
    return target


@exports.procedure("hash-table-clear!")
def hash_table_clear(table: Value) -> None:
    """Remove every entry."""
    table_of(table).entries.clear()


@exports.procedure("%distinct")
def distinct(items: Value, same: Value) -> Value:
    """ITEMS without repeats, or #f if that cannot be found by hashing."""
    if primitive_name(same) not in KNOWN:
        return False
    table = make_hash_table(same)
    for item in items_of(items):
        table.entries.setdefault(table.key(item), item)
    return hash_table_values(table)
