"""Core forms to Python syntax trees.

A form compiles to statements, added to the current block, and an expression for its value.
Every procedure becomes a `def` at the top of its unit. One with free variables sits in a factory
that takes their values, so each round of a loop has fresh bindings. Every call that may need
`finish` is a statement with a line of its own, where a continuation can come back in.
"""

from __future__ import annotations

from lisp.compile.emitter import BOOLEAN, Emitter, covers, either, is_atom, kind_of_constant
from lisp.compile.symbols import Symbols
from lisp.compile.templates import ast, call_of, execute, expression, function_def, name, statements, tuple_of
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
    Marked,
    Native,
    Seq,
    Service,
    SetGlobal,
    SetLocal,
    callee,
    is_only_passed_on,
    tail_calls_to,
)
from lisp.expand.environment import Global, Local
from lisp.runtime.unit import Unit
from lisp.runtime.uses import DROPPED, NAMED, RETURNED, TAKEN, TESTED
from lisp.values.labels import SEPARATOR

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.compile.inline import Inline
    from lisp.expand.core import Node
    from lisp.runtime.uses import Use

RETURN, DISCARD = "return", "discard"  # Where a value can go, if not into a variable.


def compile_unit(unit: Unit) -> None:
    """Compile `unit.node` to the function `main`.

    Compiled again, it gives functions with the same names and the same free variables, whatever is inlined.
    """
    definitions = definitions_of(unit)
    unit.tree += definitions
    unit.code = execute(unit, definitions)


def definitions_of(unit: Unit) -> list[ast.stmt]:
    symbols = Symbols(unit)
    main = FunctionCompiler(symbols)
    main.deliver(unit.node, RETURN, RETURNED, {})
    return [*symbols.definitions, function_def("main", [], False, main.block, 0)]


def recover_tree(unit: Unit) -> None:
    """Cached code has no syntax tree. Told the same facts, the compiler gives the same one again."""
    if not unit.tree:
        scratch = Unit(unit.globals["__builtins__"])
        scratch.node, scratch.facts, scratch.sites = unit.node, unit.facts, []
        unit.tree = definitions_of(scratch)


class JumpTarget:
    """A `while True` that tail calls jump back to."""

    def __init__(self, variables: list[Local], again: ast.Name) -> None:
        self.variables = variables
        self.again = again  # Python cannot continue an outer loop, so an inner one sets this and breaks.
        self.uses_again = False


if TYPE_CHECKING:
    Target = ast.Name | str
    Jumps = dict[Local | Global, JumpTarget]  # Those that a form is in tail position of, innermost last.


