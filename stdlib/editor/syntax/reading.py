"""What the real reader makes of text that is still being typed. Nothing is expanded or run."""

from __future__ import annotations

from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from lisp.values.errors import ReadError
from lisp.values.source import Source
from shellsyntax import ProgramReader

if TYPE_CHECKING:
    from lisp.values.data import Value


class Token(NamedTuple):
    start: int
    end: int
    kind: str


class Reading(NamedTuple):
    """`tokens` stop at any error. `in_lisp` is the mode at that place."""

    forms: list[Value]
    tokens: list[Token]
    error: ReadError | None
    in_lisp: bool


PROBE = "x"  # Put at the cursor, it shows what a word would be there.


@lru_cache(8)
def read(text: str, lisp_mode: bool) -> Reading:
    marks: list[tuple[int, int, str]] = []
    reader = ProgramReader(Source("prompt", text), lisp_mode, marks)
    forms, problem = [], None
    try:
        forms = [form for form, _ in iter(reader.read, None)]
    except ReadError as error:
        problem = error
    return Reading(forms, sorted(map(Token._make, marks)), problem, reader.stopped_in_lisp)


def is_incomplete(text: str, lisp_mode: bool) -> bool:
    """Whether Enter after `text` should ask for more."""
    error = read(text + "\n", lisp_mode).error
    return error is not None and error.incomplete


def open_brackets(tokens: list[Token]) -> list[list[Token]]:
    """The tokens of the top level, and then for each open bracket, it and the tokens directly inside it."""
    levels: list[list[Token]] = [[]]
    for token in tokens:
        if token.kind == "open":
            levels.append([token])
        elif token.kind == "close" and len(levels) > 1:
            opening = levels.pop()[0]
            levels[-1].append(Token(opening.start, token.end, "brackets"))
        elif token.kind != "comment":
            levels[-1].append(token)
    return levels
