"""Keeps the compiled forms of a script, so that its next run needs no expander and no compiler.

What a form compiles to depends only on the forms before it and on the libraries that they import.
So kept code can run in its place, while the program's table of names stays behind. If anything
else wants that table, such as `eval`, the forms that were skipped are first compiled after all.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.expand.expander import Expander
    from lisp.load.entries import Entry
    from lisp.load.interpreter import Interpreter
    from lisp.runtime.unit import Unit
    from lisp.values.data import Value
    from lisp.values.source import Source, Span

    Step = dict[str, Value]  # What is kept of one form.


class Script:
    """The first file that a program evaluates. `dialect` tells apart the ways to read the same text."""

    def __init__(self, interpreter: Interpreter, source: Source, dialect: str) -> None:
        self.interpreter = interpreter
        self.program = interpreter.program
        self.source = source
        self.dialect = dialect
        self.folder = interpreter.cache_directory()  # Before the script can change it.
        self.entry: Entry | None = None
        self.steps: list[Step] = []
        self.taken = 0  # How many of the steps.
        self.has_news = False
        self.skipped: list[tuple[Value, Span, Unit]] = []
        self.bound: set[str] = set()  # The names that the steps so far have defined or imported.

    def unit_for(self, form: Value, span: Span) -> Unit:
        """The code of the next form."""
        entry = self.entry or self.open()
        unit = self.replay(entry, form, span) or self.record(entry, form, span)
        self.taken += 1
        return unit

    def open(self) -> Entry:
        from lisp.load.entries import Entry

        self.entry = Entry(self.interpreter, self.folder, "scripts", self.source)
        self.steps = (self.entry.read() or {}).get(self.dialect, [])
        return self.entry

    def replay(self, entry: Entry, form: Value, span: Span) -> Unit | None:
        if self.taken == len(self.steps):
            return None
        step = self.steps[self.taken]
        for import_set, digest in step["imports"]:
            if self.interpreter.libraries.resolve(entry.freezer.thaw(import_set), span).digest != digest:
                return None
        unit = entry.freezer.thaw_unit(step["unit"], self.interpreter)
        unit.recover_tree = self.abandon
        self.bound.update(step["bound"])
        self.skipped.append((form, span, unit))
        # One of those libraries, or a trap, may have wanted the table by now, and changed it.
        return unit if self.interpreter.script is self else None

    def record(self, entry: Entry, form: Value, span: Span) -> Unit:
        from lisp.load.freezing import CannotFreeze

        interpreter, freezer = self.interpreter, entry.freezer
        self.catch_up()
        redefinitions = interpreter.redefinitions
        expander = interpreter.expand(form, self.program, span)
        bound = names_bound_by(expander)
        unit = interpreter.compile(expander.take_pending())
        try:
            if interpreter.redefinitions != redefinitions or not stands_alone(expander):
                raise CannotFreeze
            imports = [
                (freezer.freeze(import_set), library.digest) for import_set, library in expander.imports
            ]
            self.steps[self.taken :] = [
                {"imports": imports, "bound": bound, "unit": freezer.freeze_unit(unit)}
            ]
        except CannotFreeze:
            self.abandon()
        self.bound.update(bound)
        self.has_news = True
        return unit

    def catch_up(self) -> None:
        """Bring the table up to date. The kept code comes out the same again, and gets what it was made from."""
        interpreter = self.interpreter
        for form, span, unit in self.skipped:
            if unit.node is None:
                twin = interpreter.compile(interpreter.expand(form, self.program, span).take_pending())
                unit.variables, unit.tree, unit.node = twin.variables, twin.tree, twin.node
        self.skipped = []

    def abandon(self) -> None:
        """From here on, the script alone does not say what its forms mean."""
        self.catch_up()
        self.interpreter.script = None

    def keep(self) -> None:
        if self.entry and self.has_news:
            self.has_news = False
            self.entry.write({self.dialect: self.steps})


def stands_alone(expander: Expander) -> bool:
    """Whether an expansion depends on no more than a step can check."""
    digests = [library.digest for _, library in expander.imports]
    return expander.repeatable and not expander.included and None not in digests


def names_bound_by(expander: Expander) -> list[str]:
    from lisp.expand.core import SetGlobal

    return [
        *[node.variable.name for node in expander.pending if type(node) is SetGlobal],
        *[form.cdr.car.name for form, _ in expander.macro_definitions],
        *[
            name
            for _, library in expander.imports
            for name, binding in library.exports.items()
            if binding != name
        ],
    ]
