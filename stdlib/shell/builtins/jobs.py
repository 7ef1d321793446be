"""The builtins of job control."""

from __future__ import annotations

import os

from stdlib.shell.builtins.arguments import integer, parse_options
from stdlib.shell.control import jobcontrol
from stdlib.shell.jobs.programs import NOT_FOUND
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system import signal
from stdlib.shell.system.status import (
    SUCCESS,
    USAGE,
    CommandError,
    Status,
    exited,
    signal_name,
    signal_number,
    signal_numbers,
)

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

builtins = Builtins()


def job_named(shell: Shell, spec: str) -> Job:
    """%1, %+ or %% (the current job), %- (the one before), %prefix or %?part. The % may be left out."""
    shell.waiter.reap()
    name, jobs = spec.removeprefix("%"), shell.jobs.by_recency()
    if name in ("", "+", "%", "-"):
        found = jobs[1:2] or jobs[:1] if name == "-" else jobs[:1]
    elif name.isascii() and name.isdigit():
        found = [job for job in jobs if job.id == int(name)]
    else:
        found = [
            job
            for job in jobs
            if (name[1:] in job.title() if name[0] == "?" else job.title().startswith(name))
        ]
    if len(found) != 1:
        raise CommandError(
            f"{spec}: " + ("more than one job fits" if found else "no such job")
            if spec != "%+"
            else "no current job"
        )
    return found[0]


def title(job: Job) -> str:
    from lisp.text.report import visible

    return visible(job.title())


@builtins.command("jobs")
def jobs(shell: Shell, arguments: list[str]) -> None:
    """jobs [-l | -p] [-r | -s] [JOB ...]
    List the background and stopped jobs: with their pids (-l), only those (-p), the running (-r) or the stopped (-s).
    A JOB is %1, %+ (the current one), %- (the one before), %prefix or %?part."""
    options, specs = parse_options(arguments, "lprs")
    shell.waiter.reap()
    kinds = [kind for kind in ("running", "stopped") if kind[0] in options]
    for job in [job_named(shell, spec) for spec in specs] or shell.jobs.all():
        if job.id and (not kinds or job.current_status().kind in kinds):
            pid = "".join(f"{pid}\n" for pid in job.pids()[:1])
            shell.write(pid if "p" in options else shell.jobs.describe(job, with_pid="l" in options))


@builtins.command("fg")
def fg(shell: Shell, arguments: list[str]) -> Status:
    """fg [JOB]
    Bring a job to the foreground, and wait for it."""
    job = job_named(shell, [*parse_options(arguments, "")[1], "%+"][0])
    if shell.session.interactive:
        shell.write(title(job) + "\n")
    return jobcontrol.bring_to_foreground(shell, job)


@builtins.command("bg")
def bg(shell: Shell, arguments: list[str]) -> None:
    """bg [JOB ...]
    Let stopped jobs go on in the background."""
    for spec in parse_options(arguments, "")[1] or ["%+"]:
        job = job_named(shell, spec)
        if shell.session.interactive:
            shell.write(f"[{job.id}] {title(job)} &\n")
        jobcontrol.send_to_background(shell, job)


@builtins.command("disown")
def disown(shell: Shell, arguments: list[str]) -> None:
    """disown [-a] [JOB ...]
    Forget jobs, or all of them (-a), so that they outlive the shell. One that is stopped goes on."""
    options, specs = parse_options(arguments, "a")
    for job in shell.jobs.all() if "a" in options else [job_or_pid(shell, spec) for spec in specs or ["%+"]]:
        jobcontrol.disown(shell, job)


def job_or_pid(shell: Shell, spec: str) -> Job:
    owners = [job for job in shell.jobs.all() if spec in map(str, job.pids())]
    return owners[0] if owners else job_named(shell, spec)


