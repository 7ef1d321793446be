"""Finds, from the reader's tokens, what is being typed at the cursor."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, NamedTuple

from lisp.values.data import Pair, split_list
from lisp.values.source import text_at
from shellsyntax.forms import name_of, operands_of
from stdlib.editor.completion.choices import AS_IT_IS
from stdlib.editor.syntax.reading import PROBE, Token, open_brackets, read
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from lisp.values.data import Value

ASSIGNMENT = re.compile(r"[A-Za-z_]\w*=")
IMPORT_SETS = ("only", "except", "prefix", "rename")
UNKNOWN = "…"  # Stands for an earlier word whose value cannot be had without running something.


class Place(NamedTuple):
    """`kind` is command, argument, path, variable, braced-variable, symbol or library."""

    kind: str
    prefix: str  # The value of the word so far.
    quote: str = AS_IT_IS
    earlier: tuple[str, ...] = ()  # The words of the command, or the parts of the library's name.


def place_at(shell: Shell, before: str, lisp_mode: bool) -> Place | None:
    text = before + PROBE
    reading = read(text, lisp_mode)
    levels = open_brackets(reading.tokens)
    if not levels[-1] or (last := levels[-1][-1]).end != len(text):
        return None
    if last.kind == "variable":
        is_braced = text[: last.start].endswith(("${", "${#"))
        return Place("braced-variable" if is_braced else "variable", before[last.start :].lstrip("$"))
    if reading.in_lisp:
        return lisp_place(text, levels)
    opening = text[levels[-1][0].start : levels[-1][0].end] if len(levels) > 1 else ""
    words = command_words(text, levels[-1][1:] if opening else levels[-1])
    return None if opening == "${" or not words else shell_place(shell, words, has_command=opening != "#{")


def lisp_place(text: str, levels: list[list[Token]]) -> Place | None:
    lists = [[text[start:end] for start, end, _ in level[1:]] for level in levels[1:]]
    last = levels[-1][-1]
    typed = text[last.start : -len(PROBE)]
    if last.kind == "string":
        forms = read(typed + '"', True).forms
        return Place("path", forms[0], "lisp") if forms and type(forms[0]) is str else None
    if last.kind not in ("head", "symbol"):
        return None
    outer = [items for items in lists[:-1] if not (len(items) == 1 and items[0] in IMPORT_SETS)]
    if outer and outer[-1][:1] == ["import"] and lists[-1][0] not in IMPORT_SETS:
        return Place("library", typed, earlier=tuple(lists[-1][:-1]))
    return Place("symbol", typed)


def command_words(text: str, tokens: list[Token]) -> list[tuple[str, bool]]:
    """The words of the last command as they were typed, each with whether a redirection leads to it."""
    words: list[tuple[str, bool]] = []
    previous = Token(0, 0, "operator")
    for token in tokens:
        gap = text[previous.end : token.start].replace("\\\n", "")
        if token.kind in ("operator", "directive") or "\n" in gap:
            words = []
        if token.kind not in ("operator", "directive", "redirect"):
            if words and not gap and previous.kind != "redirect":
                words[-1] = words[-1][0] + text[token.start : token.end], words[-1][1]
            else:
                words.append((text[token.start : token.end], previous.kind == "redirect"))
        previous = token
    return words


def shell_place(shell: Shell, words: list[tuple[str, bool]], has_command: bool) -> Place | None:
    earlier = [word for word, is_target in words[:-1] if not is_target]
    while earlier and ASSIGNMENT.match(earlier[0]):
        del earlier[0]
    typed, is_target = words[-1]
    kind = "path" if is_target or not has_command else "argument" if earlier else "command"
    if kind == "command" and ASSIGNMENT.match(typed):
        kind, typed = "path", re.split("[=:]", typed)[-1]
    quote = open_quote(typed)
    if (value := literal_value(shell, typed + quote[-1:])) is None:
        return None
    values = [literal_value(shell, word) for word in earlier]
    return Place(kind, value.removesuffix(PROBE), quote, tuple(UNKNOWN if v is None else v for v in values))


def open_quote(typed: str) -> str:
    error = read(f": {typed}", False).error
    opening = text_at(error.span) if error and error.span else ""
    return opening if opening in ("'", "$'") else '"' if opening in ('"', '$"') else ""


def literal_value(shell: Shell, typed: str) -> str | None:
    """The value of a word that is only text, quotes, ~ and plain variables. Those are looked up, not run."""
    forms = read(f": {typed}", False).forms
    command = operands_of(forms[0])[0] if len(forms) == 1 else None
    words = operands_of(command) if type(command) is Pair and name_of(command) == "sh-cmd" else []
    return piece_value(shell, words[1]) if len(words) == 2 else None


def piece_value(shell: Shell, piece: Value) -> str | None:
    if type(piece) is str:
        return piece
    match name_of(piece), split_list(piece.cdr)[0]:
        case "sh-word" | "sh-quoted", pieces:
            values = [piece_value(shell, inner) for inner in pieces]
            return None if None in values else "".join(filter(None, values))
        case "sh-var", [name]:
            return shell.scope.text(name.name)
        case "sh-tilde", [user]:
            return os.path.expanduser(f"~{user}") if user else shell.scope.text("HOME")
    return None
