"""What all jobs have in common."""

from __future__ import annotations

from _weakref import ref

from lisp.values.data import Opaque
from stdlib.shell.system.processes import Group
from stdlib.shell.system.status import NEW, JobFailure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.control.tasks import Task
    from stdlib.shell.jobs.command import Assignment
    from stdlib.shell.jobs.redirections import Redirection
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.scope import Scope
    from stdlib.shell.state.variables import Variable
    from stdlib.shell.system.processes import Process
    from stdlib.shell.system.status import Status
    from stdlib.shell.words.names import LispName

# How tightly the text of each kind of job binds.
SEQUENCE, OR, AND, PIPE, NOT, SIMPLE = range(6)
LONGEST_TITLE = 80


class Job(Opaque):
    """A plain Job stands for the shell itself."""

    precedence = SIMPLE
    is_scope = False  # It was written in braces or brackets.
    is_compound = False
    can_fail = True  # A failed status is its own, and was not dealt with where it arose.
    returns_value = False  # Its status may hold a Lisp value.
    hint_as_word = "it is a job. For what it prints, put $[ ] around the ( )"
    children: Sequence[Job] = ()
    parent: Callable[[], Job | None] | None = None

    # What the program has given it, which lasts from run to run.
    variables: dict[str, Variable] | None = None
    directory: str | None = None
    redirections: Sequence[Redirection] = ()
    prefix: Sequence[Assignment] = ()  # As in `A=1 {a; b}`. A simple command has its own among its items.

    lexicals: Sequence[Value] = ()  # What its words see of the Lisp around its braces.

    # A template's job serves every run of its braces, so it has no run of its own: see `instance`.
    is_shared = False
    is_scopeless = False  # It is shared, and can run in its caller's scope.

    is_on_the_spot = False  # It has just been built for `sh-redirect`, and nobody else has it.

    # Its latest run.
    status = NEW
    scope: Scope | None = None
    activity: Group | Task | None = None  # What may still be running or stopped.
    process: Process | None = None
    id: int | None = None

    def __init__(self, span: Span | None) -> None:
        self.span = span

    def share(self) -> None:
        self.is_shared, self.is_scopeless = True, not self.needs_scope()
        # Python finds an object's own attributes sooner than its class's.
        self.redirections, self.is_scope = self.redirections, self.is_scope
        self.variables = self.directory = None

    def needs_scope(self) -> bool:
        return True

    def adopt(self, children: Sequence[Job]) -> None:
        self.children = children
        for child in children:
            child.parent = ref(self)

    def duplicate(self) -> Job:
        duplicate = object.__new__(type(self))
        duplicate.__dict__ = self.__dict__.copy()
        return duplicate

    def instance(self, shell: Shell) -> Job:
        """A job that can hold the state of one run: this one, unless it is shared."""
        if not self.is_shared:
            return self
        job = self.duplicate()
        job.is_shared, job.is_scopeless, job.status, job.activity = False, False, NEW, None
        job.lexicals = shell.lexicals
        return job

    def copy(self, lexicals: Sequence[Value] = ()) -> Job:
        """The same description, as a job that has never run. One that is shared gets `lexicals`."""
        copy = self.duplicate()
        copy.status, copy.is_shared, copy.is_scopeless = NEW, False, False
        copy.scope = copy.activity = copy.process = copy.id = copy.parent = None
        copy.variables = self.variables and self.variables.copy()
        copy.lexicals = lexicals if self.is_shared else self.lexicals
        if self.children:
            copy.adopt([child.copy(copy.lexicals) for child in self.children])
        return copy

    def execute(self, shell: Shell) -> Status:
        """Run in the current scope, which is this job's own."""
        self.redirect(shell)
        for assignment in self.prefix:
            assignment.export(shell)
        return self.perform(shell)

    def redirect(self, shell: Shell) -> None:
        for redirection in self.redirections:
            redirection.expand(shell).apply(shell)

    def perform(self, shell: Shell) -> Status:
        raise NotImplementedError

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        """Start in the current scope as one process of `group`. Its words are expanded before `connect_output`."""
        from stdlib.shell.jobs.forks import fork

        connect_output()
        fork(shell, self, group, lambda: self.execute(shell))

    def is_contained(self, shell: Shell) -> bool:
        """Whether it can change nothing but its scope: it holds only programs and harmless builtins."""
        items: list[Assignment | Redirection] = [*self.prefix, *self.redirections]
        return not any(item.runs_lisp for item in items) and False not in [
            child.is_contained(shell) for child in self.children
        ]

    def lisp_name(self, name: str) -> LispName | None:
        """What `$name` would mean to Lisp where this job was written."""
        return None

    def refuse_if_hidden(self, shell: Shell, *names: str) -> None:
        """It is about to set these shell variables."""

    def current_status(self) -> Status:
        if not self.status.finished and (running := self.activity or self.process):
            self.status = running.status
        return self.status

    def pids(self) -> list[int]:
        group = (
            self.activity
            if self.activity is None or isinstance(self.activity, Group)
            else self.activity.group
        )
        processes = group.processes if group else [self.process] if self.process else []
        return [process.pid for process in processes if process.pid]

    def failure(self, status: Status, title: str = "") -> JobFailure:
        if status.cause:
            return JobFailure(status.cause.message, status, status.cause.span, status.cause.reported)
        title = " ".join(title.split()) or self.title()
        title = title if len(title) <= LONGEST_TITLE else title[: LONGEST_TITLE - 3] + "..."
        how = f"was killed by {status.value.name.upper()}" if status.kind == "killed" else "failed"
        return JobFailure(f"{title}: {how} with status {status.exit_code}", status, self.span)

    def body_text(self) -> str:
        return "#<shell>"

    def text(self, precedence: int = SEQUENCE) -> str:
        """Shell text that reads back as this job, where `precedence` is needed."""
        text = self.body_text()
        if self.precedence < SIMPLE and (self.is_scope or self.is_dressed or self.precedence < precedence):
            text = f"{{{text}}}"
        return self.dressed(text)

    @property
    def is_dressed(self) -> bool:
        return bool(self.prefix or self.redirections)

    def dressed(self, text: str) -> str:
        """`text` between this job's assignments and its redirections."""
        return " ".join(
            [*[item.text() for item in self.prefix], text, *[item.text() for item in self.redirections]]
        )

    def title(self) -> str:
        return self.text()

    def __repr__(self) -> str:
        text = self.text()
        return text if self.is_scope and self.precedence < SIMPLE and not self.is_dressed else f"{{{text}}}"
