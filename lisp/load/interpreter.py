"""Ties the expander, the compiler, the libraries and the cache together."""

from __future__ import annotations

from lisp.expand.environment import Global, Module
from lisp.load.linker import Linker
from lisp.load.standard import Standard
from lisp.runtime.extents import Extent, enter
from lisp.runtime.unit import Unit, new_namespace, service_key
from lisp.runtime.uses import DROPPED, TAKEN
from lisp.text.reader import Reader
from lisp.values.data import EOF, Symbol, span_of, symbol
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from types import ModuleType

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.load.cache import Cache
    from lisp.load.libraries import Libraries
    from lisp.runtime.uses import Use
    from lisp.values.data import Pair, Value
    from lisp.values.source import Source, Span

PROGRAM = "program"  # The name of its module.


class Interpreter:
    """The host says where libraries and the cache are, and how to read its own syntax."""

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
        self.linker = Linker(self.namespace, self.standard)
        self.program = Module(PROGRAM, self.standard.binding, is_open=True, is_growing=True)
        self.modules = {module.name: module for module in (self.program, self.standard.module)}
        self._libraries: Libraries | None = None
        self._cache: Cache | None = None

    @property
    def libraries(self) -> Libraries:
        if self._libraries is None:
            from lisp.load.libraries import Libraries

            self._libraries = Libraries(self)
        return self._libraries

    @property
    def cache(self) -> Cache:
        if self._cache is None:
            from lisp.load.cache import Cache

            self._cache = Cache(self, self.cache_directory())
        return self._cache

    def fix_cache_directory(self) -> None:
        folder = self.cache_directory()
        self.cache_directory = lambda: folder

    def save_cache(self, finished: Source | None = None) -> None:
        """Write what is new for a file that is `finished`, or else for all that are still running."""
        if self._cache:
            self._cache.close(finished) if finished else self._cache.save()

    def provide(self, name: str, service: object) -> None:
        self.namespace[service_key(name)] = service

    def read_all(self, source: Source, fold_case: bool = False) -> list[Value]:
        reader = Reader(source, self.read_table)
        reader.fold_case = fold_case
        return list(iter(reader.read, EOF))

    def evaluate(self, form: Value, span: Span | None, key: Value = None, use: Use = DROPPED) -> Value:
        """Run one top-level form of the program. A form of a file is cached if it has a `key` that tells which."""
        try:
            extent = Extent(is_barrier=True, top_level=True, use=use)
            return enter(extent, (self.start, span, form, self.program, span, key))
        except LispError as error:
            error.span = error.span or span
            raise

    def start(self, form: Value, module: Module, span: Span | None, key: Value = None) -> Value:
        """The tail call that computes the value of `form`."""
        file = self.cache.file(span[0]) if key and span and span[0].path and module is self.program else None
        if file and (kept := self.cache.replay(file, key, module)):
            unit = kept[1]
        else:
            module.met, hidden, expander = {}, module.hidden, self.expander(span)
            expander.top_level(form, module)
            step = {"met": dict(module.met), "hidden": hidden if module.hidden > hidden else None}
            unit = self.compile(expander.take_pending())
            if file:
                self.cache.record(file, key, expander, module, unit, step)
        self.linker.link(unit)
        return unit.main(), None

    def expander(self, span: Span | None) -> Expander:
        from lisp.expand.expander import Expander

        return Expander(self, span)

    def make_macro(self, maker: str, form: Pair, env: Environment) -> Value:
        syntax: Value = self.standard.binding(maker)
        return syntax.expansion(self.expander(span_of(form)), form, env).value

    def compile(self, node: Node) -> Unit:
        from lisp.compile.compiler import compile_unit

        unit = Unit(self.namespace)
        unit.node, unit.sites = node, []
        compile_unit(unit)
        return unit

    def run(self, node: Node, use: Use = TAKEN) -> Value:
        return self.run_unit(self.compile(node), use)

    def run_unit(self, unit: Unit, use: Use) -> Value:
        self.linker.link(unit)
        return enter(Extent(is_barrier=True, use=use), (unit.main(), None))

    def value_of(self, name: str) -> Value:
        """The value of a name in the program, or None."""
        binding = self.program.lookup(symbol(name))
        return self.namespace.get((binding.origin or binding).key) if isinstance(binding, Global) else None

    def visible_names(self) -> set[str]:
        names = {*self.standard.homes, *self.program.imports}
        for identifier, binding in self.program.table.items():
            if type(identifier) is Symbol and (not isinstance(binding, Global) or binding.is_defined):
                names.add(identifier.name)
        return {name for name in names if not name.startswith("%")}
