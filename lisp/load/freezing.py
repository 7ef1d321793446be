"""Compiled code, its constants and a library's macros, in a form that `marshal` can keep.

A program uses little of most libraries, so what is slow to thaw waits for its first use.
"""

from __future__ import annotations

import marshal
import sys

from lisp.expand.exports import Macro
from lisp.runtime.unit import Unit
from lisp.values.data import (
    NIL,
    NUMBER_TYPES,
    Char,
    Keyword,
    Pair,
    Symbol,
    char,
    keyword,
    make_list,
    span_of,
    symbol,
)
from lisp.values.source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.expand.exports import Special
    from lisp.load.interpreter import Interpreter
    from lisp.load.library import Definition
    from lisp.values.data import Procedure, Value

    Seen = dict[int, Value]  # The frozen form of each container by its id, or None if it has none.

DEEPEST_CONSTANT = 200


class CannotFreeze(Exception):
    """A constant has no form that `marshal` can keep."""


class Freezer:
    """Converts constants to tagged tuples and back. What was one object stays one, as `marshal` sees to."""

    def __init__(self, sources: list[Source]) -> None:
        self.sources = sources
        self.thawed: dict[int, tuple[Value, Value]] = {}  # By id, each with the frozen form that has that id.

    def freeze(self, value: Value) -> Value:
        return self.freeze_part(value, {}, 0)

    def freeze_part(self, value: Value, seen: Seen, depth: int) -> Value:
        if type(value) not in (Pair, list, bytearray):
            return self.freeze_atom(value)
        if not seen.get(id(value)):
            seen[id(value)] = self.freeze_container(value, seen, depth)
        return seen[id(value)]

    def freeze_container(self, value: Value, seen: Seen, depth: int) -> Value:
        if type(value) is bytearray:
            return "bytevector", bytes(value)
        if type(value) is list:
            visit(value, seen, depth)
            return "vector", [self.freeze_part(item, seen, depth + 1) for item in value]
        parts, span = [], self.freeze_atom(span_of(value))
        while type(value) is Pair:
            visit(value, seen, depth)
            parts.append(self.freeze_part(value.car, seen, depth + 1))
            value = value.cdr
        return "list", parts, self.freeze_part(value, seen, depth + 1), span

    def freeze_atom(self, value: Value) -> Value:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if value is NIL:
            return ()
        if kind in NUMBER_TYPES:
            from lisp.text.numerals import format_number

            return "number", format_number(value)
        if kind is tuple and value and type(value[0]) is Source and value[0].path:
            if value[0] not in self.sources:
                self.sources.append(value[0])
            return "span", self.sources.index(value[0]), value[1], value[2]
        if kind in (Symbol, Keyword, Char):
            return kind.__name__, value.text if kind is Char else value.name
        module, name = getattr(value, "__module__", ""), getattr(value, "__name__", "")
        if getattr(sys.modules.get(module), name, None) is value:
            return "function", module, name
        raise CannotFreeze

    def thaw(self, frozen: Value) -> Value:
        match frozen:
            case "span", index, start, end:
                return self.sources[index], start, end
            case "Symbol", name:
                return symbol(name)
            case "list" | "vector" | "bytevector", *_:
                if id(frozen) not in self.thawed:
                    self.thawed[id(frozen)] = self.thaw_container(*frozen), frozen
                return self.thawed[id(frozen)][0]
            case ():
                return NIL
            case "number", text:
                from lisp.text.numerals import parse_number

                return parse_number(text)
            case "Keyword", name:
                return keyword(name)
            case "Char", text:
                return char(text)
            case "function", module, name:
                __import__(module)
                return getattr(sys.modules[module], name)
        return frozen

    def thaw_container(self, kind: str, parts: Value, tail: Value = None, span: Value = None) -> Value:
        if kind == "bytevector":
            return bytearray(parts)
        items = [self.thaw(part) for part in parts]
        if kind == "vector":
            return items
        form = make_list(items, self.thaw(tail))
        if span:
            form.span = self.thaw(span)
        return form

    def freeze_unit(self, unit: Unit, own_home: str | None = None) -> Value:
        only_called = {used.origin for used in unit.variables if used.origin and used.origin.primitive}
        only_called -= {used.origin for used in unit.passed}
        needed = {used.origin or used for used in unit.variables} - only_called
        seen: Seen = {}
        return {
            "homes": list({variable.home for variable in needed} - {None, own_home}),
            "promises": [variable.name for variable in only_called],
            "constants": {key: self.freeze_part(value, seen, 0) for key, value in unit.constants.items()},
            "sites": [(self.freeze(span), subject) for span, subject in unit.sites],
            "code": unit.code,
        }

    def thaw_unit(self, frozen: Value, interpreter: Interpreter) -> Unit:
        for home in frozen["homes"]:
            interpreter.standard.load(home)
        for name in frozen["promises"]:
            interpreter.standard.promise(name)
        unit = Unit(interpreter.namespace, None)
        self.thaw_constants(frozen["constants"], unit)
        unit.sites = [(self.thaw(span), subject) for span, subject in frozen["sites"]]
        unit.load(frozen["code"])
        return unit

    def thaw_constants(self, constants: dict[str, Value], unit: Unit) -> None:
        """Compiled code only ever calls a function, so a stand-in will do until it does."""

        def stand_in(key: str) -> Procedure:
            def load_and_call(*arguments: Value) -> Value:
                function = unit.globals[key] = unit.constants[key] = self.thaw(constants[key])
                return function(*arguments)

            return load_and_call

        for key, frozen in constants.items():
            unit.constants[key] = stand_in(key) if frozen[0] == "function" else self.thaw(frozen)

    def freeze_macro(self, form: Pair, syntax: Macro | Special, definition: Definition) -> Value:
        name, rules = form.cdr.car, form.cdr.cdr.car
        if type(rules) is Pair and definition.expander.means(rules.car, definition.module, "syntax-rules"):
            return "rules", self.freeze(name), syntax.doc, marshal.dumps(self.freeze(rules))
        return self.freeze(form)

    def thaw_macro(self, frozen: Value, definition: Definition) -> None:
        if frozen[0] != "rules":
            definition.expander.scan([self.thaw(frozen)], definition.module)
            return
        _, name, doc, rules = frozen

        def make_and_rewrite(user: Expander, use: Pair, there: Environment) -> Value:
            from lisp.expand.syntax_rules import make_macro

            form = self.thaw(marshal.loads(rules))
            macro.rewrite = make_macro(definition.expander, form, definition.module).rewrite
            return macro.rewrite(user, use, there)

        macro = definition.module.table[self.thaw(name)] = Macro(make_and_rewrite, doc)


def visit(container: Value, seen: Seen, depth: int) -> None:
    """The tuples cannot show a cycle, or lists that share only their ends."""
    if id(container) in seen or depth > DEEPEST_CONSTANT:
        raise CannotFreeze
    seen[id(container)] = None
