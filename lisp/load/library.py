"""A library, and the evaluation of its `define-library` form."""

from __future__ import annotations

import os

from lisp.expand.environment import Global, Local, Module, is_identifier, meaning, strip
from lisp.load.standard import ROOT
from lisp.runtime.uses import DROPPED
from lisp.values.data import NIL, Symbol, encode, span_of, split_list, symbol
from lisp.values.errors import FileError, LispError
from lisp.values.source import Source, decode_source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.environment import Identifier, Imports
    from lisp.expand.expander import Expander
    from lisp.load.interpreter import Interpreter
    from lisp.load.storage import CacheFile
    from lisp.values.data import Pair, Value
    from lisp.values.source import Span

DEEPEST_DECLARATION = 100


class Library:
    """`digest` stands for all that the library was made from. It is None if that is not known."""

    def __init__(self, exports: Imports, digest: bytes | None) -> None:
        self.exports = exports
        self.digest = digest

    @staticmethod
    def of_values(interpreter: Interpreter, name: list[str], values: dict[str, Value]) -> Library:
        module = Module(show(name), lambda _: None)
        variables = {text: module.variable(symbol(text)) for text in values}
        interpreter.namespace.update({variables[text].key: value for text, value in values.items()})
        return Library(dict(variables), encode(" ".join([module.name, *sorted(values)])))


def library_name(form: Value, span: Span | None) -> list[str]:
    parts, end = split_list(strip(form))
    if not parts or end is not NIL or not all(type(part) in (Symbol, int) for part in parts):
        raise LispError("a library name is a list of names and numbers, such as (my tools)", span=span)
    return [str(part) if type(part) is int else part.name for part in parts]


def show(name: list[str]) -> str:
    return f"({' '.join(name)})"


def missing_library(name: list[str], file: str, folders: list[str]) -> LispError:
    hint = f"looked for {file} in {', '.join(folders)}"
    if name[0] == "rnrs":
        hint = "consh is R7RS: import (scheme base) and its kin"
    return LispError(f"no library named {show(name)}", hint=hint)


def read_source(path: str) -> Source:
    try:
        with open(path, "rb") as file:
            text = decode_source(file.read())
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    absolute = os.path.abspath(path)
    return Source(path, text, absolute, builtin=absolute.startswith(os.path.join(ROOT, "stdlib", "")))


def include(expander: Expander, names: list[Value], fold_case: bool) -> list[Value]:
    """The forms in some files, which are looked for beside the file that names them."""
    forms = []
    for name in names:
        if type(name) is not str:
            raise expander.error("include: expected a file name in quotes")
        folder = os.path.dirname(expander.span[0].path or "") if expander.span else ""
        try:
            source = read_source(os.path.join(folder, name))
        except FileError as error:
            raise FileError(f"cannot include {error.message}", span=expander.span) from None
        expander.events.append(("include", source.path, None, expander.interpreter.cache.identify(source)))
        forms += expander.interpreter.read_all(source, fold_case)
    return forms


def choose_clause(expander: Expander, clauses: list[Value]) -> list[Value]:
    """The body of the first `cond-expand` clause whose requirement is met."""

    def is_met(requirement: Value) -> bool:
        if type(requirement) is Symbol:
            return requirement.name in ("else", *expander.interpreter.libraries.features())
        head, *operands = split_list(requirement)[0] or [None]
        match getattr(head, "name", None), operands:
            case "and", _:
                return False not in [is_met(operand) for operand in operands]
            case "or", _:
                return True in [is_met(operand) for operand in operands]
            case "not", [operand]:
                return not is_met(operand)
            case "library", [operand]:
                name = library_name(operand, expander.span)
                exists = expander.interpreter.libraries.exists(name, expander.span)
                expander.events.append(("exists", name, expander.span, exists))
                return exists
        raise expander.error("cond-expand: bad requirement", requirement)

    for clause in clauses:
        requirement, *body = split_list(clause)[0] or [None]
        if is_met(strip(requirement)):
            return body
    return []


