"""The procedures of SRFI 1 that call no other procedure."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of
from lisp.values.data import NIL, Pair, Values, cons, make_list, split_list
from stdlib.scheme.checks import natural_of, number_of, size_of
from stdlib.scheme.lists import append, finite_parts, list_ref, list_tail, reverse, too_short
from stdlib.scheme.pairs import pair_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
ORDINALS = ("first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth")


@exports.procedure("xcons")
def xcons(rest: Value, first: Value) -> Pair:
    """Like cons, with the arguments exchanged."""
    return cons(first, rest)


@exports.procedure("cons*")
def cons_star(first: Value, *more: Value) -> Value:
    """Like list, except that the last argument is the tail."""
    *items, tail = first, *more
    return make_list(items, tail)


@exports.procedure("circular-list")
def circular_list(*items: Value) -> Value:
    """A list that repeats ITEMS without end."""
    ring = make_list(items)
    if items:
        last_pair(ring).cdr = ring
    return ring


@exports.procedure("iota")
def iota(count: Value, start: Value = 0, step: Value = 1) -> Value:
    """A list of COUNT numbers, from START and STEP apart."""
    indexes = range(size_of(count))
    if type(start) is int is type(step) and step:
        return make_list(range(start, start + count * step, step))
    start, step = number_of(start), number_of(step)
    return make_list([start + index * step if index else start for index in indexes])


@exports.procedure("proper-list?")
def is_proper_list(value: Value) -> bool:
    """Whether VALUE is a chain of pairs that ends in the empty list."""
    return split_list(value)[1] is NIL


@exports.procedure("circular-list?")
def is_circular_list(value: Value) -> bool:
    """Whether VALUE is a chain of pairs that never ends."""
    return type(split_list(value)[1]) is Pair


@exports.procedure("dotted-list?")
def is_dotted_list(value: Value) -> bool:
    """Whether VALUE is neither a proper nor a circular list."""
    end = split_list(value)[1]
    return end is not NIL and type(end) is not Pair


@exports.procedure("not-pair?")
def is_not_pair(value: Value) -> bool:
    """Whether VALUE is anything but a pair."""
    return type(value) is not Pair


@exports.procedure("null-list?")
def is_null_list(items: Value) -> bool:
    """Whether the list ITEMS is empty."""
    if items is not NIL and type(items) is not Pair:
        raise expected("a list", items)
    return items is NIL


def export_ordinal(name: str, index: int) -> None:
    def select(items: Value) -> Value:
        return list_ref(items, index)

    select.__doc__ = f"The {name} element of the list ITEMS."
    exports.procedure(name)(select)


for position, ordinal in enumerate(ORDINALS):
    export_ordinal(ordinal, position)


@exports.procedure("car+cdr")
def car_and_cdr(pair: Value) -> Values:
    """Two values: the parts of PAIR."""
    return Values((pair_of(pair).car, pair.cdr))


@exports.procedure("take", "take!", "list-head")
def take(items: Value, count: Value) -> Value:
    """A new list of the first COUNT elements of ITEMS."""
    taken, rest = [], items
    for _ in range(natural_of(count)):
        if type(rest) is not Pair:
            raise too_short(items, count)
        taken.append(rest.car)
        rest = rest.cdr
    return make_list(taken)


@exports.procedure("drop")
def drop(items: Value, count: Value) -> Value:
    """The list ITEMS without its first COUNT elements."""
    return list_tail(items, count)


def all_but(items: Value, count: Value) -> int:
    left = len(finite_parts(items)[0]) - natural_of(count)
    if left < 0:
        raise too_short(items, count)
    return left


@exports.procedure("take-right")
def take_right(items: Value, count: Value) -> Value:
    """The last COUNT elements of ITEMS."""
    return list_tail(items, all_but(items, count))


@exports.procedure("drop-right", "drop-right!")
def drop_right(items: Value, count: Value) -> Value:
    """A new list of all but the last COUNT elements of ITEMS."""
    return take(items, all_but(items, count))


@exports.procedure("split-at", "split-at!")
def split_at(items: Value, count: Value) -> Values:
    """Two values: the first COUNT elements of ITEMS, and the rest."""
    return Values((take(items, count), list_tail(items, count)))


@exports.procedure("last-pair")
def last_pair(items: Value) -> Value:
    """The last pair of the list ITEMS."""
    return take_right(pair_of(items), 1)


@exports.procedure("last")
def last(items: Value) -> Value:
    """The last element of the list ITEMS."""
    return finite_parts(pair_of(items))[0][-1]


@exports.procedure("length+")
def length_or_false(items: Value) -> Value:
    """The number of elements in ITEMS, or #f if it is circular."""
    return not is_circular_list(items) and len(items_of(items))


@exports.procedure("append!")
def append_in_place(*lists: Value) -> Value:
    """Like append, but it joins LISTS by changing their last pairs."""
    result = lists[-1] if lists else NIL
    for items in lists[-2::-1]:
        if items is not NIL:
            last_pair(items).cdr, result = result, items
    return result


@exports.procedure("concatenate", "concatenate!")
def concatenate(lists: Value) -> Value:
    """The elements of each list in LISTS, in one list."""
    return append(*items_of(lists))


@exports.procedure("reverse!")
def reverse_again(items: Value) -> Value:
    """The same as reverse. Use its result."""
    return reverse(items)


def export_unzip(width: int) -> None:
    def unzip(rows: Value) -> Value:
        columns = [make_list([list_ref(row, index) for row in items_of(rows)]) for index in range(width)]
        return columns[0] if width == 1 else Values(tuple(columns))

    unzip.__doc__ = f"A list for each column of ROWS, a list of lists, up to the {ORDINALS[width - 1]}."
    exports.procedure(f"unzip{width}")(unzip)


for columns_wanted in range(1, 6):
    export_unzip(columns_wanted)


@exports.procedure("alist-cons")
def alist_cons(key: Value, value: Value, alist: Value) -> Pair:
    """ALIST with a pair of KEY and VALUE in front."""
    return cons(cons(key, value), alist)


@exports.procedure("alist-copy")
def alist_copy(alist: Value) -> Value:
    """A copy of ALIST and of each pair in it."""
    return make_list([cons(item.car, item.cdr) if type(item) is Pair else item for item in items_of(alist)])
