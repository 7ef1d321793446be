"""The syntax of `name+=word`."""

from __future__ import annotations

from lisp.expand.exports import Exports
from stdlib.shell.syntax.plans import lisp_name
from stdlib.shell.syntax.words import make, word_node

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair

exports = Exports()


@exports.special("sh-append")
def append(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-append name word)
    The value that name+=word assigns: WORD joined to the variable's text, or added to its list."""
    name, word = expander.operands(form, env, 2, 2)
    operands = [lisp_name(expander, expander.identifier(name), env), word_node(expander, word, env)]
    return make("sh-append", expander, operands)
