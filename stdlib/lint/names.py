"""Forms that cannot be expanded, and names that nothing binds."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING

from lisp.expand.core import Call, GlobalRef, SetGlobal
from lisp.expand.environment import Global
from lisp.expand.exports import Macro, Special
from lisp.runtime.diagnosis import find_word
from lisp.text.lexical import FOREIGN_SYNTAX
from lisp.values.data import Symbol, symbol
from lisp.values.errors import LispError, UnboundError
from stdlib.lint.commands import assigned_by
from stdlib.lint.program import UNSEEN_MODULE, Fault, Unknown
from stdlib.shell.toplevel.messages import (
    import_hint,
    nearest,
    quoting_hint,
    shell_variable_hint,
    unbound_hint,
)

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.expand.core import Node
    from lisp.expand.environment import Module
    from lisp.values.source import Span
    from stdlib.lint.program import Program
    from stdlib.lint.sites import Site
    from stdlib.lint.variables import Variables
    from stdlib.shell.shell import Shell


def is_bound(program: Program, variable: Global) -> bool:
    if variable.is_defined or variable.origin:
        return True
    offer = variable.module.offer(variable.name)  # Once it is assigned, it no longer has an origin.
    return isinstance(program.lisp.standard.binding(offer) if isinstance(offer, str) else offer, Global)


def names_of(module: Module) -> list[str]:
    own = [
        name.name
        for name, binding in module.table.items()
        if type(name) is Symbol and (not isinstance(binding, Global) or binding.is_defined)
    ]
    return [*own, *module.imports]


def may_be_macro(shell: Shell, program: Program, variable: Global) -> bool:
    """Whether a call of `variable` may have been meant for a macro, whose operands need not be expressions."""
    name, module = variable.name, variable.module
    if variable.origin and variable.origin.module.name == UNSEEN_MODULE:
        return program.has_unseen_code
    if is_bound(program, variable):
        return False
    if program.may_define(variable):
        return program.has_unseen_code or name in program.maybe_defined
    if is_syntax(variable) or name in FOREIGN_SYNTAX or name.startswith("def") or import_hint(shell, name):
        return True
    guess = (
        name
        if program.is_standard(name)
        else nearest(name, {*names_of(module), *program.lisp.standard.homes})
    )
    return isinstance(
        module.table.get(symbol(guess or "")) or program.lisp.standard.binding(guess or ""), Macro | Special
    )


def is_syntax(variable: Global) -> bool:
    return not isinstance(variable.module.table.get(symbol(variable.name), variable), Global)


def doubtful_sites(shell: Shell, variables: Variables) -> set[Site]:
    """Those inside the operands of what may be a macro. That may also define the names that they hold."""
    program, found = variables.program, set()
    is_macro = cache(lambda variable: may_be_macro(shell, program, variable))
    operators: dict[Site | None, Node] = {}
    blamed = set()
    for site in variables.sites:
        node = site.node
        if site.parent in found or (site.parent in operators and node is not operators[site.parent]):
            found.add(site)
            # It has not defined itself, though.
            variable = node.variable if type(node) is GlobalRef and node.variable not in blamed else None
            if variable and not is_bound(program, variable):
                program.maybe_defined.add(variable.name)
        elif type(node) is Call and type(node.operator) is GlobalRef and is_macro(node.operator.variable):
            operators[site] = node.operator
            blamed.add(node.operator.variable)
        elif type(node) is Call and type(node.operator) is Unknown:
            operators[site] = node.operator
    return found


def faults(sites: list[Site]) -> Iterator[LispError]:
    return (site.node.error for site in sites if type(site.node) is Fault)


def unbound_names(shell: Shell, variables: Variables, sites: list[Site]) -> Iterator[LispError]:
    program = variables.program
    shell_variables = {name.text for plan, _ in variables.plans for name, _ in assigned_by(plan)}
    not_lisp: set[Span | None] = set()  # Parentheses that were meant as sh means them are one mistake.
    for site in sites:
        node = site.node
        if not (type(node) is GlobalRef or (type(node) is SetGlobal and not node.defines)):
            continue
        variable = node.variable
        if program.may_define(variable) or site.span in not_lisp:
            continue
        if not is_bound(program, variable):
            yield (error := unbound(shell, program, site, variable, variable.name in shell_variables))
            if (quoting_hint(error) or error.hint or "").startswith("( ) is Lisp"):
                not_lisp.add(site.span)
        elif is_too_early(variables, site, variable):
            span = site.span and find_word(variable.name, site.span)
            hint = "top-level forms run in order, so move the definition above this"
            yield site.finding(f"{variable.name} is used before its definition", hint, span)


def is_too_early(variables: Variables, site: Site, variable: Global) -> bool:
    definitions = variables.definitions[variable]
    if site.is_deferred or not definitions or definitions[0].form.index < site.form.index:
        return False
    if not definitions[0].form.is_checked:  # The very form that uses it may have sourced it first.
        return False
    return variable.name not in variable.module.imports and not variables.program.is_standard(variable.name)


def unbound(shell: Shell, program: Program, site: Site, variable: Global, is_shells: bool) -> LispError:
    name, node = variable.name, site.node
    span = site.span and find_word(name, site.span)
    if is_syntax(variable) and program.is_standard(name):
        return LispError(f"{name} is syntax, not a value", span=span, hint="wrap its use in a lambda")
    scope = program.references[node][0] if type(node) is GlobalRef and node in program.references else None
    local_names = [local.name for local in scope.locals()] if scope else []
    error = UnboundError(name, [*local_names, *names_of(variable.module)])
    error.form, error.span = site.span, span
    if is_syntax(variable):
        error.hint = f"a macro must be defined before its first use, so move the definition of {name} up"
    elif is_shells:
        error.hint = shell_variable_hint(name)
    else:
        is_called = site.parent is not None and getattr(site.parent.node, "operator", None) is node
        quoting = "" if is_called or type(node) is SetGlobal else f'; for the text itself, write "{name}"'
        error.hint = unbound_hint(shell, error) or f"define it, or import the library that has it{quoting}"
    return error
