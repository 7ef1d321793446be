"""Builds a top-level command that holds no Lisp straight from its form.

Compiling it would take ten times as long as running it. The form comes from the reader, so it is well made.
"""

from __future__ import annotations

from lisp.values.data import Pair, Symbol, span_of, symbol
from stdlib.shell.jobs.constructors import CONSTRUCTORS
from stdlib.shell.words.names import LispName

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Module
    from lisp.values.data import Value
    from stdlib.shell.jobs.job import Job

DO, ARITHMETIC = symbol("sh-do"), symbol("sh-arith")
HOLD_LISP = frozenset({"sh-lisp", "sh-lisp-job", "sh-value", "sh-value-command"})


class NeedsCompiler(Exception):
    pass


def direct_job(form: Value, program: Module) -> Job | None:
    if type(form) is not Pair or form.car is not DO or DO.name in program.tokens:
        return None
    if span_of(form) is not span_of(getattr(form.cdr, "car", None)):  # It was typed as Lisp.
        return None
    try:
        job: Job = build(form.cdr.car, program)
    except NeedsCompiler:
        return None
    return job


def build(form: Pair, program: Module, is_term: bool = False) -> Value:
    head, rest, operands = form.car, form.cdr, []
    if is_term and type(head) is str:
        name, rest = "%operation", form
    elif (name := head.name) in HOLD_LISP or name in program.tokens:  # The program has redefined the form.
        raise NeedsCompiler
    while type(rest) is Pair:
        part, rest = rest.car, rest.cdr
        if type(part) is Pair:
            part = build(part, program, head is ARITHMETIC or type(head) is str)
        elif type(part) is Symbol:
            part = LispName(part.name, program.key(part.name))
        operands.append(part)
    return CONSTRUCTORS[name](form.span, *operands)
