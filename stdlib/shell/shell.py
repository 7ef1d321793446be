"""A running shell: it holds the parts together, and runs jobs in their scopes."""

from __future__ import annotations

import os

from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import Extent, Throw, enter
from lisp.runtime.uses import TAKEN
from lisp.values.errors import LispError
from stdlib.parameters import STANDARD_PORTS
from stdlib.ports import DevicePort, flush_output
from stdlib.shell.control.table import JobTable
from stdlib.shell.jobs.job import Job
from stdlib.shell.state.commands import Commands
from stdlib.shell.state.scope import Scope, outermost_scope, starting_environment
from stdlib.shell.state.session import Session
from stdlib.shell.system.directories import WorkingDirectory
from stdlib.shell.system.processes import Waiter
from stdlib.shell.system.signals import Signals, Terminated
from stdlib.shell.system.spawning import Spawner
from stdlib.shell.system.status import RUNNING, SUCCESS, CommandError, JobFailure, Status, signalled
from stdlib.shell.system.streams import CapturedOutput, Stream, Streams

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.load.interpreter import Interpreter
    from lisp.runtime.uses import Use
    from lisp.values.data import Value
    from stdlib.shell.control.tasks import Task
    from stdlib.shell.jobs.command import ExpandedCommand
    from stdlib.shell.state.variables import Text, Variable
    from stdlib.shell.system.streams import Table

MAX_DEPTH = 12_000
NO_JOB = Job(None)
NO_JOB.share()


