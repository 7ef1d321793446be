"""Simple commands."""

from __future__ import annotations

from lisp.values.data import MISSING, Opaque
from lisp.values.errors import LispError
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import SEQUENCE, Job
from stdlib.shell.jobs.redirections import Redirection
from stdlib.shell.state.scope import Variable, joined
from stdlib.shell.system.status import SUCCESS
from stdlib.shell.words import AssignmentWord, LispName, LispWord, expand_value, expand_words, word_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.jobs.redirections import Opening
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.commands import Handler
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.status import Status
    from stdlib.shell.words import Word


class Assignment(Opaque):
    def __init__(self, name: LispName, value: str | Word, span: Span | None) -> None:
        self.name = name
        self.value = value
        self.span = span

    @property
    def runs_lisp(self) -> bool:
        return getattr(self.value, "runs_lisp", False)

    def export(self, shell: Shell) -> None:
        """Give the variable to the current job alone."""
        name, value = self.name.name, self.value
        expanded = value if type(value) is str else expand_value(value, shell)
        if shell.scope.variable(name).readonly:
            raise LispError(f"{name} is read-only", span=self.span)
        shell.scope.put(name, Variable(expanded, exported=True))

    def text(self) -> str:
        return f"{self.name.name}={word_text(self.value) if self.value != '' else ''}"

    def __repr__(self) -> str:
        return f"#<assignment {self.text()}>"


class Invocation:
    """A command whose words have been expanded."""

    __slots__ = ("words", "handler", "openings")

    def __init__(self, words: list[Value], handler: Handler | None, openings: list[Opening]) -> None:
        self.words = words
        self.handler = handler
        self.openings = openings

    def open(self, shell: Shell) -> None:
        for opening in self.openings:
            opening.apply(shell)

    def run(self, shell: Shell) -> Status:
        self.open(shell)
        if self.handler:
            return self.handler.run(shell, self.words[1:])
        if not self.words:
            return shell.substituted or SUCCESS
        return run_program(shell, programs.program_for(shell, self.words))

    def run_in_child(self, shell: Shell) -> Status:
        if self.handler or not self.words:
            return self.run(shell)
        self.open(shell)
        return programs.become(shell, programs.program_for(shell, self.words))


class Command(Job):
    is_top_level = False
    lisp_names: Sequence[LispName] = ()  # What the names in its arguments mean to Lisp, if it may set them.

    def __init__(self, span: Span | None, *items: str | Word | Assignment | Redirection) -> None:
        self.span = span
        self.items = items

    @property
    def words(self) -> list[str | Word]:
        return [item for item in self.items if not isinstance(item, Assignment | Redirection)]

    def execute(self, shell: Shell) -> Status:
        return self.prepare(shell).run(shell)

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        invocation = self.prepare(shell)
        connect_output()
        # Only a child can run a builtin beside us, ignore signals that we heed, or wait for a FIFO's other end.
        if (
            invocation.handler
            or not invocation.words
            or group.ignores_interrupts
            or any(o.may_block() for o in invocation.openings)
        ):
            from stdlib.shell.jobs.subshells import fork

            fork(shell, self, group, lambda: invocation.run_in_child(shell))
        else:
            invocation.open(shell)
            programs.spawn(shell, programs.program_for(shell, invocation.words), group)

    def prepare(self, shell: Shell) -> Invocation:
        """Expand the words and redirections from left to right, and then make the assignments."""
        shell.substituted = None
        words: list[Value] = []
        handler, openings, assignments = None, [], []
        for item in (*self.items, *self.redirections) if self.redirections else self.items:
            had_name = bool(words)
            if type(item) is str:
                words.append(item)
            elif isinstance(item, Assignment):
                assignments.append(item)
            elif isinstance(item, Redirection):
                openings.append(item.expand(shell, words))
            elif handler and handler.takes_values and type(item) is LispWord:
                words.append(item.evaluate(shell))
            elif handler and handler.takes_assignments and isinstance(item, AssignmentWord):
                words.append((item.name, expand_value(item.value, shell)))
            else:
                words += expand_words([item], shell)
            if words and not had_name:
                words, handler = self.resolve(shell, words)
            if handler and handler.name == "command" and len(words) > 1:
                words, handler = see_through(shell, words, handler)
        for assignment in assignments:
            if words:
                assignment.export(shell)
            else:
                self.assign(shell, assignment)
        if "xtrace" in shell.scope.options:
            trace(shell, [assignment.name.name for assignment in assignments], words)
        return Invocation(words, handler, openings)

    def resolve(self, shell: Shell, words: list[str]) -> tuple[list[str], Handler | None]:
        alias = None
        if words[0] in shell.commands.aliases and not (
            self.span and self.span[0].text[self.span[1]] in "\\'\""
        ):
            from stdlib.shell.state.commands import apply_aliases

            words, alias = apply_aliases(shell, words)
        return words, alias or shell.commands.find(words[0])

    def assign(self, shell: Shell, assignment: Assignment) -> None:
        value = assignment.value
        expanded = value if type(value) is str else expand_value(value, shell)
        if not self.is_top_level:
            refuse_hidden(shell, assignment.name, assignment.span)
        shell.assign(assignment.name.name, expanded)

    def check_settable(self, shell: Shell, name: str) -> None:
        if self.is_top_level and name not in ("PWD", "OLDPWD"):
            refuse_hidden(shell, LispName(name, shell.lisp.program_key(name)), self.span)
        for lisp_name in self.lisp_names:
            if lisp_name.name == name:
                refuse_hidden(shell, lisp_name, self.span)

    def is_contained(self, shell: Shell) -> bool:
        if any(getattr(item, "runs_lisp", False) for item in (*self.items, *self.redirections)):
            return False
        name = next(iter(self.words), ":")
        if not isinstance(name, str) or name in shell.commands.aliases:
            return False
        handler = shell.commands.find(name)
        return handler is None or handler.contained

    def text(self, precedence: int = SEQUENCE) -> str:
        parts, named = [], False
        for item in (*self.items, *self.redirections):
            if isinstance(item, Assignment | Redirection):
                parts.append(item.text())
            else:
                parts.append(word_text(item, command=not named))
                named = True
        return " ".join(parts) or ":"


def see_through(shell: Shell, words: list[str], handler: Handler) -> tuple[list[str], Handler | None]:
    """`command NAME` is just that builtin or program, and so needs no fork to be a stage of a pipeline."""
    if handler.kind != "builtin" or words[1].startswith("-"):
        return words, handler
    return words[1:], shell.commands.builtin(words[1])


def refuse_hidden(shell: Shell, name: LispName, span: Span | None) -> None:
    if name.value(shell) is not MISSING:
        hint = f"change it with (set! {name.name} ...), or choose another name"
        raise LispError(
            f"{name.name} is a Lisp variable here, which would hide the shell variable", span=span, hint=hint
        )


def trace(shell: Shell, assigned: list[str], words: list[Value]) -> None:
    from lisp.text.printer import abbreviated
    from shellsyntax import quote

    def shown(word: Value) -> str:
        if type(word) is tuple:
            return f"{word[0]}={quote(joined(word[1]))}"
        return quote(word) if type(word) is str else abbreviated(word)

    parts = [shown(word) for word in [*[(name, shell.scope.text(name) or "") for name in assigned], *words]]
    prefix = shell.scope.text("PS4")
    shell.tell(f"{'+ ' if prefix is None else prefix}{' '.join(parts)}\n")
