"""Turns a pattern into an expression that gives #f if a value does not fit it.

No failure needs a closure, so the rest of a `match` is written only once, and its bodies stay in tail position.
"""

from __future__ import annotations

from lisp.expand.core import Const
from lisp.expand.environment import is_identifier
from lisp.expand.expander import form_of
from lisp.values.data import NIL, Pair, cons, make_list, split_list
from stdlib.tools.matching.parts import record_fields, split_run

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable

    from lisp.expand.environment import Identifier
    from lisp.expand.expander import Expander
    from lisp.values.data import Value

    Bound = dict[Identifier, bool]  # The variables so far, and whether an ellipsis has made each a list.
    Rest = Callable[[Bound], Value]  # Gives the expression for all that remains to be matched.

# How many counts follow each kind of ellipsis.
ELLIPSES = {"...": 0, "___": 0, "..1": 0, "**1": 0, "..=": 1, "=..": 1, "..*": 2, "*..": 2}
WILDCARDS = ("_", "else")  # A variable called else would spoil each cond in the body.


def name_of(form: Value) -> str | None:
    """Keywords are known by their spelling, so a library need not import them."""
    return form.name if is_identifier(form) else None


class Patterns:
    def __init__(self, expander: Expander) -> None:
        self.expander = expander
        self.keywords: dict[str | None, tuple[Callable[..., Value], int, int | None, str]] = {
            "quote": (self.quoted, 1, 1, "datum"),
            "quasiquote": (self.quasiquoted, 1, 1, "template"),
            "and": (self.all_of, 0, None, "pattern ..."),
            "or": (self.any_of, 0, None, "pattern ..."),
            "not": (self.none_of, 1, None, "pattern ..."),
            "?": (self.satisfying, 1, None, "predicate pattern ..."),
            "=": (self.applied, 2, 2, "procedure pattern"),
            "$": (self.record, 1, None, "type pattern ..."),
        }

    # Writing Scheme

    def call(self, name: str, *operands: Value) -> Pair:
        return form_of(self.expander.rename(name), *operands)

    def let(self, bindings: Iterable[tuple[Value, Value]], *body: Value) -> Value:
        return self.call("let", make_list([form_of(*binding) for binding in bindings]), *body)

    def provided(self, test: Value, consequent: Value) -> Value:
        return self.call("if", test, consequent, False)

    def named(self, expression: Value, use: Callable[[Identifier], Value]) -> Value:
        if is_identifier(expression):
            return use(expression)
        temporary = self.expander.rename("part")
        return self.let([(temporary, expression)], use(temporary))

    def unpacked(self, variables: Iterable[Identifier], vector: Value, *body: Value) -> Value:
        return self.let(
            [(name, self.call("vector-ref", vector, i)) for i, name in enumerate(variables)], *body
        )

    def packing(self, pattern: Value, value: Value, bound: Bound) -> tuple[Value, Bound]:
        """An expression for a vector of the variables that `pattern` adds to `bound`, or #f. And those variables."""
        added: Bound = {}

        def pack(after: Bound) -> Value:
            added.update({name: is_list for name, is_list in after.items() if name not in bound})
            return self.call("vector", *added) if added else True

        return self.test(pattern, value, bound, pack), added

    # Patterns

    def test(self, pattern: Value, value: Value, bound: Bound, rest: Rest) -> Value:
        """`value` is an expression with no effects."""
        if is_identifier(pattern):
            return self.variable(pattern, value, bound, rest)
        if type(pattern) is list:
            elements = self.named(
                self.call("vector->list", value),
                lambda items: self.pair(make_list(pattern), items, bound, rest),
            )
            return self.provided(self.call("vector?", value), elements)
        if type(pattern) is not Pair:
            return self.quoted([pattern], value, bound, rest)
        head = name_of(pattern.car)
        if head in ("get!", "set!", "unquote", "unquote-splicing"):
            hint = "a comma belongs inside a backquote" if head.startswith("unquote") else None
            raise self.expander.error(f"match: {head} is not a pattern", pattern, hint)
        if head not in self.keywords:
            return self.named(value, lambda pair: self.pair(pattern, pair, bound, rest))
        translate, least, most, usage = self.keywords[head]
        operands, end = split_list(pattern.cdr)
        if end is not NIL or not least <= len(operands) <= (most or len(operands)):
            hint = f"write ({head} {usage}), or '{head} for the symbol"
            raise self.expander.error(f"match: bad {head} pattern", pattern, hint)
        return self.named(value, lambda name: translate(operands, name, bound, rest))

    def variable(
        self, name: Identifier, value: Value, bound: Bound, rest: Rest, is_list: bool = False
    ) -> Value:
        if name.name in WILDCARDS:
            return rest(bound)
        if name.name == "***":
            raise self.expander.error("match: there is no *** pattern to search a tree")
        if name.name in ELLIPSES:
            raise self.expander.error(f"match: {name.name} must follow a pattern, and only once in a list")
        if name in bound:
            return self.provided(self.call("equal?", name, value), rest(bound))
        return self.let([(name, value)], rest(bound | {name: is_list}))

    def pair(self, pattern: Value, value: Identifier, bound: Bound, rest: Rest) -> Value:
        if pattern is NIL:
            return self.quoted([NIL], value, bound, rest)
        if type(pattern.cdr) is Pair and name_of(pattern.cdr.car) in ELLIPSES:
            return self.repetition(pattern, value, bound, rest)
        parts = [(pattern.car, self.call("car", value)), (pattern.cdr, self.call("cdr", value))]
        return self.provided(self.call("pair?", value), self.each(parts, bound, rest))

    def each(self, parts: list[tuple[Value, Value]], bound: Bound, rest: Rest) -> Value:
        if not parts:
            return rest(bound)
        return self.test(*parts[0], bound, lambda after: self.each(parts[1:], after, rest))

    def repetition(self, pattern: Pair, value: Identifier, bound: Bound, rest: Rest) -> Value:
        least, most, following = self.counts(pattern)
        if any(name_of(part) in ELLIPSES for part in split_list(following)[0]):
            raise self.expander.error("match: a list can have only one ellipsis", pattern)

        def halves(split: Identifier) -> Value:
            def tail(after: Bound) -> Value:
                return self.test(following, self.call("cdr", split), after, rest)

            return self.provided(split, self.elements(pattern.car, self.call("car", split), bound, tail))

        return self.named(form_of(Const(split_run), value, least, most, self.width(following)), halves)

    def counts(self, pattern: Pair) -> tuple[int, int | bool, Value]:
        """The least and most elements that an ellipsis stands for, and the pattern that follows it."""
        name, following, numbers = pattern.cdr.car.name, pattern.cdr.cdr, list[int]()
        for _ in range(ELLIPSES[name]):
            if type(following) is not Pair or type(following.car) is not int:
                raise self.expander.error(f"match: {name} needs a count after it", pattern)
            numbers, following = [*numbers, following.car], following.cdr
        return (
            (numbers[0], numbers[-1], following) if numbers else (int(name.endswith("1")), False, following)
        )

    def width(self, pattern: Value) -> int:
        """How many elements a list pattern names before its tail."""
        is_element = type(pattern) is Pair and name_of(pattern.car) not in self.keywords
        return 1 + self.width(pattern.cdr) if is_element else 0

    def elements(self, pattern: Value, items: Value, bound: Bound, rest: Rest) -> Value:
        """Match each of `items`. A variable that is already a list must come out as the same list again."""
        single = {name: False for name, is_list in bound.items() if not is_list}
        if is_identifier(pattern) and pattern not in single:
            return self.variable(pattern, items, bound, rest, is_list=True)
        loop, left, found = map(self.expander.rename, ("next", "items", "found"))
        element, added = self.packing(pattern, self.call("car", left), single)
        columns = [self.expander.rename("column") for _ in added]

        def finish(remaining: list[tuple[Identifier, Identifier]], after: Bound) -> Value:
            if not remaining:
                return rest(after)
            (name, column), *others = remaining
            return self.variable(name, self.call("reverse", column), after, lambda b: finish(others, b), True)

        longer = [
            self.call("cons", self.call("vector-ref", found, i), name) for i, name in enumerate(columns)
        ]
        step = self.let(
            [(found, element)], self.provided(found, form_of(loop, self.call("cdr", left), *longer))
        )
        starts = form_of(form_of(left, items), *[form_of(name, self.call("quote", NIL)) for name in columns])
        done = finish(list(zip(added, columns, strict=True)), bound)
        return self.call("let", loop, starts, self.call("if", self.call("null?", left), done, step))

    # Those that start with a keyword

    def quoted(self, operands: list[Value], value: Value, bound: Bound, rest: Rest) -> Value:
        (datum,) = operands
        same = "eq?" if datum is NIL or is_identifier(datum) else "equal?"
        return self.provided(self.call(same, value, self.call("quote", datum)), rest(bound))

    def quasiquoted(self, operands: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        return self.test(self.unquoted(operands[0]), value, bound, rest)

    def unquoted(self, template: Value) -> Value:
        """The plain pattern that means the same as a quasiquoted one."""
        if is_identifier(template):
            return template if template.name in ELLIPSES else self.call("quote", template)
        if type(template) is list:
            items, end = split_list(self.unquoted(make_list(template)))
            return items if end is NIL else [*items, end, self.expander.rename("...")]
        if type(template) is not Pair:
            return template
        if is_escape(template, "unquote"):
            return template.cdr.car
        if not is_escape(template.car, "unquote-splicing"):
            return cons(self.unquoted(template.car), self.unquoted(template.cdr))
        spliced = template.car.cdr.car
        if template.cdr is NIL:
            return spliced
        return form_of(spliced, self.expander.rename("..."), tail=self.unquoted(template.cdr))

    def all_of(self, patterns: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        return self.each([(pattern, value) for pattern in patterns], bound, rest)

    def any_of(self, patterns: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        """A variable that only other choices have is #f."""
        choices = [self.packing(pattern, value, bound) for pattern in patterns]
        added = {name: is_list for _, own in choices for name, is_list in own.items()}

        def widened(choice: Value, own: Bound) -> Value:
            if list(own) == list(added):
                return choice
            whole = self.call("vector", *[name in own and name for name in added])
            return self.named(choice, lambda found: self.provided(found, self.unpacked(own, found, whole)))

        return self.named(
            self.call("or", *[widened(*choice) for choice in choices]),
            lambda found: self.provided(found, self.unpacked(added, found, rest(bound | added))),
        )

    def none_of(self, patterns: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        return self.call("if", self.any_of(patterns, value, bound, lambda _: True), False, rest(bound))

    def satisfying(self, operands: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        return self.provided(form_of(operands[0], value), self.all_of(operands[1:], value, bound, rest))

    def applied(self, operands: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        return self.named(
            form_of(operands[0], value), lambda result: self.test(operands[1], result, bound, rest)
        )

    def record(self, operands: list[Value], value: Identifier, bound: Bound, rest: Rest) -> Value:
        kind, *patterns = operands

        def each_field(fields: Identifier) -> Value:
            parts = [(pattern, self.call("vector-ref", fields, i)) for i, pattern in enumerate(patterns)]
            return self.provided(fields, self.each(parts, bound, rest))

        return self.named(form_of(Const(record_fields), kind, value, len(patterns)), each_field)


def is_escape(form: Value, keyword: str) -> bool:
    return (
        type(form) is Pair and name_of(form.car) == keyword and type(form.cdr) is Pair and form.cdr.cdr is NIL
    )
