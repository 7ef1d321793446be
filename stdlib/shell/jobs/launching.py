"""Starts jobs without waiting for them: pipeline stages, background jobs and process substitutions."""

from __future__ import annotations

import os

from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.foreground import new_group, wait_for_job
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.state.commands import Handler
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group, Process
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from stdlib.shell.jobs.compound import Pipeline
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream, Table

PIPED_DESCRIPTORS = {"|": (1,), "|&": (1, 2), "2|": (2,)}


class Team:
    """Neighbouring stages of a pipeline that run in one process."""

    jobs: Sequence[Job]

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        """As `Job.launch`, in the scope of the first job. It adds a Process to `group` for each."""
        raise NotImplementedError


class Teammate(Handler):
    """A command that may offer to run with the stages after it."""

    def team(self, shell: Shell, jobs: Sequence[Job], pipes: Sequence[str]) -> Team | None:
        """A team of the first few of `jobs`, which start with its own. `pipes` are those that follow them."""
        raise NotImplementedError


def handler_of(shell: Shell, job: Job) -> Handler | None:
    """What `job` will run, if that can be told before its words are expanded."""
    name = job.items[0] if isinstance(job, Command) and job.items else None
    return job.resolve(shell, [name]) if isinstance(job, Command) and type(name) is str else None


def launch(
    shell: Shell, job: Job, group: Group, connections: Table, piped: bool = False, team: Team | None = None
) -> None:
    """Start `job`, or the `team` that it leads, in a new scope with some descriptors replaced, as part of `group`."""

    def connect_output() -> None:
        for number, stream in connections.items():
            shell.redirect(number, stream)

    before, started = Checkpoint(shell), len(group.processes)
    scope = shell.begin(job, encloses=True)
    scope.piped = piped
    try:
        if scope.owns_directory:
            shell.working_directory.move(scope.directory, coming_back=True)
        if 0 in connections:
            shell.redirect(0, connections[0])
        (team or job).launch(shell, group, connect_output)
    except (CommandError, OSError) as error:
        status = shell.complain(error, job)
        group.add(Process(None, status))
    finally:
        before.restore()
        shell.end(scope, shell.scope)
    jobs, processes = team.jobs if team else [job], group.processes[started:]
    for member in reversed(jobs):  # If a team could not start, its jobs have one failure between them.
        member.process = (processes.pop() if len(processes) > 1 else processes[0]) if processes else None


def launch_stages(shell: Shell, pipeline: Pipeline, group: Group) -> None:
    group.pipefail = "pipefail" in shell.scope.options
    # Each is closed as soon as its stage has it, or its reader would never see the end.
    ends: list[Stream] = []
    stages, pipes = pipeline.children, [*pipeline.pipes, ""]
    try:
        while stages:
            handler = handler_of(shell, stages[0])
            team = handler.team(shell, stages, pipes) if isinstance(handler, Teammate) else None
            count = len(team.jobs) if team else 1
            stage, pipe = stages[0], pipes[count - 1]
            stages, pipes = stages[count:], pipes[count:]
            connections = {0: ends[0]} if ends else {}
            if pipe:
                ends += shell.streams.pipe()
                connections |= dict.fromkeys(PIPED_DESCRIPTORS[pipe], ends[-1])
            launch(shell, stage, group, connections, piped=True, team=team)
            for stream in connections.values():
                stream.close()
            ends = ends[-2:-1] if pipe else []
    except BaseException:
        for stream in ends:
            stream.close()
        group.send(signal.SIGTERM)
        group.send(signal.SIGCONT)
        shell.waiter.watch()
        raise


def run_pipeline(shell: Shell, pipeline: Pipeline) -> Status:
    group = new_group(shell)
    launch_stages(shell, pipeline, group)
    return wait_for_job(shell, group)


def start(
    shell: Shell, job: Job, connections: Table | None = None, ignores_interrupts: bool = False
) -> Group:
    """Start `job` in the background, and give it a number."""
    group = Group(
        is_separate=shell.session.terminal is not None, background=True, ignores_interrupts=ignores_interrupts
    )
    launch(shell, job, group, connections or {})
    job.activity = group
    shell.jobs.add(job)
    shell.background_pid = group.processes[-1].pid or shell.background_pid
    return group


def start_with_ampersand(shell: Shell, job: Job) -> None:
    """Without job control, such a job must neither take the terminal's input nor die of its Ctrl-C."""
    if shell.session.terminal:
        start(shell, job)
        shell.tell(f"[{job.id}] {shell.background_pid}\n")
        return
    is_redirected = shell.scope.streams.get(0) not in shell.streams.inherited
    null = {} if is_redirected else {0: shell.scope.own(shell.streams.file(os.devnull, os.O_RDONLY))}
    start(shell, job, null, ignores_interrupts=True)
