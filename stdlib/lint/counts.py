"""Calls and commands with the wrong number of arguments, and calls of what is no procedure."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.core import Call, Const, GlobalRef, Lambda, LocalRef, Native
from lisp.expand.environment import Global
from lisp.values.data import is_string
from lisp.values.labels import parse_label
from stdlib.lint.commands import Command, kind_of
from stdlib.lint.sites import chosen, standard_operator
from stdlib.scheme.syntax import records
from stdlib.scheme.syntax.binding import dispatcher
from stdlib.shell.syntax.plans import Braces
from stdlib.shell.toplevel.documentation import value_topic

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.expand.core import Node
    from lisp.values.data import Value
    from lisp.values.errors import LispError
    from stdlib.lint.sites import Site
    from stdlib.lint.variables import Variables

# These call their first operand with an element of each of the others.
MAPPERS = ("map", "for-each", "append-map", "filter-map", "any", "every", "vector-map", "vector-for-each")
RECORD_PARAMETERS = {
    records.make_predicate: ["value"],
    records.make_accessor: ["record"],
    records.make_modifier: ["record", "value"],
}


class Signature:
    def __init__(self, least: int, most: int | None, parameters: str) -> None:
        self.least = least
        self.most = most
        self.parameters = parameters  # As a usage line shows them.

    def accepts(self, count: int) -> bool:
        return self.least <= count and (self.most is None or count <= self.most)

    def wanted(self) -> str:
        if self.most is None:
            return f"at least {self.least}"
        return str(self.least) if self.least == self.most else f"{self.least} to {self.most}"


def signature_of(names: list[str], variadic: bool = False) -> Signature:
    shown = " ".join([*names, "..."] if variadic else names)
    return Signature(len(names) - variadic, None if variadic else len(names), shown)


def signatures(variables: Variables, node: Node, site: Site, seen: tuple[Node, ...] = ()) -> list[Signature]:
    """All that the procedure may have when it is called at `site`. None, if any is not known."""
    if node in seen:
        return []
    match node := chosen(variables.program, node):
        case Lambda():
            return [signature_of([each.name for each in node.parameters], node.variadic)]
        case Native() if node.function is dispatcher:
            return [each for case in node.operands for each in signatures(variables, case, site)]
        case Call(operator=Const(value=records.make_constructor)):
            return [signature_of(["field"] * (len(node.operands) - 2))]
        case Call(operator=Const(value=maker)) if callable(maker) and maker in RECORD_PARAMETERS:
            return [signature_of(RECORD_PARAMETERS[maker])]
        case LocalRef() | GlobalRef():
            found = [
                signatures(variables, value, site, (*seen, node)) for value in variables.values[node.variable]
            ]
            if isinstance(node, GlobalRef):
                found += [
                    imported(variables, each, site, (*seen, node)) for each in origins(variables, node, site)
                ]
            return [each for some in found for each in some] if all(found) else []
    return []


def origins(variables: Variables, node: GlobalRef, site: Site) -> list[Global | None]:
    """The imported meanings that a name may have at `site`. None stands for one that is not known."""
    variable, program = node.variable, variables.program
    definitions = variables.definitions[variable]
    if definitions and definitions[0].form.index < site.form.index + site.is_deferred and not variable.origin:
        return []
    earlier = program.references[node][1] if node in program.references else None
    found: list[Global | None] = [each for each in dict.fromkeys([earlier, variable.origin]) if each]
    if definitions:
        return found
    return [None] if program.may_define(variable) or not found else found


def imported(
    variables: Variables, origin: Global | None, site: Site, seen: tuple[Node, ...]
) -> list[Signature]:
    if origin is None:
        return []
    if origin.home is None:
        found = [signatures(variables, value, site, seen) for value in variables.values[origin]]
        return [each for some in found for each in some] if all(found) else []
    value = variables.standard_value(origin)
    if not (label := parse_label(getattr(value, "__qualname__", ""))):
        return []
    usage, *others = value_topic(origin.name, value).usage.splitlines()
    _, least, most = label
    parameters = usage[1:-1].partition(" ")[2]
    # It takes optional arguments as a list, and only its usage says how many %let-optional will allow.
    if most is None and not others and any(name.startswith("%optional@") for name in value.__code__.co_names):
        most = len(parameters.split()) if "[" in parameters and "..." not in parameters else None
    return [Signature(least, most, parameters)]


def wrong_calls(variables: Variables, sites: list[Site]) -> Iterator[LispError]:
    for site in sites:
        if type(call := site.node) is not Call:
            continue
        yield from no_procedure(variables, call, site)
        yield from wrong_count(variables, call.operator, len(call.operands), site, "got")
        if (name := standard_operator(variables.program, call)) in MAPPERS and len(call.operands) > 1:
            yield from wrong_count(
                variables, call.operands[0], len(call.operands) - 1, site, f"but {name} gives it"
            )


def wrong_count(
    variables: Variables, procedure: Node, count: int, site: Site, got: str
) -> Iterator[LispError]:
    known = signatures(variables, procedure, site)
    if not known or any(each.accepts(count) for each in known):
        return
    name = procedure.variable.name if isinstance(procedure, LocalRef | GlobalRef) else "lambda"
    wanted = " or ".join(dict.fromkeys(each.wanted() for each in known))
    usages = dict.fromkeys(f"({name} {each.parameters}".rstrip() + ")" for each in known)
    plural = "" if wanted in ("1", "at least 1", "0 to 1") else "s"
    yield site.finding(
        f"{name}: expected {wanted} argument{plural}, {got} {count}", f"usage: {' or '.join(usages)}"
    )


def no_procedure(variables: Variables, call: Call, site: Site) -> Iterator[LispError]:
    operator, problem = call.operator, "cannot call a value that is not a procedure"
    name = operator.variable.name if isinstance(operator, LocalRef | GlobalRef) else None
    if isinstance(operator, GlobalRef) and origins(variables, operator, site):
        return
    match variables.value_of(operator):
        case Braces():
            hint = (
                f"to run it, write (sh-run {name})" if name else "leave out the parentheses around the braces"
            )
            yield site.finding(f"{problem}: it is a job", hint)
        case Const(value=value) if not callable(value):
            kind = "a string" if is_string(value) else "a constant"
            hint = (
                f"for its value, write {name}, or ${{{name}}} in a command"
                if name
                else "for a list of data, put ' before the ("
            )
            yield site.finding(f"{problem}: it is {kind}", hint)


def is_one_word(word: Value) -> bool:
    if kind_of(word) == "sh-quoted":
        many = [plan for plan in word.plans() if plan.name == "sh-arguments" or plan.parts == ["@"]]
        return not many
    if kind_of(word) == "sh-word":
        return all(map(is_one_word, word.parts))
    return type(word) is str or kind_of(word) in ("sh-capture", "sh-arith", "sh-tilde", "sh-from", "sh-into")


def wrong_commands(variables: Variables, sites: list[Site]) -> Iterator[LispError]:
    checked = set(sites)
    commands = [(Command(plan), site) for plan, site in variables.plans if plan.name == "sh-cmd"]
    removed = {
        word for each, _ in commands if each.name == "unset" for word in each.arguments if type(word) is str
    }
    aliases = {
        word.partition("=")[0]
        for each, _ in commands
        if each.name == "alias"
        for word in [part for plan in each.plan.plans() for part in plan.parts if type(part) is str]
    }
    for command, site in commands:
        name = command.name or ""
        definitions = variables.commands.get(name)
        if site not in checked or not definitions or name in removed | aliases:
            continue
        is_early = not site.is_deferred and site.form.index <= definitions[0].form.index
        if is_early or definitions[0].parent or {"builtin", "command"} & {*command.prefixes}:
            continue  # The name may mean a program or a builtin.
        found = [signatures(variables, procedure, site) for procedure in variables.procedures_of(name)]
        known = [each for some in found for each in some] if all(found) else []
        if problem := known and count_problem(command.arguments, known):
            yield site.finding(
                f"{name}: {problem} arguments", command_hint(name, known[-1], problem), command.plan.span
            )


def count_problem(words: list[Value], known: list[Signature]) -> str | None:
    """Only some words are sure to give one argument. The others may give any number."""
    count = sum(map(is_one_word, words))
    if all(each.most is not None and count > each.most for each in known):
        return "too many"
    return "too few" if count == len(words) and all(count < each.least for each in known) else None


def command_hint(name: str, signature: Signature, problem: str) -> str:
    usage = f"usage: {name} {signature.parameters.upper()}".rstrip()
    if problem == "too few":
        return usage
    return f"{usage}\nto take any number, define it as ({f'{name} {signature.parameters}'.rstrip()} . rest)"
