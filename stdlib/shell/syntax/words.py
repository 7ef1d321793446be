"""The syntax of words. Each form evaluates to a Word, which its command expands each time it starts."""

from __future__ import annotations

from lisp.expand.core import Const, Native, Service, shallow
from lisp.expand.environment import is_identifier, strip
from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.values.data import Pair, is_string, span_of
from shellsyntax.words import is_range
from stdlib.shell.syntax.jobs import lisp_name
from stdlib.shell.words.base import AssignmentWord, Joined, Quoted, Word
from stdlib.shell.words.expressions import LispWord, to_word
from stdlib.shell.words.variables import SPECIALS, ArgumentRange, Special, Tilde, Variable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

exports = Exports()


def make(kind: type[Word], expander: Expander, operands: list[Node]) -> Node:
    return Native(kind, [Const(expander.span), *operands], expander.span)


def makes_word(node: Node) -> bool:
    return isinstance(node, Native) and isinstance(node.function, type) and issubclass(node.function, Word)


def word_node(expander: Expander, form: Value, env: Environment) -> Node:
    """A macro may put any expression where a word belongs."""
    node = expander.expand(form, env)
    return node if type(form) is str or makes_word(node) else Native(to_word, [node], expander.span)


def word_nodes(expander: Expander, forms: list[Value], env: Environment) -> list[Node]:
    return [word_node(expander, form, env) for form in forms]


def strings(expander: Expander, form: Pair, env: Environment, least: int, most: int) -> list[str]:
    operands = expander.operands(form, env, least, most)
    if not all(map(is_string, operands)):
        raise expander.malformed(form, env)
    return [text_of(operand) for operand in operands]


def expression_node(expander: Expander, expression: Value, env: Environment) -> Node:
    span = span_of(expression)
    if span and span[0].text.startswith(("(", "$("), span[1]):
        source, start, end = span
        code = Const((source, source.text.index("(", start), end))
    else:
        from lisp.text.printer import written

        text = written(strip(expression))
        code = Const(text if text.startswith("(") else f"(values {text})")
    return make(LispWord, expander, [expander.thunk(expression, env), code])


@exports.special("sh-word")
def joined(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-word piece ...)
    Pieces side by side in one word. A list among them gives one word for each of its elements."""
    return make(Joined, expander, word_nodes(expander, expander.operands(form, env), env))


@exports.special("sh-quoted")
def quoted(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-quoted piece ...)
    The form of "...": one word, in which a list is joined with spaces."""
    return make(Quoted, expander, word_nodes(expander, expander.operands(form, env), env))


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
    return make(Variable, expander, [lisp_name(expander, identifier, env) for identifier in names])


@exports.special("sh-special")
def special(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-special "name")
    The form of $1, $#, $@, $*, $?, $$, $! and $-."""
    (name,) = strings(expander, form, env, 1, 1)
    if name not in SPECIALS and not (name.isascii() and name.isdigit()):
        raise expander.malformed(form, env)
    return make(Special, expander, [Const(name)])


@exports.special("sh-arguments")
def arguments(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-arguments first last)
    The form of ${1..3}. LAST is #f in ${2..}."""
    first, last = expander.operands(form, env, 2, 2)
    if type(first) is not int or not (last is False or type(last) is int):
        raise expander.malformed(form, env)
    return make(ArgumentRange, expander, [Const(first), Const(None if last is False else last)])


@exports.special("sh-assignment")
def assignment(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-assignment name word)
    The form of a name=word argument of export or readonly, which expands as an assignment."""
    name, word = expander.operands(form, env, 2, 2)
    operands = [lisp_name(expander, expander.identifier(name), env), word_node(expander, word, env)]
    return make(AssignmentWord, expander, operands)


@exports.special("sh-glob")
def glob(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-glob "pattern")
    Unquoted text in a word that has *, ? or [ ]."""
    from stdlib.shell.words.globs import Glob

    return make(Glob, expander, [Const(strings(expander, form, env, 1, 1)[0])])


@exports.special("sh-tilde")
def tilde(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-tilde "user")
    The form of ~user, and with an empty name that of ~."""
    return make(Tilde, expander, [Const(strings(expander, form, env, 1, 1)[0])])


@exports.special("sh-braces")
def braces(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-braces word ...)
    The form of {a,b}: one word for each choice."""
    from stdlib.shell.words.braces import Choices

    return make(Choices, expander, word_nodes(expander, expander.operands(form, env, 2), env))


@exports.special("sh-range")
def brace_range(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-range "first" "last" ["step"])
    The form of {1..9}, {01..10..3} and {a..e}."""
    from stdlib.shell.words.braces import Range

    bounds = strings(expander, form, env, 2, 3)
    if not is_range(bounds):
        raise expander.malformed(form, env)
    return make(Range, expander, [Const(bound) for bound in bounds])


@exports.special("sh-arith")
def arithmetic(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-arith term)
    The form of $(( )). A term is an integer, a word, or a list such as ("+" term term)."""
    from stdlib.shell.words.arithmetic import OPERATORS_BY_COUNT, Arithmetic

    def term_node(term: Value) -> Node:
        if type(term) is int:
            return Const(term)
        if type(term) is not Pair or type(term.car) is not str:
            return word_node(expander, term, env)
        operator, *terms = expander.parts(term, form, env)
        if operator not in OPERATORS_BY_COUNT.get(len(terms), ()):
            raise expander.malformed(form, env, term)
        operands = [
            Const(span_of(term) or expander.span),
            Const(operator),
            *[term_node(part) for part in terms],
        ]
        return shallow(Native(Arithmetic, operands, expander.span))

    node = term_node(expander.operands(form, env, 1, 1)[0])
    is_operation = isinstance(node, Native) and node.function is Arithmetic
    return node if is_operation else make(Arithmetic, expander, [Const("+"), node])


@exports.special("sh-words")
def words(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-words word ...)
    The form of #{ }: the list of strings that the words expand to. A glob with no match gives none."""
    from stdlib.shell.procedures.words import word_list

    nodes = word_nodes(expander, expander.operands(form, env), env)
    return Native(word_list, [Service("shell"), *nodes], expander.span)
