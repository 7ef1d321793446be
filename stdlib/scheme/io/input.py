"""Reading from ports. Each procedure reads the current input port unless it is given another."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.values.data import EOF, MISSING, char, decode, new_string
from stdlib.ports import BLOCK, InputPort
from stdlib.scheme.checks import bytevector_of, natural_of, paste, slice_of
from stdlib.scheme.io.ports import input_of
from stdlib.scheme.textual.text import string_lines

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
ASCII = [char(chr(code)) for code in range(128)]


@exports.procedure("eof-object")
def eof_object() -> Value:
    """What reading gives at the end of the input."""
    return EOF


@exports.procedure("eof-object?")
def is_eof_object(value: Value) -> bool:
    """Whether VALUE marks the end of the input."""
    return value is EOF


@exports.procedure("read-char")
def read_char(port: Value = MISSING) -> Value:
    """Take the next character, or give the eof object."""
    source = port if port is not MISSING and isinstance(port, InputPort) else input_of(port)
    buffer, position = source.buffer, source.position
    if position < len(buffer) and (byte := buffer[position]) < 128:
        source.position = position + 1
        return ASCII[byte]
    text = source.read_char()
    return char(text) if text else EOF


@exports.procedure("peek-char")
def peek_char(port: Value = MISSING) -> Value:
    """The next character, which stays to be read, or the eof object."""
    source = port if port is not MISSING and isinstance(port, InputPort) else input_of(port)
    buffer, position = source.buffer, source.position
    if position < len(buffer) and (byte := buffer[position]) < 128:
        return ASCII[byte]
    text = source.peek_char()
    return char(text) if text else EOF


@exports.procedure("read-line")
def read_line(port: Value = MISSING) -> Value:
    """Take the next line and give it without its LF, CRLF or CR, or give the eof object."""
    source = input_of(port)
    data = source.read_through(b"\n")
    if not data:
        return EOF
    line, _, rest = data.partition(b"\r")
    if rest and rest != b"\n":
        source.unread(rest)
    return new_string(decode(line.removesuffix(b"\n")))


@exports.procedure("read-string")
def read_string(count: Value, port: Value = MISSING) -> Value:
    """Take COUNT characters or as many as are left, or give the eof object."""
    source, missing, parts = input_of(port), natural_of(count), []
    # A character is at least one byte, so this never takes too many.
    while missing and (data := source.read_some(min(missing, BLOCK))):
        whole = data if data.isascii() else data[: start_of_last_character(data)]
        source.unread(data[len(whole) :])
        parts.append(decode(whole) or source.read_char())
        missing -= len(parts[-1])
    return new_string("".join(parts)) if parts or not count else EOF


def start_of_last_character(data: bytes) -> int:
    """Where UTF-8 can be cut without cutting through a character."""
    for index in reversed(range(max(0, len(data) - 4), len(data))):
        if data[index] >= 0xC0:
            return index
    return len(data)


@exports.procedure("char-ready?", "u8-ready?")
def is_ready(port: Value = MISSING) -> bool:
    """Whether reading would return at once."""
    source = input_of(port)
    if not source.is_open:
        raise source.closed_error()
    return source.position < len(source.buffer) or source.is_ready()


@exports.procedure("read-u8")
def read_u8(port: Value = MISSING) -> Value:
    """Take the next byte, or give the eof object."""
    source = port if port is not MISSING and isinstance(port, InputPort) else input_of(port)
    if (position := source.position) < len(source.buffer):
        source.position = position + 1
        return source.buffer[position]
    data = source.read_some(1)
    return data[0] if data else EOF


@exports.procedure("peek-u8")
def peek_u8(port: Value = MISSING) -> Value:
    """The next byte, which stays to be read, or the eof object."""
    data = input_of(port).peek_bytes(1)
    return data[0] if data else EOF


@exports.procedure("read-bytevector")
def read_bytevector(count: Value, port: Value = MISSING) -> Value:
    """Take COUNT bytes or as many as are left, or give the eof object."""
    data = input_of(port).read_bytes(natural_of(count))
    return bytearray(data) if data or not count else EOF


@exports.procedure("read-bytevector!")
def read_bytevector_into(
    target: Value, port: Value = MISSING, start: Value = 0, end: Value = MISSING
) -> Value:
    """Fill TARGET, or its part from START up to END. Give the number of bytes read, or the eof object."""
    part = slice_of(start, end, len(bytevector_of(target)))
    data = read_bytevector(part.stop - part.start, port)
    if data is EOF:
        return EOF
    paste(target, start, data)
    return len(data)


@exports.procedure("port->string")
def port_to_string(port: Value = MISSING) -> Value:
    """Take all that is left, as one string."""
    return new_string(decode(input_of(port).read_all()))


@exports.procedure("port->lines", "read-lines")
def port_to_lines(port: Value = MISSING) -> Value:
    """Take all that is left, as a list of lines."""
    return string_lines(decode(input_of(port).read_all()))
