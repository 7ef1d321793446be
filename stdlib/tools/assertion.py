"""Syntax that reports on its own source text."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.environment import strip
from lisp.expand.expander import form_of
from lisp.expand.exports import Exports
from lisp.text.printer import displayed, written
from lisp.values.data import cons, span_of, symbol
from lisp.values.errors import LispError
from lisp.values.source import text_at
from stdlib.shell.system.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value
    from lisp.values.source import Span

exports = Exports()


@exports.macro("assert")
def assert_(expander: Expander, form: Pair, env: Environment) -> Value:
    """(assert test [message irritant ...])
    Raise an error that shows TEST and its place, unless it holds, as a failed status does not.
    For a suite of tests, (import (srfi 64))."""
    test, *details = expander.operands(form, env, 1)
    span = span_of(test)
    text = " ".join(line.strip() for line in text_at(span).splitlines()) if span else written(strip(test))
    tested = form_of(Const(holds), form_of(expander.rename("%used-as"), symbol("tested"), test))
    return form_of(expander.rename("if"), tested, Const(None), form_of(Const(fail), text, *details))


def holds(value: Value) -> bool:
    return value.ok if type(value) is Status else value is not False


def fail(text: str, *details: Value) -> None:
    message = "".join(f": {displayed(message)}" for message in details[:1])
    raise LispError(f"assertion failed: {text}{message}", *details[1:])


@exports.macro("%source-place")
def source_place(expander: Expander, form: Pair, env: Environment) -> Value:
    """A pair of the file and line of the user's form that this is expanded in, or #f."""
    return form_of(Const(file_and_line), Const(expander.span)) if expander.span else False


def file_and_line(span: Span) -> Pair:
    """Asked when the code runs, since cached code may be run under another name."""
    source, start, _ = span
    return cons(source.name, source.locate(start)[0])