class Definition:
    """`home` is the file of a standard library, which must not look for its own names among the standard ones."""

    expander: Expander  # Only if it does not come from the cache.

    def __init__(self, interpreter: Interpreter, name: str, span: Span | None, home: str | None) -> None:
        standard = interpreter.standard

        def other_standard(name: str) -> Value:
            return None if standard.homes.get(name) == home else standard.binding(name)

        self.interpreter = interpreter
        self.module = Module(home or name, other_standard, home=home)  # A program may use the same name.
        self.span = span
        self.exports: dict[str, Identifier] = {}
        self.export_spans: dict[str, Span | None] = {}
        self.library = Library({}, None)

    def evaluate(self, form: Callable[[], Pair], file: CacheFile | None, key: Value) -> None:
        """`form` is asked for only if the cache cannot serve."""
        lisp, module = self.interpreter, self.module
        lisp.modules[module.name] = module
        if file and (kept := lisp.cache.replay(file, key, module)):
            step, unit = kept
            self.exports = {outer: symbol(inner) for outer, inner in step["exports"].items()}
            self.publish()
            self.library.digest = step["digest"]
        else:
            expander = self.expander = lisp.expander(self.span)
            body = self.declare(split_list(form().cdr.cdr)[0])
            expander.span = self.span
            for part in body:
                expander.top_level(part, module)
            self.publish()
            unit = lisp.compile(expander.take_pending())
            unit.homes.discard(module.home)
            if file:
                exports = {outer: inner.name for outer, inner in self.exports.items()}
                step = {"met": {}, "hidden": None, "exports": exports}
                self.library.digest = lisp.cache.record(file, key, expander, module, unit, step)
        lisp.run_unit(unit, DROPPED)

    def declare(self, declarations: list[Value], depth: int = 0) -> list[Value]:
        """Carry out the imports and exports, and return the forms of the body."""
        expander, body = self.expander, []
        if depth > DEEPEST_DECLARATION:
            raise expander.error("library declarations include each other without end")
        for declaration in declarations:
            expander.span = span_of(declaration) or expander.span
            head, *operands = split_list(declaration)[0] or [None]
            match head.name if is_identifier(head) else None:
                case "import":
                    for import_set in operands:
                        self.interpreter.libraries.bring_in(expander, self.module, strip(import_set))
                case "export":
                    for export in operands:
                        self.add_export(export)
                case "begin":
                    body += operands
                case "include" | "include-ci":
                    body += include(expander, operands, fold_case=head.name == "include-ci")
                case "include-library-declarations":
                    body += self.declare(include(expander, operands, fold_case=False), depth + 1)
                case "cond-expand":
                    body += self.declare(choose_clause(expander, operands), depth + 1)
                case _:
                    raise expander.error("bad library declaration", hint="definitions go inside (begin ...)")
        return body

    def add_export(self, export: Value) -> None:
        parts = split_list(export)[0]
        is_renamed = len(parts) == 3 and is_identifier(parts[0]) and parts[0].name == "rename"
        inner, outer = parts[1:] if is_renamed else (export, export)
        name, identifier = self.expander.identifier(outer).name, self.expander.identifier(inner)
        if self.exports.setdefault(name, identifier) is not identifier:
            raise self.expander.error(f"{name} is exported with two meanings")
        self.export_spans[name] = self.expander.span

    def publish(self) -> None:
        for name, identifier in self.exports.items():
            binding = self.module.lookup(identifier)
            if isinstance(binding, Global) and not binding.origin and not binding.is_defined:
                message = f"{self.module.name} exports {identifier.name}, but does not define it"
                hint = (
                    None if "define" in self.module.imports else self.interpreter.libraries.hint_for("define")
                )
                raise LispError(message, span=self.export_spans[name], hint=hint)
            exported = meaning(binding)
            assert not isinstance(exported, Local)
            self.library.exports[name] = exported
