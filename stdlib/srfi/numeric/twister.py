"""What `random.sld` leaves to Python: the Mersenne Twister."""

from __future__ import annotations

import os
from random import Random

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, Opaque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


class Twister(Opaque):
    def __init__(self) -> None:
        self.generator = Random(0)
        self.is_repeatable = True  # The program has chosen its state.

    def __repr__(self) -> str:
        return "#<random-source>"


def twister_of(value: Value) -> Twister:
    if type(value) is not Twister:
        raise expected("a random source", value)
    return value


@exports.procedure("%make-twister")
def make_twister() -> Twister:
    return Twister()


@exports.procedure("%twister?")
def is_twister(value: Value) -> bool:
    return type(value) is Twister


@exports.procedure("%twister-seed!")
def seed(twister: Twister, text: Value) -> None:
    """Start from TEXT, or with #f from the system's entropy."""
    twister_of(twister).is_repeatable = text is not False
    twister.generator.seed(None if text is False else text_of(text))


@exports.procedure("%twister-below")
def below(twister: Twister, limit: Value) -> int:
    if type(limit) is not int or limit < 1:
        raise expected("a positive exact integer", limit)
    return twister_of(twister).generator.randrange(limit)


@exports.procedure("%twister-state")
def state(twister: Twister, words: Value = MISSING) -> list[int]:
    """The state, as a vector of integers. With WORDS, it becomes that first."""
    version, current, rest = twister_of(twister).generator.getstate()
    if words is MISSING:
        return list(current)
    try:
        twister.generator.setstate((version, tuple(words), rest))
    except (TypeError, ValueError, OverflowError):
        raise expected("a state from random-source-state-ref", words) from None
    twister.is_repeatable = True
    return state(twister)


default = Twister()
seed(default, False)
# Otherwise parallel jobs would all draw the same numbers.
os.register_at_fork(after_in_child=lambda: default.is_repeatable or seed(default, False))
exports.value(
    "%default-twister", default, "The source of random-integer and random-real. It differs in each run."
)
