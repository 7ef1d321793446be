"""The two kinds of operand that control forms have."""

from __future__ import annotations

from lisp.expand.core import Let, LocalRef, Marked, Native, Service
from lisp.expand.environment import Local
from lisp.expand.exports import Exports
from lisp.runtime.uses import TESTED
from stdlib.shell.procedures.control import holds, outcome
from stdlib.shell.syntax.plans import Braces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair

exports = Exports()


@exports.special("%operand")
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


@exports.special("%condition")
def condition(expander: Expander, form: Pair, env: Environment) -> Node:
    """(%condition expression)
    Whether EXPRESSION is true. A job is run, and it or a status is true if it is a success."""
    node = expander.expand(expander.operands(form, env, 1, 1)[0], env)
    marked = Marked(node, ("condition", *TESTED))
    return marked if isinstance(node, Braces) else Native(holds, [Service("shell"), marked], expander.span)
