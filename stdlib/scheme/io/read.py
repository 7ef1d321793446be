"""`read`. The reader needs its text in advance, so this first finds how much of a port one datum takes."""

from __future__ import annotations

import re

from lisp.expand.exports import Exports
from lisp.text.reader import Reader
from lisp.values.data import EOF, MISSING, decode, encode
from lisp.values.errors import ReadError
from lisp.values.source import Source
from stdlib.scheme.io.ports import input_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from stdlib.ports import InputPort

exports = Exports()

BLANKS = re.compile(rb"\s*")
PLAIN = re.compile(rb'[^()\[\]{}";|#]*')
ATOM = re.compile(rb'[^\s()\[\]{}";|]*')
UNTIL_CLOSER = re.compile(rb"[^)\]}]*")


class Gatherer:
    """Takes bytes from a port, stopping wherever a datum could end."""

    def __init__(self, port: InputPort) -> None:
        self.port = port
        self.data = bytearray()
        self.is_lisp = True  # Inside braces, only the reader knows what quotes and brackets mean.

    def advance(self) -> bool:
        """Go on to the next such place. False means that the input ended first."""
        depth = 0
        while self.is_lisp:
            self.take_run(PLAIN if depth > 0 else BLANKS)
            lead = self.port.peek_bytes(1)
            if not lead:
                return False
            if lead == b";":
                self.data += self.port.read_through(b"\n")
                continue
            if lead in b"([{}])":
                self.take()
                self.is_lisp = lead != b"{"
                depth += 1 if lead in b"([{" else -1
            elif lead in b'"|':
                self.take_quoted(lead)
            elif not self.take_atom():
                continue
            if depth <= 0:
                return True
        self.take_run(UNTIL_CLOSER)
        return self.take()

    def take(self) -> bool:
        byte = self.port.read_some(1)
        self.data += byte
        return bool(byte)

    def take_run(self, pattern: re.Pattern[bytes]) -> None:
        port = self.port
        while run := pattern.match(port.buffer, port.position):
            self.data += run[0]
            port.position = run.end()
            if port.position < len(port.buffer) or not port.refill():
                return

    def take_quoted(self, quote: bytes) -> None:
        self.take()
        while part := self.port.read_through(quote):
            self.data += part
            backslashes = len(part) - 1 - len(part[:-1].rstrip(b"\\"))
            if backslashes % 2 == 0:
                return

    def take_atom(self) -> bool:
        """False if it was a comment, or only the start of something."""
        start = len(self.data)
        self.take_run(ATOM)
        atom, following = self.data[start:], self.port.peek_bytes(1)
        if atom.endswith(b"#\\"):
            self.take()
        elif atom.endswith(b"#") and not atom.endswith(b"#\\#") and following in (b"|", b";"):
            self.take()
            if following == b"|":
                self.take_block_comment()
            return False
        return not (atom.endswith(b"$") and following == b"(")

    def take_block_comment(self) -> None:
        depth = 1
        while depth and (part := self.port.read_through(b"#")):
            self.data += part
            if part.endswith(b"|#"):
                depth -= 1
            elif self.port.peek_bytes(1) == b"|":
                depth += self.take()


@exports.procedure("read", needs="lisp")
def read(interpreter: Interpreter, port: Value = MISSING) -> Value:
    """Take the next datum, or give the eof object."""
    source = input_of(port)
    gatherer = Gatherer(source)
    while True:
        may_go_on = gatherer.advance()
        reader = Reader(Source(source.name, decode(gatherer.data)), interpreter.read_table)
        reader.fold_case, reader.is_quoted = source.fold_case, True
        try:
            datum = reader.read()
        except ReadError as error:
            if error.incomplete and may_go_on:
                continue
            raise as_run_time_error(error) from None
        source.fold_case = reader.fold_case
        if datum is not EOF or not may_go_on:
            source.unread(encode(reader.text[reader.position :]))
            return datum
        gatherer.data.clear()


def as_run_time_error(error: ReadError) -> ReadError:
    """Bad data is not a syntax error of the program, so this points at the call of `read`."""
    failure = ReadError(f"read: {error.message}", None, error.hint)
    failure.exit_code = 1
    return failure
