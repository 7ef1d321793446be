"""The string procedures of R7RS, apart from those about case."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.values.data import CHARS, MISSING, Char, MutableString, char, is_string, make_list, new_string
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import char_of, index_of, paste, size_of, slice_of
from stdlib.scheme.comparisons import RELATIONS, export_comparison

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
SPACE = char(" ")


def characters(string: Value) -> str | list[str]:
    """Whichever form of a string is at hand. Joining it after each change would take quadratic time."""
    if type(string) is MutableString:
        return string.chars if string.joined is None else string.joined
    return string if type(string) is str else text_of(string)


def part_of(string: Value, start: Value, end: Value) -> str:
    text = string.joined if type(string) is MutableString else string
    if type(text) is str and type(start) is int:
        if end is MISSING and start == 0:
            return text
        if type(end) is int and 0 <= start <= end <= len(text):
            return text[start:end]
    content = characters(string)
    part = content[slice_of(start, end, len(content))]
    return part if type(part) is str else "".join(part)


def editable(string: Value) -> list[str]:
    if type(string) is not MutableString:
        text_of(string)
        raise ArgumentError("the string is a constant", hint="string-copy gives one that can be changed")
    return string.edit()


@exports.procedure("string?")
def is_a_string(value: Value) -> bool:
    """Whether VALUE is a string."""
    return is_string(value)


for sign in RELATIONS:
    export_comparison(exports, "string{}?", sign, "the strings", text_of)


@exports.procedure("make-string")
def make_string(length: Value, fill: Value = SPACE) -> Value:
    """A new string of LENGTH characters, each of them FILL."""
    return new_string(char_of(fill) * size_of(length))


@exports.procedure("string")
def string_of_chars(*chars: Value) -> Value:
    """A new string of CHARS."""
    return new_string("".join(map(char_of, chars)))


@exports.procedure("string-length")
def string_length(string: Value) -> int:
    """The number of characters in STRING."""
    return len(string if type(string) is str else characters(string))


@exports.procedure("string-ref")
def string_ref(string: Value, index: Value) -> Char:
    """The character of STRING at INDEX, counting from 0."""
    content = string.joined if type(string) is MutableString else string
    if type(content) is str and type(index) is int and 0 <= index < len(content):
        return char(content[index])
    content = characters(string)
    return char(content[index_of(index, len(content))])


@exports.procedure("string-set!")
def string_set(string: Value, index: Value, character: Value) -> None:
    """Make CHARACTER the character of STRING at INDEX."""
    content = editable(string)
    content[index_of(index, len(content))] = char_of(character)


@exports.procedure("substring")
def substring(string: Value, start: Value, end: Value = MISSING) -> Value:
    """A new string of the characters of STRING from START up to END."""
    return new_string(part_of(string, start, end))


@exports.procedure("string-copy")
def string_copy(string: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """A new string of the characters of STRING, or of those from START up to END."""
    return new_string(part_of(string, start, end))


@exports.procedure("string-append")
def string_append(first: Value = "", second: Value = "", *more: Value) -> Value:
    """(string-append string ...)
    A new string of the strings, one after another."""
    a = first.joined if type(first) is MutableString else first
    b = second.joined if type(second) is MutableString else second
    joined = a + b if type(a) is str is type(b) else text_of(first) + text_of(second)
    string = MutableString()
    string.joined = joined + "".join([text_of(part) for part in more]) if more else joined
    return string


@exports.procedure("string->list")
def string_to_list(string: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """A list of the characters of STRING, or of those from START up to END."""
    return make_list([CHARS.get(text) or char(text) for text in part_of(string, start, end)])


@exports.procedure("list->string")
def list_to_string(chars: Value) -> Value:
    """A new string of the characters in the list CHARS."""
    return new_string("".join([c.text if type(c) is Char else char_of(c) for c in items_of(chars)]))


@exports.procedure("string-copy!")
def string_copy_into(target: Value, at: Value, source: Value, start: Value = 0, end: Value = MISSING) -> None:
    """Copy SOURCE, or its part from START up to END, into TARGET at the index AT."""
    part = part_of(source, start, end)
    paste(editable(target), at, part)


@exports.procedure("string-fill!")
def string_fill(string: Value, fill: Value, start: Value = 0, end: Value = MISSING) -> None:
    """Make FILL every character of STRING, or those from START up to END."""
    content = editable(string)
    part = slice_of(start, end, len(content))
    content[part] = char_of(fill) * (part.stop - part.start)
