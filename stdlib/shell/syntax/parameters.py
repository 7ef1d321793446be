"""The syntax of the operations on a variable that ${ } offers."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.exports import Exports
from stdlib.shell.syntax.words import make, makes_word, word_node, word_nodes
from stdlib.shell.words.parameters import OPERATIONS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Value

exports = Exports()


def subject_node(expander: Expander, form: Value, env: Environment) -> Node:
    """As `word_node`, where it must be a Word and not a string."""
    node = word_node(expander, form, env)
    return node if makes_word(node) else make("sh-word", expander, [node])


@exports.special("sh-param")
def parameter(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-param variable "operator" [word [word]])
    The form of ${name:-word}, ${name#pattern}, ${name/pattern/word} and their kin."""
    subject, operator, *words = expander.operands(form, env, 2, 4)
    if type(operator) is not str or operator not in OPERATIONS:
        raise expander.malformed(form, env)
    operands = [subject_node(expander, subject, env), Const(operator), *word_nodes(expander, words, env)]
    return make("sh-param", expander, operands)


@exports.special("sh-length")
def length(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-length variable)
    The form of ${#name}: the characters in a string, or the elements in a list."""
    return make("sh-length", expander, [subject_node(expander, expander.operands(form, env, 1, 1)[0], env)])


@exports.special("sh-split")
def split(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-split variable)
    The form of ${=name}: the fields of the value, split on $IFS."""
    return make("sh-split", expander, [subject_node(expander, expander.operands(form, env, 1, 1)[0], env)])


@exports.special("sh-hyphenated")
def hyphenated(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-hyphenated variable "default" word)
    The form of ${build-dir}: WORD if build-dir is a Lisp variable, and else $build with a default."""
    short, rest, whole = expander.operands(form, env, 3, 3)
    operands = [
        subject_node(expander, short, env),
        word_node(expander, rest, env),
        subject_node(expander, whole, env),
    ]
    return make("sh-hyphenated", expander, operands)
