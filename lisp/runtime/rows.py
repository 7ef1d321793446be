"""Twins of the standard list procedures, which take a Row and make no pairs. See `lisp.chains`.

A walk calls a procedure on each element. Unlike other Python code, it can be re-entered by a
continuation. The loops repeat each other, because a shared one would need one more call or test
for each element.
"""

from __future__ import annotations

from lisp.runtime.arguments import expected, items_of, procedure_of
from lisp.runtime.calls import FRAME_COPIERS, finish
from lisp.values.data import NIL, Pair, Row
from lisp.values.labels import label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.runtime.calls import TailCall
    from lisp.values.data import Procedure, Value
    from lisp.values.errors import ArgumentError


def contents(row: Row) -> Sequence[Value]:
    return row.items if row.pairs is None else items_of(row.pairs)


def length(row: Row) -> int:
    return len(contents(row))


def reverse(row: Row) -> TailCall:
    return (contents(row)[::-1],)


def apply(procedure: Value, row: Row) -> TailCall:
    return (procedure_of(procedure), None, *contents(row))


# Walks that use a row up


def fold(procedure: Procedure, state: Value, row: Row, state_first: bool = False) -> Value:
    rest = iter(contents(row))
    for item in rest:
        value = procedure(state, item) if state_first else procedure(item, state)
        state = finish(value) if type(value) is tuple else value
    return state


def fold_left(procedure: Procedure, state: Value, row: Row) -> Value:
    return fold(procedure, state, row, True)


def for_each(procedure: Procedure, row: Row) -> None:
    rest = iter(contents(row))
    for item in rest:
        value = procedure(item)
        if type(value) is tuple:
            finish(value)


# Walks that make a list, from a row or from pairs. They give a copy, as a continuation may add to `results`.


def map_(procedure: Procedure, items: Value, before: list[Value] | None = None) -> TailCall:
    rest, results = items, before or []
    if type(items) is Row:
        for item in (rest := iter(contents(items))):
            value = procedure(item)
            results.append(finish(value) if type(value) is tuple else value)
        return (results[:],)
    while True:  # With the test up here, Python 3.11 would not speed the loop up until its eighth call.
        if type(rest) is not Pair:
            break
        item, rest = rest.car, rest.cdr
        value = procedure(item)
        results.append(finish(value) if type(value) is tuple else value)
    if rest is not NIL:
        raise not_a_list("map", items)
    return (results[:],)


def sift(
    procedure: Procedure, items: Value, before: list[Value] | None = None, drops: bool = False
) -> TailCall:
    rest, results = items, before or []
    if type(items) is Row:
        for item in (rest := iter(contents(items))):
            value = procedure(item)
            if ((finish(value) if type(value) is tuple else value) is False) is drops:
                results.append(item)
        return (results[:],)
    while True:
        if type(rest) is not Pair:
            break
        item, rest = rest.car, rest.cdr
        value = procedure(item)
        if ((finish(value) if type(value) is tuple else value) is False) is drops:
            results.append(item)
    if rest is not NIL:
        raise not_a_list("remove" if drops else "filter", items)
    return (results[:],)


def remove(procedure: Procedure, items: Value) -> TailCall:
    return sift(procedure, items, None, True)


def not_a_list(who: str, value: Value) -> ArgumentError:
    error = expected("a list", value)
    error.who = who
    return error


TWINS: dict[str, Procedure] = {
    "length": label(length, "length"),
    "reverse": label(reverse, "reverse"),
    "apply": label(apply, "apply"),
    "fold": fold,
    "fold-left": fold_left,
    "for-each": for_each,
    "map": map_,
    "filter": sift,
    "remove": remove,
}


# Coming back into a walk


def copier(walk: Procedure) -> Callable[[dict[str, Value]], tuple[Procedure, None]]:
    def copy_frame(variables: dict[str, Value]) -> tuple[Procedure, None]:
        from copy import copy

        procedure, item = variables["procedure"], variables["item"]
        drops, state_first = variables.get("drops"), variables.get("state_first")
        is_on_row = type(variables.get("row") or variables["items"]) is Row
        rest = copy(variables["rest"]) if is_on_row else variables["rest"]
        results, count = variables.get("results", []), len(variables.get("results", []))

        def resume(value: Value, _: None) -> TailCall:
            items = Row(copy(rest)) if is_on_row else rest
            if walk is for_each:
                return walk, None, procedure, items
            if walk is fold:
                return walk, None, procedure, value, items, state_first
            # Results only grow, so they are shared until two ways on have added to them.
            before = results[:count] if len(results) > count else results
            if walk is map_:
                before.append(value)
                return walk, None, procedure, items, before
            if (value is False) is drops:
                before.append(item)
            return walk, None, procedure, items, before, drops

        return resume, None

    return copy_frame


FRAME_COPIERS.update({walk.__code__: copier(walk) for walk in (fold, for_each, map_, sift)})
