"""Reads from a stream that commands share, and so never takes more than it has been asked for."""

from __future__ import annotations

import os
import stat

from stdlib.descriptors import is_ready, read_block
from stdlib.ports import BLOCK, InputPort, flush_output

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.shell.system.streams import Stream

PATIENCE = 4096  # After so many bytes one at a time, looking ahead in a pipe is worth its setting up.


class StreamInput(InputPort):
    """The last `borrowed` bytes of the buffer go back to the stream, if they are unread when it is settled.

    A file takes them back by seeking. From a pipe they were only copied, so the others are taken out then.
    """

    def __init__(self, stream: Stream) -> None:
        super().__init__(stream.name, binary=True)
        self.stream = stream
        mode = os.fstat(stream.fileno()).st_mode
        self.is_file, self.is_pipe = stat.S_ISREG(mode), stat.S_ISFIFO(mode)
        # Even a terminal may give several lines, if they were typed ahead.
        self.is_greedy = stream.is_private
        self.borrowed = 0
        self.single_reads = 0
        self.tee: Callable[[int, int, int, int], int] | None = None

    def fetch(self, wanted: int) -> bytes:
        descriptor, streams = self.stream.descriptor, self.stream.streams
        self.give_back(0)
        if self.is_file:
            data = read_block(descriptor)
        elif wanted == 1 and self.tee:
            data = self.look_ahead(self.tee)
        else:
            self.single_reads += wanted == 1
            if self.single_reads == PATIENCE and self.is_pipe and not self.is_greedy:
                self.tee = find_tee()
            with streams.signals.expose():
                return read_block(descriptor, BLOCK if self.is_greedy else wanted)
        self.borrowed = len(data)
        streams.ahead.add(self)
        return data

    def look_ahead(self, tee: Callable[[int, int, int, int], int]) -> bytes:
        flush_output()
        self.stream.streams.signals.interruptible(is_ready, self.stream.descriptor, False, True)
        reading, writing = os.pipe()
        try:
            count = tee(self.stream.descriptor, writing, BLOCK, 0)
            if count < 0:
                return self.look_ahead(tee)
            return os.read(reading, count) if count else b""
        finally:
            os.close(reading)
            os.close(writing)

    def give_back(self, count: int) -> None:
        used, self.borrowed = self.borrowed - count, 0
        if self.is_file and count:
            os.lseek(self.stream.descriptor, -count, os.SEEK_CUR)
        while not self.is_file and used > 0 and (data := os.read(self.stream.descriptor, used)):
            used -= len(data)

    def settle(self) -> None:
        count = min(self.borrowed, len(self.buffer) - self.position)
        self.give_back(count)
        self.buffer, self.position = self.buffer[self.position : len(self.buffer) - count], 0

    def is_ready(self) -> bool:
        self.settle()
        return bool(self.buffer) or is_ready(self.stream.descriptor)

    def close(self) -> None:
        """The port of a job's descriptor outlives any `close-port`, because commands share it."""
        if self.stream.is_private:
            self.stream.close()
            super().close()


def find_tee() -> Callable[[int, int, int, int], int] | None:
    """Linux's tee(2), which copies from a pipe without taking anything out."""
    try:
        import ctypes
    except ImportError:
        return None
    return getattr(ctypes.CDLL(None), "tee", None)
