"""Open files and pipes.

A redirection never touches the shell's real descriptors. Each scope maps the numbers that a script
uses to Streams, and only a child gets those numbers for real.
"""

from __future__ import annotations

import os
import stat

from stdlib.descriptors import copy_high, hold_high, write_all
from stdlib.ports import BLOCK, DevicePort, flush_output
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated, open_pipe

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.system.reading import StreamInput
    from stdlib.shell.system.signals import Signals

    Table = dict[int, "Stream"]

FIXED_LISTINGS = (0, 3, 64)  # The BSDs list so many names in /dev/fd, whichever descriptors are open.
PROBED = 1024


class Streams:
    """Opens streams, and knows all that are open."""

    def __init__(self, signals: Signals) -> None:
        self.signals = signals
        self.open: set[Stream] = set()
        # Those with a pipe, which must be emptied during any wait.
        self.captures: set[CapturedOutput] = set()
        self.ahead: set[StreamInput] = set()  # Ports that have looked further than they have been read.
        self.inherited = [Stream(self, number, f"descriptor {number}") for number in inherited_descriptors()]
        for stream in self.inherited:
            stream.is_inherited = True
            if stream.descriptor < 3:
                stream.name = ("stdin", "stdout", "stderr")[stream.descriptor]
        for number in {0, 1, 2} - {stream.descriptor for stream in self.inherited}:
            reserve(number)

    def file(self, path: str, flags: int) -> Stream:
        # Only a FIFO or a device can block, and a signal must not come between `open` and its Stream.
        if may_block(path):
            descriptor = self.signals.interruptible(os.open, path, flags, 0o666)
        else:
            descriptor = os.open(path, flags, 0o666)
        return Stream(self, hold_high(descriptor), path)

    def pipe(self) -> tuple[Stream, Stream]:
        reading, writing = open_pipe()
        return Stream(self, reading, "pipe", is_pipe_end=True), Stream(
            self, writing, "pipe", is_pipe_end=True
        )

    def scratch(self, data: bytes = b"") -> Stream:
        """A file with no name, which holds `data` and is open at its start."""
        if hasattr(os, "memfd_create"):
            descriptor = os.memfd_create("consh")
        else:
            import tempfile

            descriptor, path = tempfile.mkstemp()
            os.unlink(path)
        stream = Stream(self, hold_high(descriptor), "here-document")
        try:
            write_all(stream.descriptor, data)
            os.lseek(stream.descriptor, 0, os.SEEK_SET)
        except OSError:
            stream.close()
            raise
        return stream

    def private(self, descriptor: int) -> Stream | None:
        """A stream that Lisp code knows by its real descriptor."""
        return next(
            (stream for stream in self.open if stream.is_private and stream.descriptor == descriptor), None
        )

    def settle(self) -> None:
        """Leave every file as another process should find it."""
        flush_output()
        while self.ahead:
            self.ahead.pop().settle()

    def keep_for_child(self, table: Table, background: bool) -> None:
        """In a forked child, close what would keep somebody from seeing the end of a pipe."""
        for capture in list(self.captures):
            capture.leave_to_parent()
        for stream in self.open - set(table.values()):
            if background or stream.is_pipe_end:
                stream.close()


def may_block(path: str) -> bool:
    try:
        return path != os.devnull and not stat.S_ISREG(os.stat(path).st_mode)
    except OSError:
        return False


def inherited_descriptors() -> list[int]:
    try:
        candidates = [int(name) for name in os.listdir("/dev/fd")]
    except OSError:
        candidates = []
    if len(candidates) in FIXED_LISTINGS:
        candidates = [*{*candidates, *range(PROBED)}]
    return [number for number in sorted(candidates) if is_inheritable(number)]


def is_inheritable(descriptor: int) -> bool:
    try:
        return os.get_inheritable(descriptor)
    except OSError:
        return False


def reserve(number: int) -> None:
    """Close a standard descriptor, but let no file that is opened later take its number."""
    null = os.open(os.devnull, os.O_RDWR)
    if null != number:
        os.dup2(null, number, inheritable=False)
        os.close(null)


