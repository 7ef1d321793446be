"""Calls from Scheme into Python code, and back.

The shell keeps a job's descriptors and variables to itself, and allows millions of frames. Python
code expects to find the former in the process, and needs a low limit to guard the C stack. So the
process is rearranged while it is *inside* Python code, and put back for all that the shell does.
"""

from __future__ import annotations

import os
import sys
import threading

from lisp.runtime.calls import MAX_FRAMES
from lisp.runtime.dynamic import dynamic
from lisp.runtime.extents import call, handling
from lisp.runtime.unit import service_key
from lisp.text.report import render
from lisp.values.errors import Exit, LispError
from stdlib.ports import flush_output
from stdlib.python import servers
from stdlib.python.conversion import SAME_IN_BOTH, Converter
from stdlib.python.exceptions import PythonError, SchemeError, as_condition, is_unwinding
from stdlib.python.forks import Forks
from stdlib.python.shutdown import Shutdown
from stdlib.python.stdio import Stdio
from stdlib.python.surroundings import Surroundings
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Procedure, Value
    from stdlib.shell.shell import Shell

PYTHON_FRAMES = 1_000  # Python's own default.
SHALLOW = 200  # Most calls are made with fewer frames than this.
MAX_NESTING = 400  # Of callbacks. Each takes some kilobytes of the C stack.
SPAWNING = ("subprocess.Popen", "os.system", "os.posix_spawn", "os.fork", "os.forkpty", "os.exec")
WATCHED = frozenset({*SPAWNING, "open", "import", "os.chdir", "os.putenv", "os.unsetenv"})


def bridge_of(lisp: Interpreter) -> Bridge:
    if service_key("python") not in lisp.namespace:
        lisp.provide("python", Bridge(lisp.namespace[service_key("shell")]))
    bridge: Bridge = lisp.namespace[service_key("python")]
    return bridge


