"""The standard names. The file that defines a name is loaded when a program first uses it."""

from __future__ import annotations

import os
import sys

import lisp
from lisp.expand.environment import Global, Module
from lisp.expand.exports import Primitive
from lisp.runtime.unit import service_key

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from types import ModuleType

    from lisp.expand.environment import Exported
    from lisp.expand.exports import Macro, Special
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value

ROOT = os.path.dirname(os.path.dirname(os.path.abspath(lisp.__file__)))


class Standard:
    """`indexes` are packages with the tables that `stdlib/__init__.py` describes."""

    def __init__(self, interpreter: Interpreter, indexes: Sequence[ModuleType]) -> None:
        self.interpreter = interpreter
        self.indexes = (lisp, *indexes)
        self.homes = self.inverted("PROVIDES")
        self.bindings: dict[str, Exported] = {}
        self.loaded: set[str] = set()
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
            for name, binding in self.interpreter.libraries.load_standard(home).exports.items():
                if not isinstance(binding, str) and self.homes.get(name) == home:
                    self.bindings[name] = binding
                    if isinstance(binding, Global) and binding.name == name:
                        binding.is_standard = True
        else:
            exports = getattr(python_module(home), "exports", None)
            for name, entry in exports.entries.items() if exports else ():
                self.bindings[name] = self.link(name, entry, home)
        self.loaded.add(home)

    def promise(self, name: str) -> None:
        """Let cached code call a primitive whose file is loaded only when it does."""

        def load_and_call(*arguments: Value) -> Value:
            return self.value(name)(*arguments)

        self.interpreter.namespace.setdefault(primitive_key(name), load_and_call)

    def link(self, name: str, entry: Primitive | Special | Macro, home: str) -> Exported:
        if not isinstance(entry, Primitive):
            return entry
        namespace = self.interpreter.namespace
        variable = Global(name, primitive_key(name), home, entry)
        namespace[variable.key] = (
            entry.value.__get__(namespace[service_key(entry.needs)]) if entry.needs else entry.value
        )
        return variable


def primitive_key(name: str) -> str:
    return f"{name}@standard"


def python_module(home: str) -> ModuleType:
    name = home.removesuffix(".py").replace("/", ".")
    __import__(name)
    return sys.modules[name]
