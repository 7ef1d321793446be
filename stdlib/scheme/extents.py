"""What `parameterize` and `guard` do at run time."""

from __future__ import annotations

from lisp.runtime.arguments import expected
from lisp.runtime.calls import then
from lisp.runtime.continuations import call_with_continuation
from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import rewind
from lisp.runtime.uses import RETURNED, uses
from lisp.values.errors import LispError
from stdlib.parameters import Parameter
from stdlib.scheme.control import raise_continuable, restoring, with_exception_handler

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.runtime.dynamic import Bindings
    from lisp.values.data import Procedure, Value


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
    parameter.is_touched = True

    def bind(converted: Value, _: None = None) -> Value:
        return bind_rest(body, settings[2:], bound | {parameter: [converted]})

    return then((parameter.converter, None, value), bind) if parameter.converter else bind(value)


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

        return then((with_exception_handler, None, handle, body), as_thunk)

    return then((call_with_continuation, None, enter, None), run)


@uses(RETURNED)
def as_thunk(value: Value, _: None) -> Procedure:
    return lambda: value


@uses(RETURNED)
def run(thunk: Procedure, _: None = None) -> Value:
    return thunk, None
