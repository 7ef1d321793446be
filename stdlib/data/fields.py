"""The fields of a row."""

from __future__ import annotations

from lisp.values.data import MISSING
from stdlib.data.values import DataError, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

WHOLE = "value"  # The one field of a row that is neither a record nor a list.
MOST_LISTED = 50


def as_record(value: Value) -> dict[str, Value]:
    if type(value) is dict:
        return value
    return {str(index): part for index, part in enumerate(value)} if type(value) is list else {WHOLE: value}


def lookup(value: Value, name: str) -> Value:
    """MISSING if there is no such field. `a.b` reaches into `a`, unless a field has that very name."""
    record = value if type(value) is dict else as_record(value)
    if name in record:
        return record[name]
    outer, dot, inner = name.partition(".")
    if dot and type(record.get(outer)) in (dict, list):
        return lookup(record[outer], inner)
    return lookup(record, name[:-1]) if name.endswith("?") else MISSING


def get(value: Value, name: str) -> Value:
    """A field that a row lacks is null."""
    found = lookup(value, name)
    return None if found is MISSING else found


def title(name: str, value: Value) -> str:
    """What a field is called in the output: without the ? that says it may be absent."""
    return name[:-1] if name.endswith("?") and name not in as_record(value) else name


def words_of(value: Value) -> list[str]:
    words = [as_text(part) for part in as_record(value).values()]
    if "\0" in "".join(words):
        raise DataError("a value contains NUL")
    return words


def unknown_field(name: str, values: list[Value]) -> tuple[str, str | None]:
    """A message and a hint."""
    from stdlib.shell.toplevel.messages import suggestion

    known = list(dict.fromkeys(field for value in values for field in as_record(value)))
    listed = ", ".join(known[:MOST_LISTED]) + (", ..." if len(known) > MOST_LISTED else "")
    message = f"no field {shown(name)}: " + (f"the fields are {listed}" if known else "there are none")
    if all(type(value) is str for value in values):
        hint = (
            "the rows are plain text. If the input has a format, name it, as in `from csv` or `from columns`"
        )
        return message, hint
    return message, suggestion(name, known)
