"""Streams that a program can open by name: /dev/fd/N where the system has that, and a temporary name elsewhere."""

from __future__ import annotations

import os

from stdlib.descriptors import hold_high, write_all
from stdlib.shell.system.streams import Stream

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.system.streams import Streams


def device_name(stream: Stream) -> str | None:
    """The BSDs list only 0, 1 and 2 in /dev/fd, or nothing above 63, and Linux needs /proc for it."""
    path = f"/dev/fd/{stream.descriptor}"
    return path if os.path.exists(path) else None


class TemporaryName:
    """A path in a folder that only this user can enter."""

    def __init__(self) -> None:
        import tempfile

        self.path = os.path.join(tempfile.mkdtemp(prefix="consh-"), "stream")

    def remove(self) -> None:
        for remove, path in ((os.unlink, self.path), (os.rmdir, os.path.dirname(self.path))):
            try:
                remove(path)
            except FileNotFoundError:
                pass


class TemporaryFile(Stream):
    """Its name lasts until the process that made it closes it."""

    def __init__(self, streams: Streams) -> None:
        self.temporary, self.maker = TemporaryName(), os.getpid()
        path = self.temporary.path
        super().__init__(streams, hold_high(os.open(path, os.O_RDWR | os.O_CREAT, 0o600)), path)

    def release(self) -> None:
        super().release()
        if os.getpid() == self.maker:
            self.temporary.remove()


def named_file(streams: Streams, data: bytes = b"") -> Stream:
    """A file that holds `data`. Its `name` is a path for any child that has it under the same number."""
    stream = streams.scratch(data)
    if name := device_name(stream):
        stream.name = name
        return stream
    stream.close()
    stream = TemporaryFile(streams)
    try:
        write_all(stream.descriptor, data)
    except OSError:
        stream.close()
        raise
    return stream
