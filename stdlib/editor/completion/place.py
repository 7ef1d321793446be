"""Finds, from the reader's tokens, what is being typed at the cursor."""

from __future__ import annotations

import re
from typing import NamedTuple

from lisp.values.source import text_at
from stdlib.editor.syntax.expressions import enclosing
from stdlib.editor.syntax.reading import PROBE, Token, open_brackets, read
from stdlib.editor.syntax.scopes import local_names
from stdlib.editor.syntax.words import ASSIGNMENT, Command, commands_among, literal_value
from stdlib.shell.shell import Shell

IMPORT_SETS = ("only", "except", "prefix", "rename")
UNKNOWN = "…"  # Stands for an earlier word whose value cannot be had without running something.
AS_IT_IS = "name"  # In place of a quote, for a Lisp name or a variable.


class Place(NamedTuple):
    """`kind` is command, argument, path, variable, braced-variable, symbol or library."""

    kind: str
    typed: str  # The word so far.
    prefix: str  # Its value.
    quote: str = AS_IT_IS  # What is open at the cursor: nothing, ', ", $', or "lisp" for a string there.
    earlier: tuple[str, ...] = ()  # The words of the command, or the parts of the library's name.
    pipeline: tuple[Command, ...] = ()  # As far as this command, which is the last.
    locals: frozenset[str] = frozenset()


def place_at(shell: Shell, before: str, lisp_mode: bool) -> Place | None:
    text = before + PROBE
    reading = read(text, lisp_mode)
    levels = open_brackets(reading.tokens)
    if not levels[-1] or (last := levels[-1][-1]).end != len(text):
        return None
    if last.kind == "variable":
        kind = "braced-variable" if text[: last.start].endswith(("${", "${#")) else "variable"
        name = before[last.start :].lstrip("$")
        return Place(kind, name, name, locals=locals_at_end(text, lisp_mode))
    if reading.in_lisp:
        return lisp_place(text, levels, lisp_mode)
    opening = text[levels[-1][0].start : levels[-1][0].end] if len(levels) > 1 else ""
    commands = commands_among(text, levels[-1][1:] if opening else levels[-1])
    if opening == "${" or not commands[-1].words:
        return None
    first = max(index for index, command in enumerate(commands) if command.operator != "|")
    return shell_place(shell, commands[first:], has_command=opening != "#{")


def locals_at_end(text: str, lisp_mode: bool) -> frozenset[str]:
    return frozenset(local_names(enclosing(text, len(text), lisp_mode), len(text)))


def lisp_place(text: str, levels: list[list[Token]], lisp_mode: bool) -> Place | None:
    lists = [[text[start:end] for start, end, _ in level[1:]] for level in levels[1:]]
    last = levels[-1][-1]
    typed = text[last.start : -len(PROBE)]
    if last.kind == "string":
        forms = read(typed + '"', True).forms
        return Place("path", typed[1:], forms[0], "lisp") if forms and type(forms[0]) is str else None
    if last.kind not in ("head", "symbol"):
        return None
    outer = [items for items in lists[:-1] if not (len(items) == 1 and items[0] in IMPORT_SETS)]
    if outer and outer[-1][:1] in (["import"], ["reload"]) and lists[-1][0] not in IMPORT_SETS:
        return Place("library", typed, typed, earlier=tuple(lists[-1][:-1]))
    return Place("symbol", typed, typed, locals=locals_at_end(text, lisp_mode))


def shell_place(shell: Shell, pipeline: list[Command], has_command: bool) -> Place | None:
    typed, redirection = pipeline[-1].words.pop()
    earlier = values_of(shell, pipeline[-1].plain_words())
    kind = "path" if redirection or not has_command else "argument" if earlier else "command"
    if kind == "command" and ASSIGNMENT.match(typed):
        kind, typed = "path", re.split("[=:]", typed)[-1]
    typed = typed.removesuffix(PROBE)
    value, quote = value_so_far(shell, typed)
    return None if value is None else Place(kind, typed, value, quote, earlier, tuple(pipeline))


def values_of(shell: Shell, words: list[str]) -> tuple[str, ...]:
    return tuple(UNKNOWN if (value := literal_value(shell, word)) is None else value for word in words)


def value_so_far(shell: Shell, typed: str) -> tuple[str | None, str]:
    """The value of the start of a word, and the quote that is open at its end."""
    error = read(f": {typed}{PROBE}", False).error
    opening = text_at(error.span) if error and error.span else ""
    quote = opening if opening in ("'", "$'") else '"' if opening in ('"', '$"') else ""
    value = literal_value(shell, typed + PROBE + quote[-1:])
    return value and value.removesuffix(PROBE), quote
