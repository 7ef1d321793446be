"""Imports that run nothing of the user's. A library is only expanded, and a Python module is not even looked for."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.environment import Global, Module
from lisp.load.interpreter import Interpreter
from lisp.load.libraries import Libraries
from lisp.load.library import Definition, Library, show
from lisp.values.data import Pair, Symbol, split_list, symbol
from lisp.values.errors import LispError
from shellsyntax.forms import name_of, operands_of
from stdlib.lint.expander import TolerantExpander
from stdlib.lint.program import UNSEEN_MODULE, Program, names_in

if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.expander import Expander
    from lisp.load.storage import CacheFile
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell

PROMPT_LIBRARIES = "stdlib/editor/libraries/"  # Unlike the other standard ones, these act as they load.


class CheckingInterpreter(Interpreter):
    """The checked program has one of its own, since its definitions have no values."""

    def __init__(self, shell: Shell) -> None:
        real = shell.lisp
        super().__init__(real.standard.indexes[1:], real.read_table, real.library_path, real.cache_directory)
        self.provide("shell", shell)
        self.checked = Program(self, modules={self.program.name: self.program})
        self._libraries = ExpandingLibraries(self.checked)


class ExpandingLibraries(Libraries):
    def __init__(self, program: Program) -> None:
        super().__init__(program.lisp)
        self.program = program

    def exists(self, name: list[str], span: Span | None) -> bool:
        return (name[0] in self.importers and len(name) > 1) or super().exists(name, span)

    def bring_in(self, expander: Expander, module: Module, import_set: Value) -> None:
        if not isinstance(expander, TolerantExpander):
            return super().bring_in(expander, module, import_set)
        library = import_set
        while (inner := inner_set(library)) is not None:
            library = inner
        if name_of(library) not in self.importers or not operands_of(library):
            try:
                return super().bring_in(expander, module, import_set)
            except LispError as error:
                self.program.has_unseen_code = True
                if not self.may_come_later(error):
                    expander.pending.append(expander.fault(error, None))
        names, prefix = promised_by(import_set)
        if prefix is not None:
            self.program.allow_any_name(module, prefix)
        unseen = Module(UNSEEN_MODULE, lambda _: None)
        exports = Library({name: unseen.variable(symbol(name)) for name in names}, None)
        return self.interpreter.linker.import_names(module, exports)

    def may_come_later(self, error: LispError) -> bool:
        """Whether the script may write a missing library, or say where it is, before it imports it."""
        is_missing = str(error.message).startswith("no library named")
        return is_missing and self.program.mentions("CONSH_PATH", "XDG_CONFIG_HOME", ".sld", ".sls")

    def instantiate(
        self,
        name: list[str],
        form: Procedure,
        span: Span | None,
        home: str | None,
        file: CacheFile | None,
        key: Value,
    ) -> Library:
        if home and not home.startswith(PROMPT_LIBRARIES):
            return super().instantiate(name, form, span, home, file, key)
        definition = ExpandedDefinition(self.interpreter, show(name), span, None)
        is_checked = span is not None and span[0] is self.program.sources[0]
        self.program.sources += [span[0]] if span and not home else []
        definition.expand(form, TolerantExpander(self.program, span, is_checked))
        self.known[" ".join(name)] = definition.library
        return definition.library


class ExpandedDefinition(Definition):
    def expand(self, form: Callable[[], Pair], expander: TolerantExpander) -> None:
        self.expander, program, module = expander, expander.program, self.module
        program.modules[module.name] = module
        body = []
        for declaration in split_list(form().cdr.cdr)[0]:
            try:
                body += self.declare([declaration])
            except LispError as error:
                program.note_unseen_code(module)
                body.append(expander.fault(error, declaration))
        for part in body:
            expander.add_form(part, module)
        for name, identifier in self.exports.copy().items():
            self.exports = {name: identifier}
            variable = module.lookup(identifier)
            if isinstance(variable, Global):
                program.exported.add(variable)
                variable.is_defined |= not variable.origin and program.may_define(variable)
                program.maybe_defined |= {name} if variable.name in program.maybe_defined else set()
            try:
                self.publish()
            except LispError as error:
                program.maybe_defined.add(name)
                expander.pending.append(expander.fault(error, None))
        expander.add_form(None, module)  # It takes along the faults that are pending.


def inner_set(import_set: Value) -> Value:
    parts = split_list(import_set)[0]
    return parts[1] if name_of(import_set) and len(parts) > 1 and type(parts[1]) is Pair else None


def promised_by(import_set: Value) -> tuple[set[str], str | None]:
    """The names that an import surely brings from a library that is not seen, and what any others start with."""
    if (inner := inner_set(import_set)) is None:
        return set(), ""
    (names, prefix), operands = promised_by(inner), operands_of(import_set)[1:]
    match name_of(import_set), operands:
        case "only", _:
            return names_in(operands), None
        case "prefix", [Symbol(name=front)]:
            return {front + name for name in names}, None if prefix is None else front + prefix
        case "rename", _:
            pairs = [pair for operand in operands if len(pair := split_list(operand)[0]) == 2]
            return names - names_in([old for old, _ in pairs]) | names_in([new for _, new in pairs]), prefix
    return names - names_in(operands), prefix
