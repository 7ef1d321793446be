"""Looking for a value in a list, or for a key in an association list."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of
from lisp.runtime.calls import tail_call, then
from lisp.runtime.uses import TESTED, uses
from lisp.values.data import MISSING, NIL, Char, Pair, Symbol
from stdlib.scheme.equality import is_equal, is_eqv
from stdlib.scheme.lists import LONG
from stdlib.scheme.pairs import pair_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

exports = Exports()


def find_tail(value: Value, items: Value, same: Callable[[Value, Value], bool], keyed: bool) -> Value:
    """The first tail whose element, or if `keyed` the car of that element, is the same as `value`."""
    unique = type(value) is Symbol or type(value) is Char
    rest, steps = items, 0
    while type(rest) is Pair:
        item = rest.car
        if keyed:
            item = (item if type(item) is Pair else pair_of(item)).car
        if item is value:
            return rest
        if not unique and (item == value if type(item) is int is type(value) else same(value, item)):
            return rest
        rest, steps = rest.cdr, steps + 1
        if steps == LONG.stop:
            items_of(items)
    if rest is not NIL:
        raise expected("a list", items)
    return False


@uses(TESTED)
def search(found: Value, state: tuple[Value, Value, Value, bool]) -> Value:
    """Like `find_tail` with a Scheme predicate, whose answer for the first element is `found`."""
    value, items, same, keyed = state
    if found is False:
        return search_from(value, items.cdr, same, keyed)
    return items.car if keyed else items


def search_from(value: Value, items: Value, same: Value, keyed: bool) -> Value:
    if items is NIL:
        return False
    item = pair_of(items).car
    return then(
        tail_call(same, value, pair_of(item).car if keyed else item), search, (value, items, same, keyed)
    )


@exports.procedure("memq")
def memq(value: Value, items: Value) -> Value:
    """The first tail of ITEMS that starts with something eq? to VALUE, or #f."""
    return find_tail(value, items, is_eqv, False)


@exports.procedure("memv")
def memv(value: Value, items: Value) -> Value:
    """The first tail of ITEMS that starts with something eqv? to VALUE, or #f."""
    return find_tail(value, items, is_eqv, False)


@exports.procedure("member", tail_calls=True)
def member(value: Value, items: Value, same: Value = MISSING) -> Value:
    """The first tail of ITEMS that starts with VALUE, or #f. SAME compares them, and is equal? by default."""
    if same is MISSING:
        return find_tail(value, items, is_equal, False)
    return search_from(value, items, same, False)


@exports.procedure("assq")
def assq(key: Value, alist: Value) -> Value:
    """The first pair in ALIST whose car is eq? to KEY, or #f."""
    tail = find_tail(key, alist, is_eqv, True)
    return tail and tail.car


@exports.procedure("assv")
def assv(key: Value, alist: Value) -> Value:
    """The first pair in ALIST whose car is eqv? to KEY, or #f."""
    tail = find_tail(key, alist, is_eqv, True)
    return tail and tail.car


@exports.procedure("assoc", tail_calls=True)
def assoc(key: Value, alist: Value, same: Value = MISSING) -> Value:
    """The first pair in ALIST whose car is KEY, or #f. SAME compares them, and is equal? by default."""
    if same is MISSING:
        tail = find_tail(key, alist, is_equal, True)
        return tail and tail.car
    return search_from(key, alist, same, True)
