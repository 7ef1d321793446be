"""What the job procedures share in reading their arguments."""

from __future__ import annotations

from lisp.runtime.arguments import expected
from lisp.values.errors import ArgumentError
from stdlib.shell.jobs.job import Job
from stdlib.shell.state.scope import Scope

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell


def job_meant(shell: Shell, value: Value) -> Job:
    """#t is the shell, #f the current job, and an integer a job id."""
    if isinstance(value, Job):
        return value
    if type(value) is bool:
        return shell.root.job if value else shell.scope.job
    if type(value) is not int:
        raise expected("a job", value)
    if value not in shell.jobs.by_id:
        raise ArgumentError(f"there is no job {value}")
    return shell.jobs.by_id[value]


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
