"""The syntax of words. Each form evaluates to a Word, which its command expands each time it starts."""

from __future__ import annotations

from lisp.expand.core import Const, Marked
from lisp.expand.environment import Alias, Global, Local, is_identifier, strip
from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.runtime.uses import RETURNED
from lisp.text.reader import Reader
from lisp.values.data import Pair, is_string, make_list, span_of, symbol
from shellsyntax.lexical import is_name
from shellsyntax.pieces import SPECIAL_PARAMETERS
from shellsyntax.words import is_range
from stdlib.shell.braces.templates import word_list, word_value
from stdlib.shell.syntax.plans import Planned, closure, lisp_name
from stdlib.shell.words.variables import SPECIALS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier
    from lisp.expand.expander import Expander
    from lisp.runtime.uses import Use
    from lisp.values.data import Value

exports = Exports()


def make(name: str, expander: Expander, operands: list[Node]) -> Planned:
    return Planned(name, expander.span, operands, is_word=True)


def makes_word(node: Node) -> bool:
    return isinstance(node, Planned) and node.is_word


def word_node(expander: Expander, form: Value, env: Environment) -> Node:
    """A macro may put any expression where a word belongs."""
    node = expander.expand(form, env)
    return node if type(form) is str or makes_word(node) else Planned("%given", expander.span, [node])


def word_nodes(expander: Expander, forms: list[Value], env: Environment) -> list[Node]:
    return [word_node(expander, form, env) for form in forms]


def strings(expander: Expander, form: Pair, env: Environment, least: int, most: int) -> list[str]:
    operands = expander.operands(form, env, least, most)
    if not all(map(is_string, operands)):
        raise expander.malformed(form, env)
    return [text_of(operand) for operand in operands]


def expression_node(expander: Expander, expression: Value, env: Environment, use: Use = RETURNED) -> Node:
    span = span_of(expression)
    if span and span[0].text.startswith(("(", "$("), span[1]):
        source, start, end = span
        code = Const((source, source.text.index("(", start), end))
    else:
        from lisp.text.printer import written

        text = written(strip(expression))
        code = Const(text if text.startswith("(") else f"(values {text})")
    body = expander.expand(expression, env)
    return make("sh-lisp", expander, [closure(Marked(body, use) if use else body), code])


@exports.special("sh-word")
def joined(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-word piece ...)
    Pieces side by side in one word. A list among them gives one word for each of its elements."""
    return make("sh-word", expander, word_nodes(expander, expander.operands(form, env), env))


@exports.special("sh-quoted")
def quoted(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-quoted piece ...)
    The form of "...": one word, in which a list is joined with spaces."""
    return make("sh-quoted", expander, word_nodes(expander, expander.operands(form, env), env))


@exports.special("sh-lisp")
def lisp(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-lisp expression)
    The form of ( ) in a command. EXPRESSION is evaluated each time that the command starts."""
    return expression_node(expander, expander.operands(form, env, 1, 1)[0], env)


@exports.special("sh-var")
def variable(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-var name lookalike ...)
    The form of $name: the program's own Lisp variable, or else the job's. In $a-b, the lookalike is a-b."""
    name, *lookalikes = expander.operands(form, env, 1)
    if not is_identifier(name):
        return expression_node(expander, name, env)
    names = [name, *filter(is_identifier, lookalikes)]
    return make("sh-var", expander, [lisp_name(expander, identifier, env) for identifier in names])


@exports.special("sh-special")
def special(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-special "name")
    The form of $1, $#, $@, $*, $?, $$, $! and $-."""
    (name,) = strings(expander, form, env, 1, 1)
    if name not in SPECIALS and not (name.isascii() and name.isdigit()):
        raise expander.malformed(form, env)
    return make("sh-special", expander, [Const(name)])


@exports.special("sh-arguments")
def arguments(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-arguments first last)
    The form of ${1..3}. LAST is #f in ${2..}."""
    first, last = expander.operands(form, env, 2, 2)
    if type(first) is not int or not (last is False or type(last) is int):
        raise expander.malformed(form, env)
    return make("sh-arguments", expander, [Const(first), Const(last)])


