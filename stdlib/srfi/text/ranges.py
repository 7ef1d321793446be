"""What `charsets.sld` leaves to Python: sets of characters, held as ranges of code points."""

from __future__ import annotations

from bisect import bisect
from functools import cache, cached_property
from itertools import groupby
from unicodedata import category

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import Char, Tagged, new_string
from stdlib.scheme.checks import char_of, natural_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from lisp.values.data import Value

exports = Exports()

EVERY_CHARACTER = [0, 0xD800, 0xDC80, 0xDD00, 0xE000, 0x110000]  # DC80 to DCFF stand for stray bytes.
PLANES_IN_USE = (range(0x40000), range(0xE0000, 0xE1000))
# The categories of ideographs and the like, and of unassigned and private codes.
UNIFORM = (
    "Lo",
    "Cn",
    "Co",
)


class CharSet(Tagged):
    """Its `value` is where each range starts and ends, in order: the digits are [48, 58].

    A class of Unicode is given as a test. To list its ranges takes a pass over all the characters, so that
    waits until more is asked of it than whether it holds one.
    """

    def __init__(self, members: list[int] | Callable[[str], bool], is_constant: bool = False) -> None:
        self.kind = "char-set"
        self.test = members if callable(members) else None
        self.is_constant = is_constant
        if not callable(members):
            self.value = members

    @cached_property
    def value(self) -> list[int]:
        assert self.test
        return bounds_of(run for run in uniform_runs() if self.test(chr(run[0])))

    def ranges(self) -> Iterable[range]:
        return map(range, self.value[::2], self.value[1::2])

    def __repr__(self) -> str:
        return f"#<char-set size: {sum(map(len, self.ranges()))}>"


@cache
def uniform_runs() -> list[tuple[int, int]]:
    """Unicode in stretches, each with its start and end, whose characters are all in the same classes."""
    runs: list[tuple[int, int]] = []
    for plane in PLANES_IN_USE:
        start = plane.start
        for kind, members in groupby(map(category, map(chr, plane))):
            end = start + len([*members])
            runs += (
                [(start, end)]
                if kind in UNIFORM
                else zip(range(start, end), range(start + 1, end + 1), strict=True)
            )
            start = end
    return runs


def bounds_of(ascending_runs: Iterable[tuple[int, int]]) -> list[int]:
    bounds: list[int] = []
    for start, end in ascending_runs:
        if bounds and bounds[-1] == start:
            bounds[-1] = end
        else:
            bounds += start, end
    return bounds


def char_set_of(value: Value) -> CharSet:
    if not isinstance(value, CharSet):
        raise expected("a char-set", value)
    return value


@exports.procedure("%char-set?")
def is_char_set(value: Value) -> bool:
    return isinstance(value, CharSet)


@exports.procedure("%char-set-holds?")
def holds(char_set: Value, character: Value) -> bool:
    test, text = char_set_of(char_set).test, character.text if type(character) is Char else char_of(character)
    return test(text) if test else bisect(char_set.value, ord(text)) % 2 == 1


@exports.procedure("%char-set-bounds")
def bounds(char_set: Value) -> Value:
    return char_set_of(char_set).value


@exports.procedure("%string->char-set")
def from_string(string: Value) -> CharSet:
    return CharSet(bounds_of((code, code + 1) for code in sorted(set(map(ord, text_of(string))))))


@exports.procedure("%char-set->string")
def to_string(char_set: Value) -> Value:
    return new_string("".join(["".join(map(chr, codes)) for codes in char_set_of(char_set).ranges()]))


@exports.procedure("%range->char-set")
def from_range(start: Value, end: Value) -> CharSet:
    if natural_of(start) > natural_of(end):
        raise expected("an end that is not below the start", end)
    return combine(CharSet([start, end]), CharSet(EVERY_CHARACTER), False, False, True)


@exports.procedure("%char-set-combine")
def combine(a: Value, b: Value, only_in_a: Value, only_in_b: Value, in_both: Value) -> CharSet:
    """A new set. The three booleans say which characters it keeps."""
    first, second = char_set_of(a).value, char_set_of(b).value
    is_kept = ((False, only_in_b), (only_in_a, in_both))
    combined: list[int] = []
    for code in sorted({*first, *second}):
        if is_kept[bisect(first, code) % 2][bisect(second, code) % 2] != len(combined) % 2:
            combined.append(code)
    return CharSet(combined)


@exports.procedure("%char-set-next")
def next_code(char_set: Value, code: Value) -> Value:
    """The first code point of the set from CODE on, or #f."""
    bounds = char_set_of(char_set).value
    index = bisect(bounds, natural_of(code))
    return code if index % 2 else index < len(bounds) and bounds[index]


@exports.procedure("%char-set-become!")
def become(target: Value, result: CharSet) -> CharSet:
    """Give TARGET the characters of RESULT, unless it is a standard set, and return a set that has them."""
    if char_set_of(target).is_constant:
        return result
    target.value = result.value
    return char_set_of(target)
