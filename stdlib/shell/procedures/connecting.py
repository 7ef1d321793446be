"""Pipes between Lisp and running jobs."""

from __future__ import annotations

import fcntl
import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, integer_of
from lisp.runtime.extents import Abandon
from lisp.values.data import MISSING, make_list
from stdlib.shell.braces.ports import following_ports
from stdlib.shell.braces.running import answer, is_only_tested
from stdlib.shell.jobs import launching
from stdlib.shell.procedures.arguments import job_meant, runnable, scope_of
from stdlib.shell.system import signal
from stdlib.shell.system.processes import Group
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import SUCCESS, JobFailure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.ports import Port
    from stdlib.shell.braces.running import Answer
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream, Table

exports = Exports()

BROKEN_PIPE = 128 + signal.SIGPIPE


def start_piped(shell: Shell, job: Value, numbers: tuple[int, ...]) -> list[Stream]:
    """Start `job` with a pipe for each of `numbers`, and give our ends."""
    ours: list[Stream] = []
    theirs: Table = {}
    with shell.signals.shield():
        try:
            for number in numbers:
                near, theirs[number] = shell.streams.pipe()[:: 1 if number else -1]
                near.is_private = True
                ours.append(near)
            launching.start(shell, runnable(shell, job), theirs)
        except BaseException:
            for stream in ours:
                stream.close()
            raise
        finally:
            for stream in theirs.values():
                stream.close()
    return ours


@exports.procedure("sh-start/ports", needs="shell")
def start_ports(shell: Shell, job: Value) -> Value:
    """Start JOB, and give a list of ports to its stdin and from its stdout and stderr. Close them when done."""
    to_job, *from_job = start_piped(shell, job, (0, 1, 2))
    return make_list([to_job.output(), *[stream.input() for stream in from_job]])


@exports.procedure("sh-start/fds", needs="shell")
def start_descriptors(shell: Shell, job: Value) -> Value:
    """Like sh-start/ports, but give descriptor numbers: for redirections, sh-port and fd-close."""
    return make_list([stream.descriptor for stream in start_piped(shell, job, (0, 1, 2))])


@exports.procedure("sh-start/fd1", needs="shell")
def start_output_descriptor(shell: Shell, job: Value) -> int:
    """Start JOB, and give the number of a descriptor from which to read its stdout."""
    return start_piped(shell, job, (1,))[0].descriptor


@exports.procedure("fd-close", needs="shell")
def close_descriptor(shell: Shell, descriptor: Value) -> None:
    """Close a DESCRIPTOR that came from sh-start/fds or sh-start/fd1."""
    stream = shell.streams.private(integer_of(descriptor))
    if stream is None:
        raise expected("an open descriptor from sh-start/fds", descriptor)
    with shell.signals.shield():
        stream.close()


def stream_of(shell: Shell, job: Value, number: Value) -> tuple[int, Stream]:
    job, number = (False, job) if number is MISSING else (job, number)
    stream = scope_of(shell, job_meant(shell, job)).streams.get(integer_of(number)) or shell.streams.private(
        number
    )
    if stream is None or stream not in shell.streams.open:
        raise expected("an open descriptor", number)
    return number, stream


@exports.procedure("sh-fd", needs="shell")
def real_descriptor(shell: Shell, job: Value, number: Value = MISSING) -> int:
    """(sh-fd [job] number)
    The shell's real descriptor behind the one that JOB, or the current job, knows as NUMBER."""
    return stream_of(shell, job, number)[1].fileno()


@exports.procedure("sh-port", needs="shell")
def port(shell: Shell, job: Value, number: Value = MISSING) -> Port:
    """(sh-port [job] number)
    A port for the descriptor that JOB, or the current job, knows as NUMBER."""
    number, stream = stream_of(shell, job, number)
    access = (
        fcntl.fcntl(stream.descriptor, fcntl.F_GETFL) & os.O_ACCMODE
        if stream.descriptor >= 0
        else os.O_WRONLY
    )
    return (
        stream.input() if access == os.O_RDONLY or (access == os.O_RDWR and number == 0) else stream.output()
    )


@exports.procedure("sh-run/into", needs="shell")
def run_into(shell: Shell, job: Value, output: Value, errors: Value = False) -> Answer:
    """Run JOB in the caller's scope, with its stdout piped to the job OUTPUT and its stderr to the job ERRORS.
    Either may be #f. Wait for all of them, and give the status of JOB, or with pipefail of one that failed."""
    is_tested = is_only_tested()
    with shell.signals.shield():
        status = following_ports(shell, lambda: run_piped(shell, job, output, errors, is_tested))
    return answer(status, is_control_form=True)


def run_piped(shell: Shell, job: Value, output: Value, errors: Value, is_tested: bool) -> Status:
    scope, readers = shell.scope, Group(is_separate=False, background=True)
    consumers = {number: runnable(shell, it) for number, it in ((1, output), (2, errors)) if it is not False}
    feeds: Table = {}
    try:
        for number, reader in consumers.items():
            theirs, feeds[number] = shell.streams.pipe()
            try:
                launching.launch(shell, reader, readers, {0: theirs}, piped=True)
            finally:
                theirs.close()
        with shell.redirected(feeds):
            status = run_writer(shell, runnable(shell, job), is_tested)
    except Abandon:  # After `bg`, a child waits for them.
        readers.processes = []
        raise
    finally:
        for feed in feeds.values():
            feed.close()
        shell.waiter.wait_exposed(lambda: not readers.live())
    if status.ok and "pipefail" in scope.options:
        for reader, process in zip(consumers.values(), readers.processes, strict=True):
            if not process.status.ok and process.status.exit_code != BROKEN_PIPE:
                if "errexit" in scope.options and not is_tested:
                    raise reader.failure(process.status)
                return process.status
    return status


def run_writer(shell: Shell, job: Job, is_tested: bool) -> Status:
    """A reader that has finished ends the job, as it would a stage of a pipeline, and that is no failure."""
    try:
        status = (shell.run_tested if is_tested else shell.run)(job, False)
        shell.streams.settle()
    except JobFailure as failure:
        if failure.exit_code != BROKEN_PIPE:
            raise
        return SUCCESS
    except Terminated as termination:
        if termination.number != signal.SIGPIPE:
            raise
        return SUCCESS
    return SUCCESS if status.exit_code == BROKEN_PIPE else status
