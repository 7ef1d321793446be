"""Tells a predicate or a command, whose braces a test runs, from a look-up, which gives a job or #f.

A procedure is taken for a look-up if it may give #f, unless its name ends in `?` or it is a lambda that
is written where it is called. Tail calls leave no trace on the stack, so the procedures between a test
and its braces are found in their core forms.
"""

from __future__ import annotations

from lisp.expand.core import (
    Call,
    Const,
    Functions,
    GlobalRef,
    Lambda,
    Let,
    LocalRef,
    Loop,
    Marked,
    Native,
    Node,
    SetLocal,
    leaves,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import CodeType, FrameType

    from lisp.expand.environment import Local
    from lisp.runtime.continuations import WaitingCall
    from lisp.runtime.unit import Unit
    from lisp.values.data import Value

PREDICATE = "?"  # The verdict of a procedure whose name settles it. Any other verdict is a look-up's name.
# The operands that a standard procedure may end by calling, where that is not all of them.
CALLED_LAST = {"dynamic-wind": slice(1, 2), "call-with-values": slice(1, 2), "for-each": slice(0)}


class Procedure:
    """What a lambda can end in."""

    def __init__(self, unit: Unit, node: Lambda, is_written_there: bool) -> None:
        self.unit = unit
        self.namespace = unit.globals["__builtins__"]
        self.name = node.name or ""
        self.is_written_there = is_written_there
        self.parent: Procedure | None = None  # The one that it is written in.
        self.has_false = False  # Of its own, leaving aside the procedures that it ends by calling.
        self.is_open = False  # It may end by calling a procedure that is not known from its text.
        self.is_standard = False
        self.inner: list[Lambda] = []  # The local procedures that it may end by calling.
        self.keys: list[str] = []  # And the top-level ones.

    def callees(self) -> list[Value]:
        """The top-level procedures that it may end by calling, as they are defined now."""
        values = [self.namespace.get(key) for key in self.keys]
        return [value.load() if hasattr(value, "load") else value for value in values]

    def successors(self) -> list[Procedure]:
        local = [survey(self.unit).procedures[node.label] for node in self.inner]
        return [*local, *filter(None, map(procedure_of, self.callees()))]

    def gives_false(self) -> bool:
        """By itself, or by a primitive."""
        return self.has_false or any(
            value and not procedure_of(value) and may_be_false(value) for value in self.callees()
        )

    def reachable(self) -> set[Procedure]:
        found, pending = {self}, [self]
        while pending:
            news = set(pending.pop().successors()) - found
            found |= news
            pending += news
        return found

    def verdict(self) -> str | None:
        if self.is_standard:
            return None
        if self.name.endswith("?"):
            return PREDICATE
        if self.is_written_there or not (self.has_false or self.keys or self.inner):
            return None
        is_look_up = any(each.gives_false() for each in self.reachable())
        return (self.name or "this procedure") if is_look_up else None


def may_be_false(primitive: Value) -> bool:
    """A primitive says in its annotation what it returns."""
    kinds = getattr(primitive, "__annotations__", {}).get("return", "Value").split(" | ")
    return "Value" in kinds or "bool" in kinds


class Survey:
    """The procedures of a unit, by their Python names."""

    def __init__(self, unit: Unit) -> None:
        self.unit = unit
        self.values: dict[Local, Node | None] = {}  # Of the variables that are bound just once.
        self.written_there: set[Node] = set()
        self.given_false: set[Local] = set()  # The variables that are called as in (return #f).
        parents: dict[Lambda, Lambda | None] = {}
        pending: list[tuple[Node, Lambda | None]] = [(unit.node, None)]
        while pending:
            node, parent = pending.pop()
            self.note(node)
            if type(node) is Lambda:
                parents[node], parent = parent, node
            for field in vars(node).values():
                parts = field if type(field) is list else [field]
                pending += [(part, parent) for part in parts if isinstance(part, Node)]
        self.procedures = {node.label: self.describe(node) for node in parents}
        for node, parent in parents.items():
            self.procedures[node.label].parent = self.procedures[parent.label] if parent else None

    def note(self, node: Node) -> None:
        match node:
            case Call(operator=LocalRef(variable=variable), operands=[Const(value=False)]):
                self.given_false.add(variable)
        if type(node) is Functions:
            self.values |= zip(node.variables, node.lambdas, strict=True)
        elif type(node) is Let:
            self.values |= [pair for pair in zip(node.variables, node.inits, strict=True) if pair[1]]
        elif type(node) is SetLocal and type(node.value) is Lambda:
            self.values.setdefault(node.variable, node.value)
        elif type(node) is Loop:
            self.values[node.name] = None
        elif isinstance(node, Call | Native) and not self.only_stores(node):
            parts = [*node.operands, *([node.operator] if isinstance(node, Call) else [])]
            self.written_there.update(leaf for part in parts for leaf in leaves(part))

    def only_stores(self, node: Call | Native) -> bool:
        """Whether it calls a primitive, such as `cons`, that calls none of its arguments."""
        operator = getattr(node, "operator", None)
        return type(operator) is GlobalRef and bool(self.unit.facts[operator.variable.key][3])

    def describe(self, node: Lambda) -> Procedure:
        procedure = Procedure(self.unit, node, not node.name and node in self.written_there)
        procedure.has_false = len(node.parameters) == 1 and node.parameters[0] in self.given_false
        pending = leaves(node.body)
        while pending:
            pending += [leaf for part in self.follow(pending.pop(), procedure) for leaf in leaves(part)]
        procedure.is_standard = any(site[0] and site[0][0].builtin for site in self.unit.sites)
        return procedure

    def follow(self, leaf: Node, procedure: Procedure) -> list[Node]:
        """Note what `leaf` gives. If that is the value of other forms, give those."""
        match leaf:
            case Marked():
                return [leaf.node]
            case LocalRef() if type(init := self.values.get(leaf.variable)) is Marked and init.is_relative:
                return self.calls_in(init, procedure)
            case Const() | LocalRef() | GlobalRef():
                procedure.has_false |= getattr(leaf, "value", False) is False
            case Native(operands=[*_, Marked(is_relative=True) as operand]):
                return [operand]
            # As guard and parameterize are.
            case Native(tail_calls=True, operands=[Lambda() as body, *others]):
                clauses = [end for other in others if type(other) is Lambda for end in leaves(other.body)]
                procedure.inner += [body, *[end for end in clauses if type(end) is Lambda]]
            case Native():
                procedure.has_false |= not leaf.takes_use and may_be_false(leaf.function)
            case Call():
                self.follow_call(leaf, procedure)
        return []

    def calls_in(self, init: Marked, procedure: Procedure) -> list[Node]:
        """An operand of `or` is the value only if it is not #f."""
        return [] if init.use == ("or",) else [init]

    def follow_call(self, call: Call, procedure: Procedure) -> None:
        operator: Node | None = call.operator
        if type(operator) is LocalRef and operator.variable in self.values:
            operator = self.values[operator.variable]
        if type(operator) is Lambda:
            procedure.inner.append(operator)
        elif type(operator) is GlobalRef:
            procedure.keys.append(self.unit.facts[operator.variable.key][0])
        procedure.is_open |= (
            operator is not None
            and type(operator) is not Lambda
            and (type(operator) is not GlobalRef or bool(call.operands))
        )
        if operator is not None and not self.only_stores(call):
            name = operator.variable.name if type(operator) is GlobalRef else ""
            operands = call.operands[CALLED_LAST.get(name, slice(None))]
            procedure.inner += [operand for operand in operands if type(operand) is Lambda]


def survey(unit: Unit) -> Survey:
    known: Survey = unit.globals.get("its survey") or unit.globals.setdefault("its survey", Survey(unit))
    return known


def procedure_at(unit: Unit, code: CodeType) -> Procedure | None:
    return survey(unit).procedures.get(code.co_name.partition(" from ")[0])


def procedure_of(value: Value) -> Procedure | None:
    unit = getattr(value, "__globals__", {}).get("this unit")
    return procedure_at(unit, value.__code__) if unit else None


def look_up_among(calls: list[WaitingCall]) -> str | None:
    """The name of the look-up that has built a job, if one has. The procedure that is nearest the braces decides."""
    inner: Procedure | None = None
    if len(calls) > 2 and is_written_in_test(calls):
        return None
    for (_, _, _, called), caller in calls:
        if caller is None:
            continue
        unit, code, variables = caller
        if inner and (verdict := inner.verdict() or verdict_between(callee(called, unit, variables), inner)):
            return None if verdict == PREDICATE else verdict
        inner = procedure_at(unit, code)
    verdict = inner.verdict() if inner and calls[-1][1] is None else None  # Python code makes the test.
    return None if verdict == PREDICATE else verdict


def is_written_in_test(calls: list[WaitingCall]) -> bool:
    """As the lambda is in (unless (retry 3 (lambda () {make})) ...), whatever `retry` may give."""
    first, last = calls[0][1], calls[-1][1]
    if first is None or last is None or first[0] is not last[0]:
        return False
    holder = procedure_at(*first[:2])
    return holder is not None and holder.is_written_there and holder.parent is procedure_at(*last[:2])


def callee(name: str | None, unit: Unit, variables: dict[str, Value] | FrameType) -> Procedure | None:
    """The procedure that a waiting call has called by `name`."""
    if name is None:
        return None
    value = unit.globals["__builtins__"].get(name)
    return procedure_of(value or (variables if isinstance(variables, dict) else variables.f_locals).get(name))


def verdict_between(outer: Procedure | None, inner: Procedure) -> str | None:
    """That of the last procedure with one, on the way from `outer` to `inner`. Of several ways, a look-up's counts."""
    if outer is inner:
        return None
    verdicts: set[str | None] = set()
    seen: set[tuple[Procedure, str | None]] = set()
    pending: list[tuple[Procedure, str | None]] = [(outer, None)] if outer else []
    is_known_way = outer is not None and inner in outer.reachable()
    while pending:
        procedure, verdict = state = pending.pop()
        if state not in seen:
            seen.add(state)
            verdict = verdict if procedure is inner else procedure.verdict() or verdict
            if procedure is inner or (procedure.is_open and not is_known_way):
                verdicts.add(verdict)
            pending += [(each, verdict) for each in procedure.successors() if procedure is not inner]
    return min(verdicts - {None, PREDICATE}, key=str, default=PREDICATE if verdicts == {PREDICATE} else None)
