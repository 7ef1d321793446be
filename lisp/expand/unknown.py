"""Names that the program has not defined, but may yet."""

from __future__ import annotations

from lisp.expand.core import Call, Const, GlobalRef, If, Native, Service
from lisp.runtime.unit import is_bound, refuse
from lisp.text.lexical import FOREIGN_SYNTAX
from lisp.values.data import NIL, make_list, span_of, split_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Global, Identifier
    from lisp.expand.expander import Expander
    from lisp.expand.exports import Macro, Special
    from lisp.values.data import Pair
    from lisp.values.source import Span


TAKEN_FOR_CALL = "was taken for a call"


def blame_operator(error: LispError, name: str, span: Span | None) -> LispError:
    """Operands that make no sense as expressions may have been meant for a macro that nobody has defined."""
    if name in FOREIGN_SYNTAX:
        return LispError(FOREIGN_SYNTAX[name], span=span)
    own = [line for line in (error.hint or "").splitlines() if not line.endswith(TAKEN_FOR_CALL)]
    error.hint = "\n".join([*own, f"no macro called {name} is defined, so ({name} ...) {TAKEN_FOR_CALL}"])
    return error


class EitherWay(If):
    """Uses the program's own variable if it has defined it by now, and else the standard meaning."""

    def __init__(self, variable: Global, own: Node, standard: Node) -> None:
        super().__init__(Native(is_bound, [Service("lisp"), Const(variable.key)]), own, standard)


def with_sigil(expander: Expander, name: Identifier, node: Node, env: Environment) -> Node:
    """A host may give a meaning to the unbound names that start with a certain character."""
    if type(node) is not GlobalRef or node.variable.origin or node.variable.is_defined:
        return node
    syntax = expander.interpreter.standard.sigils[name.name[0]]
    if node.variable.module.offer(syntax) is None:  # It is a library that has not imported that.
        return node
    return EitherWay(node.variable, node, expander.expand(make_list([expander.rename(syntax), name]), env))


def may_be_call(form: Pair) -> bool:
    """Not if the host's reader has made it from syntax of its own."""
    span = span_of(form)
    return span is None or span[0].text.startswith(("(", "["), span[1])


def either_way(
    expander: Expander, syntax: Special | Macro, own: Global, form: Pair, env: Environment
) -> Node:
    """A program that is older than a standard macro may call its own procedure of that name before defining it."""
    span, presumed = expander.span, expander.presumed

    def as_call() -> Node:
        operands, end = split_list(form.cdr)
        if end is not NIL:
            raise expander.error("a call must be a proper list")
        return Call(GlobalRef(own, span), expander.expand_each(operands, env), span)

    if own.name in presumed:
        return as_call()
    macro = attempt(expander, env, lambda: expander.expand_syntax(syntax, form, env))
    expander.presumed = presumed | {own.name}
    call = attempt(expander, env, as_call)
    expander.presumed = presumed
    if isinstance(call, LispError):
        if isinstance(macro, LispError):
            raise macro
        return macro
    if isinstance(macro, LispError):
        macro = Native(refuse, [Const(macro.message), Const(macro.hint)], macro.span or span)
    return EitherWay(own, call, macro)


def attempt(expander: Expander, env: Environment, expand: Callable[[], Node]) -> Node | LispError:
    """If `expand` fails, it leaves no trace."""
    state, counts = (expander.span, expander.depth), [(local, local.references) for local in env.locals()]
    try:
        return expand()
    except LispError as error:
        expander.span, expander.depth = state
        for local, references in counts:
            local.references = references
        return error
