"""Rows as Lisp sees them: a record is a hash table, an array a list, and null the symbol `null`."""

from __future__ import annotations

from math import isfinite

from lisp.runtime.arguments import expected
from lisp.values.data import NIL, NUMBER_TYPES, Pair, Symbol, is_string, make_list, split_list, symbol
from stdlib.data.values import MAX_DEPTH, Numeral
from stdlib.shell.words.expressions import atom_text
from stdlib.srfi.table import HashTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

    Spellings = dict[int, tuple[float, Numeral]]  # By identity, so that an untouched 1.50 goes back as 1.50.

NULL = symbol("null")


def to_lisp(value: Value, spellings: Spellings | None = None) -> Value:
    kind = type(value)
    if kind is dict:
        table = HashTable()
        table.entries = {name: to_lisp(part, spellings) for name, part in value.items()}
        return table
    if kind is list:
        return make_list([to_lisp(part, spellings) for part in value])
    if kind is Numeral:
        number = float(value)
        if spellings is not None:
            spellings[id(number)] = number, value
        return number
    return NULL if value is None else value


def from_lisp(value: Value, spellings: Spellings | None = None, depth: int = 0) -> Value:
    kind = type(value)
    if kind is str or kind is int or kind is bool:
        return value
    if value is NULL or value is None:
        return None
    if spellings and id(value) in spellings:
        return spellings[id(value)][1]
    if kind in NUMBER_TYPES:
        if value.imag or kind is complex or not isfinite(value):
            raise expected("a finite real number", value)
        return Numeral(float(value))
    if depth > MAX_DEPTH:
        raise expected("data that does not contain itself", value)
    if (entries := entries_of(value)) is not None:
        return {name_of(name): from_lisp(part, spellings, depth + 1) for name, part in entries}
    items, end = (value, NIL) if kind is list else split_list(value)
    if end is NIL:
        return [from_lisp(item, spellings, depth + 1) for item in items]
    if (text := atom_text(value)) is None:
        raise expected("a string, number, boolean, list or hash table", value)
    return text


def entries_of(value: Value) -> list[tuple[Value, Value]] | None:
    """Those of a hash table, or of an association list that cannot be taken for a list of lists."""
    if isinstance(value, HashTable):
        return value.items()
    items, end = split_list(value)
    is_named = all(type(item) is Pair and (is_string(item.car) or type(item.car) is Symbol) for item in items)
    if end is NIL and is_named and any(split_list(item)[1] is not NIL for item in items):
        return [(item.car, item.cdr) for item in items]
    return None


def name_of(value: Value) -> str:
    name = atom_text(value)
    if name is None:
        raise expected("the name of a field", value)
    return name
