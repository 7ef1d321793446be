"""An expander that goes on after an error, and calls no procedural macro."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.core import Const, GlobalRef
from lisp.expand.environment import is_identifier, strip
from lisp.expand.expander import Expander, Step
from lisp.expand.exports import Macro
from lisp.text.printer import written
from lisp.values.data import NIL, Pair, cons, span_of, split_list, symbol
from lisp.values.errors import LispError
from stdlib.lint.program import Fault, Program, TopLevelForm, Unknown, names_in

if TYPE_CHECKING:
    from lisp.expand.core import Node
    from lisp.expand.environment import Environment, Identifier, Module
    from lisp.values.data import Value
    from lisp.values.source import Span

TRANSFORMERS = ("syntax-rules", "er-macro-transformer")
NAME_MAKERS = ("string->symbol", "symbol-append")


class TolerantExpander(Expander):
    def __init__(self, program: Program, span: Span | None, is_checked: bool) -> None:
        super().__init__(program.lisp, span)
        self.program = program
        self.is_checked = is_checked
        self.is_runaway = False  # To go on inside an endless macro would only find it again, in every branch.

    def too_deep(self) -> LispError:
        self.is_runaway = True
        return super().too_deep()

    def malformed(self, form: Pair, env: Environment, part: Value = None) -> LispError:
        """A macro with no usage line still has its patterns to show."""
        error = super().malformed(form, env, part)
        if not error.hint and (recipe := getattr(env.lookup(form.car), "recipe", None)):
            _, *rules = [part for part in split_list(recipe[1].cdr)[0] if not is_identifier(part)]
            usages = [written(strip(cons(form.car, rule.car.cdr))) for rule in rules if type(rule) is Pair]
            error.hint = f"usage: {' or '.join(usages)}" if usages else None
        return error

    def add_form(self, form: Value, module: Module) -> list[TopLevelForm]:
        """Expand a top-level form, and add to the program what comes of it."""
        span = self.span = span_of(form) or self.span
        try:
            self.top_level(form, module)
        except LispError as error:
            self.span, self.depth, self.is_runaway = span, 0, False
            self.program.note_unseen_form(form)
            self.pending.append(self.fault(error, form))
        forms, start = self.program.forms, len(self.program.forms)
        forms += [TopLevelForm(node, span, start + i, self.is_checked) for i, node in enumerate(self.pending)]
        self.pending = []
        return forms[start:]

    def fault(self, error: LispError, form: Value) -> Fault:
        error.span = error.span or span_of(form) or self.span
        self.program.maybe_used |= names_in(form)
        return Fault(error)

    def opens_with(self, form: Value, env: Environment, *keywords: str) -> bool:
        return type(form) is Pair and any(self.means(form.car, env, keyword) for keyword in keywords)

    def expand(self, form: Value, env: Environment) -> Node:
        span, depth = self.span, self.depth
        try:
            node = super().expand(form, env)
        except LispError as error:
            if self.is_runaway or self.opens_with(form, env, *TRANSFORMERS):  # Its definition is what fails.
                raise
            self.span, self.depth = span, depth
            return self.fault(error, form)
        if type(node) is Const and type(node.value) is Macro and self.opens_with(form, env, TRANSFORMERS[1]):
            self.disarm(node.value, form, env)
        return node

    def disarm(self, macro: Macro, transformer: Pair, env: Environment) -> None:
        """A procedural macro may define or use the names that it is given, that it holds and that it makes up."""

        def rewrite(user: Expander, use: Pair, there: Environment) -> Node:
            own = [symbol(name) for name in names_in(transformer) if not self.program.is_standard(name)]
            self.program.note_unseen_form([use, own])
            if self.program.mentions(*NAME_MAKERS) or "import" in names_in([use, transformer]):
                self.program.note_unseen_code(there.module)
            return Unknown()

        macro.rewrite = rewrite
        if env is env.module:
            self.pending.append(self.expand(split_list(transformer)[0][-1], env))

    def reference(self, identifier: Identifier, env: Environment) -> Node:
        node = super().reference(identifier, env)
        if type(node) is GlobalRef:
            self.program.references[node] = env, node.variable.origin
        return node

    def scan(self, forms: list[Value], scope: Environment) -> list[Step]:
        steps, span, depth = [], self.span, self.depth
        for form in forms:
            try:
                if self.opens_with(form, scope, "begin") and split_list(form)[1] is NIL:
                    self.span = span_of(form) or span
                    steps += self.scan(split_list(form.cdr)[0], scope)
                else:
                    steps += super().scan([form], scope)
            except LispError as error:
                if self.is_runaway:
                    raise
                self.program.maybe_defined |= self.names_meant(form, scope)
                steps.append(Step(None, self.fault(error, form), span))
            self.span, self.depth = span, depth
        return steps

    def names_meant(self, form: Value, scope: Environment) -> set[str]:
        """Those that a bad form might have defined. Their uses are not further mistakes."""
        if not self.opens_with(form, scope, "define", "define-syntax"):
            return {name for name in names_in(form.cdr) if not self.program.is_standard(name)}
        target = form.cdr
        while type(target) is Pair:
            target = target.car
        return {target.name} if is_identifier(target) else set()
