"""Goes through core forms, and notes what is done with the value of each, as the compiler does."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from lisp.expand.core import (
    Call,
    Const,
    Functions,
    GlobalRef,
    If,
    Lambda,
    Let,
    Loop,
    Marked,
    Native,
    Seq,
    SetGlobal,
    SetLocal,
)
from lisp.expand.unknown import EitherWay
from lisp.runtime.unit import refuse
from lisp.runtime.uses import DROPPED, FINAL, RETURNED, TAKEN, TESTED
from lisp.values.errors import LispError
from stdlib.lint.program import Fault, Unknown
from stdlib.shell.braces.forms import run_command
from stdlib.shell.syntax.plans import Braces, is_closure

if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Global
    from lisp.runtime.uses import Use
    from lisp.values.source import Span
    from stdlib.lint.program import Program, TopLevelForm


@dataclass(eq=False)
class Site:
    node: Node
    use: Use
    span: Span | None  # That of the nearest form that the user wrote.
    form: TopLevelForm
    parent: Site | None
    is_deferred: bool  # It is in a procedure or a held job, and so may run after later top-level forms.

    def finding(self, message: str, hint: str | None, span: Span | None = None) -> LispError:
        return LispError(message, span=span if span and not span[0].builtin else self.span, hint=hint)


def chosen(program: Program, node: Node) -> Node:
    """What `node` comes to, now that it is known which names the program defines."""
    match node:
        case EitherWay(test=Native(operands=[_, Const(value=key)])) if variable := program.variable_at(key):
            return chosen(program, way_taken(program, node, variable))
        case Call(operator=Lambda(parameters=[], body=body), operands=[], span=None):  # It nested too deep.
            return chosen(program, body)
    return node


def way_taken(program: Program, node: EitherWay, variable: Global) -> Node:
    own, standard = node.consequent, node.alternative
    match standard:
        case Native(operands=[Const(value=message), Const(value=hint)]) if standard.function is refuse:
            is_own = variable.is_defined or program.may_define(variable)
            return own if is_own else Fault(LispError(message, span=standard.span, hint=hint))
    if not variable.is_defined:
        return standard
    # Whether it is the standard macro depends on when it runs.
    return Call(Unknown(), own.operands, own.span) if type(own) is Call else own


def parts_of(node: Node, use: Use) -> list[tuple[Node, Use]]:
    """The forms inside `node`, in the order that they are evaluated, and their uses."""

    def operand(part: Node) -> tuple[Node, Use]:
        return (part.node, part.use + use) if type(part) is Marked and part.is_relative else (part, TAKEN)

    match node:
        case If():
            return [(node.test, TESTED), (node.consequent, use), (node.alternative, use)]
        case Seq():
            return [*[(effect, DROPPED) for effect in node.effects], (node.body, use)]
        case Let() | Loop():
            return [*[operand(init) for init in node.inits if init], (node.body, use)]
        case Functions():
            return [*map(operand, node.lambdas), (node.body, use)]
        case Lambda():
            return [(node.body, RETURNED)]
        case Marked():
            return [(node.node, node.use)]
        case SetLocal() | SetGlobal():
            return [(node.value, TAKEN)]
        case Call():
            return [*map(operand, [node.operator, *node.operands])]
        case Native():
            return [*map(operand, node.operands)]
    return []


def is_run_by_parent(site: Site) -> bool:
    parent = site.parent.node if site.parent else None
    return isinstance(parent, Native) and parent.function is run_command


def sites_in(program: Program, form: TopLevelForm) -> list[Site]:
    """Each comes before those inside it."""
    found = []
    pending = [Site(form.node, DROPPED, form.span, form, None, False)]
    while pending:
        site = pending.pop()
        node = site.node = chosen(program, site.node)
        if (span := getattr(node, "span", None)) and not span[0].builtin:
            site.span = span
        found.append(site)
        if type(node) is Lambda:
            defers = not (site.parent and is_closure(site.parent.node))
        else:
            is_held = site.use[-1:] not in FINAL or site.use[-1:] == TAKEN
            defers = isinstance(node, Braces) and is_held and not is_run_by_parent(site)
        pending += [
            Site(part, use, site.span, form, site, site.is_deferred or defers)
            for part, use in reversed(parts_of(node, site.use))
        ]
    return found


def standard_operator(program: Program, node: Node) -> str | None:
    """The name of the standard procedure that `node` calls, if it is such a call."""
    match node:
        case Call(operator=GlobalRef(variable=variable)):
            return program.standard_name(variable)
    return None
