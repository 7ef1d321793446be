"""Ties the expander, the compiler and the libraries together."""

from __future__ import annotations

import gc
import sys

from lisp.expand.environment import Global, Module, meaning
from lisp.load.standard import Standard
from lisp.runtime.calls import MAX_FRAMES
from lisp.runtime.extents import Extent, enter
from lisp.runtime.unit import Unit, new_namespace, service_key
from lisp.text.reader import Reader
from lisp.values.data import EOF, Symbol, symbol
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from types import CodeType, FunctionType, ModuleType

    from lisp.expand.core import Node
    from lisp.expand.environment import Identifier, Imports
    from lisp.expand.expander import Expander
    from lisp.load.libraries import Libraries
    from lisp.load.script import Script
    from lisp.values.data import Value
    from lisp.values.source import Source, Span


def lift_python_limits() -> None:
    sys.setrecursionlimit(MAX_FRAMES)
    sys.set_int_max_str_digits(0)
    gc.set_threshold(20_000, 10, 10)  # Lisp makes many small objects, and few cycles.


class Interpreter:
    """The host says where libraries and their cache are, and how to read its own syntax."""

    def __init__(
        self,
        indexes: Sequence[ModuleType],
        read_table: Value,
        library_path: Callable[[], list[str]],
        cache_directory: Callable[[], str | None],
    ) -> None:
        self.read_table = read_table
        self.library_path = library_path
        self.cache_directory = cache_directory
        self.namespace = new_namespace()
        self.provide("lisp", self)
        self.standard = Standard(self, indexes)
        self._program = Module("program", self.standard.binding, is_open=True)
        self.script: Script | None = None  # While there is one, the program's table may be behind.
        self.redefinitions = 0  # How often a name that was in use has been given a new meaning.
        self.changed: set[Global] = set()  # Compiled code relies on a meaning that these no longer have.
        self._libraries: Libraries | None = None

    @property
    def libraries(self) -> Libraries:
        if self._libraries is None:
            from lisp.load.libraries import Libraries

            self._libraries = Libraries(self)
        return self._libraries

    @property
    def program(self) -> Module:
        if self.script:
            self.script.abandon()
        return self._program

    def program_key(self, name: str) -> str:
        """Where the namespace has the value, if the program defines `name`."""
        return self._program.key(name)

    def begin_script(self, source: Source, dialect: str) -> None:
        """Say that the forms of `source` will be evaluated in order, so that their code can be cached."""
        if source.path and not self.program.table:
            from lisp.load.script import Script

            self.script = Script(self, source, dialect)

    def keep_script(self) -> None:
        if self.script:
            self.script.keep()

    def provide(self, name: str, service: object) -> None:
        self.namespace[service_key(name)] = service

    def read_all(self, source: Source, fold_case: bool = False) -> list[Value]:
        reader = Reader(source, self.read_table)
        reader.fold_case = fold_case
        return list(iter(reader.read, EOF))

    def evaluate(self, form: Value, span: Span | None) -> Value:
        """Expand and run one top-level form of the program."""
        try:
            return enter(Extent(is_barrier=True, top_level=True), (self.start_in_program, span, form, span))
        except LispError as error:
            error.span = error.span or span
            raise

    def start_in_program(self, form: Value, span: Span | None) -> Value:
        if self.script and span and span[0] is self.script.source:
            return self.script.unit_for(form, span).main(), None
        return self.start(form, self.program, span)

    def start(self, form: Value, module: Module, span: Span | None) -> Value:
        """Expand `form`, and give the tail call that computes its value."""
        return self.compile(self.expand(form, module, span).take_pending()).main(), None

    def expand(self, form: Value, module: Module, span: Span | None) -> Expander:
        from lisp.expand.expander import Expander

        expander = Expander(self, span)
        expander.top_level(form, module)
        return expander

    def run(self, node: Node) -> Value:
        return self.run_unit(self.compile(node))

    def run_unit(self, unit: Unit) -> Value:
        return enter(Extent(is_barrier=True), (unit.main(), None))

    def compile(self, node: Node) -> Unit:
        from lisp.compile.compiler import compile_unit

        if self.changed:
            self.recompile()
        unit = Unit(self.namespace, node)
        compile_unit(unit)
        return unit

    def value_of(self, name: str) -> Value:
        """The value of a name in the program, or None."""
        binding = self.program.lookup(symbol(name))
        return self.namespace.get((binding.origin or binding).key) if isinstance(binding, Global) else None

    def is_standard(self, name: Symbol) -> bool:
        """Whether the program has left `name` its standard meaning."""
        if self.script and name.name not in self.script.bound:
            return True
        binding = self.program.table.get(name)
        if binding is None:
            return self.program.imports.get(name.name, name.name) == name.name
        return meaning(binding) is self.standard.bindings.get(name.name)

    def visible_names(self) -> set[str]:
        names = {*self.standard.homes, *self.program.imports}
        for identifier, binding in self.program.table.items():
            if type(identifier) is Symbol and (not isinstance(binding, Global) or binding.is_defined):
                names.add(identifier.name)
        return {name for name in names if not name.startswith("%")}

    # A program may give a name a new meaning at any time.

    def claim(self, module: Module, identifier: Identifier) -> Global:
        """The variable for a top-level definition."""
        variable = module.variable(identifier)
        variable.is_defined = True
        self.take_over(variable)
        return variable

    def take_over(self, variable: Global) -> None:
        """Prepare to store into `variable`. Until then it has the value that it stood for."""
        self.redefinitions += bool(variable.origin or variable.relied_on)
        if variable.origin and variable.origin.key in self.namespace:
            self.namespace[variable.key] = self.namespace[variable.origin.key]
        variable.origin = None
        if variable.relied_on:
            variable.relied_on = False
            self.changed.add(variable)

    def import_names(self, module: Module, imports: Imports) -> None:
        module.imports |= imports
        for identifier, known in list(module.table.items()):
            if type(identifier) is Symbol and identifier.name in imports:
                binding = module.imported(identifier.name)
                if not (isinstance(known, Global) and isinstance(binding, Global)):
                    del module.table[identifier]
                elif known.origin is not binding:
                    known.origin, known.is_defined = binding, False
                    self.namespace.pop(known.key, None)
                    self.changed.add(known)
                    self.redefinitions += 1

    def recompile(self) -> None:
        """Give new code to each live procedure that was compiled for the old meaning of a name."""
        from lisp.compile.compiler import compile_unit

        changed, self.changed = self.changed, set()
        stale: dict[Unit, list[FunctionType]] = {}
        function_type: Value = type(lift_python_limits)
        for candidate in gc.get_objects():
            unit = candidate.__globals__.get("this unit") if type(candidate) is function_type else None
            if unit and not changed.isdisjoint(unit.variables):
                stale.setdefault(unit, []).append(candidate)
        for unit, functions in stale.items():
            compile_unit(unit)
            assert unit.code
            fresh = nested_code(unit.code)
            for function in functions:
                code = fresh.get(function.__code__.co_name)
                if code and code.co_freevars == function.__code__.co_freevars:
                    function.__code__ = code


def nested_code(code: CodeType) -> dict[str, CodeType]:
    found: dict[str, CodeType] = {}
    for constant in code.co_consts:
        if type(constant) is type(code):
            found |= {constant.co_name: constant, **nested_code(constant)}
    return found
