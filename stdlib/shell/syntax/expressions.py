"""The syntax of jobs that are Lisp code."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import procedure_of
from lisp.runtime.uses import DROPPED
from stdlib.shell.braces.running import offer
from stdlib.shell.jobs.lisp import ProcedureJob
from stdlib.shell.syntax.plans import Braces
from stdlib.shell.syntax.words import expression_node
from stdlib.shell.words.expressions import Given

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.runtime.uses import Use
    from lisp.values.data import Pair, Value
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.shell import Shell

exports = Exports()

ALONE = ("alone", *DROPPED)


def expression_job(name: str, use: Use, expander: Expander, form: Pair, env: Environment) -> Node:
    (expression,) = expander.operands(form, env, 1, 1)
    return Braces(name, expander.span, [expression_node(expander, expression, env, use)])


@exports.special("sh-lisp-job")
def lisp_job(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-lisp-job expression)
    A job that evaluates EXPRESSION, whose value is its status: $(f x)."""
    return expression_job("sh-lisp-job", DROPPED, expander, form, env)


@exports.special("sh-value")
def lone(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-value expression)
    EXPRESSION as a command with no other word: a && (f x)."""
    return expression_job("sh-value", ALONE, expander, form, env)


@exports.special("sh-value-command")
def bracketed(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-value-command expression)
    Like sh-value, but strings are a command: {(f x)}."""
    return expression_job("sh-value-command", ALONE, expander, form, env)


@exports.procedure("sh-expr", needs="shell")
def sh_expr(shell: Shell, procedure: Value) -> Answer:
    """A Lisp job that calls PROCEDURE, which takes nothing or the job. Its value is the job's status."""
    return offer(shell, ProcedureJob(None, Given(procedure_of(procedure))))
