"""`time JOB`."""

from __future__ import annotations

import os
import re
import resource
import time

from lisp.runtime.extents import Abandon
from stdlib.shell.jobs.command import Assignment, Command
from stdlib.shell.jobs.compound import Compound, Pipeline
from stdlib.shell.jobs.job import PIPE, Job
from stdlib.shell.jobs.lisp import LoneExpression
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.words.base import AssignmentWord, as_list
from stdlib.shell.words.variables import Parameter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.status import Status

USUAL_FORMAT = "\nreal\t%3lR\nuser\t%3lU\nsys\t%3lS"
POSIX_FORMAT = "real %2R\nuser %2U\nsys %2S"
FIELD = re.compile(r"%(?:(\d?)(l?)([RUS])|[%P])")


class Stopwatch:
    """It counts the work of the shell, and of the children that end meanwhile."""

    def __init__(self) -> None:
        self.start = clocks()
        self.pid = os.getpid()

    def report(self, shell: Shell, template: str | None = None) -> str:
        """`template` is like bash's $TIMEFORMAT, which is the default."""
        start = self.start if self.pid == os.getpid() else (self.start[0], 0, 0)  # `bg` has forked it.
        seconds = {letter: now - then for letter, now, then in zip("RUS", clocks(), start, strict=True)}

        def field(match: re.Match[str]) -> str:
            if match[0] == "%%":
                return "%"
            if match[0] == "%P":
                return f"{100 * (seconds['U'] + seconds['S']) / (seconds['R'] or 1):.2f}"
            places = min(int(match[1] or 3), 3)
            value = int(seconds[match[3]] * 10**places) / 10**places
            return f"{value // 60:.0f}m{value % 60:.{places}f}s" if match[2] else f"{value:.{places}f}"

        template = template or shell.scope.text("TIMEFORMAT")
        return "" if template == "" else FIELD.sub(field, template or USUAL_FORMAT) + "\n"


def clocks() -> tuple[float, float, float]:
    own, children = resource.getrusage(resource.RUSAGE_SELF), resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.monotonic(), own.ru_utime + children.ru_utime, own.ru_stime + children.ru_stime


class Timed(Compound):
    precedence = PIPE

    def __init__(self, span: Span | None, job: Job, *options: str) -> None:
        super().__init__(span, job)
        self.options = options

    def perform(self, shell: Shell) -> Status:
        if job := self.handed_over(shell):
            return shell.run(job)
        stopwatch, goes_on_elsewhere = Stopwatch(), False
        try:
            return shell.run(self.children[0])
        except Abandon:
            goes_on_elsewhere = True
            raise
        finally:
            if not goes_on_elsewhere:
                shell.tell(stopwatch.report(shell, POSIX_FORMAT if self.options else None))

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        if not self.is_dressed and (job := self.handed_over(shell)):
            return job.instance(shell).launch(shell, group, connect_output)
        return super().launch(shell, group, connect_output)

    def is_contained(self, shell: Shell) -> bool:
        return not has_own_time(shell) and super().is_contained(shell)

    @property
    def first(self) -> Job:
        """The job that the word `time` stands before."""
        job = self.children[0]
        return job.children[0] if isinstance(job, Pipeline) else job

    def handed_over(self, shell: Shell) -> Job | None:
        """The job with `time` as a plain command, if the user's own or the system's is meant."""
        if has_own_time(shell):
            return self.with_plain_time()
        wants_system = self.options or not shell.session.interactive
        if wants_system and is_program(shell, self.first) and find_program("time", shell.scope.text("PATH")):
            return self.with_plain_time()
        return None

    def with_plain_time(self) -> Job | None:
        job, first = self.children[0], self.first
        if not isinstance(first, Command | LoneExpression) or first.prefix:
            return None
        items = [
            AssignmentWord(item.span, item.name, item.value) if isinstance(item, Assignment) else item
            for item in (first.items if isinstance(first, Command) else [first.code])
        ]
        command = Command(self.span, "time", *self.options, *items)
        command.redirections, command.lexicals = first.redirections, first.lexicals
        if first.is_shared:
            command.share()
        if job is first:
            return command
        pipeline = job.duplicate()
        pipeline.children = [command, *job.children[1:]]
        return pipeline

    def body_text(self) -> str:
        text = self.children[0].text(PIPE)
        return " ".join(["time", *self.options, f"{{{text}}}" if text.startswith("-") else text])


def has_own_time(shell: Shell) -> bool:
    return "time" in shell.commands.aliases or "time" in shell.commands.defined


def is_program(shell: Shell, job: Job) -> bool:
    """A name that could not be expanded here without effects is taken for a program's."""
    if not isinstance(job, Command) or job.assignments or not job.words:
        return False
    word = job.words[0]
    names = (
        [word]
        if isinstance(word, str)
        else as_list(word.lookup(shell))
        if isinstance(word, Parameter)
        else []
    )
    return not (names and (names[0] in shell.commands.aliases or shell.commands.find(names[0])))
