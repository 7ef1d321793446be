"""Simple commands."""

from __future__ import annotations

from lisp.load.interpreter import PROGRAM
from lisp.values.data import Opaque
from lisp.values.errors import LispError
from shellsyntax import quote
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import SEQUENCE, Job
from stdlib.shell.jobs.redirections import Redirection
from stdlib.shell.state.commands import apply_aliases
from stdlib.shell.state.scope import ALWAYS_EXPORTED
from stdlib.shell.state.variables import GrownList, Variable, joined, spread
from stdlib.shell.system.status import SUCCESS
from stdlib.shell.words.base import (
    Appended,
    AssignmentWord,
    Word,
    as_list,
    as_value,
    assignment_text,
    expand_value,
    expand_words,
)
from stdlib.shell.words.expressions import LispWord, to_word
from stdlib.shell.words.names import LispName
from stdlib.shell.words.printing import word_text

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

    # The words of a command, with a step for each that must be expanded. Its index counts from the end,
    # and so holds however many words the earlier ones give.
    Layout = tuple[list[Value], list[tuple[int, Callable[[Shell], Value]]]]


class Assignment(Opaque):
    def __init__(self, name: LispName, value: str | Word, span: Span | None) -> None:
        self.name = name
        self.value = value
        self.span = span

    @property
    def runs_lisp(self) -> bool:
        return getattr(self.value, "runs_lisp", False)

    @property
    def needs_scope(self) -> bool:
        return getattr(self.value, "needs_scope", False)

    def assign(self, shell: Shell) -> None:
        """Set the variable in the enclosing scope."""
        word, name = self.value, self.name
        value = word if isinstance(word, str) else word.expand(shell)
        if type(value) is not str:
            value = as_value(value, word, shell)
        if name.key is None or name.key in shell.lisp.namespace:
            name.refuse_if_hidden(shell, self.span)
        shell.scope.set(name.name, value)

    def export(self, shell: Shell) -> None:
        """Give the variable to the current job alone."""
        name, expanded = self.name.name, expand_value(self.value, shell)
        if shell.scope.variable(name).readonly:
            raise LispError(f"{name} is read-only", span=self.span)
        shell.scope.put(name, Variable(expanded, exported=True))

    def text(self) -> str:
        return assignment_text(self.name.name, self.value)

    def __repr__(self) -> str:
        return f"#<assignment {self.text()}>"


class Appending(Assignment):
    """`name+=word`. It does not copy a list, so that building one in a loop takes linear time."""

    value: Appended

    def assign(self, shell: Shell) -> None:
        name, added = self.name.name, self.value.added(shell)
        self.name.refuse_if_hidden(shell, self.span)
        former = shell.scope.variable(name)
        if isinstance(added, list) or type(former) is GrownList or isinstance(former.value, list):
            shell.scope.extend(name, former, as_list(added))
        else:
            shell.scope.set(name, (former.value or "") + (added or ""))


