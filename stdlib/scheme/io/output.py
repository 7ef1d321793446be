"""Writing to ports. Each procedure writes to the current output port unless it is given another."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.text.printer import displayed, written, written_shared, written_simple
from lisp.values.data import MISSING, Char
from stdlib.ports import OutputPort
from stdlib.scheme.checks import byte_of, bytevector_of, char_of, slice_of
from stdlib.scheme.io.ports import output_of
from stdlib.scheme.textual.strings import part_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("display")
def display(value: Value, port: Value = MISSING) -> None:
    """Write VALUE for people to read: strings and characters appear as themselves."""
    output_of(port).write(displayed(value))


@exports.procedure("write")
def write(value: Value, port: Value = MISSING) -> None:
    """Write VALUE so that read can get it back, with labels for cycles."""
    output_of(port).write(written(value))


@exports.procedure("write-shared")
def write_shared(value: Value, port: Value = MISSING) -> None:
    """Like write, but with a label for every pair or vector that appears more than once."""
    output_of(port).write(written_shared(value))


@exports.procedure("write-simple")
def write_simple(value: Value, port: Value = MISSING) -> None:
    """Like write, but with no labels, so VALUE must not be circular."""
    output_of(port).write(written_simple(value))


@exports.procedure("newline")
def newline(port: Value = MISSING) -> None:
    """End the line."""
    output_of(port).write_bytes(b"\n")


@exports.procedure("write-char")
def write_char(character: Value, port: Value = MISSING) -> None:
    """Write CHARACTER itself."""
    target = port if port is not MISSING and isinstance(port, OutputPort) else output_of(port)
    text = character.text if type(character) is Char else char_of(character)
    target.write_bytes(text.encode("utf-8", "surrogateescape"))


@exports.procedure("write-string")
def write_string(string: Value, port: Value = MISSING, start: Value = 0, end: Value = MISSING) -> None:
    """Write the characters of STRING, or those from START up to END."""
    output_of(port).write(part_of(string, start, end))


@exports.procedure("write-u8")
def write_u8(byte: Value, port: Value = MISSING) -> None:
    """Write one byte."""
    output_of(port).write_bytes(bytes([byte_of(byte)]))


@exports.procedure("write-bytevector")
def write_bytevector(
    bytevector: Value, port: Value = MISSING, start: Value = 0, end: Value = MISSING
) -> None:
    """Write the bytes of BYTEVECTOR, or those from START up to END."""
    output_of(port).write_bytes(bytevector_of(bytevector)[slice_of(start, end, len(bytevector))])


@exports.procedure("flush-output-port", "flush-output")
def flush_output_port(port: Value = MISSING) -> None:
    """Send on whatever PORT is holding back."""
    target = output_of(port)
    if not target.is_open:
        raise target.closed_error()
    target.flush()
