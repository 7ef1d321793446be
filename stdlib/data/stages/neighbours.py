"""What a stage can tell of its input from the pipeline that it stands in."""

from __future__ import annotations

from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.compound import Pipeline
from stdlib.shell.jobs.programs import find_program

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

# Those whose rows may be lists.
WRITE_ROWS = frozenset({"parse", "from", "where", "select", "sort-by", "first", "last", "skip", "each"})
WRITE_ROWS_UNLESS_PROGRAMS = frozenset({"distinct", "drop-fields", "set-field"})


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


def has_passed_stage(shell: Shell, stages: list[Job]) -> bool:
    """Whether the latest of `stages` that is one of ours wrote rows, and not some format."""
    for name in filter(None, map(command_name, stages)):
        if name in WRITE_ROWS or name == "to":
            return name != "to"
        if name in WRITE_ROWS_UNLESS_PROGRAMS and not find_program(name, shell.scope.text("PATH")):
            return True
    return False


def bare_builtin(shell: Shell, job: Job) -> str | None:
    """The name of the builtin that is all of `job`."""
    name, commands = command_name(job), shell.commands
    if not (name and isinstance(job, Command)) or len(job.items) > 1 or job.redirections:
        return None
    return (
        name if name in commands.builtin_homes and name not in commands.aliases | commands.defined else None
    )
