"""Finds libraries by name, and works out what an import set brings in."""

from __future__ import annotations

import os

from lisp.load.library import Definition, Library, library_name, missing_library, read_source, show
from lisp.load.standard import ROOT, python_module
from lisp.values.data import NIL, Pair, Symbol, span_of, split_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable
    from types import ModuleType

    from lisp.expand.environment import Imports
    from lisp.load.cache import Cache
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from lisp.values.source import Span

EXTENSIONS = (".sld", ".sls")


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
        return Library(select(parts[0].name, library.exports, parts[2:], span), library.digest)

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
        if text in self.selections:
            folder, names = self.selections[text]
            return (
                self.load_standard(f"{folder}/{names}")
                if names.endswith(".sld")
                else selection(names.split())
            )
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

    def load_file(self, title: str, path: str, root: str | None) -> Library:
        from lisp.load.cache import Cache

        if title in self.loading:
            cycle = [*self.loading][[*self.loading].index(title) :]
            raise LispError(f"import cycle: {' -> '.join([*cycle, title])}")
        self.loading[title] = root
        try:
            source = read_source(path)
            cache = Cache(self.interpreter, source, home=None if root else title)
            return cache.restore(title) or self.compile_file(title, cache)
        finally:
            del self.loading[title]

    def compile_file(self, title: str, cache: Cache) -> Library:
        source, wanted, defined = cache.source, None, []
        forms = self.interpreter.read_all(source)
        for form in forms:
            if (
                type(form) is not Pair
                or getattr(form.car, "name", None) != "define-library"
                or form.cdr is NIL
            ):
                raise LispError(
                    "a library file may hold only define-library forms", span=span_of(form) or (source, 0, 0)
                )
            definition = self.define(form, form.span, cache.home)
            defined.append(definition.module.name)
            if cache.home or definition.module.name == title:
                wanted = definition
        if wanted is None:
            hint = f"it defines {' and '.join(defined)}" if defined else None
            raise LispError(f"{source.name} does not define {title}", hint=hint)
        if len(forms) == 1:
            cache.store(wanted)
        return wanted.library

    def define(self, form: Pair, span: Span | None, home: str | None = None) -> Definition:
        name = library_name(form.cdr.car, span)
        definition = Definition(self.interpreter, show(name), span, home)
        definition.evaluate(split_list(form.cdr.cdr)[0])
        if home is None:
            self.known[" ".join(name)] = definition.library
        return definition


def selection(standard_names: Iterable[str]) -> Library:
    return Library({name: name for name in standard_names}, digest=b"")


def select(operator: str, exports: Imports, operands: list[Value], span: Span | None) -> Imports:
    def text(name: Value) -> str:
        if type(name) is not Symbol:
            raise LispError(f"{operator}: expected a name", span=span)
        return name.name

    def exported(name: Value) -> str:
        if text(name) not in exports:
            from difflib import get_close_matches

            hints = [f"did you mean {near}?" for near in get_close_matches(name.name, exports, 1, 0.7)]
            message = f"{operator}: the library does not export {name.name}"
            raise LispError(message, span=span, hint=hints[0] if hints else None)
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
