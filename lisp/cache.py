"""Keeps compiled libraries on disk.

An entry is used only if the library's text, its included files, the libraries that it imports
and consh itself are all as they were. A missing, damaged or unwritable cache costs only time.
"""

from __future__ import annotations

import marshal
import os
import sys
from _imp import source_hash

from lisp import STARTED
from lisp.environment import Global
from lisp.errors import FileError
from lisp.freezing import CannotFreeze, Freezer
from lisp.library import Definition, read_source
from lisp.standard import ROOT
from lisp.unit import Unit
from lisp.values import Symbol, decode, encode, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.interpreter import Interpreter
    from lisp.library import Library
    from lisp.source import Source
    from lisp.values import Value

DIGEST_SIZE = 8
MOST_ENTRIES = 400
_states: dict[str, str] = {}


def digest(*parts: bytes) -> bytes:
    return source_hash(0, b"\0".join(parts))


def files_in_use(interpreter: Interpreter) -> bytes:
    """Those of consh that can have shaped compiled code: all that are loaded. To look at the rest takes time."""
    names = [
        name.replace(".", "/") + ("/__init__.py" if hasattr(module, "__path__") else ".py")
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] in ("lisp", "shellsyntax", "stdlib")
    ]
    return encode(" ".join([*names, *interpreter.libraries.standard_files]))


def state_of(files: bytes) -> bytes:
    """Like Python's own cache, this knows a file of consh by its size and time."""
    names = decode(files).split()
    for name in names:
        if name not in _states:
            status = os.stat(f"{ROOT}/{name}")
            if status.st_ctime_ns >= STARTED:
                raise OSError("consh was upgraded while it ran")
            _states[name] = f"{status.st_size} {status.st_mtime_ns}"
    return encode(" ".join([_states[name] for name in names]))


class Cache:
    """The entry for one library file."""

    def __init__(self, interpreter: Interpreter, source: Source, home: str | None) -> None:
        self.interpreter = interpreter
        self.source = source
        self.home = home
        folder = interpreter.cache_directory()
        name = f"{digest(encode(ROOT), encode(source.path or '')).hex()}.{sys.implementation.cache_tag}"
        self.path = os.path.join(folder, "libraries", name) if folder else None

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
        freezer = Freezer(sources)
        thaw = freezer.thaw
        definition = Definition(self.interpreter, entry["name"], (self.source, 0, 0), self.home)
        for import_set, known in entry["imports"]:
            if definition.add_import(thaw(import_set)) != known:
                return None
        for home in entry["homes"]:
            self.interpreter.standard.load(home)
        for name in entry["promises"]:
            self.interpreter.standard.promise(name)
        for macro in entry["macros"]:
            freezer.thaw_macro(macro, definition)
        for name, assigned in entry["variables"].items():
            self.interpreter.claim(definition.module, symbol(name)).assigned = assigned
        definition.exports = {outer: symbol(inner) for outer, inner in entry["exports"].items()}
        definition.publish()
        definition.library.digest = entry["digest"]
        unit = Unit(self.interpreter.namespace, None)
        freezer.thaw_constants(entry["constants"], unit)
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
        only_called = {used.origin for used in unit.variables if used.origin and used.origin.primitive}
        only_called -= {used.origin for used in unit.passed}
        needed = {used.origin or used for used in unit.variables} - only_called
        try:
            entry: dict[str, Value] = {
                "name": module.name,
                "imports": [(freeze(import_set), known) for import_set, known in definition.imports],
                "homes": list({variable.home for variable in needed} - {None, self.home}),
                "promises": [variable.name for variable in only_called],
                "variables": {
                    name.name: binding.assigned
                    for name, binding in module.table.items()
                    if type(name) is Symbol and isinstance(binding, Global) and binding.is_defined
                },
                "macros": [freezer.freeze_macro(*macro, definition) for macro in expander.macro_definitions],
                "exports": {outer: inner.name for outer, inner in definition.exports.items()},
                "constants": {key: freeze(value) for key, value in unit.constants.items()},
                "sites": [(freeze(span), subject) for span, subject in unit.sites],
                "tree": pickle.dumps(unit.tree),
                "code": unit.code,
            }
        except CannotFreeze:
            return
        entry["paths"] = [source.path for source in freezer.sources[1:]]
        entry["texts"] = texts_digest(freezer.sources)
        entry["digest"] = definition.library.digest = digest(entry["texts"], *digests)
        self.write(self.path, marshal.dumps(entry))

    def read(self) -> dict[str, Value] | None:
        try:
            with open(self.path or "", "rb") as file:
                if os.fstat(file.fileno()).st_uid != os.geteuid():  # As under sudo. It is code that we run.
                    return None
                check, files, data = file.read(DIGEST_SIZE), file.readline(), file.read()
            is_current = check == self.seal(files, data)
        except (OSError, ValueError):
            return None
        return marshal.loads(data) if is_current else None

    def seal(self, files: bytes, data: bytes) -> bytes:
        return digest(encode(sys.version), files, state_of(files), encode(self.source.text), data)

    def write(self, path: str, data: bytes) -> None:
        draft, files = f"{path}.{os.getpid()}", files_in_use(self.interpreter) + b"\n"
        try:
            os.makedirs(os.path.dirname(path), 0o700, exist_ok=True)
            with open(draft, "wb") as file:
                file.write(self.seal(files, data) + files + data)
            os.replace(draft, path)
            prune(os.path.dirname(path))
        except OSError:
            try:
                os.unlink(draft)
            except OSError:
                pass


def texts_digest(sources: list[Source]) -> bytes:
    return digest(*[encode(source.text) for source in sources])


def prune(folder: str) -> None:
    """Drop the entries written longest ago, and with them any drafts that a killed shell left."""
    with os.scandir(folder) as listing:
        entries = list(listing)
    if len(entries) > MOST_ENTRIES:
        entries.sort(key=lambda entry: entry.stat(follow_symlinks=False).st_mtime_ns)
        for entry in entries[: -MOST_ENTRIES * 3 // 4]:
            os.unlink(entry.path)
