"""The syntax of jobs that are Lisp code."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import procedure_of
from lisp.values.data import cons
from stdlib.shell.jobs.lisp import BracketedExpression, LispJob, LoneExpression, ProcedureJob
from stdlib.shell.syntax.jobs import building
from stdlib.shell.words.expressions import Given

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value
    from stdlib.shell.jobs.job import Job

exports = Exports()


def expression_job(kind: type[Job], expander: Expander, form: Pair, env: Environment) -> Node:
    expander.operands(form, env, 1, 1)
    return building(expander, kind, [expander.expand(cons(expander.rename("sh-lisp"), form.cdr), env)])


@exports.special("sh-lisp-job")
def lisp_job(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-lisp-job expression)
    A job that evaluates EXPRESSION, whose value is its status: $(f x)."""
    return expression_job(LispJob, expander, form, env)


@exports.special("sh-value")
def lone(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-value expression)
    EXPRESSION as a command with no other word: a && (f x)."""
    return expression_job(LoneExpression, expander, form, env)


@exports.special("sh-value-command")
def bracketed(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-value-command expression)
    Like sh-value, but strings are a command: {(f x)}."""
    return expression_job(BracketedExpression, expander, form, env)


@exports.procedure("sh-expr")
def sh_expr(procedure: Value) -> Job:
    """A Lisp job that calls PROCEDURE, which takes nothing or the job. Its value is the job's status."""
    return ProcedureJob(None, Given(procedure_of(procedure)))
