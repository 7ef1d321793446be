"""Equivalence, booleans, symbols and keywords."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.runtime.uses import TESTED
from lisp.values.data import Keyword, Symbol, keyword, symbol
from stdlib.scheme.comparisons import export_comparison
from stdlib.scheme.equality import is_equal, is_eqv

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value

exports = Exports()
_generated = iter(range(1, 1 << 62))


@exports.procedure("eqv?", "eq?")
def are_eqv(a: Value, b: Value) -> bool:
    """Whether A and B are the same object, or the same number with the same exactness."""
    return is_eqv(a, b)


@exports.procedure("equal?")
def are_equal(a: Value, b: Value) -> bool:
    """Whether A and B are eqv?, or are lists, vectors, strings or bytevectors with equal contents."""
    return is_equal(a, b)


def expand_not(expander: Expander, form: Pair, env: Environment) -> Node:
    from lisp.expand.core import Call, Marked

    call = expander.expand_call(form, env)
    assert isinstance(call, Call)
    call.operands = [Marked(operand, TESTED) for operand in call.operands]
    return call


@exports.procedure("not", expansion=expand_not)
def is_false(value: Value) -> bool:
    """Whether VALUE is #f."""
    return value is False


@exports.procedure("boolean?")
def is_boolean(value: Value) -> bool:
    """Whether VALUE is #t or #f."""
    return type(value) is bool


def boolean_of(value: Value) -> bool:
    if type(value) is not bool:
        raise expected("a boolean", value)
    return value


def symbol_of(value: Value) -> Symbol:
    if type(value) is not Symbol:
        raise expected("a symbol", value)
    return value


export_comparison(exports, "boolean{}?", "=", "the booleans", boolean_of)
export_comparison(exports, "symbol{}?", "=", "the symbols", symbol_of)


@exports.procedure("symbol?")
def is_symbol(value: Value) -> bool:
    """Whether VALUE is a symbol."""
    return type(value) is Symbol


@exports.procedure("symbol->string")
def symbol_to_string(symbol: Value) -> str:
    """The name of SYMBOL, as a constant string."""
    return symbol_of(symbol).name


@exports.procedure("string->symbol")
def string_to_symbol(name: Value) -> Symbol:
    """The symbol called NAME."""
    return symbol(text_of(name))


@exports.procedure("symbol-append")
def symbol_append(*symbols: Value) -> Symbol:
    """The symbol whose name is those of SYMBOLS, joined."""
    return symbol("".join([symbol_of(part).name for part in symbols]))


@exports.procedure("gensym")
def gensym(prefix: Value = "g") -> Symbol:
    """A symbol that is different from every other, even from one that is spelled the same."""
    return Symbol(f"{prefix.name if type(prefix) is Symbol else text_of(prefix)}{next(_generated)}")


@exports.procedure("keyword?")
def is_keyword(value: Value) -> bool:
    """Whether VALUE is a keyword, such as #:name."""
    return type(value) is Keyword


@exports.procedure("keyword->string")
def keyword_to_string(keyword: Value) -> str:
    """The name of KEYWORD, without its #: prefix."""
    if type(keyword) is not Keyword:
        raise expected("a keyword", keyword)
    return keyword.name


@exports.procedure("string->keyword")
def string_to_keyword(name: Value) -> Keyword:
    """The keyword called NAME."""
    return keyword(text_of(name))


@exports.procedure("void")
def void(*ignored: Value) -> None:
    """The void value, which the prompt does not print."""


@exports.procedure("identity")
def identity(value: Value) -> Value:
    """VALUE itself."""
    return value
