"""The list procedures that `lisp.chains` uses. A row is a Python list or range that nobody changes.

A walk takes a procedure, a state and a row, calls the procedure on each element, and gives the new
state. Unlike other Python code, it can be re-entered by a continuation. The walks repeat each other,
because a shared loop would need one more call or test for each element.
"""

from __future__ import annotations

from lisp.calls import FRAME_COPIERS, finish
from lisp.errors import ArgumentError, items_of, procedure_of
from lisp.exports import label
from lisp.values import LONGEST

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence

    from lisp.calls import TailCall
    from lisp.values import Procedure, Value

    Row = Sequence[Value]
    Walk = Callable[[Procedure, Value, Iterable[Value]], Value]

WALKS: dict[str, Walk] = {}


def row_of(who: str, items: Value) -> Row:
    try:
        return items_of(items)
    except ArgumentError as error:
        error.who = who
        raise


def counted(iota: Procedure, count: Value, start: Value = 0, step: Value = 1) -> Row:
    if type(count) is type(start) is type(step) is int and step and 0 <= count <= LONGEST:
        return range(start, start + count * step, step)
    return items_of(iota(count, start, step))


def backwards(row: Row) -> Row:
    return row[::-1]


def apply_to_row(procedure: Value, row: Row) -> TailCall:
    return (procedure_of(procedure), None, *row)


label(apply_to_row, "apply")


def walk(name: str) -> Callable[[Walk], Walk]:
    """Register a walk. Its frame must have `procedure`, `item`, `rest`, and `results` or else `state`."""

    def register(function: Walk) -> Walk:
        WALKS[name] = function
        FRAME_COPIERS[function.__code__] = lambda variables: copy_frame(function, variables)
        return function

    return register


def copy_frame(function: Walk, variables: dict[str, Value]) -> tuple[Procedure, None]:
    from copy import copy

    procedure, item, rest = variables["procedure"], variables["item"], copy(variables["rest"])
    results, count = variables.get("results"), len(variables.get("results", ()))
    state = variables.get("state", results)

    def resume(value: Value, _: None) -> TailCall:
        # Results only grow, so they are shared until two ways on have added to them.
        before = results[:count] if results and len(results) > count else state
        return function, None, procedure, function(lambda *_: value, before, [item]), copy(rest)

    return resume, None


@walk("map")
def map_row(procedure: Procedure, results: list[Value] | None, row: Iterable[Value]) -> Row:
    rest, results = iter(row), results or []
    for item in rest:
        value = procedure(item)
        results.append(finish(value) if type(value) is tuple else value)
    return results


@walk("filter")
def filter_row(procedure: Procedure, results: list[Value] | None, row: Iterable[Value]) -> Row:
    rest, results = iter(row), results or []
    for item in rest:
        value = procedure(item)
        if (finish(value) if type(value) is tuple else value) is not False:
            results.append(item)
    return results


@walk("remove")
def remove_row(procedure: Procedure, results: list[Value] | None, row: Iterable[Value]) -> Row:
    rest, results = iter(row), results or []
    for item in rest:
        value = procedure(item)
        if (finish(value) if type(value) is tuple else value) is False:
            results.append(item)
    return results


@walk("fold")
def fold_row(procedure: Procedure, state: Value, row: Iterable[Value]) -> Value:
    rest = iter(row)
    for item in rest:
        value = procedure(item, state)
        state = finish(value) if type(value) is tuple else value
    return state


@walk("fold-left")
def fold_left_row(procedure: Procedure, state: Value, row: Iterable[Value]) -> Value:
    rest = iter(row)
    for item in rest:
        value = procedure(state, item)
        state = finish(value) if type(value) is tuple else value
    return state


@walk("for-each")
def for_each_row(procedure: Procedure, state: None, row: Iterable[Value]) -> None:
    rest = iter(row)
    for item in rest:
        value = procedure(item)
        if type(value) is tuple:
            finish(value)
    return state
