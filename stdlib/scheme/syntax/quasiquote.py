"""`quasiquote`."""

from __future__ import annotations

from lisp.expand.core import Const, Native
from lisp.expand.environment import strip
from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.values.data import NIL, Pair, make_list, split_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

exports = Exports()
LEVEL_CHANGES = {"quasiquote": 1, "unquote": -1, "unquote-splicing": -1}


def assemble(shape: str, *parts: Value) -> Value:
    """A list with its tail last in `parts`. `shape` has an @ for each part to splice."""
    result = parts[-1]
    for mark, part in zip(reversed(shape), reversed(parts[:-1]), strict=True):
        items, end = split_list(part) if mark == "@" else ([part], NIL)
        if end is not NIL and result is not NIL:
            raise LispError(f"unquote-splicing: {expected('a list', part).message}")
        result = make_list(items, result) if end is NIL else part
    return result


def to_vector(items: Value) -> list[Value]:
    return split_list(items)[0]


@exports.special("quasiquote")
def quasiquote(expander: Expander, form: Pair, env: Environment) -> Node:
    """(quasiquote template)
    TEMPLATE as data, with the value of each ,expression put in and of each ,@expression spliced. Also `template."""
    entered: set[int] = set()

    def keyword_of(part: Value) -> str | None:
        if type(part) is Pair and type(part.cdr) is Pair and part.cdr.cdr is NIL:
            return next((name for name in LEVEL_CHANGES if expander.means(part.car, env, name)), None)
        return None

    def build(template: Value, level: int) -> Node:
        if type(template) not in (Pair, list):
            return Const(strip(template))
        if id(template) in entered or type(split_list(template)[1]) is Pair:
            raise expander.error("a quasiquote template cannot be circular")
        entered.add(id(template))
        node = (
            build_list(make_list(template), level) if type(template) is list else build_list(template, level)
        )
        entered.remove(id(template))
        if type(template) is list:
            return Const(to_vector(node.value)) if type(node) is Const else Native(to_vector, [node])
        return node

    def build_list(template: Value, level: int) -> Node:
        shape = ""
        parts: list[Node] = []
        if keyword := keyword_of(template):
            level += LEVEL_CHANGES[keyword]
            if level == 0:
                return expander.expand(template.cdr.car, env)
            shape, parts, template = ".", [Const(strip(template.car))], template.cdr
        while type(template) is Pair and not keyword_of(template):
            splices = level == 1 and keyword_of(template.car) == "unquote-splicing"
            shape += "@" if splices else "."
            parts.append(build(template.car, level))
            template = template.cdr
        parts.append(build(template, level))
        constants = [part.value for part in parts if type(part) is Const]
        if len(constants) == len(parts):
            return Const(assemble(shape, *constants))
        return expander.expand(Native(assemble, [Const(shape), *parts], expander.span), env)

    return build(expander.operands(form, env, 1, 1)[0], 1)