@exports.special("sh-assignment")
def assignment(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-assignment name word)
    The form of a name=word argument of export or readonly, which expands as an assignment."""
    name, word = expander.operands(form, env, 2, 2)
    operands = [lisp_name(expander, expander.identifier(name), env), word_node(expander, word, env)]
    return make("sh-assignment", expander, operands)


@exports.special("sh-glob")
def glob(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-glob "pattern")
    Unquoted text in a word that has *, ? or [ ]."""

    return make("sh-glob", expander, [Const(strings(expander, form, env, 1, 1)[0])])


@exports.special("sh-tilde")
def tilde(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-tilde "user")
    The form of ~user, and with an empty name that of ~."""
    return make("sh-tilde", expander, [Const(strings(expander, form, env, 1, 1)[0])])


@exports.special("sh-braces")
def braces(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-braces word ...)
    The form of {a,b}: one word for each choice."""

    return make("sh-braces", expander, word_nodes(expander, expander.operands(form, env, 2), env))


@exports.special("sh-range")
def brace_range(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-range "first" "last" ["step"])
    The form of {1..9}, {01..10..3} and {a..e}."""

    bounds = strings(expander, form, env, 2, 3)
    if not is_range(bounds):
        raise expander.malformed(form, env)
    return make("sh-range", expander, [Const(bound) for bound in bounds])


@exports.special("sh-arith")
def arithmetic(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-arith term)
    The form of $(( )). A term is an integer, a word, or a list such as ("+" term term)."""
    from stdlib.shell.words.arithmetic import OPERATORS_BY_COUNT

    def term_node(term: Value) -> Node:
        if type(term) is int:
            return Const(term)
        if type(term) is not Pair or type(term.car) is not str:
            return word_node(expander, term, env)
        operator, *terms = expander.parts(term, form, env)
        if operator not in OPERATORS_BY_COUNT.get(len(terms), ()):
            raise expander.malformed(form, env, term)
        return Planned(
            "%operation",
            span_of(term) or expander.span,
            [Const(operator), *[term_node(each) for each in terms]],
        )

    return make("sh-arith", expander, [term_node(expander.operands(form, env, 1, 1)[0])])


@exports.special("sh-words")
def words(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-words word ...)
    The form of #{ }: the list of strings that the words expand to. A glob with no match gives none."""
    nodes = word_nodes(expander, expander.operands(form, env), env)
    return Planned("%words", expander.span, nodes).evaluated_by(word_list)


@exports.special("sh-dollar")
def dollar(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-dollar word)
    The form of $name, ${ }, $[ ] and $" " in Lisp: a string, a list of them, or #f if a variable is unset."""
    (word,) = expander.operands(form, env, 1, 1)
    if is_identifier(word):
        return dollar_name(expander, word, env)
    if call := call_of_own_dollar(expander, form, env):
        return call
    return value_of_word(expander, word_node(expander, word, env))


def value_of_word(expander: Expander, word: Node) -> Node:
    word = word if makes_word(word) else make("sh-quoted", expander, [word])
    return Planned("%words", expander.span, [word]).evaluated_by(word_value)


def dollar_name(expander: Expander, identifier: Identifier, env: Environment) -> Node:
    name = identifier.name[1:]
    if name in SPECIAL_PARAMETERS:
        return value_of_word(expander, make("sh-special", expander, [Const(name)]))
    if not is_name(name):
        return expander.reference(identifier, env)
    variable = Alias(symbol(name), identifier.environment) if isinstance(identifier, Alias) else symbol(name)
    return value_of_word(expander, make("sh-var", expander, [lisp_name(expander, variable, env)]))


def call_of_own_dollar(expander: Expander, form: Pair, env: Environment) -> Node | None:
    """A program that has a procedure called $ may call it with no blank after the name, as in ($"text")."""
    span, own = span_of(form), env.lookup(symbol("$"))
    is_bound = isinstance(own, Local) or (isinstance(own, Global) and (own.is_defined or own.origin))
    if not (span and is_bound and span[0].text.endswith("(", 0, span[1])):
        return None
    argument, rest = (
        Reader(span[0], expander.interpreter.read_table, span[1] + 1).datum(),
        expander.rename("rest"),
    )
    call = make_list([expander.rename("apply"), symbol("$"), argument, rest])
    return expander.expand(make_list([expander.rename("lambda"), rest, call]), env)
