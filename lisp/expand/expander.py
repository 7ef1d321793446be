"""S-expressions to core forms. The forms themselves are defined in `forms` and in libraries."""

from __future__ import annotations

from lisp.expand.core import (
    MAX_HEIGHT,
    VOID,
    Call,
    Const,
    GlobalRef,
    Lambda,
    Let,
    LocalRef,
    Node,
    Seq,
    SetGlobal,
    SetLocal,
    functions,
    shallow,
)
from lisp.expand.environment import Alias, Environment, Global, Local, Module, is_identifier, meaning, strip
from lisp.expand.exports import Macro, Special
from lisp.expand.unknown import blame_operator, either_way, may_be_call, with_sigil
from lisp.runtime.uses import DROPPED
from lisp.values.data import NIL, Pair, Symbol, cons, make_list, span_of, split_list, symbol
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.expand.environment import Binding, Identifier
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from lisp.values.source import Span

MAX_DEPTH = 12_000


class Step:
    """One form of a body, or the value of a definition there. It waits until all the body's names are known."""

    def __init__(self, variable: Local | Global | None, form: Value, span: Span | None) -> None:
        self.variable = variable
        self.form = form
        self.span = span


class Declaration(Special):
    """Syntax that acts while a body is being scanned. It returns forms to take its place, or a Step."""

    __slots__ = ("declare",)

    def __init__(
        self, declare: Callable[[Expander, Pair, Environment], list[Value]], doc: str | None
    ) -> None:
        super().__init__(Expander.misplaced, doc)
        self.declare = declare


