"""What `sorting.sld` leaves to Python: the standard orders, and lists, vectors and strings alike."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of, text_of
from lisp.values.data import NIL, Pair, is_string, make_list
from stdlib.scheme.checks import char_of, primitive_name, real_of
from stdlib.scheme.textual.strings import list_to_string, string_copy_into, string_to_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

exports = Exports()

# What each standard predicate compares, and whether it descends.
ORDERS: dict[str | None, tuple[Callable[[Value], Value], bool]] = {
    "<": (real_of, False),
    ">": (real_of, True),
    "string<?": (text_of, False),
    "string>?": (text_of, True),
    "char<?": (char_of, False),
    "char>?": (char_of, True),
}


@exports.procedure("%sort-by-standard-order")
def sort_by_standard_order(items: Value, keys: Value, less: Value) -> Value:
    """The list ITEMS in the order of their KEYS, or #f if LESS is not a standard order."""
    order = ORDERS.get(primitive_name(less))
    if order is None:
        return False
    check, descending = order
    elements, ranks = items_of(items), [check(key) for key in items_of(keys)]
    indexes = sorted(range(len(ranks)), key=ranks.__getitem__, reverse=descending)
    return make_list([elements[index] for index in indexes])


@exports.procedure("%sequence->list")
def sequence_to_list(sequence: Value) -> Value:
    """The elements of a list, vector or string, as a list."""
    if is_string(sequence):
        return string_to_list(sequence)
    if type(sequence) is list:
        return make_list(sequence)
    if type(sequence) is not Pair and sequence is not NIL:
        raise expected("a list, a vector or a string", sequence)
    return sequence


@exports.procedure("%list->sequence")
def list_to_sequence(items: Value, model: Value) -> Value:
    """The list ITEMS as a sequence of the same kind as MODEL."""
    return list_to_string(items) if is_string(model) else items_of(items) if type(model) is list else items


@exports.procedure("%refill!")
def refill(sequence: Value, replacement: Value) -> Value:
    """Give a sequence the elements of another of its kind and length, and return it."""
    if is_string(sequence):
        string_copy_into(sequence, 0, replacement)
        return sequence
    if type(sequence) is list:
        sequence[:] = replacement
        return sequence
    pair = sequence
    for item in items_of(replacement):
        pair.car, pair = item, pair.cdr
    return sequence
