"""Gives compiled code its top-level variables, and keeps it right when a program changes what a name means.

Code calls a standard procedure through the program's own variable, so it simply sees a new definition.
But code that has inlined a name, jumps to itself, or reads a library's variable relies on that meaning.
When that changes, its unit is compiled again, and each of its live procedures gets the new code.
"""

from __future__ import annotations

import gc

from lisp.expand.environment import Global
from lisp.runtime.unit import Unit
from lisp.values.data import Symbol, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType, FunctionType

    from lisp.expand.environment import Identifier, Module
    from lisp.expand.exports import Macro, Special
    from lisp.load.library import Library
    from lisp.load.standard import Standard
    from lisp.values.data import Procedure, Value

UNKNOWN = "unknown"  # The token of a meaning that the cache cannot recognise in another run.


class Linker:
    """Its sets hold the keys of variables."""

    def __init__(self, namespace: dict[str, Value], standard: Standard) -> None:
        self.namespace = namespace
        self.standard = standard
        self.used: set[str] = set()
        self.relied_on: set[str] = set()
        self.changed: set[str] = set()

    def link(self, unit: Unit) -> None:
        """Make `unit` ready to run."""
        unit.compile_entry_point = compile_entry_point
        self.used.update(unit.facts)
        self.relied_on |= unit.relied_on
        for home in unit.homes:
            self.standard.load(home)
        for key, (name, is_only_called) in unit.links.items():
            self.standard.fill(key, name, is_only_called)
        if self.changed:
            self.recompile()

    def define(self, module: Module, identifier: Identifier, inherits: bool) -> Global:
        """The variable for a definition. If it `inherits`, it has its imported value until the definition runs."""
        if inherits or module.key(identifier.name) in self.relied_on:
            module.lookup(identifier)
        variable = module.table[identifier] = module.variable(identifier)
        variable.is_defined, variable.definition = True, None
        self.take_over(variable)
        return variable

    def assign(self, variable: Global) -> None:
        variable.assigned = True
        self.take_over(variable)

    def take_over(self, variable: Global) -> None:
        key, origin = variable.key, variable.origin
        if origin and origin.key in self.namespace:
            self.namespace[key] = self.namespace[origin.key]
        variable.origin = None
        if variable.module.table.get(symbol(variable.name)) is variable:
            variable.module.tokens[variable.name] = "assigned" if variable.assigned else "defined"
        if key in self.relied_on:
            self.relied_on.remove(key)
            self.changed.add(key)

    def define_syntax(self, module: Module, name: Identifier, syntax: Macro | Special, token: Value) -> None:
        module.table[name] = syntax
        if type(name) is Symbol:
            module.tokens[name.name] = token or UNKNOWN

    def import_names(self, module: Module, library: Library) -> None:
        # A name that is new in (consh) must not hide what an older program has defined or imported.
        offers = library.exports.copy()
        for name in self.standard.added_names:
            if offers.get(name) == name and (name in module.tokens or name in module.imports):
                del offers[name]

        # For a library, only the names that it has looked up can matter. There are seldom any.
        names = offers if module.is_growing else [name.name for name in module.table if name.name in offers]
        news = [name for name in names if offers[name] != module.offer(name) or name in module.tokens]
        module.imports |= offers
        for name in news:
            module.meet(symbol(name))  # The form that imports it may go on to use it.
            self.replace(module, name)
            module.tokens[name] = library.digest or UNKNOWN
            if module.is_open and offers[name] == name:
                del module.tokens[name]

    def replace(self, module: Module, name: str) -> None:
        """An import has given `name` a new meaning."""
        key, offer = module.key(name), module.offer(name)
        former = module.table.pop(symbol(name), None)
        if key not in module.variables and key not in self.used:
            return
        variable = module.variable(symbol(name))
        former_origin, variable.origin = former.origin if isinstance(former, Global) else None, None
        variable.is_defined = False
        variable.fallback = offer if module.is_growing and isinstance(offer, str) else None
        module.adopt(symbol(name))
        self.namespace.pop(key, None)
        if variable.origin and callable(value := self.namespace.get(variable.origin.key)):
            self.namespace[key] = value  # For calls that are running already.
        if key in self.used and variable.origin is not former_origin:
            self.changed.add(key)

    def recompile(self) -> None:
        from lisp.compile.compiler import compile_unit, recover_tree

        changed, self.changed = self.changed, set()
        stale: dict[Unit, list[FunctionType]] = {}
        function_type: Value = type(nested_code)
        for candidate in gc.get_objects():
            unit = candidate.__globals__.get("this unit") if type(candidate) is function_type else None
            if type(unit) is Unit and not changed.isdisjoint(unit.facts):
                stale.setdefault(unit, []).append(candidate)
        for unit, functions in stale.items():
            recover_tree(unit)  # A continuation may yet come back into the old code.
            unit.facts, unit.relied_on = {}, set()
            compile_unit(unit)
            self.link(unit)
            assert unit.code
            fresh = nested_code(unit.code)
            for function in functions:  # The entry points of continuations are calls in progress, and stay.
                function.__code__ = fresh.get(function.__code__.co_name, function.__code__)


def nested_code(code: CodeType) -> dict[str, CodeType]:
    found: dict[str, CodeType] = {}
    for constant in code.co_consts:
        if type(constant) is type(code):
            found |= {constant.co_name: constant, **nested_code(constant)}
    return found


def compile_entry_point(unit: Unit, line: int, code: CodeType) -> Procedure:
    from lisp.compile import resumption

    return resumption.compile_entry_point(unit, line, code)
