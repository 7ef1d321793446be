"""Procedural macros, and syntax that acts at expansion time."""

from __future__ import annotations

from lisp.calls import call
from lisp.core import Const
from lisp.environment import Alias, is_identifier, same_meaning, strip
from lisp.errors import LispError, procedure_of
from lisp.expander import Expander, form_of
from lisp.exports import Exports, Macro
from lisp.library import choose_clause, include

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.core import Node
    from lisp.environment import Environment, Identifier
    from lisp.values import Pair, Procedure, Value

exports = Exports()


@exports.special("er-macro-transformer")
def er_macro_transformer(expander: Expander, form: Pair, env: Environment) -> Node:
    """(er-macro-transformer [help] (lambda (form rename compare) body ...))
    A macro that computes its expansion. (rename 'name) is NAME as the macro sees it, and
    (compare a b) tells whether two names mean the same."""
    *doc, source = expander.operands(form, env, 1, 2)
    interpreter, span = expander.interpreter, expander.span
    made: list[Procedure] = []

    def rewrite(user: Expander, use: Pair, there: Environment) -> Value:
        user.repeatable = False
        user.run_pending()
        if not made:
            made.append(procedure_of(interpreter.run(Expander(interpreter, span).expand(source, env))))
        aliases: dict[Identifier, Alias] = {}

        def rename(name: Value) -> Alias:
            return aliases.setdefault(user.identifier(name), Alias(name, env))

        def compare(one: Value, other: Value) -> bool:
            return is_identifier(one) and is_identifier(other) and same_meaning(one, there, other, there)

        return call(made[0], use, rename, compare)

    return Const(Macro(rewrite, doc[0] if doc and type(doc[0]) is str else None))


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
