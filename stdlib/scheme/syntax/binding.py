"""The `let` family, `do` and `case-lambda`."""

from __future__ import annotations

from lisp.expand.core import Call, Const, If, Lambda, Let, LocalRef, Native, functions
from lisp.expand.environment import Alias, Environment, Local, is_identifier
from lisp.expand.expander import Step, form_of
from lisp.expand.exports import Exports
from lisp.values.data import NIL, Values, make_list, split_list, symbol
from lisp.values.errors import LispError
from lisp.values.labels import label, parse_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Procedure, Value

exports = Exports()


def bindings_of(
    expander: Expander, bindings: Value, form: Pair, env: Environment, most: int = 2
) -> list[list[Value]]:
    return [expander.parts(binding, form, env, 2, most) for binding in expander.parts(bindings, form, env)]


def init_of(expander: Expander, binding: list[Value], env: Environment) -> Node:
    return expander.named(expander.expand(binding[1], env), expander.identifier(binding[0]).name)


@exports.special("let")
def let(expander: Expander, form: Pair, env: Environment) -> Node:
    """(let [name] ((variable value) ...) body ...)
    Evaluate BODY with the variables bound. With NAME, the body can call itself by that name."""
    head, *body = expander.operands(form, env, 2)
    name = head if is_identifier(head) and len(body) > 1 else None
    bindings = bindings_of(expander, body.pop(0) if name else head, form, env)
    inits = [init_of(expander, binding, env) for binding in bindings]
    names, scope = [binding[0] for binding in bindings], Environment(env)
    if name is None:
        return Let(expander.declare_all(names, scope), inits, expander.body(body, scope))
    variable = scope.declare(name)
    procedure = expander.procedure(make_list(names), body, scope)
    procedure.name = name.name
    return expander.bind_groups([[(variable, procedure)]], Call(LocalRef(variable), inits, expander.span))


@exports.special("let*")
def let_star(expander: Expander, form: Pair, env: Environment) -> Node:
    """(let* ((variable value) ...) body ...)
    Like let, but each value sees the variables before it."""
    head, *body = expander.operands(form, env, 2)
    variables, inits, scope = [], [], env
    for binding in bindings_of(expander, head, form, env):
        inits.append(init_of(expander, binding, scope))
        scope = Environment(scope)
        variables.append(scope.declare(binding[0]))
    return Let(variables, inits, expander.body(body, scope))


def recursive_let(expander: Expander, form: Pair, env: Environment, in_order: bool) -> Node:
    head, *body = expander.operands(form, env, 2)
    bindings, scope = bindings_of(expander, head, form, env), Environment(env)
    variables = expander.declare_all([name for name, _ in bindings], scope)
    steps = [
        Step(variable, value, expander.span) for variable, (_, value) in zip(variables, bindings, strict=True)
    ]
    computed = [
        step for step in steps if not expander.means(getattr(step.form, "car", None), scope, "lambda")
    ]
    if not in_order and computed:
        # All values come before any store, which shows when one of them is re-entered.
        held = [Step(Local("value"), step.form, step.span) for step in computed]
        for step, holder in zip(computed, held, strict=True):
            assert step.variable and isinstance(holder.variable, Local)
            step.variable.boxed = True  # type: ignore[union-attr]
            step.form = Alias(symbol("value"), scope)
            scope.table[step.form] = holder.variable
        steps = [*[step for step in steps if step not in computed], *held, *computed]
    return expander.letrec(
        [*steps, Step(None, form_of(expander.rename("let"), NIL, *body), expander.span)], scope
    )


@exports.special("letrec")
def letrec(expander: Expander, form: Pair, env: Environment) -> Node:
    """(letrec ((variable value) ...) body ...)
    Like let, but the values, usually procedures, see all the variables."""
    return recursive_let(expander, form, env, in_order=False)


@exports.special("letrec*")
def letrec_star(expander: Expander, form: Pair, env: Environment) -> Node:
    """(letrec* ((variable value) ...) body ...)
    Like letrec, but each variable is set before the next value is computed."""
    return recursive_let(expander, form, env, in_order=True)


