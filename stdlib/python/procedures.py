"""Reaching into Python objects."""

from __future__ import annotations

import operator
import sys
from functools import reduce

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, procedure_of, text_of
from lisp.runtime.extents import call
from lisp.runtime.uses import DROPPED
from lisp.values.data import EOF, MISSING, Symbol, is_string
from lisp.values.labels import label
from stdlib.python.bridge import bridge_of
from stdlib.python.conversion import PythonObject, python_name
from stdlib.python.exceptions import PythonError
from stdlib.python.modules import require_module
from stdlib.shell.braces.demand import demand_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Procedure, Value

exports = Exports()


def attribute_path(name: Value) -> list[str]:
    """A symbol is spelled as in Scheme and may have dots. A string is taken as it is."""
    if type(name) is Symbol:
        return [python_name(part) for part in name.name.split(".")]
    if not is_string(name):
        raise expected("a symbol or a string as the name", name)
    return [text_of(name)]


def reach(target: Value, path: list[str]) -> Value:
    return reduce(getattr, path, target)


def operate(lisp: Interpreter, function: Procedure, *operands: Value) -> Value:
    """Like a call of `function` from Scheme, except that a keyword is only a value."""
    bridge = bridge_of(lisp)
    return bridge.to_scheme(bridge.run(function, *[bridge.converter.to_python(part) for part in operands]))


@exports.procedure("py-import", needs="lisp")
def py_import(lisp: Interpreter, name: Value) -> Value:
    """The Python module called NAME, as an object."""
    parts, folders = attribute_path(name), lisp.libraries.search_path(None)
    return operate(lisp, lambda: require_module(parts, folders))


@exports.procedure("py-ref", needs="lisp")
def py_ref(lisp: Interpreter, object: Value, name: Value, default: Value = MISSING) -> Value:
    """The attribute NAME of a Python OBJECT, or DEFAULT if it has none. NAME may be a path, as in 'a.b."""
    if default is not MISSING and not py_has(lisp, object, name):
        return default
    path = attribute_path(name)
    return operate(lisp, lambda target: reach(target, path), object)


@exports.procedure("py-has?", needs="lisp")
def py_has(lisp: Interpreter, object: Value, name: Value) -> Value:
    """Whether a Python OBJECT has the attribute NAME."""
    path = attribute_path(name)

    def has(target: Value) -> bool:
        try:
            reach(target, path)
        except AttributeError:
            return False
        return True

    return operate(lisp, has, object)


@exports.procedure("py-set!", needs="lisp")
def py_set(lisp: Interpreter, object: Value, name: Value, value: Value) -> None:
    """Store VALUE in the attribute NAME of a Python OBJECT."""
    *path, last = attribute_path(name)
    operate(lisp, lambda target, value: setattr(reach(target, path), last, value), object, value)


@exports.procedure("py-call", needs="lisp")
def py_call(lisp: Interpreter, object: Value, method: Value, *arguments: Value) -> Value:
    """Call the METHOD of a Python OBJECT. Among the ARGUMENTS, #:name value passes a keyword."""
    bridge, path = bridge_of(lisp), attribute_path(method)
    target = bridge.converter.to_python(object)
    return bridge.call(lambda *positional, **named: reach(target, path)(*positional, **named), arguments)


@exports.procedure("py-item", needs="lisp")
def py_item(lisp: Interpreter, object: Value, key: Value) -> Value:
    """What Python writes as OBJECT[KEY]."""
    return operate(lisp, operator.getitem, object, key)


@exports.procedure("py-item-set!", needs="lisp")
def py_item_set(lisp: Interpreter, object: Value, key: Value, value: Value) -> None:
    """What Python writes as OBJECT[KEY] = VALUE."""
    operate(lisp, operator.setitem, held(object), key, value)


@exports.procedure("py-item-delete!", needs="lisp")
def py_item_delete(lisp: Interpreter, object: Value, key: Value) -> None:
    """What Python writes as del OBJECT[KEY]."""
    operate(lisp, operator.delitem, held(object), key)


def held(value: Value) -> Value:
    """A change to any other value would only reach a copy."""
    if not is_py_object(value):
        raise expected("a Python object", value)
    return value


