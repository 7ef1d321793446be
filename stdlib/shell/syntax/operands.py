"""The two kinds of operand that control forms have."""

from __future__ import annotations

from lisp.expand.core import Let, LocalRef, Marked, Native, Service
from lisp.expand.environment import Local, is_identifier
from lisp.expand.expander import Declaration, Step, form_of
from lisp.expand.exports import Exports, Macro
from lisp.runtime.uses import TESTED
from lisp.values.data import Pair, span_of
from stdlib.shell.procedures.control import holds, outcome
from stdlib.shell.syntax.plans import Braces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

exports = Exports()


def declare_operand(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """Among the operands of a body, a definition stays one, even if a macro makes it."""
    (inner,) = expander.operands(form, env, 1, 1)
    keyword = inner.car if type(inner) is Pair and is_identifier(inner.car) else None
    binding = keyword and env.lookup(keyword)
    if keyword and isinstance(binding, Macro) and not expander.rival(keyword, env):
        rewritten = form_of(form.car, binding.rewrite(expander, inner, env))
        if span := span_of(inner):
            rewritten.span = span
        return [rewritten]
    if expander.means(keyword, env, "begin") and (parts := expander.operands(inner, env)):
        return [*parts[:-1], form_of(form.car, parts[-1])]
    return [inner if isinstance(binding, Declaration) else Step(None, form, expander.span)]


def operand(expander: Expander, form: Pair, env: Environment) -> Node:
    """(%operand expression)
    The value of EXPRESSION, but if that is a job, it is run."""
    node = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    marked, status = Marked(node, ("operand",), is_relative=True), Local("status")
    if isinstance(node, Braces):
        return Let([status], [marked], LocalRef(status))
    call = Native(outcome, [Service("shell"), marked], expander.span)
    call.takes_use = True
    return call


syntax = exports.by_name["%operand"] = Declaration(declare_operand, operand.__doc__)
syntax.expansion = operand


@exports.special("%condition")
def condition(expander: Expander, form: Pair, env: Environment) -> Node:
    """(%condition expression)
    Whether EXPRESSION is true. A job is run, and it or a status is true if it is a success."""
    node = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    marked = Marked(node, ("condition", *TESTED))
    return marked if isinstance(node, Braces) else Native(holds, [Service("shell"), marked], expander.span)