class FunctionCompiler(Emitter):
    def __init__(self, symbols: Symbols) -> None:
        super().__init__()
        self.symbols = symbols
        self.bound: set[Local] = set()
        self.free: dict[Local, None] = {}

    # Variables

    def local(self, variable: Local) -> ast.Name:
        if variable not in self.bound:
            self.free[variable] = None
        return self.symbols.local(variable)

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

    def deliver(self, node: Node, target: Target, use: Use, jumps: Jumps) -> None:
        """Compile `node` so that its value goes to `target`."""
        node = self.open_blocks(node, use)
        if type(node) is Loop:
            self.loop(node, target, use, jumps)
        elif isinstance(node, If):
            self.branch(node, target, use, jumps)
        elif type(node) is Call and (goal := self.jump_target(node, jumps)):
            self.jump(node, goal, jumps)
        elif target == RETURN:
            self.emit("return value", value=self.value(node, use, tail=True))
        elif isinstance(target, ast.Name):
            self.emit("target = value", target=target, value=self.value(node, use))
        elif not is_atom(value := self.value(node, use)):
            self.emit("value", value=value)

    def open_blocks(self, node: Node, use: Use) -> Node:
        """Compile all that comes before the innermost body, and give that."""
        while isinstance(node, Block) and type(node) is not Loop:
            if type(node) is Seq:
                for effect in node.effects:
                    self.deliver(effect, DISCARD, DROPPED, {})
            elif type(node) is Let:
                for variable, init in zip(node.variables, node.inits, strict=True):
                    if type(init) is Call and is_only_passed_on(variable, node.body):
                        init = Marked(init, NAMED, is_relative=True)
                    self.bind(variable, self.operand(init, use) if init else None)
            elif type(node) is Functions:
                self.bound.update(node.variables)
                targets = tuple_of([self.local(variable) for variable in node.variables], 0)
                self.emit("targets = made", targets=targets, made=self.closures(node.lambdas, node.variables))
            node = node.body
        return node

    def nested(self, node: Node, target: Target, use: Use, jumps: Jumps) -> list[ast.stmt]:
        outer, kinds = self.block, self.kinds
        self.block, self.kinds = [], dict(kinds)
        self.deliver(node, target, use, jumps)
        block, self.block, self.kinds = self.block, outer, kinds
        return block or statements("pass", 0)

    def branch(self, node: If, target: Target, use: Use, jumps: Jumps) -> None:
        test = self.value(node.test, TESTED)
        if self.kind(test) != BOOLEAN:
            test = expression("test is not False", 0, test=test)
        yes, no = [self.nested(arm, target, use, jumps) for arm in node.tails()]
        self.emit("if test: yes\nelse: no", test=test, yes=yes, no=no)

    def loop(self, node: Loop, target: Target, use: Use, jumps: Jumps) -> None:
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
        self.repeat(node.name, node.variables, node.body, target, use, jumps)
        if jumps and (outer := [*jumps.values()][-1]).uses_again:
            self.emit("if again: continue", again=outer.again)

    def foresee(self, node: Node) -> str | None:
        """The kind that a form is sure to have, before it is compiled."""
        if type(node) is Call and (inline := self.inline_for(node)):
            return inline.result_kind([self.foresee(operand) for operand in node.operands])
        if type(node) is LocalRef and not node.variable.boxed:
            return self.kind(self.symbols.local(node.variable))
        if type(node) is If:
            return either(self.foresee(node.consequent), self.foresee(node.alternative))
        return kind_of_constant(node.value) if type(node) is Const else None

    def repeat(
        self,
        label: Local | Global,
        variables: list[Local],
        body: Node,
        target: Target,
        use: Use,
        jumps: Jumps,
    ) -> None:
        """Go round again whenever `body` ends in a call to `label`."""
        goal = JumpTarget(variables, self.temporary())
        outer, self.block = self.block, []
        self.box_parameters(variables)
        block = self.block + self.nested(body, target, use, {**jumps, label: goal})
        if goal.uses_again:
            block = statements("again = False", 0, again=goal.again) + block
        self.block = outer
        self.emit("while True:\n block\n break", self.symbols.site(None), block=block)

    def box_parameters(self, variables: list[Local]) -> None:
        for variable in variables:
            if variable.boxed:
                self.learn(self.local(variable), None)
                self.bind(variable, self.local(variable))

    def jump_target(self, node: Call, jumps: Jumps) -> JumpTarget | None:
        label = callee(node)
        goal = jumps.get(label) if label else None
        return goal if goal and len(goal.variables) == len(node.operands) else None

    def jump(self, node: Call, goal: JumpTarget, jumps: Jumps) -> None:
        slots = [self.local(variable) for variable in goal.variables]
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
        if goal is [*jumps.values()][-1]:
            self.emit("continue")
        else:
            goal.uses_again = True
            self.emit("again = True\nbreak", again=goal.again)

    # Forms that give a Python expression

    def value(self, node: Node, use: Use = TAKEN, tail: bool = False) -> ast.expr:
        node, symbols = self.open_blocks(node, use), self.symbols
        match node:
            case Const():
                constant = symbols.constant(node.value)
                self.learn(constant, kind_of_constant(node.value))
                return constant
            case Service():
                return name(node.key, 0)
            case LocalRef(variable=Local(boxed=False)):
                return self.local(node.variable)
            case LocalRef():
                line = symbols.site(node.span, node.variable.name)
                return expression("box.value", line, box=self.local(node.variable))
            case GlobalRef():
                return symbols.reference(node, is_only_called=False)
            case SetLocal():
                self.emit("box.value = value", value=self.value(node.value), box=self.local(node.variable))
            case SetGlobal():
                self.set_global(node)
            case Lambda():
                return self.closures([node], [])
            case Marked():
                return self.value(node.node, node.use)
            case Native():
                return self.native(node, use, tail)
            case Call():
                return self.call(node, use, tail)
            case _:
                result = self.temporary()
                self.deliver(node, result, use, {})
                self.learn(result, self.foresee(node))
                return result
        return symbols.constant(None)

    def operand(self, node: Node, use: Use) -> ast.expr:
        """`use` is that of the form that `node` is an operand of."""
        if type(node) is Marked and node.is_relative:
            return self.value(node.node, node.use + use)
        return self.value(node)

    def values(
        self, nodes: Sequence[Node], use: Use = TAKEN, first: ast.expr | None = None
    ) -> list[ast.expr]:
        """Compile `nodes` in order, after `first`. Where one needs statements, the earlier values are saved."""
        compiled = [(first, len(self.block))] if first else []
        compiled += [(self.operand(node, use), len(self.block)) for node in nodes]
        end, results = len(self.block), []
        for value, position in reversed(compiled):
            if position < end and not is_atom(value):
                value = self.atom(value)
                self.block.insert(position, self.block.pop())
            results.append(value)
        return results[::-1]

    def set_global(self, node: SetGlobal) -> None:
        variable, symbols = node.variable, self.symbols
        if type(node.value) is Lambda and node.defines:
            value = self.closures([node.value], [], node)
        else:
            value = self.value(node.value)
        if not node.defines:  # Reading it first is what reports a variable that was never defined.
            self.emit("variable", variable=symbols.reference(node, is_only_called=False))
        self.emit("namespace[key] = value", key=symbols.constant(variable.key), value=value)

    def native(self, node: Native, use: Use, tail: bool) -> ast.expr:
        function, operands = self.symbols.constant(node.function), self.values(node.operands, use)
        if node.takes_use:
            operands.insert(0, ast.Constant(use, lineno=0, col_offset=0))  # type: ignore[arg-type]
        return self.invoke(node, function, operands, use, tail, is_plain=not node.tail_calls)

    def call(self, node: Call, use: Use, tail: bool) -> ast.expr:
        symbols, head = self.symbols, node.operator
        if type(head) is not GlobalRef:
            operator, *operands = self.values([head, *node.operands])
            return self.invoke(node, operator, operands, use, tail, is_plain=False)

        primitive = symbols.primitive(head.variable)
        if primitive and (inline := self.inline_for(node)):
            line, key = symbols.site(node.span, primitive), symbols.inlined(head.variable)
            return inline.apply(self, primitive, key, self.values(node.operands), line)
        operator, *operands = self.values(node.operands, first=symbols.reference(head, is_only_called=True))
        may_change = symbols.may_change(head.variable)
        if primitive and may_change and tail:
            # While the variable still has the primitive, a direct call is quicker than a tail call.
            operator, *operands = [self.atom(value) for value in (operator, *operands)]
            return expression(
                "direct if operator is standard else indirect",
                0,
                direct=self.invoke(node, operator, operands, use, tail, is_plain=True),
                indirect=self.invoke(node, operator, operands, use, tail, is_plain=False),
                operator=operator,
                standard=name(symbols.link_primitive(primitive), 0),
            )
        return self.invoke(node, operator, operands, use, tail, is_plain=bool(primitive) and not may_change)

    def invoke(
        self,
        node: Call | Native,
        operator: ast.expr,
        operands: list[ast.expr],
        use: Use,
        tail: bool,
        is_plain: bool,
    ) -> ast.expr:
        """An operator that `is_plain` never returns a tail call."""
        if tail and not is_plain:
            return tuple_of([operator, self.symbols.constant(node.span), *operands], 0)
        if type(operator) is ast.Attribute:  # Python would give the call the line of the attribute.
            operator = self.atom(operator)
        called = None if is_plain or use in (TAKEN, DROPPED) else getattr(operator, "id", None)
        line = self.symbols.site(node.span, "primitive" if is_plain else None, use, called)
        call = call_of(operator, operands, line)
        if is_plain:
            return call
        result = self.temporary()
        template = "result = call\nif result.__class__ is tuple: result = finish(result)"
        self.emit(template, line, result=result, call=call)
        return result

    def inline_for(self, node: Call) -> Inline | None:
        variable = callee(node)
        if not (isinstance(variable, Global) and (primitive := self.symbols.primitive(variable))):
            return None
        from lisp.compile.inline import find_inline

        return find_inline(primitive, node.operands)

    # Procedures

    def closures(
        self, lambdas: list[Lambda], variables: list[Local], definition: SetGlobal | None = None
    ) -> ast.expr:
        """An expression that makes one procedure, or a tuple of those that are bound to `variables`."""
        symbols, block, made = self.symbols, [], []
        free: dict[Local, None] = {}
        holders: Sequence[Local | SetGlobal | None] = variables or (definition,)
        for node, holder in zip(lambdas, holders, strict=True):
            function = FunctionCompiler(symbols)
            block.append(function.procedure(node, holder))
            made.append(name(node.label, 0))
            free |= function.free
            if isinstance(holder, Local):
                block += statements("variable = made", 0, variable=symbols.local(holder), made=made[-1])
        result = tuple_of(list(made), 0) if variables else made[0]
        if not free and not variables:
            symbols.definitions += block
            return result
        captured = [self.local(variable) for variable in free if variable not in variables]
        captured.sort(key=lambda variable: variable.id)  # Older code that is still running may call it too.
        factory = f"factory {lambdas[0].label.rpartition(SEPARATOR)[2]}"
        block += statements("return result", 0, result=result)
        symbols.definitions.append(function_def(factory, [value.id for value in captured], False, block, 0))
        return call_of(name(factory, 0), list(captured), 0)

    def procedure(self, node: Lambda, holder: Local | SetGlobal | None) -> ast.stmt:
        """`holder` is the variable or the definition that names it."""
        label, count = self.symbols.label(node), len(node.parameters)
        self.bound.update(node.parameters)
        parameters = [self.local(parameter) for parameter in node.parameters]
        if node.doc:
            self.emit("doc", doc=self.symbols.constant(node.doc))
        if node.variadic:
            self.emit("rest = make_list(rest) if rest else NIL", rest=parameters[-1])
        variable = holder.variable if isinstance(holder, SetGlobal) else holder
        calls_itself = variable and not node.variadic and tail_calls_to(variable, count, node.body)
        if variable and calls_itself and (not isinstance(holder, SetGlobal) or self.symbols.is_last(holder)):
            self.repeat(variable, node.parameters, node.body, RETURN, RETURNED, {})
        else:
            self.box_parameters(node.parameters)
            self.deliver(node.body, RETURN, RETURNED, {})
        if self.free:  # Python makes no code of this, but it fixes what the function closes over.
            self.emit("if False: free", free=tuple_of([self.local(variable) for variable in self.free], 0))
        return function_def(label, [parameter.id for parameter in parameters], node.variadic, self.block, 0)
