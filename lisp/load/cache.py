"""Keeps compiled libraries on disk. One is used only if the libraries that it imports are as they were."""

from __future__ import annotations

from lisp.expand.environment import Global
from lisp.load.entries import Entry, digest, texts_digest
from lisp.load.freezing import CannotFreeze, Freezer
from lisp.load.library import Definition
from lisp.values.data import Symbol, symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.load.library import Library
    from lisp.runtime.unit import Unit
    from lisp.values.source import Source


class Cache:
    """That of one library file."""

    def __init__(self, interpreter: Interpreter, source: Source, home: str | None) -> None:
        self.interpreter = interpreter
        self.source = source
        self.home = home
        self.entry = Entry(interpreter, interpreter.cache_directory(), "libraries", source)

    def restore(self, title: str) -> Library | None:
        kept = self.entry.read()
        if kept is None or not (self.home or kept["name"] == title):
            return None
        freezer = self.entry.freezer
        definition = Definition(self.interpreter, kept["name"], (self.source, 0, 0), self.home)
        for import_set, known in kept["imports"]:
            if definition.add_import(freezer.thaw(import_set), definition.span) != known:
                return None
        unit = freezer.thaw_unit(kept["unit"], self.interpreter)
        unit.recover_tree = lambda: unpickle_tree(unit, kept["tree"])
        for macro in kept["macros"]:
            freezer.thaw_macro(macro, definition)
        for name, assigned in kept["variables"].items():
            self.interpreter.claim(definition.module, symbol(name)).assigned = assigned
        definition.exports = {outer: symbol(inner) for outer, inner in kept["exports"].items()}
        definition.publish()
        definition.library.digest = kept["digest"]
        self.interpreter.run_unit(unit)
        return definition.library

    def store(self, definition: Definition) -> None:
        unit, expander, module = definition.unit, definition.expander, definition.module
        digests = [known for _, known in definition.imports if known is not None]
        is_repeatable = (
            expander.repeatable and not expander.imports and len(digests) == len(definition.imports)
        )
        if not (self.entry.path and unit and is_repeatable):
            return
        import pickle

        freezer = self.entry.freezer = Freezer([self.source, *expander.included])
        try:
            kept = {
                "name": module.name,
                "imports": [(freezer.freeze(import_set), known) for import_set, known in definition.imports],
                "variables": {
                    name.name: binding.assigned
                    for name, binding in module.table.items()
                    if type(name) is Symbol and isinstance(binding, Global) and binding.is_defined
                },
                "macros": [freezer.freeze_macro(*macro, definition) for macro in expander.macro_definitions],
                "exports": {outer: inner.name for outer, inner in definition.exports.items()},
                "unit": freezer.freeze_unit(unit, self.home),
                "tree": pickle.dumps(unit.tree),
            }
        except CannotFreeze:
            return
        kept["digest"] = definition.library.digest = digest(texts_digest(freezer.sources), *digests)
        self.entry.write(kept)


def unpickle_tree(unit: Unit, pickled: bytes) -> None:
    import pickle

    unit.tree = pickle.loads(pickled)
