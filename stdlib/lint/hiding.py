"""Assignments to a shell variable that a Lisp variable hides."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.core import Call, GlobalRef, Lambda, SetGlobal, leaves
from lisp.expand.environment import Global
from stdlib.lint.commands import assigned_by
from stdlib.lint.counts import signatures
from stdlib.lint.sites import standard_operator
from stdlib.shell.state.scope import ALWAYS_EXPORTED

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.expand.core import Node
    from lisp.expand.environment import Local
    from lisp.values.errors import LispError
    from stdlib.lint.commands import Name
    from stdlib.lint.sites import Site
    from stdlib.lint.variables import Variables


def hidden_assignments(variables: Variables, sites: list[Site]) -> Iterator[LispError]:
    checked = set(sites)
    for plan, site in variables.plans:
        for name, span in assigned_by(plan) if site in checked else ():
            if name.text not in ALWAYS_EXPORTED and is_hidden(variables, name, site):
                message = f"{name.text} is a Lisp variable here, which would hide the shell variable"
                yield site.finding(
                    message, f"change it with (set! {name.text} ...), or choose another name", span
                )


def is_hidden(variables: Variables, name: Name, site: Site) -> bool:
    """A procedure hides nothing."""
    variable = variables.named(name)
    if variable is None or variable in variables.called:
        return False
    if any(is_procedure(variables, value, site) for value in variables.values[variable]):
        return False
    return is_defined_by_then(variables, variable, site)


def is_procedure(variables: Variables, node: Node, site: Site) -> bool:
    match value := variables.value_of(node):
        case GlobalRef():
            return callable(variables.standard_value(value.variable.origin))
        case Call() if standard_operator(variables.program, value) == "make-parameter":
            return True
        case Call() if type(maker := variables.value_of(value.operator)) is Lambda:
            return any(type(end) is Lambda for end in leaves(maker.body))
    return bool(signatures(variables, value, site))


def is_defined_by_then(variables: Variables, variable: Local | Global, site: Site) -> bool:
    if not isinstance(variable, Global):
        return True
    if not (variable.is_defined and variables.definitions[variable]):
        return False
    here, there = site.form.index, variables.definitions[variable][0].form.index
    if there < here:
        return True
    # A procedure runs later than the definitions that follow it, unless something else comes between.
    defining = {each.form for definitions in variables.commands.values() for each in definitions}
    between = variables.program.forms[here:there]
    return site.is_deferred and all(type(form.node) is SetGlobal or form in defining for form in between)
