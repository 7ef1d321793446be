"""Core forms to Python syntax trees.

A form compiles to statements, added to the current block, and an expression for its value.

Every procedure becomes a `def` at the top of its unit. One with free variables sits in a factory
that takes their values, so each round of a loop has fresh bindings. Every call that may need
`finish` is a statement with a line of its own, where a continuation can come back in.
"""

from __future__ import annotations

from lisp.compile.emitter import BOOLEAN, Emitter, covers, either, is_atom, kind_of_constant
from lisp.compile.templates import ast, call_of, expression, function_def, name, statements, tuple_of
from lisp.expand.chains import MAKERS, TAKERS, is_only_passed, twin_of
from lisp.expand.core import (
    Block,
    Call,
    Const,
    Functions,
    GlobalRef,
    If,
    Lambda,
    Let,
    LocalRef,
    Loop,
    Native,
    Seq,
    Service,
    SetGlobal,
    SetLocal,
    callee,
    tail_calls_to,
)
from lisp.expand.environment import Global, Local
from lisp.values.data import NIL, Row
from lisp.values.labels import make_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.compile.inline import Inline
    from lisp.expand.core import Node
    from lisp.runtime.unit import Unit
    from lisp.values.data import Value
    from lisp.values.source import Span

RETURN, DISCARD = "return", "discard"  # Where a value can go, if not into a variable.
LENGTHS = ("string-length", "vector-length", "bytevector-length")


def compile_unit(unit: Unit) -> None:
    """Compile `unit.node` to the function `main`. Compiling it again gives functions of the same names."""
    assert unit.node
    module = ModuleCompiler(unit)
    main = FunctionCompiler(module)
    main.deliver(unit.node, RETURN, {})
    module.definitions.append(function_def("main", [], False, main.block, 0))
    unit.tree += module.definitions
    unit.code = unit.execute(module.definitions)


class ModuleCompiler:
    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.definitions: list[ast.stmt] = []
        self.names: dict[Local, str] = {}
        self.row_holders: set[Local] = set()
        self.procedures = 0

    def site(self, span: Span | None, subject: str | None = None) -> int:
        self.unit.sites.append((span, subject))
        return len(self.unit.sites) - 1

    def constant(self, value: Value) -> ast.expr:
        if value is None or type(value) in (bool, int, float, str):
            return ast.Constant(value, lineno=0, col_offset=0)
        if value is NIL:
            return name("NIL", 0)
        key = f"constant {len(self.unit.constants)}"
        self.unit.constants[key] = value
        return name(key, 0)

    def local(self, variable: Local) -> ast.Name:
        return name(self.names.setdefault(variable, f"{variable.name} {len(self.names)}"), 0)

    def accept_row(self, parameter: Local) -> None:
        self.row_holders.add(parameter)
        self.names[parameter] = self.local(parameter).id + Row.MARK

    def resolve(self, variable: Global) -> Global:
        self.unit.variables.add(variable)
        if variable.origin:
            variable.relied_on = True
        return variable.origin or variable


class Circuit:
    """A `while True` that tail calls jump back to."""

    def __init__(self, variables: list[Local], again: ast.Name) -> None:
        self.variables = variables
        self.again = again  # Python cannot continue an outer loop, so an inner one sets this and breaks.
        self.uses_again = False


if TYPE_CHECKING:
    Target = ast.Name | str
    Circuits = dict[Local | Global, Circuit]  # Those that a form is in tail position of, innermost last.


