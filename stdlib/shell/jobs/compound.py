"""Jobs that are made of other jobs."""

from __future__ import annotations

from lisp.values.data import decode
from stdlib.shell.jobs.job import AND, NOT, OR, PIPE, SEQUENCE, SIMPLE, Job
from stdlib.shell.system.status import SUCCESS, exited

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.status import Status


class Compound(Job):
    is_compound = True
    can_fail = False

    def __init__(self, span: Span | None, *children: Job) -> None:
        self.span = span
        self.adopt(children)

    def needs_scope(self) -> bool:
        return self.is_dressed


class Chain(Compound):
    """Runs its jobs until one has the outcome that `stops_at`."""

    stops_at: bool
    operator: str
    if_empty: Status

    def perform(self, shell: Shell) -> Status:
        for child in self.children[:-1]:
            status = shell.run_tested(child)
            if status.ok == self.stops_at:
                return status
        return shell.run(self.children[-1]) if self.children else self.if_empty

    def body_text(self) -> str:
        if not self.children:
            return "true" if self.if_empty.ok else "false"
        return f" {self.operator} ".join([child.text(self.precedence + 1) for child in self.children])


class And(Chain):
    precedence, operator, stops_at, if_empty = AND, "&&", False, SUCCESS


class Or(Chain):
    precedence, operator, stops_at, if_empty = OR, "||", True, exited(1)


class Not(Compound):
    precedence = NOT

    def perform(self, shell: Shell) -> Status:
        job = self.children[0]
        status = shell.run_tested(job)
        negated = exited(1) if status.ok else SUCCESS
        if type(job) is not Pipeline:
            return negated
        from stdlib.shell.state.pipestatus import stage_codes, with_stages

        return with_stages(shell.scope, negated, stage_codes(shell.scope, status))

    def body_text(self) -> str:
        return "! " + self.children[0].text(NOT)


class List(Compound):
    precedence = SEQUENCE
    is_scope = True

    def perform(self, shell: Shell) -> Status:
        status = SUCCESS
        for child in self.children:
            status = shell.run(child)
        return status

    def body_text(self) -> str:
        return sequence_text(self.children)


def sequence_text(jobs: Sequence[Job]) -> str:
    texts = [job.text() + ("" if isinstance(job, Background) else ";") for job in jobs[:-1]]
    return " ".join([*texts, *[job.text() for job in jobs[-1:]]])


class Background(Compound):
    precedence = SEQUENCE

    def needs_scope(self) -> bool:
        return True

    def perform(self, shell: Shell) -> Status:
        from stdlib.shell.jobs.launching import start_with_ampersand

        start_with_ampersand(shell, self.children[0].instance(shell))
        return SUCCESS

    def is_contained(self, shell: Shell) -> bool:
        return False

    def body_text(self) -> str:
        return self.children[0].text(OR) + " &"


class Subshell(List):
    precedence = SIMPLE
    can_fail = True

    def needs_scope(self) -> bool:
        return True

    def output(self, shell: Shell) -> str:
        """Run it as a command substitution."""
        status = shell.status
        output = shell.capture(lambda: shell.run(self))
        shell.substituted, shell.status = shell.status, status
        return decode(output).rstrip("\n")

    def as_file(self, shell: Shell, writing: bool) -> str:
        """Start it as a process substitution."""
        from stdlib.shell.jobs.process_substitution import substitute_process

        return substitute_process(shell, self.instance(shell), writing)

    def execute(self, shell: Shell) -> Status:
        from stdlib.shell.jobs.subshells import run_isolated

        shell.scope.encloses = shell.scope.owns_arguments = True
        return run_isolated(shell, self, lambda: Job.execute(self, shell))

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        from stdlib.shell.jobs.forks import fork

        connect_output()
        fork(shell, self, group, lambda: Job.execute(self, shell))

    def body_text(self) -> str:
        text = sequence_text(self.children)
        return f"[ {text}]" if text.startswith("[") else f"[{text}]"  # "[[" could read as bash's test.


class Pipeline(Compound):
    """`pipes` has an operator for each gap between stages."""

    precedence = PIPE
    can_fail = True

    def __init__(self, span: Span | None, *parts: Job | str) -> None:
        self.pipes: list[str] = []
        stages: list[Job] = []
        for part in parts:
            if isinstance(part, Job):
                self.pipes += ["|"] * (len(stages) - len(self.pipes))
                stages.append(part)
            else:
                self.pipes.append(part)
        super().__init__(span, *stages)

    def needs_scope(self) -> bool:
        return True

    def instance(self, shell: Shell) -> Job:
        job = super().instance(shell)
        if job is not self:  # Its stages are started, and not run, so they need theirs at once.
            job.adopt([stage.instance(shell) for stage in self.children])
        return job

    def perform(self, shell: Shell) -> Status:
        from stdlib.shell.jobs.launching import run_pipeline
        from stdlib.shell.state.pipestatus import with_stages

        pipeline = shell.scope.held_job(shell)
        assert isinstance(pipeline, Pipeline)
        status = run_pipeline(shell, pipeline)
        if not status.finished:
            return status
        return with_stages(
            shell.scope, status, [stage.current_status().exit_code for stage in pipeline.children]
        )

    def launch(self, shell: Shell, group: Group, connect_output: Callable[[], None]) -> None:
        """In the background it needs no process of its own."""
        if shell.scope.piped or self.is_dressed:
            return super().launch(shell, group, connect_output)
        from stdlib.shell.jobs.launching import launch_stages

        connect_output()
        return launch_stages(shell, self, group)

    def body_text(self) -> str:
        first, *rest = [child.text(NOT) for child in self.children]
        return " ".join([first, *[f"{pipe} {text}" for pipe, text in zip(self.pipes, rest, strict=True)]])
