"""A running shell: it holds the parts together, and runs jobs in their scopes."""

from __future__ import annotations

import os

from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import Extent, Throw, enter
from lisp.runtime.parameters import STANDARD_PORTS
from lisp.values.data import decode, encode
from lisp.values.errors import LispError
from lisp.values.ports import flush_output
from stdlib.shell.control.table import JobTable
from stdlib.shell.jobs.job import Job
from stdlib.shell.state.commands import Commands
from stdlib.shell.state.scope import Scope, Variable, starting_environment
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
    from lisp.values.data import Value
    from stdlib.shell.control.tasks import Task
    from stdlib.shell.state.scope import Text

MAX_DEPTH = 12_000


class Shell:
    def __init__(self, make_interpreter: Callable[[Shell], Interpreter]) -> None:
        self.signals = Signals(self.run_trap)
        self.streams = Streams(self.signals)
        self.waiter = Waiter(self.signals, self.streams)
        self.spawner = Spawner(self.waiter)
        self.jobs = JobTable()
        self.session = Session()
        self.task: Task | None = None  # What a stop would suspend.
        self.pid: int = os.getpid()
        self.background_pid: int | None = None
        self.status: Status = SUCCESS
        self.substituted: Status | None = None  # Of the latest command substitution.

        environment = starting_environment()
        self.working_directory = WorkingDirectory(environment.get("PWD"))
        self.root = root = Scope(None, Job(None), encloses=True)
        self.scope: Scope = root
        root.job.scope, root.job.status = root, RUNNING
        root.variables = {name: Variable(value, exported=True) for name, value in environment.items()}
        root.variables["PWD"] = Variable(self.working_directory.current.path, exported=True)
        root.variables.setdefault("PPID", Variable(str(os.getppid())))
        root.variables.setdefault("IFS", Variable(" \t\n"))
        root.directory, root.owns_directory = self.working_directory.current, True
        root.streams = {stream.descriptor: stream for stream in self.streams.inherited}
        root.arguments, root.owns_arguments = ["consh"], True
        root.options, root.tested, root.depth = frozenset(), False, 0

        self.lisp = make_interpreter(self)
        self.lisp.provide("shell", self)
        self.commands = Commands(self.lisp)
        STANDARD_PORTS[0].default = lambda: self.stream(0).input()
        STANDARD_PORTS[1].default = lambda: self.stream(1).output()
        STANDARD_PORTS[2].default = lambda: self.stream(2).output()

    # Running jobs. All of this expects to be shielded from signals.

    def run(self, job: Job, encloses: bool | None = None) -> Status:
        """Run `job` to its end. `encloses` overrides whether it is a scope for `cd` and assignments."""
        outer, bindings = self.scope, dynamic.bindings
        scope = self.begin(job, job.is_scope if encloses is None else encloses)
        try:
            try:
                if scope.owns_directory:
                    self.enter_directory(scope)
                status, can_fail = job.execute(self), job.can_fail
            except (CommandError, OSError) as error:
                status, can_fail = self.complain(error, job), True
            finally:
                dynamic.bindings = bindings
                self.end(scope, outer)
        except BaseException as exception:
            job.status = interrupted_status(exception)
            raise
        job.status = self.status = status
        if self.signals.pending:
            self.signals.deliver()
        if not status.ok:
            if not can_fail:
                status.judged = True
            elif "errexit" in outer.options and status.finished:
                raise job.failure(status)
        return status

    def run_top_level(self, job: Job) -> Status:
        if self.task and self.task.is_one_command:
            self.task.job, self.task.is_one_command = job, False
        return self.run(job)

    def begin(self, job: Job, encloses: bool) -> Scope:
        if self.scope.depth > MAX_DEPTH:
            raise LispError(f"recursion is too deep: jobs nest more than {MAX_DEPTH:,} levels", span=job.span)
        if job.id:
            self.jobs.set_aside(job)
        self.scope = job.scope = scope = Scope(self.scope, job, encloses)
        job.status, job.activity, job.process = RUNNING, None, None
        return scope

    def enter_directory(self, scope: Scope) -> None:
        self.working_directory.move(scope.directory, coming_back=True)

    def end(self, scope: Scope, outer: Scope) -> None:
        self.scope = outer
        try:
            if scope.owned:
                scope.close()
        finally:
            if outer.directory is not self.working_directory.current:
                self.working_directory.move(outer.directory)

    def run_tested(self, job: Job, encloses: bool | None = None) -> Status:
        """Run a job whose status is looked at. A failure that would end the script ends only the job."""
        scope, handlers = self.scope, dynamic.handlers
        was_tested, scope.tested = scope.tested, True
        if handlers:
            dynamic.handlers = pass_failure, handlers
        try:
            return self.run(job, encloses)
        except JobFailure as failure:
            job.status = self.status = failure.status
            failure.status.judged = True
            return failure.status
        finally:
            scope.tested, dynamic.handlers = was_tested, handlers

    def call(self, procedure: Value, *arguments: Value) -> Value:
        return self.apply(procedure, arguments)

    def apply(self, procedure: Value, arguments: Sequence[Value]) -> Value:
        with self.signals.expose():
            return enter(Extent(is_barrier=True), (procedure, None, *arguments))

    def capture(self, run: Callable[[], Status]) -> bytes:
        """What is written to stdout while `run` runs, and by its children until they close it."""
        scope, bindings, capture = self.scope, dynamic.bindings, CapturedOutput(self.streams, self.task)
        former = scope.streams.get(1)
        try:
            self.redirect(1, capture)
            run()
            capture.close()
            if capture.reading >= 0:
                self.waiter.wait_exposed(lambda: capture.reading < 0)
            return b"".join(capture.chunks or ())
        finally:
            dynamic.bindings = bindings
            scope.connect(1, former)
            capture.close()
            capture.stop_reading()

    def substitute(self, subshell: Job) -> str:
        status = self.status
        output = self.capture(lambda: self.run(subshell))
        self.substituted, self.status = self.status, status
        return decode(output).rstrip("\n")

    def connect(self, subshell: Job, writing: bool) -> str:
        from stdlib.shell.jobs.launching import substitute_process

        return substitute_process(self, subshell, writing)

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
        flush_output()
        try:
            self.stream(number).write(encode(text))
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

    def complain(self, error: CommandError | OSError, job: Job) -> Status:
        """Report why `job` could not do its work, and give its status."""
        if isinstance(error, OSError):
            name = "" if error.filename is None else f"{error.filename}: "
            error = CommandError(f"{name}{error.strerror}")
        error.span = error.span or job.span
        self.report(error)
        return Status("failed", error.exit_code, error.exit_code)

    # Changes that the shell has a say in

    def assign(
        self, name: str, value: Text | None, exported: bool | None = None, readonly: bool = False
    ) -> None:
        """As `Scope.assign`, unless a Lisp variable would hide it from the running command."""
        if value is not None:
            self.scope.job.check_settable(self, name)
        self.scope.assign(name, value, exported, readonly)

    def change_directory(self, target: Scope, path: str) -> None:
        """As `Scope.change_directory`, and then run the hooks if the shell itself has moved."""
        self.scope.change_directory(target, path, self.working_directory)
        for hook in self.session.directory_hooks if target is self.root else ():
            hook()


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
