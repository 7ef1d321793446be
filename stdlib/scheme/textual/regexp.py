"""Regular expressions, in the syntax of Python. A pattern is a string, or what `regexp` makes of one."""

from __future__ import annotations

import re

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of, text_of
from lisp.text.printer import written
from lisp.values.data import Opaque, Symbol, cons, is_string, make_list, new_string
from lisp.values.errors import ArgumentError
from stdlib.scheme.checks import slice_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
FLAGS = {"ignore-case": re.IGNORECASE, "multiline": re.MULTILINE, "dotall": re.DOTALL, "verbose": re.VERBOSE}


class Regexp(Opaque):
    def __init__(self, compiled: re.Pattern[str]) -> None:
        self.compiled = compiled

    def __repr__(self) -> str:
        return f"#<regexp {written(self.compiled.pattern)}>"


def compiled(pattern: Value, flags: int = 0) -> re.Pattern[str]:
    if type(pattern) is Regexp:
        return (
            re.compile(pattern.compiled.pattern, pattern.compiled.flags | flags)
            if flags
            else pattern.compiled
        )
    if not is_string(pattern):
        raise expected("a string or a regexp", pattern)
    try:
        return re.compile(text_of(pattern), flags)
    except re.error as error:
        raise ArgumentError(f"bad pattern {written(pattern)}: {error}") from None


def strings_of(texts: list[str | None]) -> Value:
    return make_list([False if text is None else new_string(text) for text in texts])


def groups_of(match: re.Match[str]) -> Value:
    return strings_of([match[0], *match.groups()])


def search(pattern: Value, string: Value, start: Value) -> re.Match[str] | None:
    text = text_of(string)
    return compiled(pattern).search(text, slice_of(start, len(text), len(text)).start)


@exports.procedure("regexp")
def regexp(pattern: Value, *options: Value) -> Regexp:
    """PATTERN compiled, with any of the options 'ignore-case, 'multiline, 'dotall and 'verbose."""
    flags = 0
    for option in options:
        if type(option) is not Symbol or option.name not in FLAGS:
            raise expected("one of " + ", ".join(FLAGS), option)
        flags |= FLAGS[option.name]
    return Regexp(compiled(pattern, flags))


@exports.procedure("regexp?")
def is_regexp(value: Value) -> bool:
    """Whether VALUE is a compiled regular expression."""
    return type(value) is Regexp


@exports.procedure("regexp-quote")
def regexp_quote(string: Value) -> Value:
    """A pattern that matches STRING literally."""
    return new_string(re.escape(text_of(string)))


@exports.procedure("regexp-match?")
def does_match(pattern: Value, string: Value, start: Value = 0) -> bool:
    """Whether the regular expression PATTERN matches anywhere in STRING from START on."""
    return search(pattern, string, start) is not None


@exports.procedure("regexp-match")
def regexp_match(pattern: Value, string: Value, start: Value = 0) -> Value:
    """The first match in STRING as a list, of all its text and then each group or #f. With no match, #f."""
    match = search(pattern, string, start)
    return groups_of(match) if match else False


@exports.procedure("regexp-match-positions")
def regexp_match_positions(pattern: Value, string: Value, start: Value = 0) -> Value:
    """Like regexp-match, with a pair of the start and the end in place of each string."""
    match = search(pattern, string, start)
    if not match:
        return False
    return make_list(
        [match[group] is not None and cons(*match.span(group)) for group in range(match.re.groups + 1)]
    )


@exports.procedure("regexp-match-all")
def regexp_match_all(pattern: Value, string: Value) -> Value:
    """A list of what regexp-match gives for each match in STRING."""
    return make_list([groups_of(match) for match in compiled(pattern).finditer(text_of(string))])


@exports.procedure("regexp-extract")
def regexp_extract(pattern: Value, string: Value) -> Value:
    """A list of the text of each match in STRING."""
    return strings_of([match[0] for match in compiled(pattern).finditer(text_of(string))])


@exports.procedure("regexp-split")
def regexp_split(pattern: Value, string: Value) -> Value:
    """A list of the parts of STRING between the matches."""
    expression = compiled(pattern)
    return strings_of(expression.split(text_of(string))[:: expression.groups + 1])


@exports.procedure("%regexp-substitute")
def substitute(pattern: Value, string: Value, replacement: Value, count: Value) -> Value:
    """Replace COUNT matches, or all if it is 0, by a template or by the strings of a list in turn."""
    if is_string(replacement):
        try:
            return new_string(compiled(pattern).sub(text_of(replacement), text_of(string), count))
        except (re.error, IndexError) as error:
            raise ArgumentError(f"bad replacement {written(replacement)}: {error}") from None
    texts = map(text_of, items_of(replacement))
    return new_string(compiled(pattern).sub(lambda match: next(texts), text_of(string), count))
