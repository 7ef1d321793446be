"""Running jobs, and capturing their output."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, Symbol, decode, make_list, new_string
from lisp.values.errors import ArgumentError
from stdlib.shell.braces.running import answer, is_only_tested, run_for_lisp
from stdlib.shell.procedures.arguments import job_meant, runnable
from stdlib.shell.system.status import Status, signal_number

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

exports = Exports()


def run_as_asked(shell: Shell, job: Job, encloses: bool) -> Answer:
    if is_only_tested():
        return run_for_lisp(shell, job, encloses, is_tested=True).ok
    return run_for_lisp(shell, job, encloses, is_tested=False)


@exports.procedure("sh-run", needs="shell")
def run(shell: Shell, job: Value) -> Answer:
    """Run JOB to its end, and give its status, or in a test whether it succeeded. A compound job is a scope."""
    job = runnable(shell, job)
    return run_as_asked(shell, job, job.is_compound)


@exports.procedure("sh-run/here", needs="shell")
def run_here(shell: Shell, job: Value) -> Answer:
    """Like sh-run, but in the caller's scope, as braces that nobody takes are run."""
    return run_as_asked(shell, runnable(shell, job), False)


@exports.procedure("sh-run/ok?", needs="shell")
def run_ok(shell: Shell, job: Value) -> bool:
    """Run JOB, and tell whether it succeeded. Its failure counts as tested."""
    job = runnable(shell, job)
    return run_for_lisp(shell, job, job.is_compound, is_tested=True).ok


@exports.procedure("sh-run/here/ok?", needs="shell")
def run_here_ok(shell: Shell, job: Value) -> bool:
    """Like sh-run/ok?, but in the caller's scope."""
    return run_for_lisp(shell, runnable(shell, job), False, is_tested=True).ok


@exports.procedure("sh-run/check", needs="shell")
def run_check(shell: Shell, job: Value) -> Status:
    """Like sh-run, but a failure raises a condition that sh-error? recognises."""
    checked = runnable(shell, job)
    status = run_for_lisp(shell, checked, checked.is_compound, is_tested=False)
    if not status.ok:
        raise checked.failure(status)
    return status


@exports.procedure("sh-run/i", needs="shell")
def run_interactively(shell: Shell, job: Value) -> Answer:
    """Like sh-run, but return if JOB stops. sh-fg or sh-bg lets it go on."""
    from stdlib.shell.control.tasks import Task

    with shell.signals.shield():
        job = runnable(shell, job)
        return answer(Task(shell, job, lambda: run_for_lisp(shell, job, job.is_compound, False)).proceed())


@exports.procedure("sh-start", needs="shell")
def start(shell: Shell, job: Value) -> Status:
    """Start JOB in the background. The status is running, unless it could not start; sh-wait gives the last."""
    from stdlib.shell.braces.ports import following_ports
    from stdlib.shell.jobs import launching

    with shell.signals.shield():
        job = runnable(shell, job)
        following_ports(shell, lambda: launching.start(shell, job), waits=False)
        # A quick job may have ended already, but the answer must not depend on that.
        return running(job) if job.pids() else shown_status(job)


def running(job: Job) -> Status:
    return Status("running", job.id, 0)


def shown_status(job: Job) -> Status:
    status = job.current_status()
    return running(job) if status.kind == "running" else status


def started(shell: Shell, value: Value) -> Job:
    job = job_meant(shell, value)
    if job.status.kind == "new":
        raise ArgumentError("the job has not been started")
    return job


@exports.procedure("sh-wait", needs="shell")
def wait(shell: Shell, job: Value) -> Answer:
    """Wait until JOB finishes or stops, and give its status, or in a test whether it succeeded."""
    from stdlib.shell.control import jobcontrol

    with shell.signals.shield():
        return answer(jobcontrol.wait(shell, started(shell, job)))


@exports.procedure("sh-fg", needs="shell")
def foreground(shell: Shell, job: Value) -> Answer:
    """Let JOB go on in the foreground until it finishes or stops, and give its status."""
    from stdlib.shell.control import jobcontrol

    with shell.signals.shield():
        return answer(jobcontrol.bring_to_foreground(shell, started(shell, job)))


@exports.procedure("sh-bg", needs="shell")
def background(shell: Shell, job: Value) -> Status:
    """Let a stopped JOB go on in the background, and give its status."""
    from stdlib.shell.control import jobcontrol

    with shell.signals.shield():
        job = started(shell, job)
        jobcontrol.send_to_background(shell, job)
        return shown_status(job)


@exports.procedure("sh-disown", needs="shell")
def disown(shell: Shell, job: Value) -> None:
    """Take JOB out of the job table, so that it outlives the shell."""
    from stdlib.shell.control import jobcontrol

    with shell.signals.shield():
        jobcontrol.disown(shell, started(shell, job))


@exports.procedure("sh-kill", needs="shell")
def kill(shell: Shell, job: Value, signal: Value = MISSING) -> None:
    """Send JOB a SIGNAL, which is a number or a symbol such as 'sigint. The default is 'sigterm."""
    from stdlib.shell.control import jobcontrol

    name = "TERM" if signal is MISSING else str(signal) if type(signal) is int else signal
    number = signal_number(name.name if type(name) is Symbol else text_of(name))
    if number is None:
        raise expected("a signal", signal)
    with shell.signals.shield():
        jobcontrol.send(shell, started(shell, job), number)


def output_of(shell: Shell, job: Value) -> bytes:
    with shell.signals.shield():
        job = runnable(shell, job)
        return shell.capture(lambda: run_for_lisp(shell, job, job.is_compound, False))


def pieces(text: str, terminator: str) -> Value:
    return make_list(
        [new_string(piece) for piece in text.removesuffix(terminator).split(terminator)] if text else []
    )


@exports.procedure("sh-run/bytevector", needs="shell")
def run_bytevector(shell: Shell, job: Value) -> bytearray:
    """Run JOB, and give its output as bytes."""
    return bytearray(output_of(shell, job))


@exports.procedure("sh-run/string", needs="shell")
def run_string(shell: Shell, job: Value) -> Value:
    """Run JOB, and give its output."""
    return new_string(decode(output_of(shell, job)))


@exports.procedure("sh-run/string-rtrim-newlines", needs="shell")
def run_trimmed(shell: Shell, job: Value) -> Value:
    """Run JOB, and give its output without the newlines at its end."""
    return new_string(decode(output_of(shell, job)).rstrip("\n"))


@exports.procedure("sh-run/lines", needs="shell")
def run_lines(shell: Shell, job: Value) -> Value:
    """Run JOB, and give the list of the lines of its output."""
    return pieces(decode(output_of(shell, job)), "\n")


@exports.procedure("sh-run/string-split-after-nuls", needs="shell")
def run_split(shell: Shell, job: Value) -> Value:
    """Run JOB, and give the list of the strings in its output that end in NUL."""
    return pieces(decode(output_of(shell, job)), "\0")
