"""Finds the two things that are valid in both consh and sh, and mean something else in each."""

from __future__ import annotations

from lisp.values.data import Pair, span_of
from lisp.values.errors import LispError
from lisp.values.source import text_at
from shellsyntax.forms import name_of, operands_of
from shellsyntax.program import ProgramReader

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Source


def differences(source: Source, lisp_mode: bool = False) -> list[LispError]:
    """In the order of the text. A syntax error is raised."""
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
