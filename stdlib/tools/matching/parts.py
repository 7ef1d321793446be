"""What the code for a pattern calls when it runs."""

from __future__ import annotations

from lisp.text.printer import abbreviated
from lisp.values.data import NIL, Pair, Record, RecordType, cons, make_list, split_list
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value


def split_run(value: Value, least: int, most: int | bool, following: int) -> Value:
    """A pair of the elements that an ellipsis stands for and the rest of the list, or #f."""
    items, end = split_list(value)
    count = len(items) - following
    if type(end) is Pair or count < least or (most is not False and count > most):
        return False
    if end is NIL and not following:
        return cons(value, NIL)
    return cons(make_list(items[:count]), make_list(items[count:], end))


def record_fields(kind: Value, value: Value, count: int) -> Value:
    """The vector of the fields of a record of that type, or #f."""
    if type(kind) is not RecordType:
        raise LispError(f"match: expected a record type after $, got {abbreviated(kind)}")
    if count > len(kind.field_names):
        raise LispError(f"match: the pattern has more fields than a {kind.name}")
    return value.fields if type(value) is Record and value.kind is kind else False
