"""Bytevectors."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of
from lisp.values.data import MISSING, MutableString, make_list
from stdlib.scheme.checks import byte_of, bytevector_of, index_of, paste, size_of, slice_of
from stdlib.scheme.textual.strings import part_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("bytevector?")
def is_bytevector(value: Value) -> bool:
    """Whether VALUE is a bytevector."""
    return type(value) is bytearray


@exports.procedure("make-bytevector")
def make_bytevector(length: Value, fill: Value = 0) -> bytearray:
    """A new bytevector of LENGTH bytes, each of them FILL."""
    return bytearray([byte_of(fill)]) * size_of(length)


@exports.procedure("bytevector")
def bytevector_of_bytes(*integers: Value) -> bytearray:
    """A new bytevector of INTEGERS."""
    return bytearray(map(byte_of, integers))


@exports.procedure("bytevector-length")
def bytevector_length(bytevector: Value) -> int:
    """The number of bytes in BYTEVECTOR."""
    return len(bytevector_of(bytevector))


@exports.procedure("bytevector-u8-ref")
def bytevector_ref(bytevector: Value, index: Value) -> int:
    """The byte of BYTEVECTOR at INDEX, counting from 0."""
    if type(bytevector) is bytearray and type(index) is int and 0 <= index < len(bytevector):
        return bytevector[index]
    return bytevector_of(bytevector)[index_of(index, len(bytevector))]


@exports.procedure("bytevector-u8-set!")
def bytevector_set(bytevector: Value, index: Value, byte: Value) -> None:
    """Make BYTE the byte of BYTEVECTOR at INDEX."""
    is_byte = type(byte) is int and 0 <= byte <= 255
    if is_byte and type(bytevector) is bytearray and type(index) is int and 0 <= index < len(bytevector):
        bytevector[index] = byte
    else:
        bytevector_of(bytevector)[index_of(index, len(bytevector))] = byte_of(byte)


@exports.procedure("bytevector-copy")
def bytevector_copy(bytevector: Value, start: Value = 0, end: Value = MISSING) -> bytearray:
    """A new bytevector of the bytes of BYTEVECTOR, or of those from START up to END."""
    return bytevector_of(bytevector)[slice_of(start, end, len(bytevector))]


@exports.procedure("bytevector-copy!")
def bytevector_copy_into(
    target: Value, at: Value, source: Value, start: Value = 0, end: Value = MISSING
) -> None:
    """Copy SOURCE, or its part from START up to END, into TARGET at the index AT."""
    paste(bytevector_of(target), at, bytevector_copy(source, start, end))


@exports.procedure("bytevector-append")
def bytevector_append(*bytevectors: Value) -> bytearray:
    """A new bytevector of the bytes of all BYTEVECTORS."""
    return bytearray().join(map(bytevector_of, bytevectors))


@exports.procedure("bytevector->list")
def bytevector_to_list(bytevector: Value) -> Value:
    """A list of the bytes of BYTEVECTOR."""
    return make_list(bytevector_of(bytevector))


@exports.procedure("list->bytevector")
def list_to_bytevector(integers: Value) -> bytearray:
    """A new bytevector of the list INTEGERS."""
    return bytearray(map(byte_of, items_of(integers)))


@exports.procedure("utf8->string")
def utf8_to_string(bytevector: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """The text that BYTEVECTOR, or its part from START up to END, holds as UTF-8."""
    if type(bytevector) is not bytearray or type(start) is not int or start or end is not MISSING:
        bytevector = bytevector_copy(bytevector, start, end)
    string = MutableString()
    string.joined = bytevector.decode("utf-8", "surrogateescape")
    return string


@exports.procedure("string->utf8")
def string_to_utf8(string: Value, start: Value = 0, end: Value = MISSING) -> bytearray:
    """STRING, or its part from START up to END, as UTF-8."""
    return bytearray(part_of(string, start, end), "utf-8", "surrogateescape")
