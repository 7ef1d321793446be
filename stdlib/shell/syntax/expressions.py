"""The syntax of jobs that are Lisp code."""

from __future__ import annotations

from lisp.expand.environment import Global, is_identifier
from lisp.expand.exports import Exports
from lisp.expand.unknown import EitherWay
from lisp.runtime.arguments import procedure_of
from lisp.runtime.uses import DROPPED
from lisp.text.reader import Reader
from lisp.values.data import NIL, Pair, span_of, split_list
from lisp.values.errors import ReadError
from stdlib.shell.braces.running import offer
from stdlib.shell.jobs.lisp import ProcedureJob
from stdlib.shell.syntax.plans import Braces
from stdlib.shell.syntax.words import expression_node, value_of_word, word_node
from stdlib.shell.words.expressions import Given

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.runtime.uses import Use
    from lisp.values.data import Value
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
    arithmetic = arithmetic_in(expander, form)
    if arithmetic is None:
        return expression_job("sh-lisp-job", DROPPED, expander, form, env)
    word, call = value_of_word(expander, word_node(expander, arithmetic, env)), form.cdr.car.car
    if call.cdr is not NIL or not is_identifier(call.car):
        return word
    binding = env.lookup(call.car)  # $((n-1)) and $((get-thunk)) look alike.
    job = expression_job("sh-lisp-job", DROPPED, expander, form, env)
    return EitherWay(binding, job, word) if isinstance(binding, Global) and not binding.origin else job


def arithmetic_in(expander: Expander, form: Pair) -> Pair | None:
    """Lisp reads $((n + 1)) as a job that calls the value of (n + 1), which nobody means."""
    span = span_of(form)
    if not (span and span[0].text.startswith("$((", span[1]) and span[0].text.endswith("))", 0, span[2])):
        return None
    from shellsyntax.arithmetic import read_arithmetic

    reader = Reader(span[0], expander.interpreter.read_table, span[1])
    reader.in_lisp = False
    try:
        arithmetic = read_arithmetic(reader)
    except ReadError:
        return None
    first, *others = split_list(form.cdr.car.car)[0] or [NIL]
    # Calls that happen to be arithmetic too: $((make-adder + 1)), $(((f))) and $(()).
    is_call = "-" in getattr(first, "name", "")[1:] if others else type(first) is Pair or first is NIL
    return arithmetic if reader.position == span[2] and not is_call else None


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