@builtins.command("wait")
def wait(shell: Shell, arguments: list[str]) -> Status:
    """wait [-n] [JOB | PID ...]
    Wait for jobs, and end with the status of the last. With none, wait for all and succeed.
    -n waits for whichever ends first. A number that is no job's pid is a job's id.
    A trapped signal cuts the wait short."""
    options, specs = parse_options(arguments, "n")
    traps_run, status = shell.signals.traps_run, SUCCESS

    def is_trapped() -> bool:
        return shell.signals.traps_run != traps_run

    if "n" in options:
        named = [awaited(shell, spec) for spec in specs]
        jobs = [job for job in named if not isinstance(job, Status)] if specs else shell.jobs.all()
        jobs = [job for job in jobs if jobcontrol.is_detached(shell, job) or job.status.finished]
        shell.waiter.wait_exposed(
            lambda: not jobs or is_trapped() or any(job.current_status().finished for job in jobs)
        )
        ended = [job for job in jobs if job.current_status().finished]
        status = jobcontrol.collected(shell, ended[0]) if ended else exited(NOT_FOUND)
    elif specs:
        for spec in specs:
            status = status if is_trapped() else wait_for(shell, spec)
    else:
        for job in shell.jobs.all():
            if not is_trapped():
                jobcontrol.wait(shell, job, until_trap=True)
        shell.waiter.wait_exposed(
            lambda: is_trapped() or not any(group.live() for group in shell.session.substitutions)
        )
    return exited(128 + shell.signals.last_trapped) if is_trapped() else exited(status.exit_code)


def awaited(shell: Shell, spec: str) -> Job | Status:
    """The job that `spec` names. If there is none now, the status that waiting for it gives."""
    try:
        if spec.startswith("%"):
            return job_named(shell, spec)
        number = integer(spec)
        owners = [job for job in shell.jobs.all() if number in job.pids()]
        if found := owners[0] if owners else shell.jobs.ended.get(number) or shell.jobs.by_id.get(number):
            return found
        raise CommandError(f"{spec} is not a job of this shell")
    except CommandError as error:
        error.message = f"wait: {error.message}"
        error.exit_code = USAGE if error.exit_code == USAGE else NOT_FOUND
        return shell.complain(error)


def wait_for(shell: Shell, spec: str) -> Status:
    job = awaited(shell, spec)
    return job if isinstance(job, Status) else jobcontrol.wait(shell, job, until_trap=True)


@builtins.command("kill")
def kill(shell: Shell, arguments: list[str]) -> int:
    """kill [-SIGNAL | -s SIGNAL] JOB | PID ... | kill -l [STATUS]
    Send a signal, TERM unless given, to jobs or processes. -l lists the signals, or names one."""
    name, rest = "TERM", list(arguments)
    if rest[:1] in (["-l"], ["-L"]):
        shell.write(
            "".join(line + "\n" for line in [translate_signal(text) for text in rest[1:]] or all_signals())
        )
        return 0
    if rest[:1] in (["-s"], ["-n"]) and len(rest) > 1:
        name, rest = rest[1], rest[2:]
    elif rest and rest[0].startswith("-") and rest[0] != "--":
        name = rest.pop(0)[1:]
        name = name[1:] if name.startswith(("s", "n")) and signal_number(name) is None else name
    number, targets = signal_number(name), rest[1:] if rest[:1] == ["--"] else rest
    if number is None:
        raise CommandError(f"{name} is not a signal")
    if not targets:
        raise CommandError("expected a job or a pid", USAGE)
    return max([send(shell, target, number) for target in targets])


def send(shell: Shell, target: str, number: int) -> int:
    try:
        if target.startswith("%"):
            jobcontrol.send(shell, job_named(shell, target), number)
        else:
            shell.streams.settle()
            shell.waiter.reap()
            os.kill(integer(target), number)
    except (CommandError, OSError, OverflowError) as error:
        cause = (
            error.message
            if isinstance(error, CommandError)
            else f"{target}: {getattr(error, 'strerror', 'no such process')}"
        )
        return shell.complain(CommandError(f"kill: {cause}")).exit_code
    return 0


def all_signals() -> list[str]:
    return [signal_name(number) for number in sorted(set(signal_numbers().values()))]


def translate_signal(text: str) -> str:
    is_number = text.isascii() and text.isdigit()
    number = int(text) % 128 if is_number else signal_number(text)
    if number is None or number >= signal.NSIG:
        raise CommandError(f"{text} is not a signal")
    return (signal_name(number) if number else "EXIT") if is_number else str(number)
