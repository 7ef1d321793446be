"""Turns what a library has read into rows."""

from __future__ import annotations

from datetime import date, time
from math import isfinite

from lisp.values.data import decode
from stdlib.data.formats.json import scan_json
from stdlib.data.values import MAX_DEPTH, DataError, Numeral, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value


def row_value(value: Value, depth: int = 0) -> Value:
    """What JSON cannot hold becomes text: a date in ISO 8601, and bytes as in a file name."""
    if value is None or type(value) in (str, int, bool, Numeral):
        return value
    if depth > MAX_DEPTH:
        raise DataError(f"the data nests more than {MAX_DEPTH:,} levels deep")
    if isinstance(value, dict):
        record = {as_text(row_value(key)): row_value(part, depth + 1) for key, part in value.items()}
        if len(record) < len(value):
            raise DataError(f"two keys are spelled the same among {shown(list(record))}")
        return record
    if isinstance(value, list | tuple | set):
        parts = sorted(value, key=str) if isinstance(value, set) else value
        return [row_value(part, depth + 1) for part in parts]
    if isinstance(value, float):
        return Numeral(value) if isfinite(value) else str(value)
    if isinstance(value, date | time):
        return value.isoformat()
    return decode(value) if isinstance(value, bytes) else str(value)


def numeral(text: str) -> Value:
    """A number with a fraction, in the spelling that it has if JSON allows that. `inf` and `nan` stay text."""
    plain = text.replace("_", "").removeprefix("+")
    try:
        value, end = scan_json(plain)
        if end == len(plain):
            return value
    except ValueError:
        pass
    return row_value(float(plain)) if any(map(str.isdigit, plain)) else text