class Stream:
    is_inherited = False
    is_private = False  # No other process reads from it or minds how it ends.

    def __init__(self, streams: Streams, descriptor: int, name: str, is_pipe_end: bool = False) -> None:
        self.streams = streams
        self.descriptor = descriptor
        self.name = name
        self.is_pipe_end = is_pipe_end
        self._input: StreamInput | None = None
        self._output: StreamOutput | None = None
        streams.open.add(self)

    def fileno(self) -> int:
        return self.descriptor

    def is_terminal(self) -> bool:
        return self.descriptor >= 0 and os.isatty(self.descriptor)

    def copy(self) -> Stream:
        return Stream(self.streams, copy_high(self.fileno()), self.name)

    def input(self) -> StreamInput:
        if self._input is None:
            from stdlib.shell.system.reading import StreamInput

            self._input = StreamInput(self)
        return self._input

    def output(self) -> StreamOutput:
        if self._output is None:
            self._output = StreamOutput(self)
        return self._output

    def write(self, data: bytes | bytearray) -> None:
        """Write at once. A reader that has gone ends the shell, as SIGPIPE would."""
        signals = self.streams.signals
        if signals.pending:
            signals.deliver()
        shielded, signals.shielded = signals.shielded, False  # As `expose` does, but every `echo` comes here.
        try:
            write_all(self.descriptor, data)
        except BrokenPipeError:
            if self.is_private or signal.SIGPIPE in signals.traps:
                raise
            raise Terminated(signal.SIGPIPE) from None
        finally:
            signals.shielded = shielded

    def close(self) -> None:
        if self not in self.streams.open:
            return
        try:
            if self._input:
                self._input.settle()
            if self._output:
                self._output.flush()
        finally:
            self.streams.open.remove(self)
            self.release()

    def release(self) -> None:
        descriptor, self.descriptor = self.descriptor, -1
        if descriptor > 2:
            os.close(descriptor)
        elif descriptor >= 0:
            reserve(descriptor)


class StreamOutput(DevicePort):
    def __init__(self, stream: Stream) -> None:
        super().__init__(stream.name, binary=True)
        self.stream = stream
        if stream.is_terminal() or stream.descriptor == 2:
            self.capacity = 1

    def send(self, data: bytes | bytearray) -> None:
        self.stream.write(data)

    def close(self) -> None:
        """The port of a job's descriptor outlives any `close-port`, because commands share it."""
        if self.stream.is_private:
            self.is_open = False
            self.stream.close()
        self.flush()


class CapturedOutput(Stream):
    """Collects output in memory. There is a pipe only once a child needs one."""

    def __init__(self, streams: Streams, owner: object) -> None:
        super().__init__(streams, -1, "captured output", is_pipe_end=True)
        self.owner = owner  # The task that is waiting for it.
        self.chunks: list[bytes] | None = []
        self.reading = -1

    def fileno(self) -> int:
        if self.descriptor < 0 and self in self.streams.open:
            self.reading, self.descriptor = open_pipe()
            os.set_blocking(self.reading, False)
            self.streams.captures.add(self)
        return self.descriptor

    def copy(self) -> Stream:
        return self

    def write(self, data: bytes | bytearray) -> None:
        if self.chunks is None:
            return super().write(data)
        while self.reading >= 0 and self.drain():
            pass
        return self.chunks.append(bytes(data))

    def drain(self) -> bool:
        """Take what is in the pipe, if anything."""
        assert self.chunks is not None
        try:
            data = os.read(self.reading, BLOCK)
        except BlockingIOError:
            return False
        if data:
            self.chunks.append(data)
        else:
            self.stop_reading()
        return bool(data)

    def stop_reading(self) -> None:
        if self.reading >= 0:
            self.streams.captures.discard(self)
            os.close(self.reading)
            self.reading = -1

    def leave_to_parent(self) -> None:
        self.stop_reading()
        self.chunks = None