@exports.special("do")
def do(expander: Expander, form: Pair, env: Environment) -> Node:
    """(do ((variable start [step]) ...) (test result ...) body ...)
    Repeat BODY, stepping the variables, until TEST is true."""
    head, exit_clause, *body = expander.operands(form, env, 2)
    bindings, scope, loop = bindings_of(expander, head, form, env, most=3), Environment(env), Local("do")
    inits = [init_of(expander, binding, env) for binding in bindings]
    variables = expander.declare_all([binding[0] for binding in bindings], scope)
    test, *results = expander.expand_each(expander.parts(exit_clause, form, env, 1), scope)
    effects = expander.expand_each(body, scope)
    steps = expander.expand_each([binding[2 if len(binding) == 3 else 0] for binding in bindings], scope)
    again = expander.sequence([*effects, Call(LocalRef(loop), steps, expander.span)])
    procedure = Lambda(variables, False, If(test, expander.sequence(results), again))
    return functions([loop], [procedure], Call(LocalRef(loop), inits, expander.span))


def spread(results: Value, count: int, variadic: bool) -> list[Value]:
    """One item for each variable of a list of formals."""
    items = list(results.items) if type(results) is Values else [results]
    if len(items) < count or (len(items) > count and not variadic):
        wanted = f"{'at least ' if variadic else ''}{count} value{'' if count == 1 else 's'}"
        raise LispError(f"expected {wanted}, got {len(items)}")
    return [*items[:count], make_list(items[count:])]


def unpack(expander: Expander, formals: Value, value: Value) -> tuple[Value, list[Value]]:
    """A form that gives a vector of the values, and the names of its elements."""
    names, rest = split_list(formals)
    form = form_of(Const(spread), value, len(names), rest is not NIL)
    return form, names if rest is NIL else [*names, rest]


def element(expander: Expander, vector: Value, index: int) -> Value:
    return form_of(expander.rename("vector-ref"), vector, index)


def values_let(expander: Expander, form: Pair, env: Environment, in_order: bool) -> Node:
    head, *body = expander.operands(form, env, 2)
    variables, inits, scope = [], [], Environment(env)
    for formals, value in bindings_of(expander, head, form, env):
        vector, names = unpack(expander, formals, value)
        variables.append(holder := Local("values"))
        inits.append(expander.expand(vector, scope if in_order else env))
        inits += [expander.expand(element(expander, LocalRef(holder), i), env) for i in range(len(names))]
        scope = Environment(scope) if in_order else scope
        variables += expander.declare_all(names, scope)
    return Let(variables, inits, expander.body(body, scope))


@exports.special("let-values")
def let_values(expander: Expander, form: Pair, env: Environment) -> Node:
    """(let-values ((formals expression) ...) body ...)
    Like let, for expressions that give several values."""
    return values_let(expander, form, env, in_order=False)


@exports.special("let*-values")
def let_star_values(expander: Expander, form: Pair, env: Environment) -> Node:
    """(let*-values ((formals expression) ...) body ...)
    Like let*, for expressions that give several values."""
    return values_let(expander, form, env, in_order=True)


@exports.macro("define-values")
def define_values(expander: Expander, form: Pair, env: Environment) -> Value:
    """(define-values formals expression)
    Define a variable for each value of EXPRESSION."""
    formals, value = expander.operands(form, env, 2, 2)
    vector, names = unpack(expander, formals, value)
    define, holder = expander.rename("define"), expander.rename("values")
    parts = [form_of(define, name, element(expander, holder, index)) for index, name in enumerate(names)]
    return form_of(expander.rename("begin"), form_of(define, holder, vector), *parts)


def dispatcher(*cases: Procedure) -> Procedure:
    arities = [(case, *(parse_label(case.__qualname__) or ("", 0, 0))[1:]) for case in cases]

    def dispatch(*arguments: Value) -> Value:
        count = len(arguments)
        for case, least, most in arities:
            if count == least or (most is None and count > least):
                return (case, None, *arguments)
        raise LispError(f"case-lambda: no clause takes {count} argument{'' if count == 1 else 's'}")

    dispatch.__qualname__ = DISPATCHER_NAME
    return dispatch


DISPATCHER_NAME = label(lambda *arguments: None, "case-lambda").__qualname__


@exports.special("case-lambda")
def case_lambda(expander: Expander, form: Pair, env: Environment) -> Node:
    """(case-lambda (formals body ...) ...)
    A procedure that runs the first clause whose formals fit its arguments."""
    clauses = [expander.parts(clause, form, env, 2) for clause in expander.operands(form, env)]
    return Native(dispatcher, [expander.procedure(formals, body, env) for formals, *body in clauses])