class ExpandedCommand:
    __slots__ = ("words", "handler", "openings")

    def __init__(self, words: list[Value], handler: Handler | None, openings: Sequence[Opening]) -> None:
        self.words = words
        self.handler = handler
        self.openings = openings

    def open(self, shell: Shell) -> None:
        for opening in self.openings:
            opening.apply(shell)

    def run(self, shell: Shell) -> Status:
        if self.openings:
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
    module: str | None = PROGRAM  # The one that it was written in, if any.
    # In a loop it sets the same variables each round. These top-level Lisp variables would hide them.
    last_set: tuple[str, ...] = ()
    their_keys: Sequence[str | None] = ()

    def __init__(self, span: Span | None, *items: str | Word | Assignment | Redirection) -> None:
        self.span = span
        self.items = items
        self.assignments: Sequence[Assignment] = ()
        self.others: Sequence[Value] = items
        self.lisp_names: dict[str, LispName] = {}
        if Assignment in map(type, items):
            self.assignments = [
                Appending(item.name, item.value, item.span) if type(item.value) is Appended else item
                for item in items
                if type(item) is Assignment
            ]
            self.others = [item for item in items if type(item) is not Assignment]
        first = self.others[0] if self.others else None
        self.name = first if type(first) is str and first != "command" else None  # If it is plain to see.
        self.layouts: dict[Handler | None, Layout] = {}  # For that name, by what it means.

    @property
    def words(self) -> list[str | Word]:
        return [item for item in self.items if not isinstance(item, Assignment | Redirection)]

    def needs_scope(self) -> bool:
        has_own = (
            self.redirections or Redirection in map(type, self.items) or (self.assignments and self.others)
        )
        return bool(has_own) or any(getattr(item, "needs_scope", False) for item in self.items)

    def perform(self, shell: Shell) -> Status:
        """Run in the caller's scope, until it turns out that what it names needs one of its own."""
        shell.substituted = None
        if not self.others:
            return self.assign(shell)
        words, handler = self.expand(shell, [])
        if "xtrace" in shell.scope.options:
            trace(shell, (), words)
        if handler is not None and handler.is_scopeless:
            return handler.run(shell, words[1:])
        if not words:
            return shell.substituted or SUCCESS
        return shell.run_in_scope(self, False, ExpandedCommand(words, handler, ()))

    def assign(self, shell: Shell) -> Status:
        """With no command to give them to, the variables go to the enclosing scope."""
        for assignment in self.assignments:
            assignment.assign(shell)
        if "xtrace" in shell.scope.options:
            trace(shell, self.assignments, [])
        return shell.substituted or SUCCESS

    def execute(self, shell: Shell) -> Status:
        return self.prepare(shell).run(shell)

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        expanded = self.prepare(shell)
        connect_output()
        # Only a child can run a builtin beside us, ignore signals that we heed, or wait for a FIFO's other end.
        if (
            expanded.handler
            or not expanded.words
            or group.ignores_interrupts
            or any(o.may_block() for o in expanded.openings)
        ):
            from stdlib.shell.jobs.forks import fork

            fork(shell, self, group, lambda: expanded.run_in_child(shell))
        else:
            expanded.open(shell)
            programs.spawn(shell, programs.program_for(shell, expanded.words), group)

    def prepare(self, shell: Shell) -> ExpandedCommand:
        """Expand the words and redirections from left to right, and then make the assignments."""
        shell.substituted = None
        openings: list[Opening] = []
        words, handler = self.expand(shell, openings)
        for redirection in self.redirections:
            openings.append(redirection.expand(shell, words))
        if not words:
            self.assign(shell)
            return ExpandedCommand(words, handler, openings)
        for assignment in self.assignments:
            assignment.export(shell)
        if "xtrace" in shell.scope.options:
            trace(shell, self.assignments, words)
        return ExpandedCommand(words, handler, openings)

    def expand(self, shell: Shell, openings: list[Opening]) -> tuple[list[Value], Handler | None]:
        """Its words, and what the first of them names."""
        name, commands = self.name, shell.commands
        if name is None or name in commands.aliases:
            handler, (words, steps) = self.expand_name(shell, openings)
        else:
            handler = commands.defined.get(name) or commands.builtins.get(name) or commands.find(name)
            words, steps = self.layouts.get(handler) or self.new_layout(name, handler)
            words = words.copy()
        for index, step in steps:
            value = step(shell)
            if type(value) is str:
                words[index] = value
                continue
            if type(value) is tuple:
                opening, value = value
                openings.append(opening)
            words[index : index + 1 or None] = (
                [""] if value is None and handler and handler.keeps_empty else value or ()
            )
        return words, handler

    def new_layout(self, name: str, handler: Handler | None) -> Layout:
        return self.layouts.setdefault(handler, layout([name], self.others[1:], handler))

    def expand_name(self, shell: Shell, openings: list[Opening]) -> tuple[Handler | None, Layout]:
        """Expand items until it is known what the command is."""
        words: list[str] = []
        handler, rest, is_known = None, [*self.others][::-1], False
        while rest and not is_known:
            item = rest.pop()
            if type(item) is Redirection:
                openings.append(item.expand(shell, words))
            else:
                words += expand_words([item], shell)
            if words:
                handler, is_known = see_through(shell, words, handler or self.resolve(shell, words))
        return handler, layout(words, rest[::-1], handler)

    def resolve(self, shell: Shell, words: list[str]) -> Handler | None:
        commands, alias = shell.commands, None
        if words[0] in commands.aliases and not (self.span and self.span[0].text[self.span[1]] in "\\'\""):
            words[:], alias = apply_aliases(shell, words)
        return alias or commands.find(words[0])

    def lisp_name(self, name: str) -> LispName | None:
        """Any top-level variable counts, and the local ones that its arguments name."""
        if name not in self.lisp_names:
            if self.module is None or name in ALWAYS_EXPORTED:
                return None
            self.lisp_names[name] = LispName(name, f"{name}@{self.module}")
        return self.lisp_names[name]

    def refuse_if_hidden(self, shell: Shell, *names: str) -> None:
        if names == self.last_set and shell.lisp.namespace.keys().isdisjoint(self.their_keys):
            return
        lisp_names = [lisp_name for name in names if (lisp_name := self.lisp_name(name))]
        for lisp_name in lisp_names:
            lisp_name.refuse_if_hidden(shell, self.span)
        keys = [lisp_name.key for lisp_name in lisp_names]
        if None not in keys:
            self.last_set, self.their_keys = names, keys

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


