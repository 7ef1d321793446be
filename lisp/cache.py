"""Keeps compiled libraries on disk.

An entry is used only if the library's text, its included files, the libraries that it imports
and consh itself are all as they were. A missing, damaged or unwritable cache costs only time.
"""

from __future__ import annotations

import marshal
import os
import sys
from _imp import source_hash

from lisp.environment import Global
from lisp.errors import FileError
from lisp.library import Definition, read_source
from lisp.source import Source
from lisp.standard import ROOT
from lisp.unit import Unit
from lisp.values import (
    NIL,
    Char,
    Keyword,
    Pair,
    Symbol,
    char,
    encode,
    keyword,
    make_list,
    span_of,
    split_list,
    symbol,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.interpreter import Interpreter
    from lisp.library import Library
    from lisp.values import Value

DIGEST_SIZE = 8
DEEPEST_CONSTANT = 200
_implementation: list[bytes] = []


def digest(*parts: bytes) -> bytes:
    return source_hash(0, b"\0".join(parts))


def implementation_digest() -> bytes:
    """Like Python's own cache, this knows a file of consh by its size and time."""
    if not _implementation:
        folders, facts = (
            [os.path.join(ROOT, name) for name in ("lisp", "shellsyntax", "stdlib")],
            [sys.version],
        )
        for folder in folders:
            with os.scandir(folder) as entries:
                for entry in entries:
                    if entry.name.endswith((".py", ".sld")):
                        status = entry.stat()
                        facts.append(f"{entry.name} {status.st_size} {status.st_mtime_ns}")
                    elif entry.name != "__pycache__" and entry.is_dir():
                        folders.append(entry.path)
        _implementation.append(digest(encode("\n".join(sorted(facts)))))
    return _implementation[0]


class Cache:
    """The entry for one library file."""

    def __init__(self, interpreter: Interpreter, source: Source, home: str | None) -> None:
        self.interpreter = interpreter
        self.source = source
        self.home = home
        self.stamp = digest(implementation_digest(), encode(source.text))
        folder = interpreter.cache_directory()
        name = f"{digest(encode(ROOT), encode(source.path or '')).hex()}.{sys.implementation.cache_tag}"
        self.path = folder and os.path.join(folder, name)

    def restore(self, title: str) -> Library | None:
        entry = self.read()
        if entry is None or not (self.home or entry["name"] == title):
            return None
        try:
            sources = [self.source, *map(read_source, entry["paths"])]
        except FileError:
            return None
        if entry["texts"] != texts_digest(sources):
            return None
        thaw = Freezer(sources).thaw
        definition = Definition(self.interpreter, entry["name"], (self.source, 0, 0), self.home)
        for import_set, known in entry["imports"]:
            if definition.add_import(thaw(import_set)) != known:
                return None
        for home in entry["homes"]:
            self.interpreter.standard.load(home)
        definition.expander.scan([thaw(form) for form in entry["macros"]], definition.module)
        for name in entry["variables"]:
            self.interpreter.claim(definition.module, symbol(name))
        definition.exports = {outer: symbol(inner) for outer, inner in entry["exports"].items()}
        definition.publish()
        definition.library.digest = entry["digest"]
        unit = Unit(self.interpreter.namespace, None)
        unit.constants = {key: thaw(value) for key, value in entry["constants"].items()}
        unit.sites = [(thaw(span), subject) for span, subject in entry["sites"]]
        unit.pickled_tree = entry["tree"]
        unit.load(entry["code"])
        self.interpreter.run_unit(unit)
        return definition.library

    def store(self, definition: Definition) -> None:
        unit, expander = definition.unit, definition.expander
        digests = [known for _, known in definition.imports if known is not None]
        if not (self.path and unit and expander.repeatable and len(digests) == len(definition.imports)):
            return
        import pickle

        freezer = Freezer([self.source, *expander.included])
        freeze, module = freezer.freeze, definition.module
        try:
            entry: dict[str, Value] = {
                "name": module.name,
                "imports": [(freeze(import_set), known) for import_set, known in definition.imports],
                "homes": list({(used.origin or used).home for used in unit.variables} - {None, self.home}),
                "variables": [
                    name.name
                    for name, binding in module.table.items()
                    if type(name) is Symbol and isinstance(binding, Global) and binding.is_defined
                ],
                "macros": [freeze(form) for form in expander.macro_definitions],
                "exports": {outer: inner.name for outer, inner in definition.exports.items()},
                "constants": {key: freeze(value) for key, value in unit.constants.items()},
                "sites": [(freeze(span), subject) for span, subject in unit.sites],
                "tree": pickle.dumps(unit.tree),
                "code": unit.code,
            }
        except (CannotFreeze, RecursionError):
            return
        entry["paths"] = [source.path for source in freezer.sources[1:]]
        entry["texts"] = texts_digest(freezer.sources)
        entry["digest"] = definition.library.digest = digest(entry["texts"], *digests)
        self.write(self.path, marshal.dumps(entry))

    def read(self) -> dict[str, Value] | None:
        try:
            with open(self.path or "", "rb") as file:
                check, data = file.read(DIGEST_SIZE), file.read()
        except OSError:
            return None
        return marshal.loads(data) if check == digest(self.stamp, data) else None

    def write(self, path: str, data: bytes) -> None:
        draft = f"{path}.{os.getpid()}"
        try:
            os.makedirs(os.path.dirname(path), 0o700, exist_ok=True)
            with open(draft, "wb") as file:
                file.write(digest(self.stamp, data) + data)
            os.replace(draft, path)
        except OSError:
            if os.path.exists(draft):
                os.unlink(draft)


def texts_digest(sources: list[Source]) -> bytes:
    return digest(*[encode(source.text) for source in sources])


class CannotFreeze(Exception):
    """A constant has no form that `marshal` can keep."""


class Freezer:
    """Converts constants to tagged tuples and back."""

    def __init__(self, sources: list[Source]) -> None:
        self.sources = sources

    def freeze(self, value: Value, depth: int = 0) -> Value:
        kind = type(value)
        if value is None or kind in (bool, int, float, str):
            return value
        if depth > DEEPEST_CONSTANT:
            raise CannotFreeze
        if kind is Pair or kind is list or value is NIL:
            items, end = (value, None) if kind is list else split_list(value)
            tail = None if end is NIL or end is None else [self.freeze(end, depth + 1)]
            parts = [self.freeze(item, depth + 1) for item in items]
            return ("vector", parts) if kind is list else ("list", parts, tail, self.freeze(span_of(value)))
        if kind is tuple and value and type(value[0]) is Source and value[0].path:
            if value[0] not in self.sources:
                self.sources.append(value[0])
            return "span", self.sources.index(value[0]), value[1], value[2]
        if kind in (Symbol, Keyword, Char):
            return kind.__name__, value.text if kind is Char else value.name
        if kind is bytearray:
            return "bytevector", bytes(value)
        home = sys.modules.get(getattr(value, "__module__", ""))
        if home and getattr(home, getattr(value, "__name__", ""), None) is value:
            return "function", home.__name__, value.__name__
        raise CannotFreeze

    def thaw(self, frozen: Value) -> Value:
        match frozen:
            case "span", index, start, end:
                return self.sources[index], start, end
            case "Symbol", name:
                return symbol(name)
            case "list", parts, tail, span:
                form = make_list([self.thaw(part) for part in parts], self.thaw(tail[0]) if tail else NIL)
                if span:
                    form.span = self.thaw(span)
                return form
            case "vector", parts:
                return [self.thaw(part) for part in parts]
            case "Keyword", name:
                return keyword(name)
            case "Char", text:
                return char(text)
            case "bytevector", data:
                return bytearray(data)
            case "function", module, name:
                __import__(module)
                return getattr(sys.modules[module], name)
        return frozen
