"""Looking at jobs and statuses."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected
from lisp.values.data import make_list, symbol
from stdlib.shell.jobs.job import Job
from stdlib.shell.procedures.arguments import job_meant
from stdlib.shell.procedures.running import shown_status
from stdlib.shell.system import status as statuses
from stdlib.shell.system.status import JobFailure, Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell

exports = Exports()


@exports.procedure("sh-job?")
def is_job(value: Value) -> bool:
    """Whether VALUE is a job."""
    return isinstance(value, Job)


@exports.procedure("sh-job-status", needs="shell")
def job_status(shell: Shell, job: Value) -> Status:
    """The status of the latest run of JOB."""
    with shell.signals.shield():
        shell.waiter.reap()
    return shown_status(job_meant(shell, job))


@exports.procedure("sh-job-id", needs="shell")
def job_id(shell: Shell, job: Value) -> Value:
    """The number of JOB in the job table, or #f."""
    return job_meant(shell, job).id or False


@exports.procedure("sh-job-pid", needs="shell")
def job_pid(shell: Shell, job: Value) -> Value:
    """The process id of JOB, or of its last stage, or #f if it has had no process."""
    job = job_meant(shell, job)
    return shell.pid if job is shell.root.job else [False, *job.pids()][-1]


@exports.procedure("sh-job-children", needs="shell")
def job_children(shell: Shell, job: Value) -> Value:
    """The list of the jobs that JOB is made of."""
    return make_list(job_meant(shell, job).children)


@exports.procedure("sh-job->string", needs="shell")
def job_to_string(shell: Shell, job: Value) -> str:
    """JOB as shell text."""
    return job_meant(shell, job).title()


@exports.procedure("sh-job-copy", needs="shell")
def job_copy(shell: Shell, job: Value) -> Job:
    """A new job like JOB, with its variables, directory and redirections."""
    return job_meant(shell, job).copy()


@exports.procedure("sh-jobs", needs="shell")
def jobs(shell: Shell) -> Value:
    """The list of the jobs that are in the background or stopped, in the order of their ids."""
    return make_list(shell.jobs.all())


@exports.procedure("sh-current-job", needs="shell")
def current_job(shell: Shell) -> Job:
    """The job that is running this code. At top level it is the shell."""
    return job_meant(shell, False)


@exports.procedure("sh-globals", needs="shell")
def globals_(shell: Shell) -> Job:
    """The job that stands for the shell itself."""
    return shell.root.job


@exports.procedure("sh-last-status", needs="shell")
def last_status(shell: Shell) -> Status:
    """The status of the last command, whose exit code is $?."""
    return shell.status


def checked_status(value: Value) -> Status:
    if type(value) is not Status:
        raise expected("a status", value)
    return value


@exports.procedure("ok")
def ok(value: Value = 0) -> Status:
    """A status of success that holds VALUE."""
    return Status("ok", value, 0)


@exports.procedure("failed")
def failed(value: Value = 1) -> Status:
    """A status of failure that holds VALUE. An integer is its exit code."""
    return statuses.failed(value)


@exports.procedure("status?")
def is_status(value: Value) -> bool:
    """Whether VALUE is a status."""
    return type(value) is Status


@exports.procedure("ok?")
def is_ok(value: Value) -> bool:
    """Whether VALUE is a status of success."""
    return type(value) is Status and value.ok


@exports.procedure("status->kind")
def status_kind(status: Value) -> Value:
    """One of the symbols new, running, stopped, ok, failed, killed and exception."""
    return symbol(checked_status(status).kind)


@exports.procedure("status->value")
def status_value(status: Value) -> Value:
    """What STATUS holds: an exit code, a Lisp job's value, a signal such as sigterm, or a condition."""
    return checked_status(status).value


@exports.procedure("status->exit-code")
def status_exit_code(status: Value) -> int:
    """What $? would be for STATUS."""
    return checked_status(status).exit_code


@exports.procedure("sh-error?")
def is_failure(value: Value) -> bool:
    """Whether VALUE is the condition for a job that failed, under set -e or in sh-run/check."""
    return isinstance(value, JobFailure)


@exports.procedure("sh-error-status")
def failure_status(condition: Value) -> Status:
    """The status of the job whose failure raised CONDITION."""
    if not isinstance(condition, JobFailure):
        raise expected("the condition of a failed job", condition)
    return condition.status