class Bridge:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.converter = Converter(self)
        self.stdio = Stdio(shell)
        self.surroundings = Surroundings(shell)
        self.shutdown = Shutdown(self)
        self.forks = Forks(self)
        self.is_inside = False
        self.nesting = 0
        self.frames = self.limit = PYTHON_FRAMES
        self.passing: PythonError | None = None  # The last that a callback let out, as its exception.
        sys.addaudithook(auditor(self.notice))
        sys.unraisablehook = threading.excepthook = self.report_stray

    # Into Python

    def call(self, function: Procedure, arguments: Sequence[Value]) -> Value:
        """Call a Python function with Scheme values, and give a Scheme value."""
        positional, named = self.converter.python_arguments(arguments)
        result = self.apply(function, positional, named)
        return result if type(result) in SAME_IN_BOTH else self.to_scheme(result)

    def run(self, function: Procedure, *arguments: Value) -> Value:
        """Like `call`, but nothing is converted."""
        return self.apply(function, arguments, {})

    def apply(self, function: Procedure, positional: Sequence[Value], named: dict[str, Value]) -> Value:
        try:
            try:
                self.enter()
                return function(*positional, **named)
            finally:
                self.leave()
        except BaseException as exception:  # noqa: BLE001 - each has a meaning in Scheme
            self.leave()  # A signal may have cut the first attempt short.
            raise self.for_scheme(exception) from None

    def to_scheme(self, value: Value) -> Value:
        try:
            return self.converter.to_scheme(value)
        except Exception as exception:  # noqa: BLE001 - a subclass may run the user's code
            raise self.for_scheme(exception) from None

    def for_scheme(self, exception: BaseException) -> BaseException:
        if is_unwinding(exception):
            return exception
        if isinstance(exception, KeyboardInterrupt):
            return Terminated(signal.SIGINT)
        if isinstance(exception, SystemExit) and not self.shell.session.interactive:
            if isinstance(exception.code, int | None):
                return Exit(int(exception.code or 0))
            self.shell.tell(f"{exception.code}\n")
            return Exit(1)
        passing, self.passing = self.passing, None
        error = passing if passing and passing.python_exception is exception else as_condition(exception)
        error.unhandled = False
        return error

    def enter(self) -> None:
        flush_output()
        signals = self.shell.signals
        with signals.shield():
            self.surroundings.show()
            self.shutdown.note_entry()
            self.stdio.connect()
            self.is_inside, signals.detour = True, self.deliver_signals
            self.limit = depth_bound() + self.frames
            sys.setrecursionlimit(self.limit)

    def leave(self) -> None:
        if not self.is_inside:
            return
        signals, surroundings = self.shell.signals, self.surroundings
        try:
            self.stdio.finish()
        finally:
            with signals.shield():
                if (asked_for := sys.getrecursionlimit()) != self.limit:
                    self.frames = max(asked_for, PYTHON_FRAMES)
                sys.setrecursionlimit(MAX_FRAMES)
                self.is_inside, signals.detour = False, None
                self.stdio.disconnect()
                if surroundings.touched or surroundings.departure is not None:
                    surroundings.adopt_changes()

    # Out of Python

    def outside(self, action: Procedure, *arguments: Value) -> Value:
        """Do something of the shell's in the middle of Python code."""
        was_inside = self.is_inside  # A finalizer can call back at any time.
        try:
            try:
                self.leave()
                return action(*arguments)
            finally:
                if was_inside and not self.is_inside:
                    self.enter()
        except PythonError as error:
            self.passing = error
            raise error.python_exception from None
        except LispError as error:
            raise SchemeError(error) from None
        except Terminated as termination:
            if termination.number == signal.SIGINT:
                raise KeyboardInterrupt from None
            raise

    def deliver_signals(self, deliver: Callable[[], None]) -> None:
        signals = self.shell.signals
        if threading.current_thread() is not threading.main_thread():
            return
        if signals.pending == [signal.SIGCHLD] and signal.SIGCHLD not in signals.traps:
            deliver()  # Reaping needs nothing put back, and other threads may be starting children.
        else:
            self.outside(deliver)

    def call_back(self, procedure: Procedure, positional: Sequence[Value], named: dict[str, Value]) -> Value:
        if threading.current_thread() is not threading.main_thread():
            raise RuntimeError("a Scheme procedure cannot be called from another thread")
        return self.outside(self.run_callback, procedure, positional, named)

    def run_callback(
        self, procedure: Procedure, positional: Sequence[Value], named: dict[str, Value]
    ) -> Value:
        if self.nesting >= MAX_NESTING:
            raise LispError(f"recursion is too deep: Scheme and Python nest more than {MAX_NESTING} levels")
        handlers = dynamic.handlers
        self.nesting += 1
        try:
            dynamic.handlers = handlers and (leave_to_python, handlers)
            return self.converter.to_python(
                call(procedure, *self.converter.scheme_arguments(positional, named))
            )
        finally:
            self.nesting -= 1
            dynamic.handlers = handlers

    # What Python code does meanwhile

    def notice(self, event: str, details: tuple[Value, ...]) -> None:
        if not self.is_inside:
            return
        if event in SPAWNING:
            self.stdio.share()
        elif event == "import":
            if details[0] == servers.FIRST_MODULE:
                servers.watch_spawning(self.stdio)
        elif event == "os.chdir":
            self.surroundings.note_departure()
        elif event != "open":
            self.surroundings.touched.add(os.fsdecode(details[0]))
        else:
            file, mode, flags = details
            self.shutdown.has_files |= bool(mode and flags & (os.O_WRONLY | os.O_RDWR))
            if file in (0, 1, 2) or str(file).startswith(("/dev/std", "/dev/fd/")):
                self.stdio.share()

    def report_stray(self, failure: Value) -> None:
        """For an exception with no caller to take it: in a thread, a finalizer or an exit function."""
        exception = failure.exc_value
        if exception and not isinstance(exception, SystemExit) and not is_unwinding(exception):
            sys.stderr.write(render(as_condition(exception), "consh"))


def auditor(notice: Callable[[str, tuple[Value, ...]], None]) -> Callable[[str, tuple[Value, ...]], None]:
    """Python calls this even for each `id()`, and a plain function is the quickest to call."""

    def audit(event: str, details: tuple[Value, ...]) -> None:
        if event in WATCHED:
            notice(event, details)

    return audit


def leave_to_python(condition: Value) -> Value:
    """The handler inside a callback. Python code gets the first chance at what cannot be continued."""
    if handling and handling[0].condition is condition:
        handling[0].unhandled = True
        raise handling[0]
    from stdlib.scheme.control import raise_continuable

    return raise_continuable, None, condition


def depth_bound() -> int:
    """At least the depth of the stack. Python tells that in constant time only by refusing a lower limit."""
    try:
        sys.setrecursionlimit(SHALLOW)
    except RecursionError as refusal:
        return int(str(refusal).partition(":")[0].rpartition(" ")[2])
    return SHALLOW
