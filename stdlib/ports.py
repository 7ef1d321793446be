"""Ports. All of them carry bytes, and the textual operations speak UTF-8."""

from __future__ import annotations

from lisp.values.data import Opaque, decode, encode
from lisp.values.errors import ArgumentError, FileError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import ClassVar


BLOCK = 65536


class Port(Opaque):
    direction = ""

    def __init__(self, name: str, textual: bool = True, binary: bool = False) -> None:
        self.name = name
        self.textual = textual
        self.binary = binary
        self.is_open = True

    def close(self) -> None:
        if self.is_open:
            self.is_open = False
            self.release()

    def release(self) -> None:
        """Give up whatever the port holds outside itself."""

    def closed_error(self) -> ArgumentError:
        return ArgumentError(f"the port {self.name} is closed")

    def __repr__(self) -> str:
        return f"#<{self.direction}-port {self.name}>"


class InputPort(Port):
    """Reads `buffer` from `position` on, and then whatever `fetch` gives. Empty bytes mean the end."""

    direction = "input"
    fold_case = False  # `read` has met #!fold-case.

    def __init__(self, name: str, data: bytes = b"", textual: bool = True, binary: bool = False) -> None:
        super().__init__(name, textual, binary)
        self.buffer = data
        self.position = 0

    def fetch(self, wanted: int) -> bytes:
        """Wait for more bytes. The caller is sure to use `wanted` of them, if there are so many."""
        return b""

    def is_ready(self) -> bool:
        """Whether a read would return at once."""
        return True

    def release(self) -> None:
        self.buffer, self.position = b"", 0

    def refill(self, wanted: int = 1) -> bool:
        if not self.is_open:
            raise self.closed_error()
        more = self.fetch(wanted)
        self.buffer, self.position = self.buffer[self.position :] + more, 0
        return bool(more)

    def peek_bytes(self, count: int) -> bytes:
        while len(self.buffer) - self.position < count and self.refill():
            pass
        return self.buffer[self.position : self.position + count]

    def read_some(self, most: int = BLOCK) -> bytes:
        """Up to `most` bytes, waiting only if there are none."""
        if self.position == len(self.buffer):
            self.refill(most)
        data = self.buffer[self.position : self.position + most]
        self.position += len(data)
        return data

    def read_bytes(self, count: int) -> bytes:
        parts = []
        while count and (part := self.read_some(min(count, BLOCK))):
            parts.append(part)
            count -= len(part)
        return b"".join(parts)

    def read_all(self) -> bytes:
        return b"".join(iter(self.read_some, b""))

    def read_through(self, delimiter: bytes = b"\n") -> bytes:
        """The bytes up to and including the one-byte `delimiter`, or up to the end."""
        start = self.position
        if end := self.buffer.find(delimiter, start) + 1:
            self.position = end
            return self.buffer[start:end]
        parts = []
        while (end := self.buffer.find(delimiter, self.position) + 1) == 0:
            parts.append(self.buffer[self.position :])
            self.position = len(self.buffer)
            if not self.refill():
                return b"".join(parts)
        parts.append(self.buffer[self.position : end])
        self.position = end
        return b"".join(parts)

    def unread(self, data: bytes) -> None:
        """Put back the last bytes that were read."""
        if len(data) <= self.position:
            self.position -= len(data)
        else:
            self.buffer, self.position = data + self.buffer[self.position :], 0

    def peek_char(self) -> str:
        lead = self.buffer[self.position : self.position + 1] or self.peek_bytes(1)
        if lead < b"\xc2":
            return decode(lead)
        return decode(self.peek_bytes(2 if lead < b"\xe0" else 3 if lead < b"\xf0" else 4))[0]

    def read_char(self) -> str:
        if self.position < len(self.buffer) and (byte := self.buffer[self.position]) < 128:
            self.position += 1
            return chr(byte)
        text = self.peek_char()
        self.position += len(encode(text))
        return text


class OutputPort(Port):
    """Collects what is written in `buffer`."""

    direction = "output"

    def __init__(self, name: str, textual: bool = True, binary: bool = False) -> None:
        super().__init__(name, textual, binary)
        self.buffer = bytearray()

    def write(self, text: str) -> None:
        self.write_bytes(text.encode("utf-8", "surrogateescape"))

    def write_bytes(self, data: bytes | bytearray) -> None:
        if not self.is_open:
            raise self.closed_error()
        self.buffer += data

    def flush(self) -> None:
        """Send on what has been collected, if the port leads anywhere."""


class DevicePort(OutputPort):
    """Output that leaves the process. Only one such port holds bytes back at a time, which keeps their order."""

    holder: ClassVar[list[DevicePort]] = []
    capacity = 8192

    def send(self, data: bytes | bytearray) -> None:
        raise NotImplementedError

    def write_bytes(self, data: bytes | bytearray) -> None:
        if not self.buffer:
            if not self.is_open:
                raise self.closed_error()
            flush_output()
            self.holder.append(self)
        self.buffer += data
        if len(self.buffer) >= self.capacity:
            self.flush()

    def flush(self) -> None:
        if self.buffer:
            data, self.buffer = self.buffer, bytearray()
            self.holder.clear()
            try:
                self.send(data)
            except OSError as error:
                raise FileError(f"cannot write to {self.name}: {error.strerror}") from None

    def release(self) -> None:
        self.flush()


def flush_output() -> None:
    """Call this before anything that waits, or that lets another process see or write output."""
    if DevicePort.holder:
        DevicePort.holder.pop().flush()
