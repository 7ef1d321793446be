"""Everyday string procedures. Those that take a predicate are in `scanning.sld`."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of, text_of
from lisp.values.data import MISSING, Char, is_string, make_list, new_string
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import char_of, natural_of, optional, size_of, slice_of
from stdlib.scheme.textual.strings import SPACE, part_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


def pattern_of(value: Value) -> str:
    if type(value) is Char:
        return value.text
    if not is_string(value):
        raise expected("a string or a character", value)
    return text_of(value)


def filled_pattern_of(value: Value) -> str:
    pattern = pattern_of(value)
    if not pattern:
        raise ArgumentError("cannot look for the empty string")
    return pattern


@exports.procedure("string-null?")
def is_empty(string: Value) -> bool:
    """Whether STRING has no characters."""
    return not text_of(string)


@exports.procedure("string-split")
def string_split(string: Value, separator: Value = False, limit: Value = MISSING) -> Value:
    """The parts of STRING between each SEPARATOR, a string or character, or else between runs of white space.
    It is cut at most LIMIT times."""
    pattern = None if separator is False else filled_pattern_of(separator)
    parts = text_of(string).split(pattern, -1 if limit is MISSING else size_of(limit))
    return make_list([new_string(part) for part in parts])


@exports.procedure("string-join")
def string_join(strings: Value, separator: Value = " ") -> Value:
    """The list STRINGS as one string, with SEPARATOR, or a space, between them."""
    return new_string(pattern_of(separator).join([text_of(string) for string in items_of(strings)]))


@exports.procedure("string-concatenate")
def string_concatenate(strings: Value) -> Value:
    """The list STRINGS as one string."""
    return string_join(strings, "")


@exports.procedure("string-lines")
def string_lines(string: Value) -> Value:
    """A list of the lines of STRING, as read-line would give them."""
    lines = text_of(string).replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return make_list([new_string(line) for line in (lines if lines[-1] else lines[:-1])])


@exports.procedure("string-prefix?")
def has_prefix(prefix: Value, string: Value) -> bool:
    """Whether STRING starts with PREFIX."""
    return text_of(string).startswith(text_of(prefix))


@exports.procedure("string-suffix?")
def has_suffix(suffix: Value, string: Value) -> bool:
    """Whether STRING ends with SUFFIX."""
    return text_of(string).endswith(text_of(suffix))


@exports.procedure("string-contains")
def string_contains(string: Value, part: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """The index at which PART first appears in STRING between START and END, or #f."""
    text = text_of(string)
    within = slice_of(start, end, len(text))
    index = text.find(pattern_of(part), within.start, within.stop)
    return index >= 0 and index


@exports.procedure("string-contains?")
def does_contain(string: Value, part: Value) -> bool:
    """Whether PART appears in STRING."""
    return pattern_of(part) in text_of(string)


@exports.procedure("string-replace")
def string_replace(string: Value, old: Value, new: Value) -> Value:
    """STRING with NEW in place of every OLD."""
    return new_string(text_of(string).replace(filled_pattern_of(old), pattern_of(new)))


@exports.procedure("string-pad", "string-pad-left")
def string_pad(string: Value, width: Value, fill: Value = SPACE) -> Value:
    """STRING made WIDTH long, by adding FILL or cutting on the left."""
    text = text_of(string).rjust(size_of(width), char_of(fill))
    return new_string(text[len(text) - width :])


@exports.procedure("string-pad-right")
def string_pad_right(string: Value, width: Value, fill: Value = SPACE) -> Value:
    """STRING made WIDTH long, by adding FILL or cutting on the right."""
    return new_string(text_of(string).ljust(size_of(width), char_of(fill))[:width])


@exports.procedure("string-reverse")
def string_reverse(string: Value) -> Value:
    """The characters of STRING, last first."""
    return new_string(text_of(string)[::-1])


@exports.procedure("string-take")
def string_take(string: Value, count: Value) -> Value:
    """The first COUNT characters of STRING."""
    return new_string(part_of(string, 0, count))


@exports.procedure("string-drop")
def string_drop(string: Value, count: Value) -> Value:
    """STRING without its first COUNT characters."""
    return new_string(part_of(string, count, MISSING))


@exports.procedure("string-take-right")
def string_take_right(string: Value, count: Value) -> Value:
    """The last COUNT characters of STRING."""
    return string_drop(string, len(text_of(string)) - natural_of(count))


@exports.procedure("string-drop-right")
def string_drop_right(string: Value, count: Value) -> Value:
    """STRING without its last COUNT characters."""
    return string_take(string, len(text_of(string)) - natural_of(count))


@exports.procedure("%check-range")
def check_range(string: Value, start: Value, end: Value) -> None:
    """Refuse indexes that do not select a part of STRING."""
    slice_of(start, end, len(text_of(string)))


@exports.procedure("%strip")
def strip(string: Value, tests: Value, left: Value, right: Value) -> Value:
    """STRING trimmed at the chosen ends, or #f if the optional argument in TESTS is a predicate."""
    text, test = text_of(string), optional(tests, None)
    if callable(test):
        return False
    unwanted = None if test is None else pattern_of(test)
    text = text.lstrip(unwanted) if left else text
    return new_string(text.rstrip(unwanted) if right else text)
