"""Jobs that are Lisp code."""

from __future__ import annotations

from lisp.runtime.uses import DROPPED
from lisp.values.data import EOF, NIL, decode, is_string, split_list
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.job import SEQUENCE, Job
from stdlib.shell.system.status import SUCCESS, Status, status_of
from stdlib.shell.system.streams import CapturedOutput
from stdlib.shell.words.expressions import call_supplier, value_words
from stdlib.shell.words.printing import word_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.expressions import LispWord


class Expression(Job):
    def __init__(self, span: Span | None, code: LispWord) -> None:
        self.span = span
        self.code = code

    def is_contained(self, shell: Shell) -> bool:
        return False


class LispJob(Expression):
    """`$(form ...)`. Its value is its status."""

    returns_value = True

    def perform(self, shell: Shell) -> Status:
        return status_of(self.code.evaluate(shell), None)

    def body_text(self) -> str:
        return "$" + word_text(self.code)


class ProcedureJob(LispJob):
    """What `sh-expr` makes: its code gives a procedure to call."""

    def perform(self, shell: Shell) -> Status:
        return status_of(call_supplier(self.code.evaluate(shell), shell, use=DROPPED), None)


class LoneExpression(Expression):
    """An expression with no other word beside it."""

    def perform(self, shell: Shell) -> Status:
        value = self.code.evaluate(shell)
        status = self.status_from(shell, value)
        self.can_fail = not (type(value) is Status and value.judged)  # As a control form's may be.
        return status

    def status_from(self, shell: Shell, value: Value) -> Status:
        if isinstance(value, Job):
            return SUCCESS if value is shell.scope.job or value is shell.root.job else run_for(shell, value)
        if callable(value) or self.is_command(value):
            return self.run_supplied(shell, value)
        if self.shows_value(shell) and value is not None and type(value) not in (bool, Status):
            shell.write(as_lines(value))
        return status_of(value)

    def run_supplied(self, shell: Shell, value: Value) -> Status:
        from stdlib.shell.jobs.redirections import called

        value = called(shell, value)
        job = (
            value
            if isinstance(value, Job)
            else Command(self.span, *value_words(value, shell, self.code.span))
        )
        return run_for(shell, job)

    def is_command(self, value: Value) -> bool:
        return False

    def shows_value(self, shell: Shell) -> bool:
        scope = shell.scope
        return scope.piped or (
            scope.parent is not None and scope.streams.get(1) is not scope.parent.streams.get(1)
        )

    def body_text(self) -> str:
        return word_text(self.code)


def as_lines(value: Value) -> str:
    from lisp.text.printer import displayed

    items, end = split_list(value)
    lines = items if end is NIL else [] if value is EOF else [value]
    return "".join([(decode(line) if type(line) is bytearray else displayed(line)) + "\n" for line in lines])


def run_for(shell: Shell, job: Job) -> Status:
    return shell.run(job, encloses=job.is_compound)


class BracketedExpression(LoneExpression):
    """An expression that is all that its brackets hold, so that strings are a command."""

    def is_command(self, value: Value) -> bool:
        items, end = split_list(value)
        return is_string(value) or (end is NIL and bool(items) and all(map(is_string, items)))

    def shows_value(self, shell: Shell) -> bool:
        return super().shows_value(shell) or isinstance(shell.scope.streams.get(1), CapturedOutput)

    def text(self, precedence: int = SEQUENCE) -> str:
        return self.dressed(f"{{{self.body_text()}}}")

    def __repr__(self) -> str:
        return self.text() if not self.is_dressed else f"{{{self.text()}}}"
