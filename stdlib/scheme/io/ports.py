"""Ports as values: the current ones, those in memory, and closing."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, decode, encode, new_string
from stdlib.parameters import current_error, current_input, current_output
from stdlib.ports import InputPort, OutputPort, Port
from stdlib.scheme.checks import bytevector_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
exports.value("current-input-port", current_input, "(current-input-port)\nThe port that is read by default.")
exports.value(
    "current-output-port", current_output, "(current-output-port)\nThe port that is written by default."
)
exports.value("current-error-port", current_error, "(current-error-port)\nThe port for error messages.")


def input_of(value: Value) -> InputPort:
    port = (current_input.chosen() or current_input.default()) if value is MISSING else value
    if not isinstance(port, InputPort):
        raise expected("an input port", port)
    return port


def output_of(value: Value) -> OutputPort:
    port = (current_output.chosen() or current_output.default()) if value is MISSING else value
    if not isinstance(port, OutputPort):
        raise expected("an output port", port)
    return port


def port_of(value: Value) -> Port:
    if not isinstance(value, Port):
        raise expected("a port", value)
    return value


@exports.procedure("port?")
def is_port(value: Value) -> bool:
    """Whether VALUE is a port."""
    return isinstance(value, Port)


@exports.procedure("input-port?")
def is_input_port(value: Value) -> bool:
    """Whether VALUE is a port for reading."""
    return isinstance(value, InputPort)


@exports.procedure("output-port?")
def is_output_port(value: Value) -> bool:
    """Whether VALUE is a port for writing."""
    return isinstance(value, OutputPort)


@exports.procedure("textual-port?")
def is_textual_port(value: Value) -> bool:
    """Whether VALUE is a port for characters."""
    return isinstance(value, Port) and value.textual


@exports.procedure("binary-port?")
def is_binary_port(value: Value) -> bool:
    """Whether VALUE is a port for bytes."""
    return isinstance(value, Port) and value.binary


@exports.procedure("input-port-open?")
def is_input_port_open(port: Value) -> bool:
    """Whether PORT can still be read."""
    return port_of(port).is_open and isinstance(port, InputPort)


@exports.procedure("output-port-open?")
def is_output_port_open(port: Value) -> bool:
    """Whether PORT can still be written."""
    return port_of(port).is_open and isinstance(port, OutputPort)


@exports.procedure("close-port")
def close_port(port: Value) -> None:
    """Close PORT, if it is still open."""
    port_of(port).close()


@exports.procedure("close-input-port")
def close_input_port(port: Value) -> None:
    """Close the input port PORT, if it is still open."""
    input_of(port).close()


@exports.procedure("close-output-port")
def close_output_port(port: Value) -> None:
    """Close the output port PORT, if it is still open."""
    output_of(port).close()


@exports.procedure("open-input-string")
def open_input_string(string: Value) -> InputPort:
    """A port that reads the characters of STRING."""
    return InputPort("string", encode(text_of(string)))


@exports.procedure("open-input-bytevector")
def open_input_bytevector(bytevector: Value) -> InputPort:
    """A port that reads the bytes of BYTEVECTOR."""
    return InputPort("bytevector", bytes(bytevector_of(bytevector)), textual=False, binary=True)


@exports.procedure("open-output-string")
def open_output_string() -> OutputPort:
    """A port that collects characters for get-output-string."""
    return OutputPort("string")


@exports.procedure("open-output-bytevector")
def open_output_bytevector() -> OutputPort:
    """A port that collects bytes for get-output-bytevector."""
    return OutputPort("bytevector", textual=False, binary=True)


@exports.procedure("get-output-string")
def get_output_string(port: Value) -> Value:
    """All that has been written to PORT, which open-output-string made."""
    if type(port) is not OutputPort or not port.textual:
        raise expected("a port made by open-output-string", port)
    return new_string(decode(port.buffer))


@exports.procedure("get-output-bytevector")
def get_output_bytevector(port: Value) -> bytearray:
    """All that has been written to PORT, which open-output-bytevector made."""
    if type(port) is not OutputPort or not port.binary:
        raise expected("a port made by open-output-bytevector", port)
    return port.buffer.copy()
