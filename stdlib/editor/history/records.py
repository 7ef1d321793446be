"""The history file: one JSON object a line, as docs/history.md describes it."""

from __future__ import annotations

import fcntl
import json
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from lisp.values.data import encode
from lisp.values.source import decode_source
from stdlib.descriptors import write_all

VERSION = 1
RECORD_START, TEXT_START, RECORD_END = b'{"v":%d,"status":' % VERSION, b',"text":"', b'"}\n'
LATEST_TIME = 1 << 40
NO_STATUS = b"null"  # Any exit code fits in its place.


class Entry(NamedTuple):
    """`time` is when it started, in seconds since 1970. `status` is None until it has ended."""

    text: str
    time: int
    directory: str
    status: int | None = None


def escaped(text: str) -> bytes:
    """The inside of a JSON string. A byte that is not UTF-8 becomes one of \\udc80 to \\udcff."""
    return json.dumps(text, ensure_ascii=False)[1:-1].encode("utf-8", "backslashreplace")


def status_field(status: int | None) -> bytes:
    return NO_STATUS if status is None else b"%4d" % status


def record(entry: Entry) -> bytes:
    middle = b',"time":%d,"directory":"%s"' % (entry.time, escaped(entry.directory))
    return RECORD_START + status_field(entry.status) + middle + TEXT_START + escaped(entry.text) + RECORD_END


def is_regular(data: bytes) -> bool:
    """Whether each line starts and ends as we write it. Parsing them all would delay the first prompt."""
    joints = data.count(RECORD_END + RECORD_START)
    has_whole_ends = data.startswith(RECORD_START) and data.endswith(RECORD_END)
    return not data or (has_whole_ends and joints == data.count(b"\n") - 1 and b"\0" not in data)


class Contents:
    """The lines of a file, however it has been edited, sorted by what they are."""

    def __init__(self, data: bytes) -> None:
        self.entries: list[Entry] = []
        self.kept: list[Entry | bytes] = []  # The entries, and among them the records of later versions.
        self.damaged: list[bytes] = []
        for line in decode_source(data).replace("\r", "\n").split("\n"):
            if line.strip():
                self.add(line)

    def add(self, line: str) -> None:
        fields = None
        with suppress(ValueError):
            fields = json.loads(line) if line.lstrip().startswith("{") else None
        match fields:
            case {"v": int(version)} if version > VERSION:
                self.kept.append(encode(line) + b"\n")
            case {
                "v": 1,
                "text": str(text),
                "time": int(time),
                "directory": str(directory),
                "status": int() | None as status,
            } if 0 <= time < LATEST_TIME:
                self.entries.append(Entry(text, time, directory, status))
                self.kept.append(self.entries[-1])
            case _:
                self.damaged.append(encode(line) + b"\n")

    def sound(self) -> bytes:
        """All but the damage, as we write it."""
        return b"".join(line if isinstance(line, bytes) else record(line) for line in self.kept)


def last_entries(data: bytes, count: int) -> tuple[int, list[Entry]]:
    """How many entries there are, and at least the last `count`. In a regular file only those are parsed."""
    if is_regular(data):
        total = data.count(b"\n")
        lines = data.rsplit(b"\n", min(count, total) + 1)[-count - 1 : -1]
        if len(entries := Contents(b"\n".join(lines)).entries) == len(lines):
            return total, entries
    entries = Contents(data).entries
    return len(entries), entries


def open_privately(path: str, flags: int) -> int:
    descriptor = os.open(path, flags | os.O_NONBLOCK, 0o600)
    with suppress(OSError):  # It is not ours.
        if stat.S_ISREG(mode := os.fstat(descriptor).st_mode) and mode & 0o077:
            os.fchmod(descriptor, mode & 0o700)
    return descriptor


class HistoryFile:
    """It is open only for a moment at a time, and holds whole records whenever a shell is killed."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.damaged_path = path + ".damaged"

    @contextmanager
    def locked(self) -> Iterator[None]:
        """The lock is on the folder, because the file may be replaced."""
        folder = os.open(os.path.dirname(self.path), os.O_RDONLY)
        try:
            with suppress(OSError):  # Some network file systems have no such locks.
                fcntl.flock(folder, fcntl.LOCK_EX)
            yield
        finally:
            os.close(folder)

    def read(self) -> bytes:
        try:
            with open(self.path, "rb", opener=open_privately) as file:
                return file.read() if os.path.isfile(self.path) else b""
        except FileNotFoundError:
            return b""

    def append(self, entry: Entry) -> int:
        """Gives the offset of the new record."""
        os.makedirs(os.path.dirname(self.path), 0o700, exist_ok=True)
        with self.locked(), open(self.path, "a+b", 0, opener=open_privately) as file:
            size, line = os.fstat(file.fileno()).st_size, record(entry)
            is_torn = size and os.pread(file.fileno(), 1, size - 1) != b"\n"
            write_all(file.fileno(), b"\n" + line if is_torn else line)
            return max(0, file.tell() - len(line))

    def set_status(self, entry: Entry, offset: int, status: int) -> None:
        """Fill in the status of the record that was added at `offset`, if that is still in the file."""
        line = record(entry)
        with suppress(FileNotFoundError), self.locked(), open(self.path, "r+b", 0) as file:
            if os.pread(file.fileno(), len(line), offset) != line:
                offset = self.read().rfind(line)
            if offset >= 0:
                os.pwrite(file.fileno(), status_field(status), offset + len(RECORD_START))

    def repair(self) -> Contents:
        """Write the file as we would have, and move its damaged lines to a file of their own."""
        with self.locked():
            contents = Contents(data := self.read())
            if contents.damaged:
                with open(self.damaged_path, "ab", opener=open_privately) as file:
                    file.writelines(contents.damaged)
            if (sound := contents.sound()) != data:
                self.replace(sound)
        return contents

    def clear(self) -> None:
        with suppress(FileNotFoundError), self.locked():
            if self.read():
                self.replace(b"")
            os.unlink(self.damaged_path)

    def replace(self, data: bytes) -> None:
        path = os.path.realpath(self.path)
        with open(path + ".new", "wb", opener=open_privately) as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(path + ".new", path)
