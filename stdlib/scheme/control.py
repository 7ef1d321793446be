"""Procedures that call procedures, and conditions."""

from __future__ import annotations

import sys

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of, procedure_of
from lisp.runtime.calls import then
from lisp.runtime.continuations import call_with_continuation
from lisp.runtime.dynamic import Wind, dynamic
from lisp.runtime.extents import as_error
from lisp.runtime.uses import DROPPED, RETURNED, uses
from lisp.values.data import MISSING, MutableString, Values, make_list
from lisp.values.errors import FileError, LispError, ReadError
from stdlib.parameters import Parameter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from lisp.runtime.dynamic import Snapshot
    from lisp.values.data import Value

    CallersValue = Value  # What a procedure that the caller has given returns.

exports = Exports()


@exports.procedure("procedure?")
def is_procedure(value: Value) -> bool:
    """Whether VALUE can be called."""
    return callable(value)


@exports.procedure("apply", tail_calls=True)
def apply(procedure: Value, first: Value, *rest: Value) -> CallersValue:
    """(apply procedure argument ... list)
    Call PROCEDURE with the arguments and then the elements of LIST."""
    *leading, last = first, *rest
    return (procedure_of(procedure), None, *leading, *items_of(last))


@exports.procedure("call-with-current-continuation", "call/cc", tail_calls=True)
def call_cc(receiver: Value) -> CallersValue:
    """Call RECEIVER with a procedure that returns from this call, as often as it is called."""
    return call_with_continuation(procedure_of(receiver), sys._getframe(1))


@exports.procedure("values")
def values(*results: Value) -> Value:
    """Give all the RESULTS at once."""
    return results[0] if len(results) == 1 else Values(results)


@exports.procedure("call-with-values", tail_calls=True)
def call_with_values(producer: Value, consumer: Value) -> CallersValue:
    """Call CONSUMER with the values that PRODUCER gives."""
    return then((procedure_of(producer), None), consume, procedure_of(consumer))


def consume(results: Value, consumer: Value) -> Value:
    return (consumer, None, *results.items) if type(results) is Values else (consumer, None, results)


@uses(RETURNED)
def restoring(value: Value, state: Snapshot) -> Value:
    dynamic.restore(state)
    return value


@exports.procedure("dynamic-wind", tail_calls=True)
def dynamic_wind(before: Value, thunk: Value, after: Value) -> CallersValue:
    """Call THUNK. BEFORE runs on each way in, and AFTER on each way out: by error, exit or signal too."""
    wind = Wind(procedure_of(before), procedure_of(after))
    return then((before, None), enter_wind, (wind, procedure_of(thunk)))


@uses(DROPPED)
def enter_wind(_: Value, entry: tuple[Wind, Value]) -> Value:
    dynamic.wind, thunk = entry
    return then((thunk, None), leave_wind, entry[0])


@uses(RETURNED)
def leave_wind(value: Value, wind: Wind) -> Value:
    dynamic.restore(wind.outside)
    return then((wind.after, None), give_instead, value)


@uses(DROPPED)
def give_instead(_: Value, value: Value) -> Value:
    return value


@exports.procedure("%followed-by", tail_calls=True)
def followed_by(thunk: Value, after: Value) -> CallersValue:
    """The values of THUNK. AFTER is called once it has returned."""
    return then((thunk, None), follow, after)


@uses(RETURNED)
def follow(value: Value, after: Value) -> Value:
    return then((after, None), give_instead, value)


@exports.procedure("make-parameter", tail_calls=True)
def make_parameter(value: Value, converter: Value = MISSING) -> Value:
    """A procedure that gives VALUE, or what parameterize has bound. Each value passes through CONVERTER."""
    if converter is MISSING:
        return Parameter(value)
    return then((procedure_of(converter), None, value), Parameter, converter)


@exports.procedure("with-exception-handler", tail_calls=True)
def with_exception_handler(handler: Value, thunk: Value) -> CallersValue:
    """Call THUNK. HANDLER is called with each condition that is raised inside it."""
    outside, body = dynamic.snapshot(), (procedure_of(thunk), None)
    dynamic.handlers = procedure_of(handler), dynamic.handlers
    return then(body, restoring, outside)


@exports.procedure("raise")
def raise_(condition: Value) -> NoReturn:
    """Give CONDITION, which may be any value, to the current handler. The handler must not return."""
    raise as_error(condition)


@exports.procedure("raise-continuable", tail_calls=True)
def raise_continuable(condition: Value) -> Value:
    """Give CONDITION to the current handler, and return what that returns."""
    if dynamic.handlers is None:
        raise as_error(condition)
    outside = dynamic.snapshot()
    handler, dynamic.handlers = dynamic.handlers
    return then((handler, None, condition), restoring, outside)


@exports.procedure("error")
def error(message: Value, *irritants: Value) -> NoReturn:
    """Raise an error object with MESSAGE and the values that it is about."""
    raise LispError(message.text if type(message) is MutableString else message, *irritants)


def error_of(value: Value) -> LispError:
    if not isinstance(value, LispError):
        raise expected("an error object", value)
    return value


@exports.procedure("error-object?")
def is_error(value: Value) -> bool:
    """Whether VALUE was raised by `error`, or by a procedure or command that failed."""
    return isinstance(value, LispError)


@exports.procedure("error-object-message")
def error_message(error: Value) -> Value:
    """The message of ERROR."""
    return error_of(error).message


@exports.procedure("error-object-irritants")
def error_irritants(error: Value) -> Value:
    """The list of the values that ERROR is about."""
    return make_list(error_of(error).irritants)


@exports.procedure("read-error?")
def is_read_error(value: Value) -> bool:
    """Whether VALUE was raised because text could not be read as data."""
    return isinstance(value, ReadError)


@exports.procedure("file-error?")
def is_file_error(value: Value) -> bool:
    """Whether VALUE was raised because a file could not be used."""
    return isinstance(value, FileError)
