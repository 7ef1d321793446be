"""The list procedures of R7RS, apart from mapping and searching."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of
from lisp.runtime.dynamic import dynamic
from lisp.values.data import NIL, Pair, cons, make_list, split_list
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import natural_of, size_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()

# A list is only checked for a cycle once a walk along it has gone this far.
LONG = range(1 << 20)


@exports.procedure("list")
def list_(*items: Value) -> Value:
    """A new list of ITEMS."""
    return make_list(items)


@exports.procedure("make-list")
def make_filled_list(length: Value, fill: Value = None) -> Value:
    """A new list of LENGTH elements, each of them FILL."""
    return make_list([fill] * size_of(length))


@exports.procedure("list?")
def is_list(value: Value) -> bool:
    """Whether VALUE is a chain of pairs that ends in the empty list."""
    return split_list(value)[1] is NIL


@exports.procedure("length")
def length(items: Value) -> int:
    """The number of elements in the list ITEMS."""
    rest = items
    for count in LONG:
        if type(rest) is not Pair:
            if rest is NIL:
                return count
            break
        rest = rest.cdr
    return len(items_of(items))


@exports.procedure("append")
def append(*lists: Value) -> Value:
    """The elements of all LISTS in one list, which shares the last of them."""
    head = last = Pair()
    for items in lists[:-1]:
        rest = items
        for _ in LONG:
            if type(rest) is not Pair:
                break
            last.cdr = last = Pair()
            last.car, rest = rest.car, rest.cdr
        if rest is not NIL:
            for item in items_of(items)[len(LONG) :]:
                last.cdr = last = cons(item, NIL)
    last.cdr = lists[-1] if lists else NIL
    return head.cdr


@exports.procedure("reverse")
def reverse(items: Value) -> Value:
    """A new list of ITEMS, last first."""
    return append_reverse(items, NIL)


@exports.procedure("%reverse-results")
def reverse_results(items: Value) -> Value:
    """Reverse a list that the caller has built: in place, unless a continuation may come back for it."""
    if dynamic.has_copies:
        return reverse(items)
    done = NIL
    while items is not NIL:
        items.cdr, done, items = done, items, items.cdr
    return done


@exports.procedure("append-reverse", "append-reverse!")
def append_reverse(items: Value, tail: Value) -> Value:
    """The list ITEMS, last first, in front of TAIL."""
    rest = items
    for _ in LONG:
        if type(rest) is not Pair:
            break
        pair = Pair()
        pair.car = rest.car
        pair.cdr = tail
        tail, rest = pair, rest.cdr
    if rest is NIL:
        return tail
    return make_list(items_of(items)[: len(LONG) - 1 : -1], tail)


def too_short(items: Value, index: int) -> ArgumentError:
    if type(items) is not Pair and items is not NIL:
        return expected("a list", items)
    return ArgumentError(f"index {index} is out of range for a length of {len(split_list(items)[0])}")


@exports.procedure("list-tail")
def list_tail(items: Value, count: Value) -> Value:
    """The list ITEMS without its first COUNT elements."""
    rest = items
    for _ in range(natural_of(count)):
        if type(rest) is not Pair:
            raise too_short(items, count)
        rest = rest.cdr
    return rest


def pair_at(items: Value, index: Value) -> Pair:
    pair = list_tail(items, index)
    if type(pair) is not Pair:
        raise too_short(items, index)
    return pair


@exports.procedure("list-ref")
def list_ref(items: Value, index: Value) -> Value:
    """The element of ITEMS at INDEX, counting from 0."""
    return pair_at(items, index).car


@exports.procedure("list-set!")
def list_set(items: Value, index: Value, value: Value) -> None:
    """Make VALUE the element of ITEMS at INDEX."""
    pair_at(items, index).car = value


def finite_parts(items: Value) -> tuple[list[Value], Value]:
    elements, end = split_list(items)
    if type(end) is Pair:
        raise expected("a list that is not circular", items)
    return elements, end


@exports.procedure("list-copy")
def list_copy(items: Value) -> Value:
    """A list of new pairs with the same elements and the same end. Anything else is returned as it is."""
    elements, end = finite_parts(items)
    return make_list(elements, end)


@exports.procedure("%cars")
def cars(lists: Value, *last: Value) -> Value:
    """The first element of each of LISTS and then LAST, or #f if one of them has ended."""
    heads = []
    while lists is not NIL:
        if type(lists.car) is not Pair:
            if lists.car is NIL:
                return False
            raise expected("a list", lists.car)
        heads.append(lists.car.car)
        lists = lists.cdr
    return make_list([*heads, *last])


@exports.procedure("%cdrs")
def cdrs(lists: Value) -> Value:
    """Each of LISTS without its first element."""
    return make_list([items.cdr for items in items_of(lists)])
