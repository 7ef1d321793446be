"""A script, and the files that it brings in, as core forms that have not run."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from lisp.expand.core import Node
from lisp.expand.environment import Global, is_identifier
from lisp.values.data import Pair

if TYPE_CHECKING:
    from lisp.expand.core import GlobalRef
    from lisp.expand.environment import Environment, Module
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from lisp.values.errors import LispError
    from lisp.values.source import Source, Span

UNSEEN_MODULE = "unseen"  # That of the names from a library that cannot be looked into.


class Unknown(Node):
    """A form whose meaning could be learnt only by running something."""


class Fault(Unknown):
    """A form that cannot be expanded."""

    def __init__(self, error: LispError) -> None:
        self.error = error


@dataclass(eq=False)
class TopLevelForm:
    node: Node
    span: Span | None
    index: int  # Forms run in this order.
    is_checked: bool  # It belongs to the file that is being checked, and not to one that this brings in.


@dataclass
class Program:
    lisp: Interpreter
    sources: list[Source] = field(default_factory=list)
    forms: list[TopLevelForm] = field(default_factory=list)
    modules: dict[str, Module] = field(default_factory=dict)
    exported: set[Global] = field(default_factory=set)
    # Where each reference stands, and what had been imported under its name by then.
    references: dict[GlobalRef, tuple[Environment, Global | None]] = field(default_factory=dict)

    # What the code that cannot be seen may do.
    maybe_used: set[str] = field(default_factory=set)
    maybe_defined: set[str] = field(default_factory=set)
    # Any name that starts so may be bound.
    open_prefixes: dict[Module, set[str]] = field(default_factory=dict)
    has_unseen_code: bool = False  # Such code may also use any name, and define macros and commands.

    def may_define(self, variable: Global) -> bool:
        prefixes = tuple(self.open_prefixes.get(variable.module, ()))
        return variable.name in self.maybe_defined or variable.name.startswith(prefixes)

    def allow_any_name(self, module: Module, prefix: str = "") -> None:
        self.open_prefixes.setdefault(module, set()).add(prefix)

    def note_unseen_code(self, module: Module) -> None:
        self.has_unseen_code = True
        self.allow_any_name(module)

    def note_unseen_form(self, form: Value) -> None:
        names = names_in(form)
        self.maybe_used |= names
        self.maybe_defined |= names

    def is_standard(self, name: str) -> bool:
        return name in self.lisp.standard.homes

    def mentions(self, *texts: str) -> bool:
        return any(text in source.text for source in self.sources for text in texts)

    def variable_at(self, key: str) -> Global | None:
        return next((each.variables[key] for each in self.modules.values() if key in each.variables), None)

    def standard_name(self, variable: Global) -> str | None:
        """The standard name that `variable` stands for, whatever it is called here."""
        origin = variable.origin
        return origin.name if isinstance(origin, Global) and origin.home else None


def names_in(form: Value) -> set[str]:
    names, seen, pending = set(), set(), [form]
    while pending:
        part = pending.pop()
        if is_identifier(part):
            names.add(part.name)
        elif type(part) in (Pair, list) and id(part) not in seen:
            seen.add(id(part))
            pending += (part.car, part.cdr) if type(part) is Pair else part
    return names
