"""The syntax of the words that run commands."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.values.data import Pair, make_list
from stdlib.shell.syntax.words import make

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander

exports = Exports()


def subshell_node(name: str, expander: Expander, form: Pair, env: Environment) -> Node:
    (job,) = expander.operands(form, env, 1, 1)
    if type(job) is not Pair or not expander.means(job.car, env, "sh-subshell"):
        job = make_list([expander.rename("sh-subshell"), job])
    return make(name, expander, [expander.expand(job, env)])


@exports.special("sh-capture")
def capture(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-capture subshell)
    The form of $[ ] and backquotes: the output, less its last newlines, as one word."""
    return subshell_node("sh-capture", expander, form, env)


@exports.special("sh-capture-lines")
def capture_lines(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-capture-lines subshell)
    The form of an unquoted $( ): one word for each line of the output."""
    return subshell_node("sh-capture-lines", expander, form, env)


@exports.special("sh-from")
def file_from(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-from subshell)
    The form of <[ ]: the name of a file from which the output can be read."""
    return subshell_node("sh-from", expander, form, env)


@exports.special("sh-into")
def file_into(expander: Expander, form: Pair, env: Environment) -> Node:
    """(sh-into subshell)
    The form of >[ ]: the name of a file that leads to the commands' input."""
    return subshell_node("sh-into", expander, form, env)