def layout(words: list[str], items: Sequence[Value], handler: Handler | None) -> Layout:
    steps = [
        (index - len(items), step_for(item, handler))
        for index, item in enumerate(items)
        if type(item) is not str
    ]
    return [*words, *items], steps


def step_for(item: Word | Redirection, handler: Handler | None) -> Callable[[Shell], Value]:
    """How an item becomes arguments depends on the command. A redirection gives its Opening too."""
    if isinstance(item, Redirection):
        return lambda shell: (item.expand(shell, words := list[str]()), words)
    if item.globs:
        return lambda shell: expand_words([item], shell)
    if handler and handler.takes_values and type(item) is LispWord:
        return lambda shell: [item.evaluate(shell)]
    if handler and handler.takes_assignments and type(item) is AssignmentWord:
        return lambda shell: [(item.name, expand_value(item.value, shell))]
    if handler and handler.takes_variables:
        return lambda shell: [variable] if (variable := item.shell_variable(shell)) else item.expand(shell)
    return item.expand


def see_through(shell: Shell, words: list[str], handler: Handler | None) -> tuple[Handler | None, bool]:
    """`command NAME` is just that builtin or program, and so needs no fork to be a stage of a pipeline.

    The second result says whether the name is known by now.
    """
    while handler and handler.name == "command" and handler.kind == "builtin":
        if len(words) == 1 or words[1].startswith("-"):
            return handler, len(words) > 1
        del words[0]
        handler = shell.commands.builtin(words[0])
    return handler, True


def trace(shell: Shell, assignments: Sequence[Assignment], words: list[Value]) -> None:
    from lisp.text.printer import abbreviated

    def shown(word: Value) -> str:
        if type(word) is tuple:
            return f"{word[0]}={quote(joined(word[1]))}"
        return quote(word) if type(word) is str else abbreviated(word)

    assigned = [(each.name.name, shell.scope.text(each.name.name) or "") for each in assignments]
    parts = [shown(word) for word in [*assigned, *spread(words)]]
    prefix = shell.scope.text("PS4")
    shell.tell(f"{'+ ' if prefix is None else prefix}{' '.join(parts)}\n")


ITEMS = (Word, Assignment, Redirection)


def make_command(span: Span | None, *items: Value) -> Command:
    for item in items:
        if type(item) is not str and not isinstance(item, ITEMS):
            return Command(span, *[item if isinstance(item, ITEMS) else to_word(item) for item in items])
    return Command(span, *items)


def written_in(span: Span | None, command: Command, module: str, *names: LispName) -> Command:
    """Say which Lisp variables would hide those that `command` sets."""
    command.module, command.lisp_names = module, {name.name: name for name in names}
    return command


def make_assignment(span: Span | None, name: LispName, value: Value) -> Assignment:
    return Assignment(name, to_word(value), span)
