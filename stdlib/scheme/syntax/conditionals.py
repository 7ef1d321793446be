"""Syntax that chooses."""

from __future__ import annotations

from lisp.expand.core import FALSE, TRUE, VOID, Call, Const, If, Lambda, Let, LocalRef, Marked
from lisp.expand.environment import Local, strip
from lisp.expand.exports import Exports

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value

exports = Exports()


def passed_on_if_true(test: Node) -> Node:
    return Marked(test, ("or",), is_relative=True)


def either(first: Node, second: Node) -> Node:
    value = Local("value")
    return Let([value], [passed_on_if_true(first)], If(LocalRef(value), LocalRef(value), second))


@exports.special("and")
def and_(expander: Expander, form: Pair, env: Environment) -> Node:
    """(and expression ...)
    The first value that is #f, or else the last."""
    *tests, node = expander.expand_each(expander.operands(form, env), env) or [TRUE]
    for test in reversed(tests):
        node = If(test, node, FALSE)
    return node


@exports.special("or")
def or_(expander: Expander, form: Pair, env: Environment) -> Node:
    """(or expression ...)
    The first value that is not #f."""
    *tests, node = expander.expand_each(expander.operands(form, env), env) or [FALSE]
    for test in reversed(tests):
        node = either(test, node)
    return node


@exports.special("when")
def when(expander: Expander, form: Pair, env: Environment) -> Node:
    """(when test body ...)
    Evaluate BODY if TEST is true."""
    test, *body = expander.operands(form, env, 2)
    return If(expander.expand(test, env), expander.body(body, env), VOID)


@exports.special("unless")
def unless(expander: Expander, form: Pair, env: Environment) -> Node:
    """(unless test body ...)
    Evaluate BODY if TEST is false."""
    test, *body = expander.operands(form, env, 2)
    return If(expander.expand(test, env), VOID, expander.body(body, env))


def clauses_of(expander: Expander, clauses: list[Value], form: Pair, env: Environment) -> list[list[Value]]:
    """The parts of each clause, with None for the `else` of the last."""
    parsed = [expander.parts(clause, form, env, 1) for clause in clauses]
    for clause, parts in zip(clauses, parsed, strict=True):
        if expander.means(parts[0], env, "else"):
            if parts is not parsed[-1] or len(parts) < 2:
                raise expander.malformed(form, env, clause)
            parts[0] = None
    return parsed


def outcome(expander: Expander, body: list[Value], tested: Local, env: Environment) -> Node:
    if len(body) == 2 and expander.means(body[0], env, "=>"):
        return Call(expander.expand(body[1], env), [LocalRef(tested)], expander.span)
    return expander.body(body, env) if body else LocalRef(tested)


def first_true(
    expander: Expander,
    clauses: list[list[Value]],
    env: Environment,
    finish: Callable[[Node], Node],
    node: Node,
) -> Node:
    """The clauses of `cond`, with `finish` applied to each outcome, and `node` for when none is chosen."""
    arms = []
    for test, *body in clauses:
        tested = Local("value")
        condition = None if test is None else expander.expand(test, env)
        if condition and not body:
            condition = passed_on_if_true(condition)
        arms.append((condition, tested, finish(outcome(expander, body, tested, env))))
    for condition, tested, result in reversed(arms):
        if tested.references:
            node = Let([tested], [condition or TRUE], If(LocalRef(tested), result, node))
        else:
            node = If(condition, result, node) if condition else result
    return node


def chooser(expander: Expander, clauses: list[list[Value]], env: Environment) -> Node:
    """Test the clauses, and give the chosen one's outcome as a thunk, or else #f."""
    return first_true(expander, clauses, env, lambda node: Lambda([], False, node), FALSE)


@exports.special("cond")
def cond(expander: Expander, form: Pair, env: Environment) -> Node:
    """(cond (test body ...) ... [(else body ...)])
    Evaluate the body of the first true test. (test => procedure) passes the test's value on."""
    clauses = clauses_of(expander, expander.operands(form, env), form, env)
    return first_true(expander, clauses, env, lambda node: node, VOID)


@exports.special("case")
def case(expander: Expander, form: Pair, env: Environment) -> Node:
    """(case key ((datum ...) body ...) ... [(else body ...)])
    Evaluate the body of the first clause with a datum that is eqv? to KEY."""
    subject, *clauses = expander.operands(form, env, 1)
    key, init = Local("key"), expander.expand(subject, env)
    arms = [
        (data, outcome(expander, body, key, env)) for data, *body in clauses_of(expander, clauses, form, env)
    ]
    node: Node = VOID
    for data, result in reversed(arms):
        if data is None:
            node = result
        elif len(items := expander.parts(data, form, env)) == 1:
            node = If(expander.standard_call("eqv?", [LocalRef(key), Const(strip(items[0]))]), result, node)
        else:
            node = If(expander.standard_call("memv", [LocalRef(key), Const(strip(data))]), result, node)
    return Let([key], [init], node)
