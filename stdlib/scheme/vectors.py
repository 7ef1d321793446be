"""Vectors."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of
from lisp.values.data import MISSING, char, make_list, new_string
from stdlib.scheme.checks import char_of, index_of, paste, size_of, slice_of, vector_of
from stdlib.scheme.textual.strings import part_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("vector?")
def is_vector(value: Value) -> bool:
    """Whether VALUE is a vector."""
    return type(value) is list


@exports.procedure("make-vector")
def make_vector(length: Value, fill: Value = 0) -> list[Value]:
    """A new vector of LENGTH elements, each of them FILL."""
    return [fill] * size_of(length)


@exports.procedure("vector")
def vector_of_items(*items: Value) -> list[Value]:
    """A new vector of ITEMS."""
    return list(items)


@exports.procedure("vector-length")
def vector_length(vector: Value) -> int:
    """The number of elements in VECTOR."""
    return len(vector_of(vector))


@exports.procedure("vector-ref")
def vector_ref(vector: Value, index: Value) -> Value:
    """The element of VECTOR at INDEX, counting from 0."""
    return vector_of(vector)[index_of(index, len(vector))]


@exports.procedure("vector-set!")
def vector_set(vector: Value, index: Value, value: Value) -> None:
    """Make VALUE the element of VECTOR at INDEX."""
    vector_of(vector)[index_of(index, len(vector))] = value


@exports.procedure("vector-copy")
def vector_copy(vector: Value, start: Value = 0, end: Value = MISSING) -> list[Value]:
    """A new vector of the elements of VECTOR, or of those from START up to END."""
    return vector_of(vector)[slice_of(start, end, len(vector))]


@exports.procedure("vector-copy!")
def vector_copy_into(target: Value, at: Value, source: Value, start: Value = 0, end: Value = MISSING) -> None:
    """Copy SOURCE, or its part from START up to END, into TARGET at the index AT."""
    paste(vector_of(target), at, vector_copy(source, start, end))


@exports.procedure("vector-append")
def vector_append(*vectors: Value) -> list[Value]:
    """A new vector of the elements of all VECTORS."""
    return [item for vector in vectors for item in vector_of(vector)]


@exports.procedure("vector-fill!")
def vector_fill(vector: Value, fill: Value, start: Value = 0, end: Value = MISSING) -> None:
    """Make FILL every element of VECTOR, or those from START up to END."""
    part = slice_of(start, end, len(vector_of(vector)))
    vector[part] = [fill] * (part.stop - part.start)


@exports.procedure("vector->list")
def vector_to_list(vector: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """A list of the elements of VECTOR, or of those from START up to END."""
    return make_list(vector_copy(vector, start, end))


@exports.procedure("list->vector")
def list_to_vector(items: Value) -> list[Value]:
    """A new vector of the elements of the list ITEMS."""
    return items_of(items)


@exports.procedure("vector->string")
def vector_to_string(vector: Value, start: Value = 0, end: Value = MISSING) -> Value:
    """A new string of the characters in VECTOR, or of those from START up to END."""
    return new_string("".join(map(char_of, vector_copy(vector, start, end))))


@exports.procedure("string->vector")
def string_to_vector(string: Value, start: Value = 0, end: Value = MISSING) -> list[Value]:
    """A new vector of the characters of STRING, or of those from START up to END."""
    return [char(text) for text in part_of(string, start, end)]
