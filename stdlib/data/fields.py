"""The fields of a row."""

from __future__ import annotations

from lisp.values.data import MISSING
from stdlib.data.rows import DataError, Row, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lisp.values.data import Value
    from stdlib.data.rows import Rows

WHOLE = "value"  # The one field of a row that is neither a record nor a list.
PATIENCE = 10_000  # A field that none of so many rows has is taken for a mistake.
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
    found = value[name] if type(value) is dict and name in value else lookup(value, name)
    return None if found is MISSING else found


def title(name: str, value: Value) -> str:
    """What a field is called in the output: without the ? that says it may be absent."""
    return name[:-1] if name.endswith("?") and name not in as_record(value) else name


def words_of(row: Row) -> list[str]:
    words = [as_text(value) for value in as_record(row.value).values()]
    if "\0" in "".join(words):
        raise DataError("a value contains NUL", row.line)
    return words


def having(rows: Rows, names: Iterable[str]) -> Rows:
    """The same rows, held back until each of `names` has turned up in one, so that a typo writes nothing."""
    unseen, held = [name for name in names if not name.endswith("?")], list[Row]()
    while unseen and len(held) < PATIENCE and (row := next(rows, None)):
        held.append(row)
        unseen = [name for name in unseen if lookup(row.value, name) is MISSING]
    if unseen and held:
        message, hint = unknown_field(unseen[0], [row.value for row in held])
        if len(held) == PATIENCE:
            hint = f"none of the first {PATIENCE:,} rows has it. If later ones may, write '{unseen[0]}?'"
        raise DataError(message, hint=hint)
    yield from held
    held.clear()
    yield from rows


def unknown_field(name: str, values: list[Value]) -> tuple[str, str | None]:
    """A message and a hint."""
    from stdlib.shell.toplevel.messages import suggestion

    known = list(dict.fromkeys(field for value in values for field in as_record(value)))
    listed = ", ".join(known[:MOST_LISTED]) + (", ..." if len(known) > MOST_LISTED else "")
    message = f"no field {shown(name)}: " + (f"the fields are {listed}" if known else "there are none")
    if all(type(value) is str for value in values):
        return message, "the rows are plain text. If the input has a format, name it, as in `from csv`"
    return message, suggestion(name, known)
