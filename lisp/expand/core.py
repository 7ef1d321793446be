"""The core forms: what the expander gives to the compiler."""

from __future__ import annotations

from lisp.runtime.unit import service_key
from lisp.values.data import Plain

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.expand.environment import Global, Local
    from lisp.runtime.uses import Use
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span

# Python limits how deep its statements nest, and allows only 20 loops. See `shallow`.
MAX_HEIGHT = 90
LOOP_HEIGHT = 6


class Node(Plain):
    height = 0  # How deep the Python code for it nests.

    def tails(self) -> Sequence[Node]:
        """The parts in tail position."""
        return ()


def tallest(nodes: Sequence[Node]) -> int:
    height = 0
    for node in nodes:
        if node.height > height:
            height = node.height
    return height


class Const(Node):
    def __init__(self, value: Value) -> None:
        self.value = value


class Service(Node):
    """An object that the host gave to `Interpreter.provide`."""

    def __init__(self, name: str) -> None:
        self.key = service_key(name)


class LocalRef(Node):
    def __init__(self, variable: Local, span: Span | None = None) -> None:
        variable.references += 1
        self.variable = variable
        self.span = span


class GlobalRef(Node):
    def __init__(self, variable: Global, span: Span | None = None) -> None:
        self.variable = variable
        self.span = span


class SetLocal(Node):
    def __init__(self, variable: Local, value: Node) -> None:
        variable.boxed = True
        self.variable = variable
        self.value = value
        self.height = value.height


class SetGlobal(Node):
    def __init__(self, variable: Global, value: Node, span: Span | None, defines: bool) -> None:
        self.variable = variable
        self.value = value
        self.span = span
        self.defines = defines
        self.height = value.height


class If(Node):
    def __init__(self, test: Node, consequent: Node, alternative: Node) -> None:
        self.test = shallow(test)
        self.consequent = shallow(consequent)
        self.alternative = shallow(alternative)
        self.height = 1 + tallest((self.test, self.consequent, self.alternative))

    def tails(self) -> Sequence[Node]:
        return self.consequent, self.alternative


class Lambda(Node):
    """If it is `variadic`, its last parameter takes the remaining arguments."""

    name: str | None = None
    doc: str | None = None
    label = ""  # Its Python name, which it keeps when it is compiled again.

    def __init__(self, parameters: list[Local], variadic: bool, body: Node) -> None:
        self.parameters = parameters
        self.variadic = variadic
        self.body = body


class Call(Node):
    def __init__(self, operator: Node, operands: list[Node], span: Span | None) -> None:
        self.operator = operator
        self.operands = operands
        self.span = span
        self.height = 1 + max(operator.height, tallest(operands))


class Native(Node):
    """A call of a module-level Python function or class. Only with `tail_calls` may it return a tail call."""

    takes_use = False  # Its first argument, before the operands, is what is done with its value.

    def __init__(
        self, function: Procedure, operands: list[Node], span: Span | None = None, tail_calls: bool = False
    ) -> None:
        self.function = function
        self.operands = operands
        self.span = span
        self.tail_calls = tail_calls
        self.height = 1 + tallest(operands)


class Marked(Node):
    """A form whose value has a use that its position does not show.

    Unless `use` is final, it goes on as that of the procedure around the form. If the mark `is_relative`,
    it goes on as that of the Let or Native that this is an operand of.
    """

    def __init__(self, node: Node, use: Use, is_relative: bool = False) -> None:
        self.node = node
        self.use = use
        self.is_relative = is_relative
        self.height = node.height


class Block(Node):
    """A form whose value is that of its body."""

    body: Node

    def tails(self) -> Sequence[Node]:
        return (self.body,)


class Seq(Block):
    def __init__(self, effects: list[Node], body: Node) -> None:
        self.effects = effects
        self.body = body
        self.height = max(tallest(effects), body.height)


class Let(Block):
    """A variable with no value yet has None. It is boxed, and a SetLocal fills it."""

    def __init__(self, variables: list[Local], inits: Sequence[Node | None], body: Node) -> None:
        self.variables = variables
        self.inits = inits
        self.body = body
        self.height = max(tallest([init for init in inits if init]), body.height)


class Functions(Block):
    """Procedures that see each other, and are never assigned."""

    def __init__(self, variables: list[Local], lambdas: list[Lambda], body: Node) -> None:
        self.variables = variables
        self.lambdas = lambdas
        self.body = body
        self.height = body.height


class Loop(Block):
    """A procedure that is called once, and from then on only calls itself in tail position."""

    def __init__(self, name: Local, variables: list[Local], inits: list[Node], body: Node) -> None:
        self.name = name
        self.variables = variables
        self.inits = inits
        self.body = body
        self.height = max(tallest(inits), body.height + LOOP_HEIGHT)


VOID = Const(None)
FALSE = Const(False)
TRUE = Const(True)


def shallow(node: Node) -> Node:
    """Move a node that nests too deep into a procedure of its own, which the compiler puts at top level."""
    return node if node.height < MAX_HEIGHT else Call(Lambda([], False, node), [], None)


def leaves(node: Node) -> list[Node]:
    """The forms that can give the value of `node`."""
    found, pending = [], [node]
    while pending:
        node = pending.pop()
        if tails := node.tails():
            pending += tails
        else:
            found.append(node)
    return found


def is_only_passed_on(variable: Local, body: Node) -> bool:
    """Whether the one use of `variable` is to end `body`, within the next few blocks."""
    for _ in range(8):
        body = body.body if isinstance(body, Block) else body
    return variable.references == 1 and type(body) is LocalRef and body.variable is variable


def callee(node: Call) -> Local | Global | None:
    return node.operator.variable if isinstance(node.operator, LocalRef | GlobalRef) else None


def tail_calls_to(variable: Local | Global, count: int, body: Node) -> list[Call]:
    """The calls to `variable` with `count` arguments that are in tail position in `body`."""
    return [
        leaf
        for leaf in leaves(body)
        if type(leaf) is Call and callee(leaf) is variable and len(leaf.operands) == count
    ]


def functions(variables: list[Local], lambdas: list[Lambda], body: Node) -> Node:
    """A Functions node, or a Loop where that means the same."""
    if len(variables) == 1 and type(body) is Call and callee(body) is variables[0]:
        name, procedure, count = variables[0], lambdas[0], len(body.operands)
        if (
            not procedure.variadic
            and len(procedure.parameters) == count
            and len(tail_calls_to(name, count, procedure.body)) == name.references - 1
        ):
            return Loop(name, procedure.parameters, body.operands, procedure.body)
    return Functions(variables, lambdas, body)
