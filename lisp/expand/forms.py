"""The syntax that all other syntax is made from."""

from __future__ import annotations

from lisp.expand.core import VOID, Const, If, Marked, SetGlobal, SetLocal
from lisp.expand.environment import Environment, Global, Local, Module, is_identifier, strip
from lisp.expand.expander import Declaration, form_of
from lisp.expand.exports import Exports, Macro, Special
from lisp.values.data import Pair

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.core import Node
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

    Declare = Callable[[Expander, Pair, Environment], list[Value]]

exports = Exports()


def declaration(name: str) -> Callable[[Declare], Declaration]:
    def export(declare: Declare) -> Declaration:
        syntax = exports.by_name[name] = Declaration(declare, declare.__doc__)
        return syntax

    return export


@exports.special("quote")
def quote(expander: Expander, form: Pair, env: Environment) -> Node:
    """(quote datum)
    DATUM itself, unevaluated. Also written 'datum."""
    return Const(strip(expander.operands(form, env, 1, 1)[0]))


@exports.special("if")
def if_(expander: Expander, form: Pair, env: Environment) -> Node:
    """(if test consequent [alternative])
    CONSEQUENT, unless TEST gives #f. Braces as the test run, and are true if they succeed."""
    test, consequent, *rest = expander.expand_each(expander.operands(form, env, 2, 3), env)
    return If(test, consequent, rest[0] if rest else VOID)


@exports.special("lambda")
def lambda_(expander: Expander, form: Pair, env: Environment) -> Node:
    """(lambda formals body ...)
    A procedure. A string that opens a longer body is its help text."""
    formals, *body = expander.operands(form, env, 2)
    return expander.procedure(formals, body, env)


@exports.special("set!")
def set_(expander: Expander, form: Pair, env: Environment) -> Node:
    """(set! name value)
    Store VALUE in the variable NAME."""
    name, value = expander.operands(form, env, 2, 2)
    binding = env.lookup(expander.identifier(name))
    if isinstance(binding, Local):
        return SetLocal(binding, expander.expand(value, env))
    variable = binding if isinstance(binding, Global) else expander.rival(name, env)
    if variable is None:
        raise expander.error(f"{name.name} is syntax, not a variable")
    expander.events.append(("assign", variable))
    expander.interpreter.linker.assign(variable)
    return SetGlobal(variable, expander.expand(value, env), expander.span, defines=False)


@declaration("begin")
def begin(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """(begin form ...)
    Evaluate the forms in order, and give the value of the last."""
    return expander.operands(form, env)


begin.expansion = lambda expander, form, env: expander.sequence(
    expander.expand_each(expander.operands(form, env), env)
)


@declaration("define")
def define(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """(define name value) or (define (name . formals) body ...)
    Bind NAME to VALUE, or to a procedure. A string that opens a longer body is its help text."""
    target, *body = expander.operands(form, env, 2)
    while type(target) is Pair:
        target, body = target.car, [form_of(expander.rename("lambda"), target.cdr, *body)]
    if len(body) > 1:
        raise expander.malformed(form, env)
    return [expander.define(target, body[0], env)]


def transformer(expander: Expander, form: Value, env: Environment) -> Macro | Special:
    """The syntax that the right-hand side of a macro definition stands for."""
    if is_identifier(form):
        binding = env.lookup(form)
        if isinstance(binding, Macro | Special):
            return binding
    node = expander.expand(form, env)
    if type(node) is not Const or type(node.value) is not Macro:
        raise expander.error("a macro must be made by syntax-rules or er-macro-transformer", form)
    return node.value


@declaration("define-syntax")
def define_syntax(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """(define-syntax name transformer)
    Define a macro, made by syntax-rules or er-macro-transformer."""
    name, rules = expander.operands(form, env, 2, 2)
    syntax = env.table[expander.identifier(name)] = transformer(expander, rules, env)
    if isinstance(env, Module):
        env.meet(name)
        expander.events.append(("syntax", name, rules if is_identifier(rules) else syntax))
        expander.interpreter.linker.define_syntax(env, name, syntax, None)
    return []


def with_macros(expander: Expander, form: Pair, env: Environment, recursive: bool) -> Node:
    bindings, *body = expander.operands(form, env, 2)
    scope = Environment(env)
    for binding in expander.parts(bindings, form, env):
        name, rules = expander.parts(binding, form, env, 2, 2)
        scope.table[expander.identifier(name)] = transformer(expander, rules, scope if recursive else env)
    return expander.body(body, scope)


@exports.special("let-syntax")
def let_syntax(expander: Expander, form: Pair, env: Environment) -> Node:
    """(let-syntax ((name transformer) ...) body ...)
    Evaluate BODY with local macros."""
    return with_macros(expander, form, env, recursive=False)


@exports.special("letrec-syntax")
def letrec_syntax(expander: Expander, form: Pair, env: Environment) -> Node:
    """(letrec-syntax ((name transformer) ...) body ...)
    Evaluate BODY with local macros that can use each other."""
    return with_macros(expander, form, env, recursive=True)


@exports.special("%used-as")
def used_as(expander: Expander, form: Pair, env: Environment) -> Node:
    """(%used-as mark ... expression)
    EXPRESSION, whose value has the use that the marks spell."""
    *marks, expression = expander.operands(form, env, 1)
    return Marked(expander.expand(expression, env), tuple([expander.identifier(mark).name for mark in marks]))


def top_level_only(expander: Expander, form: Pair, env: Environment) -> Module:
    if not isinstance(env, Module):
        raise expander.error(f"{form.car.name} is only allowed at top level")
    return env


@declaration("import")
def import_(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """(import library ...)
    Bring in the names of libraries, perhaps through only, except, prefix or rename."""
    module = top_level_only(expander, form, env)
    for import_set in map(strip, expander.operands(form, env)):
        expander.interpreter.libraries.bring_in(expander, module, import_set)
    return []


@declaration("define-library")
def define_library(expander: Expander, form: Pair, env: Environment) -> list[Value]:
    """(define-library (name ...) (export name ...) (import library ...) (begin form ...) ...)
    Define a library that others can import."""
    top_level_only(expander, form, env)
    expander.operands(form, env, 1)
    expander.events.append(("library", form))
    expander.interpreter.libraries.define(form, expander.span)
    return []


for name, use in {
    "else": "cond, case and guard",
    "=>": "cond, case and guard",
    "_": "syntax-rules",
    "...": "syntax-rules",
    "unquote": "quasiquote",
    "unquote-splicing": "quasiquote",
}.items():
    exports.by_name[name] = Special(
        lambda expander, form, env: expander.misplaced(form, env), f"Part of {use}."
    )
