"""Finds text that somebody who knows sh would read differently."""

from __future__ import annotations

from lisp.values.data import Pair, span_of
from lisp.values.errors import LispError, ReadError
from lisp.values.source import text_at
from shellsyntax.forms import name_of, operands_of
from shellsyntax.program import ProgramReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.scanner import Mark
    from lisp.values.data import Value
    from lisp.values.source import Source

TEXT_TOKENS = ("command", "argument", "string", "variable", "glob")


def differences(source: Source, lisp_mode: bool = False) -> list[LispError]:
    """What is valid in both consh and sh, and means something else in each. A syntax error is raised."""
    reader, pending = ProgramReader(source, lisp_mode), []
    while located := reader.read():
        pending.append(located[0])
    found, seen = [], set()
    while pending:
        part = pending.pop()
        if type(part) is Pair and id(part) not in seen:
            seen.add(id(part))
            pending += part.car, part.cdr
            if difference := difference_in(part):
                found.append(difference)
    return sorted(found, key=lambda error: error.span[1] if error.span else 0)


def difference_in(job: Pair) -> LispError | None:
    """Braces would have made an sh-group, so these nestings come only from precedence."""
    name = name_of(job)
    if name == "sh-pipe" and is_typed(job, "sh-pipe") and name_of(job.cdr.car) == "sh-not":
        message = "! negates only the first command here, but the whole pipeline in sh"
        return LispError(
            message, span=job.span, hint="for what sh does, write ! {a | b}; to keep this, {! a} | b"
        )
    if name == "sh-or" and any(is_typed(operand, "sh-and") for operand in operands_of(job)[1:]):
        message = "a || b && c means a || {b && c} here, but {a || b} && c in sh"
        return LispError(message, span=job.span, hint="add braces to say which you mean")
    return None


def is_typed(job: Value, name: str) -> bool:
    """Whether `job` is a form of this name that was written in shell syntax, and not as a list."""
    span = span_of(job)
    return name_of(job) == name and span is not None and not text_at(span)[1:].lstrip().startswith(name)


def tokens(source: Source, lisp_mode: bool) -> list[Mark]:
    """As far as the text can be read. The brackets that are open at an error close with the word at fault."""
    marks: list[Mark] = []
    reader = ProgramReader(source, lisp_mode, marks)
    try:
        while reader.read():
            pass
    except ReadError as error:
        end = reader.reader.next_of(error.span[1] if error.span else 0, " \t\n")
        marks += [(end, end, "close")] * len(reader.open_brackets)
    return marks


def lisp_in_words(source: Source, lisp_mode: bool) -> list[tuple[int, int, str]]:
    """The start and end of each `( )` that touches text, as in photo(1).jpg, and the whole word."""
    found = []
    for pieces in words_in(source, tokens(source, lisp_mode)):
        word = source.text[pieces[0][0] : pieces[-1][1]]
        name, equals, _ = word.partition("=")
        value_start = pieces[0][0] + (len(name) + 1 if equals and name.isidentifier() else 0)
        if any(kind != "lisp" and end > value_start for _, end, kind in pieces):
            found += [(start, end, word) for start, end, kind in pieces if kind == "lisp"]
    return found


def words_in(source: Source, marks: list[Mark]) -> list[list[Mark]]:
    """The runs of tokens in shell syntax with nothing between them. A bracket and all that it holds is one token."""
    words: list[list[Mark]] = []
    word: list[Mark] = []
    brackets: list[tuple[int, str, list[Mark]]] = []  # Each that is open, with the word that it is part of.
    for start, end, kind in marks:
        if kind == "open":
            brackets.append((start, source.text[start:end], word))
            word = []
        elif kind == "close" and brackets:
            start, bracket, word = brackets.pop()
            kind = "lisp" if bracket == "(" else "variable"
        if kind in (*TEXT_TOKENS, "lisp") and not (brackets and brackets[-1][1] == "("):
            if not word or word[-1][1] != start:
                words.append(word := [])
            word.append((start, end, kind))
    return words
