"""What `sh-do` and `sh-redirect` do at run time."""

from __future__ import annotations

from stdlib.shell.braces.running import offer, run_for_lisp
from stdlib.shell.jobs.building import job_meant, job_of, redirect
from stdlib.shell.jobs.command import make_command
from stdlib.shell.jobs.job import Job

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status


def run_command(shell: Shell, job: Value) -> Status:
    job = job_of(job)
    if shell.task:
        shell.task.claim(job)
    return run_for_lisp(shell, job, job.is_scope, is_tested=False)


def redirect_meant(span: Span | None, shell: Shell, job: Value, *redirections: Value) -> Answer:
    if isinstance(job, Job) and type(job) is not Job:
        is_new, job.is_on_the_spot = job.is_on_the_spot, False
        redirect(span, job, *redirections)
        return offer(shell, job) if is_new else job
    target = job_meant(shell, job)
    if target is not shell.root.job and job is not False:
        return redirect(span, target, *redirections)
    keeper = make_command(span, "global" if target is shell.root.job else "builtin", "exec")
    with shell.signals.shield():
        shell.run(redirect(span, keeper, *redirections))
    return None
