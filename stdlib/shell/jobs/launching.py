"""Starts jobs without waiting for them: pipeline stages, background jobs and process substitutions."""

from __future__ import annotations

import os

from stdlib.shell.jobs.foreground import new_group, wait_for_job
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group, Process
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.compound import Pipeline
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream, Table

PIPED_DESCRIPTORS = {"|": (1,), "|&": (1, 2), "2|": (2,)}


def launch(shell: Shell, job: Job, group: Group, connections: Table, piped: bool = False) -> None:
    """Start `job` in a scope of its own, with some descriptors replaced, as part of `group`."""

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
        job.launch(shell, group, connect_output)
    except (CommandError, OSError) as error:
        status = shell.complain(error, job)
        group.add(Process(None, status))
    finally:
        before.restore()
        shell.end(scope, shell.scope)
    job.process = group.processes[-1] if len(group.processes) > started else None


def launch_stages(shell: Shell, pipeline: Pipeline, group: Group) -> None:
    group.pipefail = "pipefail" in shell.scope.options
    # Each is closed as soon as its stage has it, or its reader would never see the end.
    ends: list[Stream] = []
    try:
        for stage, pipe in zip(pipeline.children, [*pipeline.pipes, None], strict=True):
            connections = {0: ends[0]} if ends else {}
            if pipe:
                ends += shell.streams.pipe()
                connections |= dict.fromkeys(PIPED_DESCRIPTORS[pipe], ends[-1])
            launch(shell, stage, group, connections, piped=True)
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