class Shell:
    def __init__(self, make_interpreter: Callable[[Shell], Interpreter]) -> None:
        # Its parts
        self.signals = Signals(self.run_trap)
        self.streams = Streams(self.signals)
        self.waiter = Waiter(self.signals, self.streams)
        self.spawner = Spawner(self.waiter)
        self.jobs = JobTable()
        self.session = Session()
        self.pid: int = os.getpid()
        environment = starting_environment()
        self.working_directory = WorkingDirectory(environment.get("PWD"))
        self.root = outermost_scope(
            Job(None), environment, self.working_directory.current, self.streams.inherited
        )

        # Where it is in its work. A Checkpoint saves these.
        self.scope: Scope = self.root
        self.job: Job = self.root.job  # The innermost that is running. It need not have a scope of its own.
        self.task: Task | None = None  # What a stop would suspend.
        self.tested = False  # Somebody will look at the status, so a failure needs no message.
        self.lexicals: Sequence[
            Value
        ] = ()  # What the words of the job can see of the Lisp around its braces.
        self.status: Status = SUCCESS
        self.substituted: Status | None = None  # Of the latest command substitution.
        self.background_pid: int | None = None

        self.job.scope, self.job.status = self.root, RUNNING
        self.lisp = make_interpreter(self)
        self.lisp.provide("shell", self)
        self.lisp.standard.without_interruption = self.signals.while_loading
        self.commands = Commands(self.lisp)
        STANDARD_PORTS[0].default = lambda: self.stream(0).input()
        STANDARD_PORTS[1].default = lambda: self.stream(1).output()
        STANDARD_PORTS[2].default = lambda: self.stream(2).output()

    # Running jobs. All of this expects to be shielded from signals.

    def run(self, job: Job, encloses: bool | None = None) -> Status:
        """Run `job` to its end. `encloses` overrides whether it is a scope for `cd` and assignments."""
        if encloses or not job.is_scopeless or (encloses is None and job.is_scope):
            return self.run_in_scope(job, job.is_scope if encloses is None else encloses)
        outer, self.job = self.job, job
        try:
            status = job.perform(self)
        except (CommandError, OSError) as error:
            status = self.complain(error, job)
        except LispError as error:
            error.span = error.span or job.span
            raise
        finally:
            self.job = outer
        self.status = status
        if status is not SUCCESS or self.signals.pending:
            self.judge(job, status, job.can_fail)
        return status

    def run_in_scope(self, job: Job, encloses: bool, expanded: ExpandedCommand | None = None) -> Status:
        """`expanded` is what is left to do, if `job` began without a scope."""
        outer, outer_job = self.scope, self.job
        lexicals, bindings = self.lexicals, dynamic.bindings
        scope = self.begin(job, encloses)
        try:
            try:
                if scope.owns_directory:
                    self.working_directory.move(scope.directory, coming_back=True)
                status = job.execute(self) if expanded is None else expanded.run(self)
                can_fail = job.can_fail
            except (CommandError, OSError) as error:
                status, can_fail = self.complain(error, job), True
            finally:
                self.job, self.lexicals, dynamic.bindings = outer_job, lexicals, bindings
                self.end(scope, outer)
        except BaseException as exception:
            if isinstance(exception, LispError):
                exception.span = exception.span or job.span
            scope.job.status = interrupted_status(exception)
            raise
        scope.job.status = self.status = status
        if status is not SUCCESS or self.signals.pending:
            self.judge(job, status, can_fail)
        return status

    def judge(self, job: Job, status: Status, can_fail: bool) -> None:
        """Between two jobs, signals act, and then a failure may end the script."""
        if self.signals.pending:
            self.signals.deliver()
        if status.ok:
            return
        if not can_fail:
            status.judged = True
        elif "errexit" in self.scope.options and status.finished:
            raise job.failure(status)

    def run_tested(self, job: Job, encloses: bool | None = None) -> Status:
        """Run a job whose status is looked at. A failure that would end the script ends only the job."""
        tested, handlers, self.tested = self.tested, dynamic.handlers, True
        if handlers:
            dynamic.handlers = pass_failure, handlers
        try:
            return self.run(job, encloses)
        except JobFailure as failure:
            job.status = self.status = failure.status
            failure.status.judged = True
            return failure.status
        finally:
            self.tested, dynamic.handlers = tested, handlers

    def begin(self, job: Job, encloses: bool) -> Scope:
        """Start a run of `job`. The caller must `end` its scope, and put back `job` and `lexicals`."""
        if self.scope.depth > MAX_DEPTH:
            raise LispError(f"recursion is too deep: jobs nest more than {MAX_DEPTH:,} levels", span=job.span)
        self.scope = scope = Scope(self.scope, job, encloses)
        self.job = job
        if not job.is_shared:
            if job.id:
                self.jobs.set_aside(job)
            job.scope, job.status, job.activity, job.process = scope, RUNNING, None, None
            self.lexicals = job.lexicals
        return scope

    def end(self, scope: Scope, outer: Scope) -> None:
        self.scope = outer
        try:
            if scope.owned:
                scope.close()
        finally:
            if outer.directory is not self.working_directory.current:
                self.working_directory.move(outer.directory)

    def visit(self, scope: Scope) -> Visit:
        return Visit(self, scope, {})

    def redirected(self, streams: Table) -> Visit:
        """These have a scope of their own, so that a trap or a stop meanwhile does not see them."""
        return Visit(self, Scope(self.scope, NO_JOB, encloses=False), streams)

    def become_child(self, is_subshell: bool, is_detached: bool) -> None:
        """Forget what belongs to the parent. In a subshell, the current scope is all that is left."""
        self.session, self.task = Session(self.session.expects_stops), None
        self.tested &= not is_detached
        if is_subshell:
            self.root, self.scope.encloses = self.scope, True

    def call(self, procedure: Value, *arguments: Value, use: Use = TAKEN) -> Value:
        """Call Lisp. `use` is what will be done with the value, which tells braces at its end whether to run."""
        return self.apply(procedure, arguments, use)

    def apply(self, procedure: Value, arguments: Sequence[Value], use: Use = TAKEN) -> Value:
        signals, extent = self.signals, Extent(True, False, use)
        if signals.pending:
            signals.deliver()
        shielded, signals.shielded = signals.shielded, False
        try:
            return enter(extent, (procedure, None, *arguments))
        finally:
            signals.shielded = shielded

    def capture(
        self,
        run: Callable[[], object],
        numbers: Sequence[int] = (1,),
        keep: Callable[[bytes], None] | None = None,
    ) -> bytes:
        """What is written to stdout while `run` runs, and by its children until they close it.

        `keep` is given that too, and gets what there is so far even after an error.
        """
        capture = CapturedOutput(self.streams, self.task)
        try:
            with self.redirected(dict.fromkeys(numbers, capture)):
                run()
            capture.close()
            if capture.reading >= 0:
                self.waiter.wait_exposed(lambda: capture.reading < 0)
            return b"".join(capture.chunks or ())
        finally:
            capture.close()
            while keep and capture.reading >= 0 and capture.drain():
                pass
            capture.stop_reading()
            if keep:
                keep(b"".join(capture.chunks or ()))

    def run_trap(self, number: int, text: str) -> None:
        from stdlib.shell.builtins.traps import run_trap

        run_trap(self, number, text)

    # Descriptors and messages

    def redirect(self, number: int, stream: Stream | None) -> None:
        """Change a descriptor of the current scope. The current port follows, even if Lisp had bound it."""
        self.scope.connect(number, stream)
        if number < 3 and STANDARD_PORTS[number].chosen():
            dynamic.bind(STANDARD_PORTS[number], None)

    def stream(self, number: int) -> Stream:
        stream = self.scope.streams.get(number) or self.streams.private(number)
        if stream is None:
            raise CommandError(f"descriptor {number} is not open")
        return stream

    def write(self, text: str, number: int = 1) -> None:
        if DevicePort.holder:
            flush_output()
        try:
            self.stream(number).write(text.encode("utf-8", "surrogateescape"))
        except OSError as error:
            raise CommandError(f"cannot write: {error.strerror}") from None

    def tell(self, text: str) -> None:
        """Write to stderr if that can be done."""
        try:
            flush_output()
        except LispError as error:
            text = f"consh: {error.message}\n{text}"
        try:
            self.write(text, 2)
        except CommandError:
            pass

    def report(self, error: LispError) -> None:
        from stdlib.shell.toplevel.messages import explained

        if not (isinstance(error, JobFailure) and error.reported):
            self.tell(explained(self, error))

    def complain(self, error: CommandError | OSError, job: Job | None = None) -> Status:
        """Report why `job`, or else the running one, could not do its work, and give its status."""
        if isinstance(error, OSError):
            name = "" if error.filename is None else f"{error.filename}: "
            error = CommandError(f"{name}{error.strerror}")
        error.span = error.span or (job or self.job).span
        self.report(error)
        return Status("failed", error.exit_code, error.exit_code)

    # Changes that the shell has a say in

    def assign(
        self, name: str, value: Text | None, exported: bool | None = None, readonly: bool = False
    ) -> None:
        """As `Scope.assign`, unless a Lisp variable would hide it from the running command."""
        if value is not None:
            self.job.refuse_if_hidden(self, name)
        self.scope.assign(name, value, exported, readonly)

    def extend(self, name: str, start: Variable, words: Sequence[str]) -> None:
        """Likewise for `Scope.extend`."""
        self.job.refuse_if_hidden(self, name)
        self.scope.extend(name, start, words)

    def change_directory(self, target: Scope, path: str) -> None:
        """As `Scope.change_directory`, and then run the hooks if the shell itself has moved."""
        self.scope.change_directory(target, path, self.working_directory)
        for hook in self.session.directory_hooks if target is self.root else ():
            hook()


