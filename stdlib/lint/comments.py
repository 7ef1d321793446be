"""A `;` that was meant to separate commands, where it starts a Lisp comment."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from lisp.values.errors import LispError
from shellsyntax.check import tokens

if TYPE_CHECKING:
    from lisp.values.source import Source

INNERMOST_GROUP = re.compile(r"\{[^{}]*\}|\([^(){}]*\)")


def swallowed_commands(source: Source, lisp_mode: bool) -> list[LispError]:
    """As far as the text can be read."""
    message = "in Lisp, ; starts a comment, so the rest of this line never runs"
    hint = "leave out the ;, or put both commands in one pair of braces: {a; b}. For a comment, write ;;"
    return [
        LispError(message, span=(source, start, end), hint=hint)
        for start, end, kind in tokens(source, lisp_mode)
        if kind == "comment"
        and is_meant_to_run(
            source.text[source.text.rfind("\n", 0, start) + 1 : start], source.text[start:end]
        )
    ]


def is_meant_to_run(before: str, comment: str) -> bool:
    """Not so a comment on a line of its own, one in words, or one that stands off to show a value."""
    code, rest = before.rstrip(), comment[1:].strip()
    gap, follows_braces = len(before) - len(code), code.endswith("}")
    if not code or not comment.startswith(";"):
        return False
    if rest.startswith("{"):
        return (follows_braces and gap == 0 and not is_prose(rest)) or (
            is_code(rest) and (follows_braces or gap < 2)
        )
    return rest.startswith("(") and follows_braces and gap == 0 and is_code(rest)


def outside_brackets(text: str) -> str:
    count = 1
    while count:
        text, count = INNERMOST_GROUP.subn("", text)
    return text


def is_code(text: str) -> bool:
    return not outside_brackets(text).strip(" \t;)]}")


def is_prose(text: str) -> bool:
    return outside_brackets(text).lstrip()[:1].isalpha()