class FunctionCompiler(Emitter):
    def __init__(self, module: ModuleCompiler) -> None:
        super().__init__()
        self.module = module
        self.bound: set[Local] = set()
        self.free: dict[Local, None] = {}
        self.hoisted: dict[Node, ast.expr] = {}

    # Variables

    def local(self, variable: Local) -> ast.Name:
        if variable not in self.bound:
            self.free[variable] = None
        return self.module.local(variable)

    def bind(self, variable: Local, value: ast.expr | None) -> None:
        self.bound.add(variable)
        target = self.local(variable)
        if not variable.boxed:
            assert value
            self.assign(target, value)
        elif value:
            self.emit("box = Box()\nbox.value = value\ntarget = box", target=target, value=value)
        else:
            self.emit("target = Box()", target=target)

    # Forms that need statements of their own

    def deliver(self, node: Node, target: Target, circuits: Circuits) -> None:
        """Compile `node` so that its value goes to `target`."""
        while isinstance(node, Block) and not isinstance(node, Loop):
            node = self.open_block(node)
        if type(node) is If:
            self.branch(node, target, circuits)
        elif type(node) is Loop:
            self.loop(node, target, circuits)
        elif type(node) is Call and (circuit := self.circuit_for(node, circuits)):
            self.jump(node, circuit, circuits)
        elif target == RETURN:
            self.emit("return value", value=self.value(node, tail=True))
        elif isinstance(target, ast.Name):
            self.emit("target = value", target=target, value=self.value(node))
        elif not is_atom(value := self.value(node)):
            self.emit("value", value=value)

    def open_block(self, node: Block) -> Node:
        """Compile all that comes before the body."""
        if type(node) is Seq:
            for effect in node.effects:
                self.deliver(effect, DISCARD, {})
        elif type(node) is Let:
            for variable, init in zip(node.variables, node.inits, strict=True):
                if holds_row := bool(init and is_only_passed(variable) and self.may_give_row(init)):
                    self.module.row_holders.add(variable)
                self.bind(variable, self.value(init, as_row=holds_row) if init else None)
        elif type(node) is Functions:
            self.bound.update(node.variables)
            targets = tuple_of([self.local(variable) for variable in node.variables], 0)
            self.emit("targets = made", targets=targets, made=self.closures(node.lambdas, node.variables))
        return node.body

    def nested(self, node: Node, target: Target, circuits: Circuits) -> list[ast.stmt]:
        outer, kinds = self.block, self.kinds
        self.block, self.kinds = [], dict(kinds)
        self.deliver(node, target, circuits)
        block, self.block, self.kinds = self.block, outer, kinds
        return block or statements("pass", 0)

    def branch(self, node: If, target: Target, circuits: Circuits) -> None:
        test = self.value(node.test)
        if self.kind(test) != BOOLEAN:
            test = expression("test is not False", 0, test=test)
        yes, no = (
            self.nested(node.consequent, target, circuits),
            self.nested(node.alternative, target, circuits),
        )
        self.emit("if test: yes\nelse: no", test=test, yes=yes, no=no)

    def loop(self, node: Loop, target: Target, circuits: Circuits) -> None:
        self.bound.update(node.variables)
        calls = tail_calls_to(node.name, len(node.variables), node.body)
        slots = [self.local(variable) for variable in node.variables]
        for slot, init in zip(slots, node.inits, strict=True):
            self.assign(slot, self.value(init))
        # A variable keeps the kind of its first value for as long as all its later values agree.
        steps = [
            (slot, operand) for call in calls for slot, operand in zip(slots, call.operands, strict=True)
        ]
        while doubts := [
            (slot, step) for slot, step in steps if not covers(self.kind(slot), self.foresee(step))
        ]:
            for slot, step in doubts:
                self.learn(slot, either(self.kind(slot), self.foresee(step)))
        self.hoist_limit(node)
        self.circle(node.name, node.variables, node.body, target, circuits)
        if circuits and (outer := [*circuits.values()][-1]).uses_again:
            self.emit("if again: continue", again=outer.again)

    def hoist_limit(self, loop: Loop) -> None:
        """A length never changes, so a loop that opens with `(= i (string-length s))` asks for it once."""
        match loop.body:
            case If(test=Call(operands=[LocalRef(), Call(operands=[LocalRef(variable=held)]) as limit])):
                measure = self.primitive(limit)
                if measure and measure.name in LENGTHS and not held.boxed and held not in loop.variables:
                    self.hoisted[limit] = self.atom(self.value(limit))

    def foresee(self, node: Node) -> str | None:
        """The kind that a form is sure to have, before it is compiled."""
        if type(node) is Call and (inline := self.inline_for(node)):
            return inline.result_kind([self.foresee(operand) for operand in node.operands])
        if type(node) is LocalRef and not node.variable.boxed:
            return self.kind(self.module.local(node.variable))
        if type(node) is If:
            return either(self.foresee(node.consequent), self.foresee(node.alternative))
        return kind_of_constant(node.value) if type(node) is Const else None

    def circle(
        self, label: Local | Global, variables: list[Local], body: Node, target: Target, circuits: Circuits
    ) -> None:
        """Repeat `body` whenever it ends in a call to `label`."""
        circuit = Circuit(variables, self.temporary())
        outer, self.block = self.block, []
        self.box_parameters(variables)
        block = self.block + self.nested(body, target, {**circuits, label: circuit})
        if circuit.uses_again:
            block = statements("again = False", 0, again=circuit.again) + block
        self.block = outer
        self.emit("while True:\n block\n break", self.module.site(None), block=block)

    def box_parameters(self, variables: list[Local]) -> None:
        for variable in variables:
            if variable.boxed:
                self.learn(self.local(variable), None)
                self.bind(variable, self.local(variable))

    def circuit_for(self, node: Call, circuits: Circuits) -> Circuit | None:
        label = callee(node)
        circuit = circuits.get(label) if label else None
        return circuit if circuit and len(circuit.variables) == len(node.operands) else None

    def jump(self, node: Call, circuit: Circuit, circuits: Circuits) -> None:
        slots = [self.local(variable) for variable in circuit.variables]
        moves = [
            (slot, value)
            for slot, value in zip(slots, self.values(node.operands), strict=True)
            if getattr(value, "id", None) != slot.id
        ]
        # All values come before any store. Python needs no tuple for that, up to three of them.
        held = [(slot, self.assign(self.temporary(), value)) for slot, value in moves[:-3]]
        if last := moves[-3:]:
            targets, values = (
                tuple_of([slot for slot, _ in last], 0),
                tuple_of([value for _, value in last], 0),
            )
            self.emit("targets = values", targets=targets, values=values)
        for slot, value in held:
            self.emit("slot = value", slot=slot, value=value)
        if circuit is [*circuits.values()][-1]:
            self.emit("continue")
        else:
            circuit.uses_again = True
            self.emit("again = True\nbreak", again=circuit.again)

    # Forms that give a Python expression

    def value(self, node: Node, tail: bool = False, as_row: bool = False) -> ast.expr:
        """With `as_row`, a list may be given as a Row."""
        while isinstance(node, Block) and not isinstance(node, Loop):
            node = self.open_block(node)
        module = self.module
        match node:
            case Const():
                constant = module.constant(node.value)
                self.learn(constant, kind_of_constant(node.value))
                return constant
            case Service():
                return name(node.key, 0)
            case LocalRef() if node.variable in module.row_holders and not as_row:
                return expression("a.as_list() if a.__class__ is Row else a", 0, a=self.local(node.variable))
            case LocalRef(variable=Local(boxed=False)):
                return self.local(node.variable)
            case LocalRef():
                line = module.site(node.span, node.variable.name)
                return expression("box.value", line, box=self.local(node.variable))
            case GlobalRef():
                if not node.is_operator:
                    module.unit.passed.add(node.variable)
                return name(module.resolve(node.variable).key, module.site(node.span, node.variable.name))
            case SetLocal():
                self.emit("box.value = value", value=self.value(node.value), box=self.local(node.variable))
            case SetGlobal():
                self.set_global(node)
            case Lambda():
                return self.closures([node], [])
            case Native():
                function, operands = module.constant(node.function), self.values(node.operands)
                return self.invoke(function, operands, node.span, not node.tail_calls, tail, as_row)
            case Call() if node in self.hoisted:
                return self.hoisted[node]
            case Call():
                if (inline := self.inline_for(node)) and (primitive := self.primitive(node)):
                    line = module.site(node.span, primitive.name)
                    return inline.apply(self, primitive, self.values(node.operands), line)
                return self.call(node, tail, as_row)
            case _:
                result = self.temporary()
                self.deliver(node, result, {})
                self.learn(result, self.foresee(node))
                return result
        return module.constant(None)

    def values(self, nodes: Sequence[Node], last_as_row: bool = False) -> list[ast.expr]:
        """Compile `nodes` in order: where a later one needs statements, the earlier values are saved first."""
        compiled = [(self.value(node), len(self.block)) for node in nodes[: len(nodes) - last_as_row]]
        if last_as_row:
            compiled.append((self.atom(self.value(nodes[-1], as_row=True)), len(self.block)))
        end, results = len(self.block), []
        for node, (value, position) in zip(reversed(nodes), reversed(compiled), strict=True):
            fixed = is_atom(value) or (type(node) is GlobalRef and not node.variable.assigned)
            if position < end and not fixed:
                value = self.atom(value)
                self.block.insert(position, self.block.pop())
            results.append(value)
        return results[::-1]

    def set_global(self, node: SetGlobal) -> None:
        variable = node.variable
        if node is variable.definition and type(node.value) is Lambda and not variable.assigned:
            value = self.closures([node.value], [], variable)
        else:
            value = self.value(node.value)
        if not node.defines:
            self.emit("variable", variable=name(variable.key, self.module.site(node.span, variable.name)))
        self.emit("namespace[key] = value", key=self.module.constant(variable.key), value=value)

    def origin(self, node: Call) -> Global | None:
        variable = callee(node)
        return self.module.resolve(variable) if isinstance(variable, Global) else None

    def primitive(self, node: Call) -> Global | None:
        origin = self.origin(node)
        return origin if origin and origin.primitive and not origin.primitive.tail_calls else None

    def may_give_row(self, node: Node) -> bool:
        if type(node) is LocalRef:
            return node.variable in self.module.row_holders
        return type(node) is Call and node.may_give_row

    def twin_for(self, node: Call) -> str | None:
        origin = self.origin(node)
        is_taker = origin and origin.is_standard and TAKERS.get(origin.name) == len(node.operands)
        return origin.name if origin and is_taker else None

    def call(self, node: Call, tail: bool, as_row: bool) -> ast.expr:
        twin, plain = self.twin_for(node), bool(self.primitive(node))
        passes_row = node.may_take_row and bool(twin or not plain) and self.may_give_row(node.operands[-1])
        operator, *operands = self.values([node.operator, *node.operands], last_as_row=passes_row)
        if twin and twin in MAKERS and (tail or as_row):
            operator = self.module.constant(twin_of(twin))
        elif twin and passes_row:
            choice = "twin if last.__class__ is Row else f"
            operator = expression(
                choice, 0, twin=self.module.constant(twin_of(twin)), f=operator, last=operands[-1]
            )
        elif passes_row:
            operator, choice = self.atom(operator), "last.given_to(f) if last.__class__ is Row else last"
            operands[-1] = expression(choice, 0, f=operator, last=operands[-1])
        result = self.invoke(operator, operands, node.span, plain, tail, as_row)
        # A primitive gives its value at once, but its twin may not.
        return self.finished(result, as_row) if plain and passes_row and not tail else result

    def invoke(
        self,
        operator: ast.expr,
        operands: list[ast.expr],
        span: Span | None,
        plain: bool,
        tail: bool,
        as_row: bool,
    ) -> ast.expr:
        """A `plain` operator never returns a tail call."""
        if tail and not plain:
            return tuple_of([operator, self.module.constant(span), *operands], 0)
        call = call_of(operator, operands, self.module.site(span, "primitive" if plain else None))
        return call if plain else self.finished(call, as_row)

    def finished(self, call: ast.expr, as_row: bool) -> ast.expr:
        result = self.temporary()
        self.emit(
            f"result = call\nif result.__class__ is tuple: result = finish(result, {as_row})",
            call.lineno,
            result=result,
            call=call,
        )
        return result

    def inline_for(self, node: Call) -> Inline | None:
        if not (primitive := self.primitive(node)):
            return None
        from lisp.compile.inline import find_inline

        return find_inline(primitive.name, node.operands)

    # Procedures

    def closures(
        self, lambdas: list[Lambda], variables: list[Local], definition: Global | None = None
    ) -> ast.expr:
        """An expression that makes one procedure, or a tuple of those that are bound to `variables`."""
        module, block, made = self.module, [], []
        free: dict[Local, None] = {}
        holders: Sequence[Local | Global | None] = variables or (definition,)
        for node, variable in zip(lambdas, holders, strict=True):
            function = FunctionCompiler(module)
            label = function.procedure(node, variable)
            block += function.block
            made.append(name(label, 0))
            free |= function.free
            if isinstance(variable, Local):
                block += statements("variable = made", 0, variable=module.local(variable), made=made[-1])
        result = tuple_of(list(made), 0) if variables else made[0]
        if not free and not variables:
            module.definitions += block
            return result
        captured = [self.local(variable) for variable in free if variable not in variables]
        factory = f"factory {module.procedures}"
        module.procedures += 1
        block += statements("return result", 0, result=result)
        module.definitions.append(function_def(factory, [value.id for value in captured], False, block, 0))
        return call_of(name(factory, 0), list(captured), 0)

    def procedure(self, node: Lambda, variable: Local | Global | None) -> str:
        """Make `block` the definition of the procedure that `variable` holds, and return its Python name."""
        count = len(node.parameters) - node.variadic
        label = make_label(node.name or "", count, None if node.variadic else count) + str(
            self.module.procedures
        )
        self.module.procedures += 1
        self.bound.update(node.parameters)
        if count and not node.variadic and is_only_passed(node.parameters[-1]):
            self.module.accept_row(node.parameters[-1])
        parameters = [self.local(parameter) for parameter in node.parameters]
        if node.doc:
            self.emit("doc", doc=self.module.constant(node.doc))
        if node.variadic:
            self.emit("rest = make_list(rest) if rest else NIL", rest=parameters[-1])
        if variable and not node.variadic and tail_calls_to(variable, count, node.body):
            if isinstance(variable, Global):
                self.module.unit.variables.add(variable)
                variable.relied_on = True
            self.circle(variable, node.parameters, node.body, RETURN, {})
        else:
            self.box_parameters(node.parameters)
            self.deliver(node.body, RETURN, {})
        self.block = [
            function_def(label, [parameter.id for parameter in parameters], node.variadic, self.block, 0)
        ]
        return label
