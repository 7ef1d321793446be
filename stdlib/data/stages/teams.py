"""Which stages of a pipeline can share a process, and how that process is started."""

from __future__ import annotations

from mmap import mmap

from stdlib.data.stages.calls import Call
from stdlib.data.stages.sharing import Member, run_together
from stdlib.shell.jobs.command import Assignment
from stdlib.shell.jobs.forks import fork
from stdlib.shell.jobs.launching import Team
from stdlib.shell.jobs.redirections import COPIES, Redirection, descriptor_named
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Process
from stdlib.shell.system.status import exited, signalled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.stages.stage import Stage
    from stdlib.shell.jobs.command import Command, ExpandedCommand
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.status import Status


def can_share(job: Command, stage: Stage, is_first: bool) -> bool:
    """Not if it has anything that the others must not see: a procedure, a variable or a directory."""
    items = (*job.items, *job.redirections)
    if job.variables or job.directory or Assignment in map(type, items) or not (is_first or stage.takes_rows):
        return False
    if any(type(each.number) is not int or (each.number == 0 and not is_first) for each in redirections(job)):
        return False
    if is_first:
        return not (stage.takes_values and any(getattr(item, "runs_lisp", False) for item in items))
    return not any(map(runs_code, items))


def can_pass_rows(job: Command, stage: Stage) -> bool:
    """Not if its stdout is redirected, or if anything else may be led there."""
    for each in redirections(job):
        is_file = (
            type(each.target) is str and each.operator not in COPIES and descriptor_named(each.target) is None
        )
        if each.number == 1 or not (each.number == 0 or is_file):
            return False
    return stage.gives_rows


def redirections(job: Command) -> list[Redirection]:
    return [item for item in (*job.items, *job.redirections) if isinstance(item, Redirection)]


def runs_code(item: Value) -> bool:
    """Whether Lisp or a command runs as it is expanded. That could read its stdin, which would not be there."""
    word = item.target if isinstance(item, Redirection) else item
    if isinstance(word, str | int):
        return False
    text = word.written().replace("$((", "")
    return bool(word.needs_scope or "$[" in text or "$(" in text)


class StageTeam(Team):
    def __init__(self, members: list[tuple[Command, Stage]]) -> None:
        self.members = members
        self.jobs = [job for job, _ in members]

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        (first, _), *followers = self.members
        commands = [first.prepare(shell), *[prepared(shell, job) for job, _ in followers]]
        connect_output()
        codes = mmap(-1, len(commands))  # The child shares this memory.
        parts = [Part(codes, index) for index in range(len(commands))]
        members = [
            Member(job, command, Call(shell, stage, command.words[1:]), part.report)
            for (job, stage), command, part in zip(self.members, commands, parts, strict=True)
        ]
        fork(shell, self.jobs[-1], group, lambda: shell.call(run_together, members))
        whole = group.processes[-1]
        for part in parts:
            part.whole, part.pid = whole, whole.pid
        group.processes[-1:] = [*parts[:-1], whole]


def prepared(shell: Shell, job: Command) -> ExpandedCommand:
    """Expand the words of a later stage in a scope of its own, beside that of the first."""
    before = Checkpoint(shell)
    shell.scope = outer = shell.scope.parent or shell.scope
    scope = shell.begin(job, encloses=True)
    try:
        return job.prepare(shell)
    finally:
        shell.end(scope, outer)
        before.restore()


class Part(Process):
    """A stage's part of a `whole` process. It runs and stops with that, but may end with a status of its own."""

    whole: Process

    def __init__(self, codes: mmap, index: int) -> None:
        super().__init__(None)
        self.codes = codes
        self.index = index

    def report(self, status: Status) -> None:
        """In the child. A zero is left to mean that there was no report."""
        self.codes[self.index] = status.exit_code + 1

    @property
    def status(self) -> Status:
        if not (self.whole.status.finished and self.codes[self.index]):
            return self.whole.status
        code = self.codes[self.index] - 1
        return signalled("killed", signal.SIGPIPE) if code == 128 + signal.SIGPIPE else exited(code)

    @status.setter
    def status(self, status: Status) -> None:
        """The whole is told too."""
