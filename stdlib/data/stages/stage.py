"""A stage as the shell sees it: a command that can run alone, or with its neighbours."""

from __future__ import annotations

from stdlib.data.stages.calls import Call
from stdlib.data.stages.teams import StageTeam, can_pass_rows, can_share
from stdlib.data.values import DataError
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.launching import Teammate, handler_of
from stdlib.shell.words.expressions import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.jobs.launching import Team
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

    Action = Callable[[Call], Rows]


class Stage(Teammate):
    """`options` lists those that it takes, with "=" after each that has a value. With None, all is an operand.

    It `takes_rows` if it reads stdin as any rows, and `gives_rows` if it writes them in no format of its own.
    One that `gives_way` runs only if no program on $PATH has its name.
    """

    kind = "command"

    def __init__(
        self,
        name: str,
        action: Action,
        options: str | None,
        takes_values: bool,
        takes_rows: bool,
        gives_rows: bool,
        gives_way: bool,
    ) -> None:
        self.name = name
        self.action = action
        self.doc: str = "\n".join(line.removeprefix("    ") for line in (action.__doc__ or "").split("\n"))
        self.options = options
        self.takes_values = takes_values
        self.takes_rows = takes_rows
        self.gives_rows = gives_rows
        self.gives_way = gives_way

    def is_displaced(self, shell: Shell) -> bool:
        return self.gives_way and programs.find_program(self.name, shell.scope.text("PATH")) is not None

    def team(self, shell: Shell, jobs: Sequence[Job], pipes: Sequence[str]) -> Team | None:
        members: list[tuple[Command, Stage]] = []
        for job, pipe in zip(jobs, pipes, strict=True):
            stage = handler_of(shell, job)
            if not (isinstance(job, Command) and isinstance(stage, Stage)) or stage.is_displaced(shell):
                break
            if pipe not in ("|", "") or not can_share(job, stage, is_first=not members):
                break
            members.append((job, stage))
            if not can_pass_rows(job, stage):
                break
        return StageTeam(members) if len(members) > 1 else None

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        if self.is_displaced(shell):
            words = [word for argument in arguments for word in value_words(argument, shell, None)]
            return run_program(shell, programs.program_for(shell, [self.name, *words]))
        call = Call(shell, self, arguments)
        try:
            shell.call(call.write)
        except DataError as error:
            raise error.at(self.name) from None
        return call.status


class Stages:
    """The stages of one Python module. The first line of each docstring is its usage."""

    def __init__(self) -> None:
        self.by_name: dict[str, Stage] = {}

    def stage(
        self,
        name: str,
        options: str | None = "",
        takes_values: bool = False,
        takes_rows: bool = True,
        gives_rows: bool = True,
        gives_way: bool = False,
    ) -> Callable[[Action], Action]:
        def define(action: Action) -> Action:
            self.by_name[name] = Stage(name, action, options, takes_values, takes_rows, gives_rows, gives_way)
            return action

        return define
