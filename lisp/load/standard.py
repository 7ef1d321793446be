"""The standard names. The file that defines a name is loaded when a program first uses it."""

from __future__ import annotations

import os
import sys

import lisp
from lisp.expand.environment import Global, Module
from lisp.expand.exports import Primitive
from lisp.runtime.unit import primitive_key, service_key
from lisp.values.errors import UnboundError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from types import ModuleType

    from lisp.expand.environment import Exported
    from lisp.expand.exports import Macro, Special
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Procedure, Value

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(lisp.__file__)))


class Standard:
    """`indexes` are packages with the tables that `stdlib/__init__.py` describes."""

    def __init__(self, interpreter: Interpreter, indexes: Sequence[ModuleType]) -> None:
        self.interpreter = interpreter
        self.indexes = (lisp, *indexes)
        self.homes = self.inverted("PROVIDES")
        self.bindings: dict[str, Exported] = {}
        self.loaded: set[str] = set()
        self.sigils = {sigil: name for _, sigil, name in self.table("SIGILS")}
        self.added_names = set(self.added("names"))
        self.promises: dict[str, Procedure] = {}  # By key, what stands in for a procedure that is not loaded.
        self.without_interruption: Callable[[Callable[[], None]], None] = lambda load: load()  # The host's.
        self.module = Module("standard", self.binding, is_open=True)

    def table(self, title: str) -> list[tuple[str, str, str]]:
        """The folder, key and value of each entry in the indexes' tables called `title`."""
        return [
            (index.__name__.replace(".", "/"), key, value)
            for index in self.indexes
            for key, value in getattr(index, title, {}).items()
        ]

    def inverted(self, title: str) -> dict[str, str]:
        homes: dict[str, str] = {}
        for folder, file, names in self.table(title):
            homes |= dict.fromkeys(names.split(), f"{folder}/{file}")
        return homes

    def added(self, kind: str) -> list[str]:
        """The names or libraries that are newer than the first release, and so give way to a program's own."""
        return [name for _, title, names in self.table("ADDED") if title == kind for name in names.split()]

    def binding(self, name: str) -> Exported | None:
        if name not in self.bindings and name in self.homes:
            self.load(self.homes[name])
        return self.bindings.get(name)

    def value(self, name: str) -> Value:
        variable = self.binding(name)
        assert isinstance(variable, Global)
        return self.interpreter.namespace[variable.key]

    def load(self, home: str) -> None:
        if home in self.loaded:
            return
        if home.endswith(".sld"):
            self.without_interruption(lambda: self.load_library(home))
        else:
            exports = getattr(python_module(home), "exports", None)
            for name, entry in exports.by_name.items() if exports else ():
                self.bindings[name] = self.link(name, entry, home)
        self.loaded.add(home)

    def load_library(self, home: str) -> None:
        for name, binding in self.interpreter.libraries.load_standard(home).exports.items():
            if not isinstance(binding, str) and self.homes.get(name) == home:
                self.bindings[name] = binding
        self.loaded.add(home)

    def fill(self, key: str, name: str, is_only_called: bool) -> None:
        """Give an empty variable the value of `name`. If it is only called, its file can wait until it is."""
        namespace = self.interpreter.namespace
        is_promised = key in self.promises and namespace.get(key) is self.promises[key]
        if name not in self.homes or (key in namespace and not is_promised):
            return

        def load() -> Value:
            self.fill(key, name, is_only_called=False)
            if key not in namespace:
                raise UnboundError(name, ())
            return namespace[key]

        def load_and_call(*arguments: Value) -> Value:
            return load()(*arguments)

        if is_only_called and name not in self.bindings:
            vars(load_and_call)["load"] = load
            namespace[key] = self.promises[key] = load_and_call
        elif isinstance(variable := self.binding(name), Global):
            namespace[key] = namespace[variable.key]
        else:
            namespace.pop(key, None)

    def link(self, name: str, entry: Primitive | Special | Macro, home: str) -> Exported:
        if not isinstance(entry, Primitive):
            return entry
        namespace = self.interpreter.namespace
        variable = Global(name, primitive_key(name), self.module, home, entry)
        namespace[variable.key] = (
            entry.value.__get__(namespace[service_key(entry.needs)]) if entry.needs else entry.value
        )
        return variable


def python_module(home: str) -> ModuleType:
    name = home.removesuffix(".py").replace("/", ".")
    __import__(name)
    return sys.modules[name]
