"""Shell syntax as the expander leaves it, and what a simple command does to variables."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lisp.expand.core import Const, Lambda, LocalRef, Marked, Native
from lisp.load.interpreter import PROGRAM
from shellsyntax.arithmetic import ASSIGNMENTS
from stdlib.shell.braces.templates import HOLE, Template
from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.system.status import CommandError

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.expand.core import Node
    from lisp.expand.environment import Local
    from lisp.values.data import Value
    from lisp.values.source import Span

PREFIXES = ("builtin", "command", "global", "parent")  # Each runs the command that follows it.


@dataclass(eq=False)
class Plan:
    """A form of shell syntax. Each part is a Plan, a literal, or the Node of some Lisp."""

    name: str
    span: Span | None
    parts: list[Value]

    def plans(self) -> list[Plan]:
        """This one, and all that are inside it with no Lisp between."""
        found = [self]
        for plan in found:
            found += [part for part in plan.parts if type(part) is Plan]
        return found


def plan_of(node: Node) -> Plan | None:
    for index, operand in enumerate(node.operands[:2] if isinstance(node, Native) else ()):
        if isinstance(node, Native) and type(operand) is Const and type(operand.value) is Template:
            plan: Plan = filled(operand.value.plan, iter(node.operands[index + 1 :]))
            return plan
    return None


def filled(plan: Value, holes: Iterator[Node]) -> Value:
    if plan == HOLE:
        return next(holes)
    if type(plan) is not tuple or type(plan[0]) is not str:
        return plan
    made = Plan(plan[0], plan[1], [filled(part, holes) for part in plan[2:]])
    if made.name != "%written-in":
        return made
    command: Plan = made.parts[0]
    command.parts.append(Plan(made.name, None, made.parts[1:]))
    return command


def kind_of(part: Value) -> str:
    return part.name if type(part) is Plan else ""


@dataclass(frozen=True)
class Name:
    """A name in shell syntax, and the Lisp variable that it may stand for: a local one, or the key of another."""

    text: str
    place: Local | str | None


def name_in(plan: Plan) -> Name:
    """`plan` is a %name, or starts with one."""
    text, place = (plan if plan.name == "%name" else plan.parts[0]).parts
    match place:
        case Marked(node=Lambda(body=LocalRef(variable=variable))):
            return Name(text, variable)
    return Name(text, place if type(place) is str else None)


class Command:
    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        words = [part for part in plan.parts if kind_of(part) not in ("sh-assign", "sh-io", "%written-in")]
        self.prefixes: list[str] = []
        while len(words) > 1 and words[0] in PREFIXES:
            self.prefixes.append(words.pop(0))
        self.has_words = bool(words)
        self.name: str | None = words[0] if words and type(words[0]) is str else None
        self.arguments = words[1:]

    def assigned(self) -> list[tuple[Name, Span | None]]:
        """The variables that it sets, and where."""
        kind = "sh-assignment" if self.has_words else "sh-assign"
        plans = [part for part in self.plan.parts if kind_of(part) == kind]
        named = [text for text in self.variable_arguments() if type(text) is str and text.isidentifier()]
        return [(name_in(plan), plan.span) for plan in plans] + [
            (self.lisp_name(text), self.plan.span) for text in named
        ]

    def variable_arguments(self) -> list[Value]:
        arguments = self.arguments
        with suppress(CommandError):
            match self.name:
                case "set":
                    return arguments[:1]
                case "read":
                    options, names = parse_options(arguments, "rsa:d:n:N:p:t:u:")
                    return [options["a"]] if "a" in options else names or ["REPLY"]
                case "printf":
                    return [parse_options(arguments, "v:")[0].get("v")]
                case "export" | "readonly" if arguments[1:2] == ["="]:
                    return arguments[:1]
                case "export" | "readonly":
                    return [word.partition("=")[0] for word in arguments if type(word) is str and "=" in word]
        return []

    def lisp_name(self, text: str) -> Name:
        written_in = [part.parts for part in self.plan.parts if kind_of(part) == "%written-in"]
        module = written_in[0][0] if written_in else PROGRAM
        names = [name_in(local) for parts in written_in for local in parts[1:]]
        return next((name for name in names if name.text == text), Name(text, f"{text}@{module}"))


def assigned_by(plan: Plan) -> list[tuple[Name, Span | None]]:
    """The shell variables that this very form sets."""
    match plan.name, plan.parts:
        case "sh-cmd", _:
            return Command(plan).assigned()
        case "%operation", [operator, Plan(name="sh-var") as target, *_] if operator in (
            *ASSIGNMENTS,
            "++",
            "--",
        ):
            return [(name_in(target), plan.span)]
        case "sh-param", [Plan(name="sh-var") as target, "=" | ":=", *_]:
            return [(name_in(target), plan.span)]
    return []
