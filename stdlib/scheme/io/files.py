"""Ports on files, and the rest of (scheme file) that calls no procedure."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import text_of
from lisp.values.data import decode, encode, new_string
from lisp.values.errors import ArgumentError, FileError
from stdlib.descriptors import hold_high, is_ready, read_block, write_all
from stdlib.ports import DevicePort, InputPort, flush_output
from stdlib.scheme.io.decoding import decoder_for, first_bytes, marked_encoding, unmarked_utf16

TYPE_CHECKING = False
if TYPE_CHECKING:
    from codecs import IncrementalDecoder

    from lisp.values.data import Value

exports = Exports()
OVERWRITE = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
APPEND = os.O_WRONLY | os.O_CREAT | os.O_APPEND


def path_of(value: Value) -> str:
    """The name as `os` wants it. Output that is held back goes first, since it may be meant for this file."""
    text = text_of(value)
    if "\0" in text:
        raise ArgumentError("a file name cannot contain NUL")
    flush_output()
    return os.fsdecode(encode(text))


def from_path(path: str) -> Value:
    return new_string(decode(os.fsencode(path)))


def open_file(path: Value, flags: int) -> int:
    name = path_of(path)
    if os.path.isdir(name):
        raise FileError(f"{text_of(path)}: Is a directory")
    return hold_high(os.open(name, flags, 0o666))


class FileInput(InputPort):
    def __init__(self, path: Value, binary: bool = False) -> None:
        super().__init__(text_of(path), textual=not binary, binary=binary)
        self.descriptor = open_file(path, os.O_RDONLY)

    def fetch(self, wanted: int) -> bytes:
        return read_block(self.descriptor)

    def is_ready(self) -> bool:
        return is_ready(self.descriptor)

    def release(self) -> None:
        super().release()
        os.close(self.descriptor)


class TextFileInput(FileInput):
    """Gives UTF-8 with no byte-order mark, also for a file that was saved as UTF-16 or UTF-32."""

    has_begun = False
    decoder: IncrementalDecoder | None = None  # Plain UTF-8 needs none.

    def fetch(self, wanted: int) -> bytes:
        if self.has_begun:
            data = read_block(self.descriptor)
        else:
            data, self.has_begun = first_bytes(lambda: read_block(self.descriptor)), True
            if encoding := marked_encoding(data) or unmarked_utf16(data):
                self.decoder = decoder_for(encoding)
        if self.decoder is None:
            return data
        try:
            while not (text := self.decoder.decode(data, not data)) and data:
                data = read_block(self.descriptor)
        except UnicodeDecodeError as error:
            problem = f"{self.name}: it starts as {error.encoding} text, but is not: {error.reason}"
            raise FileError(problem, hint="file->bytevector and binary ports read any bytes") from None
        return encode(text)


class FileOutput(DevicePort):
    def __init__(self, path: Value, flags: int, binary: bool = False) -> None:
        super().__init__(text_of(path), textual=not binary, binary=binary)
        self.descriptor = open_file(path, flags)

    def send(self, data: bytes | bytearray) -> None:
        write_all(self.descriptor, data)

    def release(self) -> None:
        try:
            super().release()
        finally:
            os.close(self.descriptor)


@exports.procedure("open-input-file")
def open_input_file(path: Value) -> FileInput:
    """A port that reads the characters of the file PATH.
    A byte-order mark is left out, and UTF-16 and UTF-32 are decoded."""
    return TextFileInput(path)


@exports.procedure("open-binary-input-file")
def open_binary_input_file(path: Value) -> FileInput:
    """A port that reads the bytes of the file PATH."""
    return FileInput(path, binary=True)


@exports.procedure("open-output-file")
def open_output_file(path: Value) -> FileOutput:
    """A port that writes characters to the file PATH, which is made or emptied."""
    return FileOutput(path, OVERWRITE)


@exports.procedure("open-binary-output-file")
def open_binary_output_file(path: Value) -> FileOutput:
    """A port that writes bytes to the file PATH, which is made or emptied."""
    return FileOutput(path, OVERWRITE, binary=True)


@exports.procedure("open-append-file")
def open_append_file(path: Value) -> FileOutput:
    """A port that adds characters to the end of the file PATH, which is made if need be."""
    return FileOutput(path, APPEND)


@exports.procedure("file-exists?")
def file_exists(path: Value) -> bool:
    """Whether there is a file of any type at PATH. A symbolic link is followed."""
    return os.path.exists(path_of(path))


@exports.procedure("delete-file", "file-delete")
def delete_file(path: Value) -> None:
    """Remove the file PATH. It is an error if there is none."""
    os.unlink(path_of(path))
