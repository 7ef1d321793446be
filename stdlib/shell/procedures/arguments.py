"""What the job procedures share in reading their arguments."""

from __future__ import annotations

from lisp.values.errors import ArgumentError
from stdlib.shell.jobs.building import job_meant as job_meant
from stdlib.shell.jobs.job import Job
from stdlib.shell.state.scope import Scope

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell


def runnable(shell: Shell, value: Value) -> Job:
    job = job_meant(shell, value)
    if type(job).perform is Job.perform and type(job).execute is Job.execute:
        raise ArgumentError("the shell and its prompt's lines cannot be run as jobs")
    return job


def scope_of(shell: Shell, job: Job) -> Scope:
    """That of its latest run, or else the one that it would start with."""
    if job is shell.scope.job:
        return shell.scope
    parent = job.parent and job.parent()
    return job.scope or Scope(scope_of(shell, parent) if parent else shell.scope, job, job.is_scope)
