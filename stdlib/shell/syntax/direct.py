"""Builds a top-level command that holds no Lisp straight from its form.

Compiling it would take ten times as long as running it. Each builder gives what the form's
expansion would, which tests/test_plain.py checks. The forms come from the reader, so they are well made.
"""

from __future__ import annotations

from lisp.values.data import Pair, Symbol, span_of, symbol
from stdlib.shell.jobs.command import Assignment, Command
from stdlib.shell.words import AssignmentWord, LispName

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.jobs.job import Job

DO, ARITHMETIC = symbol("sh-do"), symbol("sh-arith")


class HoldsLisp(Exception):
    pass


def plain_job(form: Value, lisp: Interpreter) -> Job | None:
    if type(form) is not Pair or form.car is not DO or not lisp.is_standard(DO):
        return None
    if span_of(form) is not span_of(getattr(form.cdr, "car", None)):  # It was typed as Lisp.
        return None
    try:
        job: Job = build(form.cdr.car, lisp)
    except HoldsLisp:
        return None
    return job


def build(form: Value, lisp: Interpreter, in_arithmetic: bool = False) -> Value:
    if type(form) is not Pair:
        raise HoldsLisp
    head, rest, operands = form.car, form.cdr, []
    if in_arithmetic and type(head) is str:
        builder, rest = operation, form
    elif type(head) is Symbol and lisp.is_standard(head):
        builder = BUILDERS.get(head.name) or load_builder(head.name)
    else:
        raise HoldsLisp
    while type(rest) is Pair:
        part, rest = rest.car, rest.cdr
        if type(part) is Pair:
            part = build(part, lisp, head is ARITHMETIC or builder is operation)
        elif type(part) is Symbol:
            part = LispName(part.name, lisp.program_key(part.name))
        operands.append(part)
    return builder(form.span, *operands)


def command(span: Span, *items: Value) -> Command:
    job = Command(span, *items)
    job.is_top_level = True
    return job


def operation(span: Span, *parts: Value) -> Value:
    from stdlib.shell.words.arithmetic import Arithmetic

    return Arithmetic(span, *parts)


BUILDERS: dict[str, Procedure] = {
    "sh-cmd": command,
    "sh-assign": lambda span, name, word: Assignment(name, word, span),
    "sh-assignment": AssignmentWord,
    "sh-arith": lambda span, term: term if hasattr(term, "operator") else operation(span, "+", term),
}


def common_words() -> dict[str, Procedure]:
    from stdlib.shell.words import base, variables

    return {
        "sh-word": base.Joined,
        "sh-quoted": base.Quoted,
        "sh-var": variables.Variable,
        "sh-special": variables.Special,
        "sh-tilde": variables.Tilde,
        "sh-arguments": lambda span, low, high: variables.ArgumentRange(
            span, low, None if high is False else high
        ),
    }


def compound_jobs() -> dict[str, Procedure]:
    from stdlib.shell.jobs import building

    return {"sh-io": building.make_redirection, "sh-redirect": building.redirect, **building.CONSTRUCTORS}


def other_words() -> dict[str, Procedure]:
    from stdlib.shell.words import braces, globs, parameters, substitutions

    return {
        "sh-glob": globs.Glob,
        "sh-braces": braces.Choices,
        "sh-range": braces.Range,
        "sh-param": lambda span, name, sign, *words: parameters.OPERATIONS[sign](span, name, sign, *words),
        "sh-length": lambda span, name: parameters.Length(span, name, "#"),
        "sh-split": lambda span, name: parameters.Split(span, name, "="),
        "sh-hyphenated": parameters.Hyphenated,
        "sh-capture": substitutions.Capture,
        "sh-capture-lines": substitutions.CaptureLines,
        "sh-from": substitutions.FileFrom,
        "sh-into": substitutions.FileInto,
    }


UNLOADED = [other_words, compound_jobs, common_words]  # Most short scripts need only the last.


def load_builder(name: str) -> Procedure:
    while name not in BUILDERS and UNLOADED:
        BUILDERS.update(UNLOADED.pop()())
    if name not in BUILDERS:
        raise HoldsLisp
    return BUILDERS[name]
