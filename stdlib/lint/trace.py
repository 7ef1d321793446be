"""What a program may do to shell variables, in the order that it would, and in which scopes."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from lisp.expand.core import (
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
    Node,
    SetGlobal,
    SetLocal,
)
from lisp.expand.environment import Local
from lisp.runtime.uses import DROPPED, FINAL, TAKEN
from stdlib.lint.commands import Command, Plan, assigned_by, name_in, plan_of
from stdlib.lint.program import Unknown
from stdlib.lint.sites import chosen, parts_of, standard_operator
from stdlib.shell.braces.demand import Demand
from stdlib.shell.braces.forms import run_command
from stdlib.shell.syntax.plans import Braces, is_closure

if TYPE_CHECKING:
    from lisp.runtime.uses import Use
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.lint.commands import Name
    from stdlib.lint.variables import Variables

# The kinds of event. What is UNSEEN may read or set any variable.
READ, SET, EXPORT, RESET, PROGRAM, EXIT, UNSEEN = (
    "read",
    "set",
    "export",
    "reset",
    "program",
    "exit",
    "unseen",
)
MOST_INLINED = 5_000  # Calls that are followed. They multiply, where procedures call several others.
DEEPEST_INLINED = 12
COMPOUNDS = ("sh-list", "sh-group", "sh-and", "sh-or", "sh-not")
SCOPED_RUNNERS = ("sh-run", "sh-run/ok?", "sh-run/check", "sh-run/i")
UNSEEN_COMMANDS = ("eval", "source", ".", "source-sh", "source-bash")
LOOPERS = ("%repeat", "for-each", "map", "vector-for-each", "string-for-each")


@dataclass(eq=False)
class Scope:
    kind: str  # The name of the form that makes it.


@dataclass(frozen=True)
class Context:
    scopes: tuple[Scope, ...] = ()
    branches: tuple[tuple[object, int], ...] = ()  # Each choice that leads here, and the way that was taken.
    is_repeat: bool = False  # In the second round of a loop.
    callers: tuple[Node, ...] = ()

    def inside(self, kind: str) -> Context:
        return replace(self, scopes=(*self.scopes, Scope(kind)))

    def branch(self, choice: object, way: int) -> Context:
        return replace(self, branches=(*self.branches, (choice, way)))


@dataclass(eq=False)
class Event:
    kind: str
    context: Context
    name: str | None = None
    span: Span | None = None


class Tracer:
    def __init__(self, variables: Variables, builtins: set[str]) -> None:
        self.variables = variables
        self.program = variables.program
        self.builtins = builtins
        self.events: list[Event] = []
        self.at_exit: list[Event] = []  # What the traps read.
        self.visited: set[Node] = set()
        self.inlined = 0

    def traces(self) -> list[list[Event]]:
        """That of the script, and one for each procedure or job that it is not seen to run."""
        for form in self.program.forms:
            self.lisp(form.node, DROPPED, Context())
        traces = [self.events + self.at_exit]
        for site in self.variables.sites:
            if isinstance(site.node, Lambda | Braces) and site.node not in self.visited:
                self.events = []
                self.enter(site.node, TAKEN, Context())
                traces.append(self.events)
        return traces

    def note(self, kind: str, context: Context, name: str | None = None, span: Span | None = None) -> None:
        self.events.append(Event(kind, context, name, span))

    # Lisp

    def lisp(self, node: Node, use: Use, context: Context) -> None:
        match node := chosen(self.program, node):
            case Unknown():
                self.note(UNSEEN, context)
            case If():
                choice = object()
                for way, (part, its_use) in enumerate(parts_of(node, use)):
                    self.lisp(part, its_use, context.branch(choice, way) if way else context)
            case Functions():
                self.lisp(node.body, use, context)
            case SetGlobal(value=Lambda() | Braces()) | SetLocal(value=Lambda() | Braces()):
                pass
            case Lambda():
                self.enter(node, TAKEN, context.branch(object(), 1))
            case LocalRef() | GlobalRef():
                self.follow(self.variables.value_of(node), TAKEN, context.branch(object(), 1))
            case Call():
                self.call(node, use, context)
            case Native(operands=[_, job]) if node.function is run_command and (plan := plan_of(job)):
                self.visited.add(job)
                self.job(plan, context)
            case Native() if plan := plan_of(node):
                self.visited.add(node)
                is_scope = use[-1:] in FINAL and Demand(use).is_scope
                self.job(plan, context, COMPOUNDS if is_scope else ())
            case _:
                for part, its_use in parts_of(node, use):
                    if is_closure(node) and type(part) is Lambda:
                        self.enter(part, TAKEN, context)
                    elif not (
                        type(node) is Let
                        and part is not node.body
                        and its_use == TAKEN
                        and isinstance(part, Lambda | Braces)
                    ):
                        self.lisp(part, its_use, context)
                if type(node) is Loop and not context.is_repeat:
                    self.lisp(node.body, use, replace(context, is_repeat=True))

    def enter(self, node: Node, use: Use, context: Context) -> None:
        self.visited.add(node)
        self.lisp(node.body if type(node) is Lambda else node, use, context)

    def follow(self, value: Node, use: Use, context: Context) -> None:
        """Go through a procedure or job that is written elsewhere. A recursion is a loop."""
        if not isinstance(value, Lambda | Braces) or (value in context.callers and context.is_repeat):
            return None
        self.inlined += 1
        if self.inlined > MOST_INLINED or len(context.callers) > DEEPEST_INLINED:
            return self.note(UNSEEN, context)
        is_repeat = context.is_repeat or value in context.callers
        return self.enter(
            value, use, replace(context, callers=(*context.callers, value), is_repeat=is_repeat)
        )

    def call(self, call: Call, use: Use, context: Context) -> None:
        name, operands = standard_operator(self.program, call) or "", call.operands
        if name == "sh-define-command!":
            return None
        if name in SCOPED_RUNNERS and operands and (plan := plan_of(operands[0])):
            self.visited.add(operands[0])
            return self.job(plan, context, COMPOUNDS)
        for round_ in [context, replace(context, is_repeat=True)][
            : 1 + (name in LOOPERS and not context.is_repeat)
        ]:
            for operand in operands:
                self.lisp(operand, TAKEN, round_)
        match name, operands, self.variables.value_of(call.operator):
            case "", _, Lambda() as procedure:
                self.follow(procedure, use, context)
            case "", _, LocalRef(variable=variable) if not self.variables.values[variable]:  # The next round.
                pass
            case "", _, Const():
                pass
            case "sh-env-ref", [Const(value=bool()), Const(value=str(variable_name)), *_], _:
                self.note(READ, context, variable_name, call.span)
            case _ if not name or name.startswith(("sh-env-", "get-environment-", "py-", "eval", "load")):
                self.note(UNSEEN, context)
            case _ if name.startswith(("sh-run", "sh-start")) and not all(map(self.is_plain, operands[:1])):
                self.note(UNSEEN, context)
        return None

    def is_plain(self, job: Node) -> bool:
        return isinstance(self.variables.value_of(job), Braces)

    # Shell syntax

    def job(self, plan: Plan, context: Context, scopes: tuple[str, ...] = ("sh-list", "sh-group")) -> None:
        """`scopes` are the forms that would be a scope here."""
        if plan.name in ("sh-redirect", "sh-prefix"):
            self.parts(plan.parts[1:], context)
            inner = plan.parts[0] if plan.parts else None
            return self.job(inner, context, scopes) if type(inner) is Plan else self.parts([inner], context)
        if plan.name in scopes or plan.name in ("sh-subshell", "sh-background"):
            context = context.inside(plan.name)
        match plan.name:
            case "sh-pipe":
                for stage in plan.parts:
                    self.job(stage, context.inside(plan.name), ()) if type(stage) is Plan else self.parts(
                        [stage], context
                    )
            case "sh-and" | "sh-or":
                for part in plan.parts:
                    self.parts([part], context)
                    context = context.branch(object(), 1)
            case "sh-cmd":
                self.command(Command(plan), context)
            case "sh-var":
                self.access(READ, name_in(plan), plan.span, context)
            case _:
                self.parts(
                    plan.parts[2:] if plan.parts[:1] == ["="] and plan.name == "%operation" else plan.parts,
                    context,
                )
                for name, span in assigned_by(plan):
                    self.access(SET, name, span, context)
        return None

    def parts(self, parts: list[Value], context: Context) -> None:
        for part in parts:
            if type(part) is Plan and part.name != "%name":
                self.job(part, context)
            elif isinstance(part, Node):
                self.lisp(part, TAKEN, context)

    def access(self, kind: str, name: Name, span: Span | None, context: Context) -> None:
        variable = self.variables.named(name)
        if (
            variable is None
            or not (isinstance(variable, Local) or variable.is_defined)
            or variable in self.variables.called
        ):
            self.note(kind, context, name.text, span)

    def command(self, command: Command, context: Context) -> None:
        self.parts(command.plan.parts, context)
        if "global" in command.prefixes:
            context = replace(
                context, scopes=tuple(each for each in context.scopes if each.kind not in COMPOUNDS)
            )
        elif "parent" in command.prefixes and context.scopes and context.scopes[-1].kind in COMPOUNDS:
            context = replace(context, scopes=context.scopes[:-1])
        texts = [word for word in command.arguments if type(word) is str and word.isidentifier()]
        for name, span in command.assigned():
            self.access(EXPORT if command.name == "export" else SET, name, span, context)
        if command.name in self.variables.commands and not {"builtin", "command"} & {*command.prefixes}:
            for procedure in self.variables.procedures_of(command.name or ""):
                self.follow(procedure, DROPPED, context)
        elif command.name in ("export", "unset"):
            for text in texts:
                self.note(READ if command.name == "export" else RESET, context, text, command.plan.span)
        elif command.name in UNSEEN_COMMANDS or (command.has_words and command.name is None):
            self.note(UNSEEN, context)
        elif command.name == "trap" and not context.scopes:
            action = "".join(word for word in command.arguments[:1] if type(word) is str)
            names = [name for name in re.findall(r"\$\{?(\w+)", action) if f"{name}=" not in action]
            self.at_exit += [Event(READ, Context(), name, command.plan.span) for name in names]
        elif command.name == "exit":
            self.note(EXIT, context)
        elif command.name and (command.name not in self.builtins or command.name == "exec"):
            self.note(PROGRAM, context, command.name, command.plan.span)
