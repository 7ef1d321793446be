"""Finds libraries by name, and works out what an import set brings in."""

from __future__ import annotations

import os
import sys

from lisp.expand.environment import strip
from lisp.load.library import Definition, Library, library_name, missing_library, read_source, show
from lisp.load.standard import ROOT, python_module
from lisp.load.storage import digest
from lisp.text.lexical import FOREIGN_SYNTAX
from lisp.values.data import NIL, Pair, Symbol, encode, span_of, split_list
from lisp.values.errors import LispError, NotExportedError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from types import ModuleType

    from lisp.expand.environment import Imports, Module
    from lisp.expand.expander import Expander
    from lisp.load.interpreter import Interpreter
    from lisp.load.storage import CacheFile
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Source, Span

EXTENSIONS = (".sld", ".sls")
FEATURES = (
    *("r7rs", "exact-closed", "exact-complex", "ieee-float", "full-unicode", "ratios"),
    *("consh", "posix", "unix", sys.platform, f"{sys.byteorder}-endian"),
)


class Libraries:
    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        standard = interpreter.standard
        self.known: dict[str, Library] = {}
        self.standard_files: dict[str, Library] = {}
        self.loading: dict[str, str | None] = {}  # Each with the folder of the search path that it is in.
        self.selections = {name: (folder, names) for folder, name, names in standard.table("LIBRARIES")}
        self.importers = {name: f"{folder}/{file}" for folder, name, file in standard.table("IMPORTERS")}

    def resolve(self, import_set: Value, span: Span | None) -> Library:
        """The library that an import set names, with its exports selected and renamed."""
        span = span_of(import_set) or span
        parts, end = split_list(import_set)
        if end is not NIL or len(parts) < 2 or type(parts[1]) is not Pair or type(parts[0]) is not Symbol:
            return self.find(library_name(import_set, span), span)
        library = self.resolve(parts[1], span)
        exports = select(parts[0].name, library.exports, parts[2:], span)
        return Library(
            exports,
            library.digest and library.digest + encode(repr([parts[0].name, *map(names_in, parts[2:])])),
        )

    def bring_in(self, expander: Expander, module: Module, import_set: Value) -> None:
        library = self.resolve(import_set, expander.span)
        expander.events.append(("import", import_set, expander.span, library.digest))
        self.interpreter.linker.import_names(module, library)

    def features(self) -> list[str]:
        srfis = [name.replace(" ", "-") for name in self.selections if name.startswith("srfi ")]
        return [*FEATURES, *srfis]

    def search_path(self, span: Span | None) -> list[str]:
        """Text that is in no file has nothing beside it, and gets the current directory as a last resort."""
        beside = [os.path.dirname(span[0].path)] if span and span[0].path else []
        roots = [root for root in reversed(self.loading.values()) if root]
        path = [*beside, *roots, *self.interpreter.library_path(), *([] if beside else ["."])]
        return list(dict.fromkeys(path))

    def locate(self, name: list[str], span: Span | None) -> tuple[str, str] | None:
        """The file of a library, and the folder of the search path that it is in."""
        for root in self.search_path(span):
            for extension in EXTENSIONS:
                if os.path.isfile(path := os.path.join(root, *name) + extension):
                    return path, os.path.abspath(root)
        return None

    def importer(self, name: list[str]) -> ModuleType | None:
        return python_module(self.importers[name[0]]) if name[0] in self.importers and name[1:] else None

    def exists(self, name: list[str], span: Span | None) -> bool:
        if importer := self.importer(name):
            return bool(importer.exists(self.interpreter, name, self.search_path(span)))
        text = " ".join(name)
        return (
            text == "consh" or text in self.known or text in self.selections or bool(self.locate(name, span))
        )

    def find(self, name: list[str], span: Span | None) -> Library:
        text = " ".join(name)
        if span and span[0].builtin and text in self.selections:  # Never a program's own of the same name.
            return self.load_selection(text)
        if text not in self.known:
            try:
                self.known[text] = self.load(name, span)
            except LispError as error:
                error.span = error.span or span
                raise
        return self.known[text]

    def load(self, name: list[str], span: Span | None) -> Library:
        text = " ".join(name)
        if text == "consh":
            return selection(self.interpreter.standard.homes.keys() - self.reported())
        is_newer = "/".join(name) in self.interpreter.standard.added("libraries")
        if text in self.selections and not (is_newer and self.locate(name, span)):
            return self.load_selection(text)
        if importer := self.importer(name):
            return Library.of_values(
                self.interpreter, name, importer.load(self.interpreter, name, self.search_path(span))
            )
        if found := self.locate(name, span):
            return self.load_file(show(name), *found)
        raise missing_library(name, f"{'/'.join(name)}.sld", self.search_path(span))

    def reported(self) -> set[str]:
        """The names of R7RS."""
        texts = [names for name, (_, names) in self.selections.items() if name.startswith("scheme ")]
        return set(" ".join(texts).split())

    def hint_for(self, name: str) -> str | None:
        """What to say of a standard name that is unbound, as it can only be outside the program."""
        if name not in self.interpreter.standard.homes:
            return None
        offers = [text for text, (_, names) in self.selections.items() if name in names.split()]
        library = next((text for text in offers if text.startswith("scheme ")), "consh")
        return f"a library sees only what it imports, and {name} needs (import ({library}))"

    def load_standard(self, home: str) -> Library:
        if home not in self.standard_files:
            self.standard_files[home] = self.load_file(home, os.path.join(ROOT, home), None)
        return self.standard_files[home]

    def load_selection(self, text: str) -> Library:
        folder, names = self.selections[text]
        return self.load_standard(f"{folder}/{names}") if names.endswith(".sld") else selection(names.split())

    def load_file(self, title: str, path: str, root: str | None) -> Library:
        if title in self.loading:
            cycle = [*self.loading][[*self.loading].index(title) :]
            raise LispError(f"import cycle: {' -> '.join([*cycle, title])}")
        source = read_source(path)
        self.loading[title] = root
        try:
            defined = self.define_all(source, home=None if root else title)
        finally:
            del self.loading[title]
            self.interpreter.save_cache(source)
        if root and title not in defined:
            hint = f"it defines {' and '.join(defined)}" if defined else None
            raise LispError(f"{source.name} does not define {title}", hint=hint)
        return defined[title] if root else [*defined.values()][-1]

    def define_all(self, source: Source, home: str | None) -> dict[str, Library]:
        """The libraries in a file. If the cache has them all, the text is not even parsed."""
        file = self.interpreter.cache.file(source)
        forms: list[Value] = []

        def form(index: int) -> Value:
            forms[:] = forms or self.interpreter.read_all(source)
            return forms[index]

        if "libraries" not in file.content:
            forms += self.interpreter.read_all(source)
            file.content["libraries"] = [heading_of(each, source) for each in forms]
        return {
            show(name): self.instantiate(
                name, lambda at=index: form(at), (source, start, end), home, file, ("library", index, home)
            )
            for index, (name, start, end) in enumerate(file.content["libraries"])
        }

    def define(self, form: Pair, span: Span | None) -> None:
        """A `define-library` in a program. A macro may have made it, so the cache knows it by what it says."""
        is_plain = span and span[0].path and strip(form) is form
        file = self.interpreter.cache.file(span[0]) if span and is_plain else None
        key = file and ("library", span and span[1], digest(encode(spelling(form))))
        self.instantiate(library_name(form.cdr.car, span), lambda: form, span, None, file, key)

    def instantiate(
        self,
        name: list[str],
        form: Procedure,
        span: Span | None,
        home: str | None,
        file: CacheFile | None,
        key: Value,
    ) -> Library:
        definition = Definition(self.interpreter, show(name), span, home)
        definition.evaluate(form, file, key)
        if home is None:
            self.known[" ".join(name)] = definition.library
        return definition.library


