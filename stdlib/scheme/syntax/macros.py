"""Procedural macros, and syntax that acts at expansion time."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.environment import Alias, is_identifier, same_meaning, strip
from lisp.expand.expander import Expander, form_of
from lisp.expand.exports import Exports, Macro
from lisp.load.library import choose_clause, include
from lisp.runtime.arguments import expected
from lisp.runtime.extents import call
from lisp.values.data import MutableString, Pair, cons
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier
    from lisp.values.data import Procedure, Value

exports = Exports()


@exports.special("er-macro-transformer")
def er_macro_transformer(expander: Expander, form: Pair, env: Environment) -> Node:
    """(er-macro-transformer [help] (lambda (form rename compare) body ...))
    A macro that computes its expansion. (rename 'name) is NAME as the macro sees it, and
    (compare a b) tells whether two names mean the same."""
    *doc, source = expander.operands(form, env, 1, 2)
    span = expander.span
    made: list[Procedure] = []  # On first use, when the definitions that it needs have run.

    def rewrite(user: Expander, use: Pair, there: Environment) -> Value:
        user.repeatable = False
        user.run_pending()
        if not made:
            made.append(make_transformer(Expander(user.interpreter, span), source, env))
        aliases: dict[Identifier, Alias] = {}

        def rename(name: Value) -> Alias:
            return aliases.setdefault(user.identifier(name), Alias(name, env))

        def compare(one: Value, other: Value) -> bool:
            return is_identifier(one) and is_identifier(other) and same_meaning(one, there, other, there)

        return with_literal_strings(call(made[0], use, rename, compare))

    macro = Macro(rewrite, doc[0] if doc and type(doc[0]) is str else None)
    macro.recipe = "er-macro-transformer", form, env
    return Const(macro)


def make_transformer(expander: Expander, source: Value, env: Environment) -> Procedure:
    uses = {variable: variable.references for variable in env.locals()}
    node = expander.expand(source, env)
    for variable, before in uses.items():
        if variable.references > before:
            raise expander.error(
                f"a macro cannot use the local variable {variable.name}, which has no value yet"
            )
    transformer: Procedure = expander.interpreter.run(node)
    if not callable(transformer):
        raise expander.error(f"er-macro-transformer: {expected('a procedure', transformer).message}")
    return transformer


def with_literal_strings(form: Value) -> Value:
    """Syntax looks for strings as the reader makes them, not as `string-append` does."""
    root = cons(form, None)
    seen, pending = set(), [root]
    while pending:
        pair = pending.pop()
        if pair not in seen:
            seen.add(pair)
            if type(pair.car) is MutableString:
                pair.car = pair.car.text
            pending += [part for part in (pair.car, pair.cdr) if type(part) is Pair]
    return root.car


@exports.procedure("identifier?")
def is_name(value: Value) -> bool:
    """Whether VALUE is a symbol, or a name that a macro has renamed."""
    return is_identifier(value)


@exports.procedure("strip-syntax", "strip-syntactic-closures")
def strip_syntax(form: Value) -> Value:
    """FORM with a plain symbol for each name that a macro has renamed."""
    return strip(form)


@exports.macro("syntax-error")
def syntax_error(expander: Expander, form: Pair, env: Environment) -> Value:
    """(syntax-error message form ...)
    Report an error as soon as this is expanded."""
    message, *irritants = expander.operands(strip(form), env, 1)
    raise LispError(message, *irritants, span=expander.span)


@exports.macro("cond-expand")
def cond_expand(expander: Expander, form: Pair, env: Environment) -> Value:
    """(cond-expand (requirement form ...) ... [(else form ...)])
    The forms of the first clause whose feature, (library name), and, or or not is met."""
    return form_of(expander.rename("begin"), *choose_clause(expander, expander.operands(form, env)))


@exports.macro("include")
def include_files(expander: Expander, form: Pair, env: Environment) -> Value:
    """(include file ...)
    The forms in the files, which are looked for beside this one."""
    return form_of(expander.rename("begin"), *include(expander, expander.operands(form, env, 1), False))


@exports.macro("include-ci")
def include_folded(expander: Expander, form: Pair, env: Environment) -> Value:
    """(include-ci file ...)
    Like include, but names are read in lower case."""
    return form_of(expander.rename("begin"), *include(expander, expander.operands(form, env, 1), True))
