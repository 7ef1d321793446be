"""`syntax-rules`. Each pattern and template is turned into a tree of closures once."""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.environment import Alias, Local, is_identifier, same_meaning
from lisp.expand.exports import Exports, Macro
from lisp.values.data import NIL, Pair, make_list, span_of, split_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

    # Under an ellipsis, a variable has a Python list of matches. A loop that is running has its index.
    Matches = dict["Identifier | Repetition", Value]
    Matcher = Callable[[Value, Environment, Matches], bool]
    Builder = Callable[[Matches, dict[Identifier, Alias]], Value]
    Path = tuple[object, ...]  # A token for each ellipsis that follows a part of a pattern, outermost first.

MAX_REPETITIONS = 2_000_000  # For one top-level form.

exports = Exports()


@exports.special("syntax-rules")
def syntax_rules(expander: Expander, form: Pair, env: Environment) -> Node:
    """(syntax-rules [ellipsis] (literal ...) [help] (pattern template) ...)
    A hygienic macro that rewrites a form by the first pattern that it matches."""
    macro = make_macro(expander, form, env)
    macro.recipe = "syntax-rules", form, env
    return Const(macro)


def make_macro(expander: Expander, form: Pair, env: Environment) -> Macro:
    operands = expander.operands(form, env, 1)
    ellipsis = operands.pop(0) if is_identifier(operands[0]) and len(operands) > 1 else None
    literals = [expander.identifier(name) for name in expander.parts(operands.pop(0), form, env)]
    doc = operands.pop(0) if operands and type(operands[0]) is str else None
    rules: list[tuple[Matcher, Builder]] = []
    for operand in operands:
        pattern, template = expander.parts(operand, form, env, 2, 2)
        if type(pattern) is not Pair:
            raise expander.malformed(form, env, operand)
        rule = Rule(expander, env, ellipsis, literals)
        rules.append((rule.matcher(pattern.cdr, ()), rule.builder(template, [], escaped=False)))
        rule.assign_loops()

    def rewrite(user: Expander, use: Pair, there: Environment) -> Value:
        for match, build in rules:
            matches: Matches = {}
            if match(use.cdr, there, matches):
                return build(matches, {})
        raise user.malformed(use, there)

    return Macro(rewrite, doc)


class Repetition:
    """An ellipsis in a template. It repeats until one of the variables that it steps through runs out."""

    def __init__(self, template: Value) -> None:
        self.template = template
        self.steps: list[tuple[Identifier, list[Repetition]]] = []  # Each with the outer loops that it is in.

    def count(self, matches: Matches) -> int:
        return min([len(current(variable, outer, matches)) for variable, outer in self.steps])


def current(variable: Identifier, loops: list[Repetition], matches: Matches) -> Value:
    found = matches[variable]
    for loop in loops:
        found = found[matches[loop]]
    return found


def repeat(
    builder: Builder, loops: list[Repetition], matches: Matches, aliases: dict[Identifier, Alias]
) -> list[Value]:
    loop, *inner = loops
    built = []
    for index in range(loop.count(matches)):
        matches[loop] = index
        built += repeat(builder, inner, matches, aliases) if inner else [builder(matches, aliases)]
    return built