class Visit:
    """While this is entered, the shell stands in a scope that no run of a job has made."""

    def __init__(self, shell: Shell, scope: Scope, streams: Table) -> None:
        self.shell = shell
        self.scope = scope
        self.streams = streams
        self.outside = shell.scope, shell.job, shell.lexicals, dynamic.bindings

    def __enter__(self) -> None:
        shell, job = self.shell, self.scope.job
        shell.scope, shell.job = self.scope, job
        shell.lexicals = shell.lexicals if job.is_shared else job.lexicals
        for number, stream in self.streams.items():
            shell.redirect(number, stream)

    def __exit__(self, *exception: object) -> None:
        outer, self.shell.job, self.shell.lexicals, dynamic.bindings = self.outside
        self.shell.end(self.scope, outer)


def pass_failure(condition: Value) -> Value:
    """The handler inside a tested job. It keeps the job's failures from the handlers outside."""
    if isinstance(condition, JobFailure):
        condition.unhandled = True
        raise condition
    from stdlib.scheme.control import raise_continuable

    return raise_continuable, None, condition


def interrupted_status(exception: BaseException) -> Status:
    if isinstance(exception, Throw) and exception.error:
        exception = exception.error
    if isinstance(exception, JobFailure):
        return exception.status
    if isinstance(exception, Terminated):
        return signalled("killed", exception.number)
    return Status("exception", exception.condition, 1) if isinstance(exception, LispError) else SUCCESS
