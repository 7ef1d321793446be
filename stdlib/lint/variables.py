"""What the variables of a program hold, and where they are used."""

from __future__ import annotations

from collections import defaultdict
from typing import TYPE_CHECKING

from lisp.expand.core import (
    Call,
    Const,
    Functions,
    GlobalRef,
    Lambda,
    Let,
    LocalRef,
    Loop,
    Native,
    SetGlobal,
    SetLocal,
)
from lisp.expand.environment import Global, Local
from lisp.runtime.uses import TAKEN
from lisp.values.data import Pair, Symbol
from stdlib.lint.commands import name_in, plan_of
from stdlib.lint.program import Unknown
from stdlib.lint.sites import Site, chosen, sites_in, standard_operator

if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.values.data import Value
    from stdlib.lint.commands import Name, Plan
    from stdlib.lint.program import Program

    Variable = Local | Global


class Variables:
    def __init__(self, program: Program) -> None:
        self.program = program
        self.sites = [site for form in program.forms for site in sites_in(program, form)]
        self.plans: list[tuple[Plan, Site]] = []
        self.values: dict[Variable, list[Node]] = defaultdict(list)
        self.definitions: dict[Variable, list[Site]] = defaultdict(list)  # Of the top-level variables.
        self.uses: dict[Variable, list[Site]] = defaultdict(list)
        self.called: set[Variable] = set()
        self.commands: dict[str, list[Site]] = defaultdict(list)  # The calls that define each.
        for site in self.sites:
            self.note(site)

    def note(self, site: Site) -> None:
        match node := site.node:
            case LocalRef() | GlobalRef():
                self.uses[node.variable].append(site)
            case SetLocal() | SetGlobal():
                self.values[node.variable].append(node.value)
                if type(node) is SetGlobal and node.defines:
                    self.definitions[node.variable].append(site)
            case Let() | Functions():
                values = node.inits if isinstance(node, Let) else node.lambdas
                for variable, value in zip(node.variables, values, strict=True):
                    self.values[variable] += [value] if value else []
            case Lambda():
                for variable in node.parameters:
                    self.values[variable].append(Unknown())
            case Call(operator=LocalRef(variable=operator) | GlobalRef(variable=operator)):
                self.called.add(operator)
                if name := self.command_defined_by(node):
                    self.commands[name].append(site)
            case Native() if whole := plan_of(node):
                self.plans += [(plan, site) for plan in whole.plans()]
                for plan in whole.plans():
                    if plan.name == "%name" and isinstance(named := self.named(name_in(plan)), Global):
                        self.uses[named].append(Site(Unknown(), TAKEN, site.span, site.form, site, True))
            case Loop():
                for variable in node.variables:
                    self.values[variable].append(Unknown())

    def command_defined_by(self, call: Call) -> str | None:
        match standard_operator(self.program, call), call.operands:
            case "sh-define-command!", [Const(value=Pair(car=Symbol(name=name)) | Symbol(name=name)), _, *_]:
                return str(name)
        return None

    def named(self, name: Name) -> Variable | None:
        return self.program.variable_at(name.place) if isinstance(name.place, str) else name.place

    def sole_value(self, variable: Variable) -> Node | None:
        """The form that gives `variable` its value, if only one does."""
        if isinstance(variable, Global) and variable.origin:
            return None if self.values[variable] else self.sole_value(variable.origin)
        if isinstance(variable, Global) and not self.definitions[variable]:
            return None
        values = self.values[variable]
        return chosen(self.program, values[0]) if len(values) == 1 else None

    def value_of(self, node: Node) -> Node:
        """`node`, or if it is a variable, the form that its value surely comes from."""
        seen = set()
        while isinstance(node, LocalRef | GlobalRef) and node not in seen:
            seen.add(node)
            node = self.sole_value(node.variable) or node
        return node

    def standard_value(self, variable: Global | None) -> Value:
        """None, unless `variable` belongs to a standard library."""
        return self.program.lisp.namespace.get(variable.key) if variable and variable.home else None

    def procedures_of(self, command: str) -> list[Node]:
        calls = [site.node for site in self.commands.get(command, ())]
        return [self.value_of(call.operands[1]) for call in calls if type(call) is Call]
