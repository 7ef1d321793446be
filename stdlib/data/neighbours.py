"""What a stage can tell of its input from the pipeline that it stands in."""

from __future__ import annotations

from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.compound import Pipeline

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

WRITE_ROWS = frozenset({"parse", "from", "where", "select", "sort-by", "first", "last", "skip", "each"})


def earlier_stages(shell: Shell) -> list[Job]:
    """The nearest first. There are none if the stage's input is redirected."""
    job, outer = shell.scope.job, shell.scope.parent
    stream = shell.scope.streams.get(0)
    if not (
        shell.scope.piped and outer and isinstance(outer.job, Pipeline) and stream and stream.is_pipe_end
    ):
        return []
    stages = list(outer.job.children)
    return stages[: stages.index(job)][::-1]


def command_name(job: Job) -> str | None:
    name = next(iter(job.words), None) if isinstance(job, Command) else None
    return name if isinstance(name, str) else None


def has_passed_stage(stages: list[Job]) -> bool:
    """Whether the latest of `stages` that is one of ours wrote rows, and not some format."""
    names = [name for name in map(command_name, stages) if name in WRITE_ROWS or name == "to"]
    return bool(names) and names[0] != "to"


def bare_builtin(shell: Shell, job: Job) -> str | None:
    """The name of the builtin that is all of `job`."""
    name, commands = command_name(job), shell.commands
    if not (name and isinstance(job, Command)) or len(job.items) > 1 or job.redirections:
        return None
    return (
        name if name in commands.builtin_homes and name not in commands.aliases | commands.defined else None
    )
