"""`parameterize` and `guard`."""

from __future__ import annotations

from lisp.calls import rewind, then
from lisp.continuations import call_with_continuation
from lisp.core import Lambda, Native
from lisp.dynamic import Parameter, dynamic
from lisp.environment import Environment
from lisp.errors import LispError, expected
from lisp.exports import Exports
from stdlib.scheme.control import raise_continuable, restoring, with_exception_handler
from stdlib.scheme.syntax.binding import bindings_of
from stdlib.scheme.syntax.conditionals import chooser, clauses_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.core import Node
    from lisp.dynamic import Bindings
    from lisp.expander import Expander
    from lisp.values import Pair, Procedure, Value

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


def with_parameters(body: Procedure, *settings: Value) -> Value:
    return bind_rest(body, settings, {})


def bind_rest(body: Procedure, settings: tuple[Value, ...], bound: Bindings) -> Value:
    if not settings:
        outside = dynamic.snapshot()
        dynamic.bindings = dynamic.bindings | bound
        return then((body, None), restoring, outside)
    parameter, value = settings[:2]
    if not isinstance(parameter, Parameter):
        raise LispError(f"parameterize: {expected('a parameter', parameter).message}")

    def bind(converted: Value, _: None = None) -> Value:
        return bind_rest(body, settings[2:], bound | {parameter: converted})

    return then((parameter.converter, None, value), bind) if parameter.converter else bind(value)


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


def guarded(body: Procedure, choose: Procedure) -> Value:
    """Each way out gives a thunk, which is called once the guard has been left."""
    outside, home = dynamic.snapshot(), dynamic.extent

    def enter(leave: Procedure) -> Value:
        def handle(condition: Value) -> Value:
            raised_in = dynamic.snapshot()

            def decline() -> Value:
                return raise_continuable, None, condition

            def decline_in_place(outcome: Value, _: None) -> Value:
                return leave(outcome) if outcome else then((rewind, None, decline, raised_in), run)

            def choose_in_place(_: None, __: None) -> Value:
                return then((choose, None, condition), decline_in_place)

            # A job between here and the guard cannot be entered again, and the `after` thunks
            # outside it must not run in its directory. So leave first, and choose afterwards.
            if (
                home
                and dynamic.extent
                and dynamic.extent.barrier is not home.barrier
                and dynamic.wind is not outside[2]
            ):
                return leave(
                    lambda: then((choose, None, condition), lambda outcome, _: run(outcome or decline))
                )
            return then((rewind, None, None, outside), choose_in_place)

        return then((with_exception_handler, None, handle, body), lambda value, _: lambda: value)

    return then((call_with_continuation, None, enter, None), run)


def run(thunk: Procedure, _: None = None) -> Value:
    return thunk, None