class Rule:
    def __init__(
        self, expander: Expander, env: Environment, ellipsis: Identifier | None, literals: list[Identifier]
    ) -> None:
        self.expander = expander
        self.env = env
        self.ellipsis = ellipsis
        self.literals = literals
        self.paths: dict[Identifier, Path] = {}
        self.uses: list[
            tuple[Identifier, list[Repetition]]
        ] = []  # Each variable in the template, and its loops.
        self.loops: list[Repetition] = []
        self.entered: set[int] = set()

    def is_ellipsis(self, form: Value) -> bool:
        if not is_identifier(form) or form in self.literals:
            return False
        return form is self.ellipsis if self.ellipsis else self.is_mark(form, "...")

    def is_mark(self, identifier: Identifier, name: str) -> bool:
        """Whether it is `...` or `_`. These need no import, but can be renamed, or hidden by a variable."""
        if identifier.name == name:
            return type(self.env.lookup(identifier)) is not Local
        return self.env.module.imports.get(identifier.name) == name

    def enter(self, form: Value) -> tuple[list[Value], Value]:
        """The elements and tail of a list or vector. The caller leaves it again."""
        items, tail = (form, NIL) if type(form) is list else split_list(form)
        if type(tail) is Pair or id(form) in self.entered:
            raise self.expander.error("a pattern or template cannot be circular")
        self.entered.add(id(form))
        return items, tail

    def matcher(self, pattern: Value, path: Path) -> Matcher:
        if is_identifier(pattern):
            return self.identifier_matcher(pattern, path)
        if type(pattern) is Pair:
            return self.list_matcher(pattern, path)
        if type(pattern) is list:
            match = self.list_matcher(pattern, path)
            return lambda form, env, matches: type(form) is list and match(make_list(form), env, matches)
        if pattern is NIL:
            return lambda form, env, matches: form is NIL
        from stdlib.scheme.equality import is_equal

        return lambda form, env, matches: is_equal(form, pattern)

    def identifier_matcher(self, pattern: Identifier, path: Path) -> Matcher:
        home = self.env
        if pattern in self.literals:
            return lambda form, env, matches: is_identifier(form) and same_meaning(form, env, pattern, home)
        if self.is_mark(pattern, "_"):
            return lambda form, env, matches: True
        if self.is_ellipsis(pattern):
            raise self.expander.error("misplaced ellipsis in a pattern")
        if pattern in self.paths:
            raise self.expander.error(f"the pattern variable {pattern.name} is used twice")
        self.paths[pattern] = path

        def bind(form: Value, env: Environment, matches: Matches) -> bool:
            matches[pattern] = form
            return True

        return bind

    def list_matcher(self, pattern: Value, path: Path) -> Matcher:
        items, tail = self.enter(pattern)
        at = next((i for i, item in enumerate(items[1:]) if self.is_ellipsis(item)), len(items))
        before = [self.matcher(item, path) for item in items[:at]]
        known = len(self.paths)
        repeated = self.matcher(items[at], (*path, object())) if at < len(items) else None
        variables = list(self.paths)[known:]
        after = [self.matcher(item, path) for item in items[at + 2 :]]
        match_tail = self.matcher(tail, path)
        self.entered.remove(id(pattern))

        def match(form: Value, env: Environment, matches: Matches) -> bool:
            for matcher in before:
                if type(form) is not Pair or not matcher(form.car, env, matches):
                    return False
                form = form.cdr
            if repeated:
                rest, form = split_list(form)
                count = len(rest) - len(after)
                env.module.repetitions += len(rest)
                if env.module.repetitions > MAX_REPETITIONS:
                    raise LispError(f"a macro expansion grows past {MAX_REPETITIONS:,} elements")
                if count < 0:
                    return False
                rounds: list[Matches] = [{} for _ in range(count)]
                for matcher, item, found in zip(
                    [repeated] * count + after, rest, rounds + [matches] * len(after), strict=True
                ):
                    if not matcher(item, env, found):
                        return False
                for variable in variables:
                    matches[variable] = [found[variable] for found in rounds]
            return match_tail(form, env, matches)

        return match

    def builder(self, template: Value, loops: list[Repetition], escaped: bool) -> Builder:
        """`loops` are the ellipses around the template, outermost first."""
        if is_identifier(template):
            return self.identifier_builder(template, loops)
        if type(template) is Pair and not escaped and self.is_ellipsis(template.car):
            if type(template.cdr) is not Pair or template.cdr.cdr is not NIL:
                raise self.expander.error("misplaced ellipsis in a template", template)
            return self.builder(template.cdr.car, loops, escaped=True)
        if type(template) is Pair or type(template) is list:
            return self.list_builder(template, loops, escaped)
        return lambda matches, aliases: template

    def identifier_builder(self, template: Identifier, loops: list[Repetition]) -> Builder:
        if template not in self.paths:
            home = self.env
            return lambda matches, aliases: (
                aliases.get(template) or aliases.setdefault(template, Alias(template, home))
            )
        depth = len(self.paths[template])
        if depth > len(loops):
            raise self.expander.error(f"{template.name} needs an ellipsis after it, as in its pattern")
        if not depth:
            return lambda matches, aliases: matches[template]
        own = loops[len(loops) - depth :]
        self.uses.append((template, own))
        return lambda matches, aliases: current(template, own, matches)

    def assign_loops(self) -> None:
        """A variable under spare ellipses follows the innermost, unless it was matched along with a deeper
        variable there: with the pattern ((a b ...) ...), each b in ((a b) ... ...) gets its own a."""
        deepest_first = sorted(self.uses, key=lambda use: -len(use[1]))
        for variable, loops in deepest_first:
            for other, others in deepest_first:
                if (
                    loops[-1] in others[len(loops) :]
                    and self.paths[other][: len(loops)] == self.paths[variable]
                ):
                    loops[:] = others[: len(loops)]
            for level, loop in enumerate(loops):
                loop.steps.append((variable, loops[:level]))
        for loop in self.loops:
            if not loop.steps:
                raise self.expander.error(
                    "an ellipsis follows a template with nothing to repeat", loop.template
                )

    def list_builder(self, template: Value, loops: list[Repetition], escaped: bool) -> Builder:
        items, tail = self.enter(template)
        groups: list[tuple[Value, list[Repetition]]] = []
        for item in items:
            if groups and not escaped and self.is_ellipsis(item):
                self.loops.append(Repetition(template))
                groups[-1][1].append(self.loops[-1])
            else:
                groups.append((item, []))
        parts = [(self.builder(item, loops + own, escaped), own) for item, own in groups]
        build_tail = self.builder(tail, loops, escaped)
        self.entered.remove(id(template))
        span = span_of(template)
        place = span if span and not span[0].builtin else None

        def build(matches: Matches, aliases: dict[Identifier, Alias]) -> Value:
            built = []
            for builder, own in parts:
                built += repeat(builder, own, matches, aliases) if own else [builder(matches, aliases)]
            if type(template) is list:
                return built
            form = make_list(built, build_tail(matches, aliases))
            if place and built:
                form.span = place
            return form

        return build
