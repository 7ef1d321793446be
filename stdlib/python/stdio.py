"""Python's `sys.stdin`, `sys.stdout` and `sys.stderr`, and the descriptors under them."""

from __future__ import annotations

import errno
import io
import os
import select
import sys
import threading
from contextlib import contextmanager
from itertools import islice

from lisp.values.data import decode, encode
from stdlib.descriptors import write_all
from stdlib.parameters import STANDARD_PORTS, current_input
from stdlib.ports import flush_output
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated, open_pipe
from stdlib.shell.system.streams import CapturedOutput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.spawning import RealDescriptors
    from stdlib.shell.system.streams import Table

HELD_BACK = 8192
WATCHED_CALLS = 10
BUSY = float("-inf")  # The count of quiet calls for a capture that must be watched to its end.


class Stdio:
    """While this is connected, the process's descriptors are those of the current job."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.table: Table | None = None
        self.unredirected: Table | None = None  # The last table that needed nothing done.
        self.real: RealDescriptors | None = None
        self.quiet_calls: dict[CapturedOutput, float] = {}  # Those that did not use its descriptor.
        self.drainer: Drainer | None = None
        self.held = bytearray()  # For stdout.
        self.stdout = sys.stdout = text_output(Output(self, 1))
        sys.stderr, sys.stdin = text_output(Output(self, 2)), TextInput()
        vars(sys).update(__stdin__=sys.stdin, __stdout__=sys.stdout, __stderr__=sys.stderr)

    def connect(self) -> None:
        table = self.shell.scope.streams
        if table is not self.unredirected:
            if table == {stream.descriptor: stream for stream in self.shell.streams.inherited}:
                self.unredirected = table
            else:
                self.make_real(table)
        self.table = table
        if self.shell.streams.captures:
            self.watch_captures()

    def make_real(self, table: Table) -> None:
        real = self.shell.spawner.made_real(table)
        real.__enter__()
        self.real = real

    def finish(self) -> None:
        """Send on what Python code has written. Unlike `disconnect`, this can block."""
        if sys.stdout is not self.stdout and hasattr(sys.stdout, "flush"):  # Python code has wrapped it.
            sys.stdout.flush()
        if self.held:
            self.flush()

    def disconnect(self) -> None:
        self.table = None
        self.held.clear()  # Only an interrupted flush leaves any, and it must not reach another job.
        if self.drainer:
            self.drainer.stop()
            self.drainer = None
        if self.real:
            self.real.__exit__()
            self.real = None
            for capture in self.quiet_calls:
                if capture.reading >= 0 and capture.drain():
                    self.quiet_calls[capture] = BUSY

    def share(self) -> None:
        """Prepare for a child process, or other code that uses the descriptors directly."""
        if self.table is not None:
            self.flush()
            self.shell.streams.settle()
            self.quiet_calls = dict.fromkeys(self.quiet_calls, BUSY)
            self.start_draining()

    @contextmanager
    def as_inherited(self) -> Iterator[None]:
        """Inside, the process has the descriptors that the shell started with."""
        if self.real is None:
            yield
            return
        self.real.__exit__()
        table, self.real = self.real.table, None
        try:
            yield
        finally:
            self.make_real(table)

    def watch_captures(self) -> None:
        """C code can fill a pipe unannounced. But a thread for each call would make a loop slow."""
        captures = self.shell.streams.captures.intersection(self.shell.scope.streams.values())
        self.quiet_calls = {capture: self.quiet_calls.get(capture, 0) + 1 for capture in captures}
        if min(self.quiet_calls.values(), default=WATCHED_CALLS) < WATCHED_CALLS:
            self.start_draining()

    def start_draining(self) -> None:
        captures = self.shell.streams.captures.intersection(self.quiet_calls)
        if captures and not self.drainer:
            self.drainer = Drainer(list(captures))

    def write(self, number: int, data: bytes) -> None:
        if port := STANDARD_PORTS[number].chosen():
            self.flush()
            port.write_bytes(data)
        elif number != 1 or self.table is None:
            self.flush()
            self.send(number, data)
        else:
            is_watched = not self.held and os.isatty(1)
            self.held += data
            if is_watched or len(self.held) >= HELD_BACK:
                self.flush()

    def flush(self) -> None:
        if self.held:
            data, self.held = self.held, bytearray()
            self.send(1, data)

    def send(self, number: int, data: bytes | bytearray) -> None:
        if self.table is not None:
            if number not in self.table:
                raise OSError(errno.EBADF, os.strerror(errno.EBADF))
            if isinstance(self.table[number], CapturedOutput) and not self.drainer:
                return self.table[number].write(data)
            flush_output()
        try:
            return write_all(number, data)
        except BrokenPipeError:
            if signal.SIGPIPE in self.shell.signals.traps:
                raise
            raise Terminated(signal.SIGPIPE) from None


class Drainer:
    """Empties captures, which the shell cannot do while Python code waits for a child that fills them.

    It is stopped before the shell goes on, so it is never alive when the shell forks.
    """

    def __init__(self, captures: list[CapturedOutput]) -> None:
        self.captures = captures
        self.bell, self.button = open_pipe()
        self.thread = threading.Thread(target=self.drain, daemon=True)
        self.thread.start()

    def drain(self) -> None:
        poll = select.poll()
        for descriptor in (self.bell, *[capture.reading for capture in self.captures]):
            poll.register(descriptor, select.POLLIN)
        while self.bell not in dict(poll.poll()):
            for capture in self.captures:
                capture.drain()

    def stop(self) -> None:
        if self.thread.is_alive():  # It is not in a child that Python code has forked.
            os.write(self.button, b"\0")
            self.thread.join()
        os.close(self.bell)
        os.close(self.button)


class Output(io.BufferedIOBase):
    mode = "wb"

    def __init__(self, stdio: Stdio, number: int) -> None:
        self.stdio = stdio
        self.number = number
        self.name = "<stdout>" if number == 1 else "<stderr>"

    def writable(self) -> bool:
        return True

    def write(self, data: Value) -> int:
        data = data if type(data) is bytes else bytes(memoryview(data))
        self.stdio.write(self.number, data)
        return len(data)

    def flush(self) -> None:
        self.stdio.flush()

    def close(self) -> None:
        """Later jobs need it too."""
        self.flush()

    def fileno(self) -> int:
        self.stdio.share()
        return self.number

    def isatty(self) -> bool:
        return not STANDARD_PORTS[self.number].chosen() and os.isatty(self.number)


def text_output(output: Value) -> Value:
    return io.TextIOWrapper(output, "utf-8", "surrogateescape", write_through=True)


class Reader(io.IOBase):
    """Reads the current input port, and leaves there all that it was not asked for."""

    name = "<stdin>"

    def readable(self) -> bool:
        return True

    def close(self) -> None:
        """Later jobs need it too."""

    def fileno(self) -> int:
        return 0

    def isatty(self) -> bool:
        return not current_input.chosen() and os.isatty(0)

    def port(self) -> Value:
        sys.stdout.flush()  # It may hold a prompt.
        return current_input()


class Input(Reader, io.BufferedIOBase):
    mode = "rb"

    def read(self, size: int | None = -1) -> Value:
        return self.port().read_all() if size is None or size < 0 else self.port().read_bytes(size)

    def read1(self, size: int = -1) -> Value:
        return self.port().read_some() if size < 0 else self.port().read_some(size) if size else b""

    def peek(self, size: int = 1) -> Value:
        return self.port().peek_bytes(max(size, 1))

    def readline(self, size: int | None = -1) -> Value:
        port = self.port()
        line = port.read_through()
        if size is not None and 0 <= size < len(line):
            port.unread(line[size:])
            return line[:size]
        return line


class TextInput(Reader, io.TextIOBase):
    mode, encoding, errors = "r", "utf-8", "surrogateescape"

    def __init__(self) -> None:
        self.buffer = Input()

    def read(self, size: int | None = -1) -> Value:
        if size is None or size < 0:
            return decode(self.buffer.read())
        return "".join(islice(iter(self.port().read_char, ""), size))

    def readline(self, size: int | None = -1) -> Value:
        line = decode(self.buffer.readline())
        if size is not None and 0 <= size < len(line):
            self.port().unread(encode(line[size:]))
            return line[:size]
        return line

    def reconfigure(self, **settings: Value) -> None:
        """All text is UTF-8 here, and other bytes pass through it."""
