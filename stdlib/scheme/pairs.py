"""Pairs, and the procedures that take them apart."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.values.data import NIL, Pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def pair_of(value: Value) -> Pair:
    if type(value) is not Pair:
        raise expected("a pair", value)
    return value


@exports.procedure("pair?")
def is_pair(value: Value) -> bool:
    """Whether VALUE is a pair."""
    return type(value) is Pair


@exports.procedure("null?")
def is_null(value: Value) -> bool:
    """Whether VALUE is the empty list."""
    return value is NIL


@exports.procedure("cons")
def cons(first: Value, rest: Value) -> Pair:
    """A new pair. If REST is a list, this is the list with FIRST before it."""
    pair = Pair()
    pair.car = first
    pair.cdr = rest
    return pair


@exports.procedure("car")
def car(pair: Value) -> Value:
    """The first part of PAIR: the first element of a list."""
    return (pair if type(pair) is Pair else pair_of(pair)).car


@exports.procedure("cdr")
def cdr(pair: Value) -> Value:
    """The second part of PAIR: all of a list but its first element."""
    return (pair if type(pair) is Pair else pair_of(pair)).cdr


@exports.procedure("set-car!")
def set_car(pair: Value, value: Value) -> None:
    """Make VALUE the first part of PAIR."""
    (pair if type(pair) is Pair else pair_of(pair)).car = value


@exports.procedure("set-cdr!")
def set_cdr(pair: Value, value: Value) -> None:
    """Make VALUE the second part of PAIR."""
    (pair if type(pair) is Pair else pair_of(pair)).cdr = value


def export_accessors(path: str) -> None:
    """Export c{path}r, and every longer name with up to four letters that starts as it does."""
    steps = path[::-1]

    def access(pair: Value) -> Value:
        for step in steps:
            if type(pair) is not Pair:
                raise expected("a pair", pair)
            pair = pair.car if step == "a" else pair.cdr
        return pair

    if len(path) > 1:
        access.__doc__ = "The " + " of the ".join([f"c{step}r" for step in path]) + " of PAIR."
        exports.procedure(f"c{path}r")(access)
    if len(path) < 4:
        export_accessors(path + "a")
        export_accessors(path + "d")


export_accessors("")