class Expander:
    def __init__(self, interpreter: Interpreter, span: Span | None = None) -> None:
        self.interpreter = interpreter
        self.span = span  # That of the innermost form that has one.
        self.depth = 0
        self.pending: list[Node] = []  # Top-level forms that are expanded and have not run.
        self.events: list[
            tuple[Value, ...]
        ] = []  # What it has asked of and done to the top level, for the cache.
        self.repeatable = True  # No procedural macro has had a say.
        self.presumed: frozenset[str] = frozenset()  # Standard macros that are being taken for procedures.

    # Checking syntax

    def error(self, message: str, form: Value = None, hint: str | None = None) -> LispError:
        return LispError(message, span=span_of(form) or self.span, hint=hint)

    def malformed(self, form: Pair, env: Environment, part: Value = None) -> LispError:
        """The error for a `form` that does not fit the usage line of its keyword."""
        doc = getattr(env.lookup(form.car), "doc", None) or ""
        hint = "usage: " + doc.partition("\n")[0] if doc.startswith("(") else None
        return self.error(f"{form.car.name}: bad syntax", part if span_of(part) else form, hint)

    def misplaced(self, form: Pair, env: Environment) -> Node:
        raise self.error(f"{form.car.name} is not allowed in an expression", form)

    def operands(self, form: Pair, env: Environment, least: int = 0, most: int | None = None) -> list[Value]:
        return self.parts(form.cdr, form, env, least, most)

    def parts(
        self, part: Value, form: Pair, env: Environment, least: int = 0, most: int | None = None
    ) -> list[Value]:
        """The elements of `part`, a list somewhere in `form`."""
        items, end = split_list(part)
        if end is not NIL or len(items) < least or (most is not None and len(items) > most):
            raise self.malformed(form, env, part)
        return items

    def identifier(self, form: Value) -> Identifier:
        if not is_identifier(form):
            from lisp.text.printer import abbreviated

            raise self.error(f"expected a name, got {abbreviated(strip(form))}", form)
        return form

    def rename(self, name: str) -> Alias:
        """An identifier with the standard meaning of `name`, whatever the program has done to it."""
        return Alias(symbol(name), self.interpreter.standard.module)

    def means(self, form: Value, env: Environment, name: str) -> bool:
        return is_identifier(form) and meaning(env.lookup(form)) is self.interpreter.standard.binding(name)

    def own_variable(self, identifier: Identifier, env: Environment) -> Local | str:
        """A lexical variable, or else the namespace key that a top-level definition of the name would fill.

        Unlike `lookup`, this ignores imports, and so loads no library.
        """
        while True:
            scope: Environment | None = env
            while scope:
                binding = scope.table.get(identifier)
                if isinstance(binding, Local | Global):
                    return binding if isinstance(binding, Local) else binding.key
                scope = scope.parent
            if isinstance(identifier, Symbol):
                return env.module.key(identifier.name)
            env, identifier = identifier.environment, identifier.original

    # Expressions

    def expand(self, form: Value, env: Environment) -> Node:
        kind = type(form)
        if kind is Pair:
            outer = self.span
            self.span = getattr(form, "span", outer)
            self.depth += 1
            if self.depth > MAX_DEPTH:
                raise self.too_deep()
            node = self.expand_compound(form, env)
            self.depth -= 1
            self.span = outer
            return node if node.height < MAX_HEIGHT else shallow(node)
        if kind is Symbol or kind is Alias:
            node = self.reference(form, env)
            return (
                with_sigil(self, form, node, env)
                if form.name[:1] in self.interpreter.standard.sigils
                else node
            )
        if form is NIL:
            raise self.error("() is not an expression", hint="the empty list is written '()")
        return shallow(form) if isinstance(form, Node) else Const(strip(form))

    def too_deep(self) -> LispError:
        return self.error(f"forms and macro expansions nest more than {MAX_DEPTH:,} deep")

    def expand_compound(self, form: Pair, env: Environment) -> Node:
        head = form.car
        if type(head) is Symbol or type(head) is Alias:
            binding = env.lookup(head)
            if isinstance(binding, Special | Macro):
                if may_be_call(form) and (variable := self.rival(head, env)):
                    return either_way(self, binding, variable, form, env)
                return self.expand_syntax(binding, form, env)
            primitive = binding.origin.primitive if isinstance(binding, Global) and binding.origin else None
            if primitive and primitive.expansion:
                return primitive.expansion(self, form, env)
        return self.expand_call(form, env)

    def expand_syntax(self, syntax: Special | Macro, form: Pair, env: Environment) -> Node:
        if isinstance(syntax, Special):
            return syntax.expansion(self, form, env)
        return self.expand(syntax.rewrite(self, form, env), env)

    def expand_call(self, form: Pair, env: Environment) -> Node:
        items, end = split_list(form)
        if end is not NIL:
            raise self.error("a call must be a proper list")
        operator, span = (
            (self.reference if is_identifier(items[0]) else self.expand)(items[0], env),
            self.span,
        )
        try:
            operands = self.expand_each(items[1:], env)
        except LispError as error:
            if type(operator) is GlobalRef and not (operator.variable.origin or operator.variable.is_defined):
                raise blame_operator(error, operator.variable.name, span) from None
            raise
        if type(operator) is Lambda and not operator.variadic and len(operator.parameters) == len(operands):
            return Let(operator.parameters, operands, operator.body)
        return Call(operator, operands, span)

    def rival(self, identifier: Identifier, env: Environment) -> Global | None:
        """The variable that a program may yet define, if `identifier` names syntax that is newer than it."""
        name, standard = identifier.name, self.interpreter.standard
        if name not in standard.added_names or name.startswith("define"):
            return None
        binding = env.lookup(identifier)
        while isinstance(identifier, Alias):
            env, identifier = identifier.environment, identifier.original
        if binding is not standard.bindings.get(name) or env.module.home or env.module is standard.module:
            return None
        variable = env.module.variable(identifier)
        variable.fallback = None
        return variable

    def expand_each(self, forms: Sequence[Value], env: Environment) -> list[Node]:
        return [self.expand(form, env) for form in forms]

    def reference(self, identifier: Identifier, env: Environment) -> Node:
        binding = env.lookup(identifier)
        if isinstance(binding, Local):
            return LocalRef(binding, self.span)
        if variable := binding if isinstance(binding, Global) else self.rival(identifier, env):
            return GlobalRef(variable, self.span)
        raise self.error(f"{identifier.name} is syntax, not a value")

    def standard_call(self, name: str, operands: list[Node]) -> Node:
        return Call(self.expand(self.rename(name), self.interpreter.standard.module), operands, self.span)

    def sequence(self, nodes: list[Node]) -> Node:
        if len(nodes) < 2:
            return nodes[0] if nodes else VOID
        return Seq(nodes[:-1], nodes[-1])

    # Procedures and bodies

    def declare_all(self, names: Sequence[Value], scope: Environment) -> list[Local]:
        variables = []
        for name in names:
            if self.identifier(name) in scope.table:
                raise self.error(f"{name.name} is bound twice")
            variables.append(scope.declare(name))
        return variables

    def procedure(self, formals: Value, body: list[Value], env: Environment) -> Lambda:
        names, rest = split_list(formals)
        scope = Environment(env)
        parameters = self.declare_all(names if rest is NIL else [*names, rest], scope)
        node = Lambda(parameters, rest is not NIL, self.body(body, scope))
        if len(body) > 1 and type(body[0]) is str:
            node.doc = body[0]
        return node

    def named(self, node: Node, name: str) -> Node:
        if type(node) is Lambda and node.name is None:
            node.name = name
        return node

    def body(self, forms: list[Value], env: Environment) -> Node:
        scope = Environment(env)
        steps = self.scan(forms, scope)
        if steps and steps[-1].variable:
            self.span = steps[-1].span
            raise self.error("a body must end with an expression, not a definition")
        return self.letrec(steps, scope)

    def scan(self, forms: list[Value], scope: Environment) -> list[Step]:
        """Expand each form just far enough to find the definitions."""
        steps, outer = [], self.span
        pending = [(form, outer, 0) for form in reversed(forms)]
        while pending:
            form, span, rewrites = pending.pop()
            self.span = span = span_of(form) or span
            if rewrites > MAX_DEPTH:
                raise self.too_deep()
            binding: Binding | None = None
            if type(form) is Pair and is_identifier(form.car):
                binding = scope.lookup(form.car)
            if isinstance(binding, Macro) and not self.rival(form.car, scope):
                pending.append((binding.rewrite(self, form, scope), span, rewrites + 1))
            elif isinstance(binding, Declaration):
                pending += [
                    (part, span, rewrites + 1) for part in reversed(binding.declare(self, form, scope))
                ]
            else:
                steps.append(form if type(form) is Step else Step(None, form, span))
        self.span = outer
        return steps

    def define(self, name: Value, value: Value, scope: Environment) -> Step:
        identifier = self.identifier(name)
        if isinstance(scope, Module):
            scope.meet(identifier)
            known = scope.table.get(identifier)
            inherits = isinstance(known, Global) and bool(known.origin) and not known.fallback
            self.events.append(("define", identifier, inherits))
            return Step(self.interpreter.linker.define(scope, identifier, inherits), value, self.span)
        if isinstance(scope.table.get(identifier), Local):
            return Step(None, make_list([self.rename("set!"), identifier, value]), self.span)
        return Step(scope.declare(identifier), value, self.span)

    def expand_step(self, step: Step, scope: Environment) -> Node:
        outer, self.span = self.span, step.span
        node = self.expand(step.form, scope)
        self.span = outer
        return self.named(node, step.variable.name) if step.variable else node

    def letrec(self, steps: list[Step], scope: Environment) -> Node:
        """Bind the steps' variables in order. One that is used before it has its value needs a box."""
        variables = [step.variable for step in steps if isinstance(step.variable, Local)]
        if not variables:
            return self.sequence([self.expand_step(step, scope) for step in steps])
        groups: list[list[tuple[Value, Node]]] = []  # Neighbouring procedures are made together.
        unbound, joins = set(variables), False
        for step in steps:
            node = self.expand_step(step, scope)
            if not (joins and step.variable and type(node) is Lambda):
                groups.append([])
            groups[-1].append((step.variable, node))
            joins = bool(step.variable) and type(node) is Lambda
            for variable in () if joins else unbound:
                variable.boxed |= variable.references > 0
            unbound -= {step.variable}
        return self.bind_groups(groups[:-1], groups[-1][0][1])

    def bind_groups(self, groups: list[list[tuple[Value, Node]]], body: Node) -> Node:
        for group in reversed(groups):
            body = self.bind_group(group, body)
        boxed = [variable for group in groups for variable, _ in group if variable and variable.boxed]
        return Let(boxed, [None] * len(boxed), body) if boxed else body

    def bind_group(self, group: list[tuple[Value, Node]], body: Node) -> Node:
        variable, node = group[0]
        if variable is None:
            return self.sequence([node, body])
        body = self.sequence([*[SetLocal(name, value) for name, value in group if name.boxed], body])
        if type(node) is not Lambda:
            return body if variable.boxed else Let([variable], [node], body)
        fixed = [(name, value) for name, value in group if not name.boxed and type(value) is Lambda]
        return functions([name for name, _ in fixed], [value for _, value in fixed], body) if fixed else body

    # The top level

    def top_level(self, form: Value, module: Module) -> None:
        """Expand `form` and add it to what is pending."""
        module.repetitions = 0
        for step in self.scan([form], module):
            node = self.expand_step(step, module)
            if isinstance(step.variable, Global):
                node = step.variable.definition = SetGlobal(step.variable, node, step.span, defines=True)
            self.pending.append(node)

    def take_pending(self) -> Node:
        nodes, self.pending = self.pending, []
        return self.sequence(nodes)

    def run_pending(self) -> None:
        """Run what has been expanded so far, for the sake of something that needs its definitions now."""
        if self.pending:
            self.interpreter.run(self.take_pending(), DROPPED)


def form_of(*items: Value, tail: Value = NIL) -> Pair:
    """A list, for macros written in Python."""
    return cons(items[0], make_list(items[1:], tail))
