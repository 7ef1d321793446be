"""Subshells. One that cannot reach its caller needs only a scope, and any other a fork."""

from __future__ import annotations

from stdlib.shell.jobs.foreground import new_group, wait_for_job
from stdlib.shell.jobs.forks import failure_is_expected, fork, guarded
from stdlib.shell.jobs.shutdown import conclude
from stdlib.shell.system.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell


def run_isolated(shell: Shell, job: Job, body: Callable[[], Status]) -> Status:
    """Run `body` so that nothing that it does reaches the caller."""
    if job.is_contained(shell):
        return conclude(shell, guarded(shell, job, body), quiet=failure_is_expected(shell))
    group = new_group(shell)
    fork(shell, job, group, body)
    return wait_for_job(shell, group)
