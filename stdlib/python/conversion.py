"""Values on their way between Scheme and Python. Data is copied, and all else keeps its identity."""

from __future__ import annotations

import sys
from numbers import Integral, Rational
from types import FunctionType
from weakref import WeakValueDictionary

from lisp.values.data import (
    NIL,
    NUMBER_TYPES,
    Char,
    Keyword,
    MutableString,
    Opaque,
    Pair,
    Record,
    Symbol,
    Values,
    cons,
    keyword,
    make_list,
    split_list,
)
from lisp.values.errors import ArgumentError, LispError
from lisp.values.labels import procedure_name
from stdlib.python.origins import Origins
from stdlib.srfi.table import HashTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Procedure, Value
    from stdlib.python.bridge import Bridge

    Copies = dict[int, Value]  # By the id of the original, so that sharing and cycles are kept.

SAME_IN_BOTH = frozenset({type(None), bool, int, float, str})
UNFINISHED = object()


class PythonObject(Opaque):
    """How Scheme holds what it has no type for."""

    __slots__ = ("bridge", "target", "__weakref__")

    def __init__(self, bridge: Bridge, target: Value) -> None:
        self.bridge = bridge
        self.target = target

    def __repr__(self) -> str:
        return f"#<python {self.bridge.run(repr, self.target)}>"


class Callback:
    """How Python holds a Scheme procedure."""

    __slots__ = ("bridge", "procedure", "__name__", "__weakref__")

    def __init__(self, bridge: Bridge, procedure: Procedure) -> None:
        self.bridge = bridge
        self.procedure = procedure
        self.__name__ = procedure_name(procedure) or "lambda"

    def __call__(self, /, *positional: Value, **named: Value) -> Value:
        return self.bridge.call_back(self.procedure, positional, named)

    def __repr__(self) -> str:
        return f"<Scheme procedure {self.__name__}>"


def python_name(name: str) -> str:
    """Only Hy makes names such as `empty?`, so only then is its mangling needed."""
    plain = name.replace("-", "_")
    hy = sys.modules.get("hy")
    return hy.mangle(name) if hy and name and not plain.isidentifier() else plain


