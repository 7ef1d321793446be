"""`parameterize` and `guard`."""

from __future__ import annotations

from lisp.expand.core import Lambda, Native
from lisp.expand.environment import Environment
from lisp.expand.exports import Exports
from stdlib.scheme.extents import guarded, with_parameters
from stdlib.scheme.syntax.binding import bindings_of
from stdlib.scheme.syntax.conditionals import chooser, clauses_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair

exports = Exports()


@exports.special("parameterize")
def parameterize(expander: Expander, form: Pair, env: Environment) -> Node:
    """(parameterize ((parameter value) ...) body ...)
    Give the parameters these values while BODY runs."""
    head, *body = expander.operands(form, env, 2)
    operands = [
        expander.expand(part, env) for binding in bindings_of(expander, head, form, env) for part in binding
    ]
    return Native(
        with_parameters, [Lambda([], False, expander.body(body, env)), *operands], expander.span, True
    )


@exports.special("guard")
def guard(expander: Expander, form: Pair, env: Environment) -> Node:
    """(guard (name clause ...) body ...)
    Evaluate BODY. If it raises a condition, bind that to NAME and try the clauses, as in cond."""
    head, *body = expander.operands(form, env, 2)
    name, *clauses = expander.parts(head, form, env, 1)
    scope = Environment(env)
    parameters = expander.declare_all([name], scope)
    choose = Lambda(parameters, False, chooser(expander, clauses_of(expander, clauses, form, scope), scope))
    return Native(guarded, [Lambda([], False, expander.body(body, env)), choose], expander.span, True)