def heading_of(form: Value, source: Source) -> tuple[list[str], int, int]:
    """The name of the library that `form` defines, and where that stands."""
    keyword = getattr(form.car, "name", "") if type(form) is Pair else ""
    if keyword != "define-library" or form.cdr is NIL:
        message = FOREIGN_SYNTAX.get(keyword, "a library file may hold only define-library forms")
        raise LispError(message, span=span_of(form) or (source, 0, 0))
    return library_name(form.cdr.car, form.span), form.span[1], form.span[2]


def names_in(operand: Value) -> list[str]:
    return [name.name for name in split_list(operand)[0] or [operand]]


def spelling(form: Value) -> str:
    from lisp.text.printer import written

    return written(form)


def selection(standard_names: Iterable[str]) -> Library:
    return Library({name: name for name in standard_names}, digest=b"standard")


def select(operator: str, exports: Imports, operands: list[Value], span: Span | None) -> Imports:
    def text(name: Value) -> str:
        if type(name) is not Symbol:
            raise LispError(f"{operator}: expected a name", span=span)
        return name.name

    def exported(name: Value) -> str:
        if text(name) not in exports:
            raise NotExportedError(operator, name.name, [*exports], span)
        return text(name)

    if operator == "only":
        return {exported(name): exports[name.name] for name in operands}
    if operator == "except":
        dropped = {exported(name) for name in operands}
        return {name: binding for name, binding in exports.items() if name not in dropped}
    if operator == "prefix" and len(operands) == 1:
        return {text(operands[0]) + name: binding for name, binding in exports.items()}
    pairs = [split_list(operand)[0] for operand in operands]
    if operator == "rename" and all(len(pair) == 2 for pair in pairs):
        old = {exported(pair[0]) for pair in pairs}
        kept = {name: binding for name, binding in exports.items() if name not in old}
        return kept | {text(new): exports[name.name] for name, new in pairs}
    usage = "(only set name ...), (except set name ...), (prefix set prefix) or (rename set (old new) ...)"
    raise LispError("bad import set", span=span, hint=f"use a library name, {usage}")