class Converter:
    def __init__(self, bridge: Bridge) -> None:
        self.bridge = bridge
        self.origins = Origins()
        # Each by the id of what it wraps, and so keeps alive.
        self.wrappers: WeakValueDictionary[int, Value] = WeakValueDictionary()
        self.callbacks: WeakValueDictionary[int, Callback] = WeakValueDictionary()

    # From Scheme

    def python_arguments(self, arguments: Sequence[Value]) -> tuple[Sequence[Value], dict[str, Value]]:
        for argument in arguments:
            if type(argument) not in SAME_IN_BOTH:
                break
        else:
            return arguments, {}
        copies: Copies = {}
        positional, named, rest = [], {}, iter(arguments)
        for argument in rest:
            if type(argument) is not Keyword:
                positional.append(self.to_python(argument, copies))
            elif (value := next(rest, UNFINISHED)) is UNFINISHED:
                raise ArgumentError(f"#:{argument.name} needs a value after it")
            elif (name := python_name(argument.name)) in named:
                raise ArgumentError(f"#:{argument.name} is given twice")
            else:
                named[name] = self.to_python(value, copies)
        return positional, named

    def to_python(self, value: Value, copies: Copies | None = None) -> Value:
        kind = type(value)
        if kind in SAME_IN_BOTH:
            return value
        if kind is MutableString or kind is Char:
            return value.text
        if kind is PythonObject:
            return value.target
        if kind is Pair or kind is list or kind is HashTable or kind is Values:
            return self.python_container(value, {} if copies is None else copies)
        if kind is Symbol:
            return None if value.name == "null" else value.name  # As the data stages spell JSON's null.
        if kind is bytearray:
            return bytes(value)
        if kind in NUMBER_TYPES:
            from fractions import Fraction

            return Fraction(value) if isinstance(value, Fraction) else complex(value)
        if kind is FunctionType and hasattr(value, "python_callable"):
            return value.python_callable
        if callable(value):
            known = self.callbacks.get(id(value))
            return known or self.callbacks.setdefault(id(value), Callback(self.bridge, value))
        return [] if value is NIL else getattr(value, "python_exception", value)

    def python_container(self, value: Value, copies: Copies) -> Value:
        if id(value) in copies:
            if copies[id(value)] is UNFINISHED:
                raise ArgumentError("Python cannot take a vector or pair that contains itself")
            return copies[id(value)]
        if (original := self.origins.of(value)) is not None:
            return original
        if type(value) is HashTable:
            table = copies[id(value)] = {}
            for key, item in value.items():
                name = key.name if type(key) is Symbol else self.to_python(key)
                table[hashable(name)] = self.to_python(item, copies)
            return table
        if type(value) is Pair:
            items, end = split_list(value)
            if end is NIL:
                copy = copies[id(value)] = []
                copy += [self.to_python(item, copies) for item in items]
                return copy
            if type(end) is Pair:
                raise ArgumentError("Python cannot take a circular list")
            items.append(end)
        else:
            items = value if type(value) is list else value.items
        copies[id(value)] = UNFINISHED
        copies[id(value)] = tuple([self.to_python(item, copies) for item in items])
        return copies[id(value)]

    # From Python

    def scheme_arguments(self, positional: Sequence[Value], named: dict[str, Value]) -> list[Value]:
        arguments = [self.to_scheme(argument) for argument in positional]
        for name, argument in named.items():
            arguments += keyword(name.replace("_", "-")), self.to_scheme(argument)
        return arguments

    def to_scheme(self, value: Value, copies: Copies | None = None) -> Value:
        kind = type(value)
        if kind in SAME_IN_BOTH:
            return value
        if issubclass(kind, (list, tuple, dict)):
            return self.scheme_container(value, {} if copies is None else copies)
        if kind is Callback:
            return value.procedure
        if issubclass(kind, (Opaque, Record, Keyword, LispError)):
            return value
        if issubclass(kind, (bytes, bytearray)):
            return bytearray(value)
        if issubclass(kind, str):
            return str.__str__(value)
        if issubclass(kind, (float, complex, Rational)):
            return scheme_number(value)
        return self.wrap(value)

    def scheme_container(self, value: Value, copies: Copies) -> Value:
        if id(value) in copies:
            return copies[id(value)][0]
        copy: Value = HashTable() if isinstance(value, dict) else cons(None, NIL)
        copies[id(value)] = copy, value  # While it is held, its id cannot go to another.
        if isinstance(value, dict):
            for key, item in list(value.items()):
                copy.set(self.to_scheme(key, copies), self.to_scheme(item, copies))
        elif items := [self.to_scheme(item, copies) for item in value]:
            copy.car, copy.cdr = items[0], make_list(items[1:])
        else:
            del copies[id(value)]
            return NIL
        if type(value) not in (list, tuple, dict):
            self.origins.remember(copy, value)
        return copy

    def wrap(self, target: Value) -> Value:
        """`target` as a procedure or a Python object, whatever its type."""
        wrapper = self.wrappers.get(id(target))
        if wrapper is None:
            wrapper = self.procedure(target) if callable(target) else PythonObject(self.bridge, target)
            self.wrappers[id(target)] = wrapper
        return wrapper

    def procedure(self, target: Value) -> Procedure:
        call = self.bridge.call

        def procedure(*arguments: Value) -> Value:
            return call(target, arguments)

        name, doc = getattr(target, "__name__", None), getattr(target, "__doc__", None)
        procedure.__name__ = name.replace("_", "-") if type(name) is str else type(target).__name__
        procedure.__doc__ = doc if type(doc) is str else None
        vars(procedure)["python_callable"] = target
        return procedure


def hashable(key: Value) -> Value:
    if type(key) is dict:
        raise ArgumentError("Python cannot take a hash table as a key")
    return tuple([hashable(part) for part in key]) if type(key) in (list, tuple) else key


def scheme_number(number: Value) -> Value:
    if isinstance(number, Integral):
        return int(number)
    if isinstance(number, float):
        return float(number)
    from lisp.values import tower

    return (
        complex(number) if isinstance(number, complex) else tower.ratio(number.numerator, number.denominator)
    )