@exports.procedure("py-object?")
def is_py_object(value: Value) -> bool:
    """Whether VALUE is an object or procedure of Python's."""
    return type(value) is PythonObject or (callable(value) and hasattr(value, "python_callable"))


@exports.procedure("py-object", needs="lisp")
def py_object(lisp: Interpreter, value: Value) -> Value:
    """VALUE as a Python object, which Python code can change in place, since calls do not copy it."""
    converter = bridge_of(lisp).converter
    return converter.wrap(converter.to_python(value))


@exports.procedure("py-hold", needs="lisp")
def py_hold(lisp: Interpreter, procedure: Value, *arguments: Value) -> Value:
    """Call a Python PROCEDURE, and keep its result as a Python object even if Scheme has a type for it."""
    bridge = bridge_of(lisp)
    converter = bridge.converter
    function = converter.to_python(procedure_of(procedure))
    return converter.wrap(bridge.apply(function, *converter.python_arguments(arguments)))


@exports.procedure("py->scheme", needs="lisp")
def py_to_scheme(lisp: Interpreter, object: Value) -> Value:
    """A copy of a Python OBJECT as Scheme data, if Scheme has a type for it. Any mapping gives a hash table."""
    from collections.abc import Mapping

    return operate(lisp, lambda target: dict(target) if isinstance(target, Mapping) else target, object)


@exports.procedure("py->string", needs="lisp")
def py_to_string(lisp: Interpreter, object: Value) -> Value:
    """What Python's str makes of OBJECT."""
    return operate(lisp, str, object)


@exports.procedure("py->list", needs="lisp")
def py_to_list(lisp: Interpreter, iterable: Value) -> Value:
    """The list of all that a Python ITERABLE yields."""
    return operate(lisp, list, iterable)


@exports.procedure("py-generator", needs="lisp")
def py_generator(lisp: Interpreter, iterable: Value) -> Procedure:
    """A procedure that gives the next item of a Python ITERABLE at each call, and then the end-of-file object."""
    bridge = bridge_of(lisp)
    iterator = bridge.run(iter, bridge.converter.to_python(iterable))
    return label(lambda: bridge.to_scheme(bridge.run(next, iterator, EOF)), "generator")


@exports.procedure("py-for-each", needs="lisp")
def py_for_each(lisp: Interpreter, procedure: Value, iterable: Value) -> None:
    """Call PROCEDURE with each item of a Python ITERABLE, as it is produced."""
    procedure, generator = procedure_of(procedure), py_generator(lisp, iterable)
    while (item := generator()) is not EOF:
        call(procedure, item, use=DROPPED)


@exports.procedure("py-with", needs="lisp")
def py_with(lisp: Interpreter, manager: Value, procedure: Value) -> Value:
    """Call PROCEDURE with what a Python context MANAGER gives, as Python's `with` does, and give its value."""
    results = [None]  # Kept on this side, so that it is not converted.
    use = demand_at(sys._getframe())[0].use

    def body(value: Value) -> None:
        results[0] = call(procedure, value, use=use)

    def within(target: Value, callback: Procedure) -> None:
        with target as value:
            callback(value)

    procedure_of(procedure)
    operate(lisp, within, manager, body)
    return results[0]


@exports.procedure("py-error?")
def is_py_error(condition: Value, kind: Value = MISSING) -> bool:
    """Whether CONDITION is a Python exception. KIND is a class that it must be of, or its name: 'KeyError."""
    if not isinstance(condition, PythonError):
        return False
    classes = type(condition.python_exception).__mro__
    if callable(kind):
        return getattr(kind, "python_callable", None) in classes
    return kind is MISSING or attribute_path(kind)[-1] in [known.__name__ for known in classes]


@exports.procedure("py-error-exception", needs="lisp")
def py_error_exception(lisp: Interpreter, condition: Value) -> Value:
    """The Python exception that CONDITION stands for."""
    if not isinstance(condition, PythonError):
        raise expected("a Python error", condition)
    return bridge_of(lisp).converter.wrap(condition.python_exception)
