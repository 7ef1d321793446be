"""Rows in, rows out. Each takes a row only when one is asked of it."""

from __future__ import annotations

import sys
from collections import deque
from itertools import islice

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of
from lisp.runtime.extents import call
from lisp.values.data import Values, make_list
from lisp.values.errors import ArgumentError
from stdlib.data.comparing import AFTER_ALL, BEFORE_ALL, TEXT, check_sortable, make_test, sort_key
from stdlib.data.conversion import from_lisp, to_lisp
from stdlib.data.fields import get, having, title, words_of
from stdlib.data.rows import DataError, Row, as_text, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Procedure, Value
    from stdlib.data.conversion import Spellings
    from stdlib.data.rows import Rows

exports = Exports()


def in_row(error: DataError | ArgumentError, row: Row) -> DataError:
    return DataError(error.message, row.line, error.hint)


def results(procedure: Procedure, row: Row) -> list[Value]:
    """What a closure makes of a row: any number of values, and none if it gives void."""
    spellings: Spellings = {}
    result = call(procedure, to_lisp(row.value, spellings))
    given = result.items if type(result) is Values else [] if result is None else [result]
    try:
        return [from_lisp(value, spellings) for value in given]
    except ArgumentError as error:
        raise in_row(error, row) from None


def keyed(rows: Rows, keys: list[Value]) -> Iterator[tuple[list[Value], Row]]:
    """Each row with its values for `keys`, which are field names and closures."""
    for row in having(rows, [key for key in keys if type(key) is str]):
        yield (
            [get(row.value, key) if type(key) is str else [*results(key, row), None][0] for key in keys],
            row,
        )


@exports.procedure("%rows-where")
def where(rows: Rows, name: str, operator: str, operand: str) -> Rows:
    """The ROWS whose field NAME passes a test such as -eq."""
    test = make_test(operator, operand)
    for row in having(rows, [name]):
        try:
            if test(get(row.value, name)):
                yield row
        except DataError as error:
            raise in_row(error, row) from None


@exports.procedure("%rows-filter")
def filter_(rows: Rows, keep: Procedure) -> Rows:
    """The ROWS for which KEEP gives anything but #f."""
    return (row for row in rows if call(keep, to_lisp(row.value)) is not False)


@exports.procedure("%rows-map")
def map_(rows: Rows, procedure: Procedure) -> Rows:
    """What PROCEDURE makes of each of ROWS."""
    return (Row(value, line=row.line) for row in rows for value in results(procedure, row))


@exports.procedure("%rows-select")
def select(rows: Rows, fields: Value) -> Rows:
    """ROWS with only FIELDS."""
    names = items_of(fields)
    for row in having(rows, names):
        value = row.value
        yield Row({title(name, value): get(value, name) for name in names}, line=row.line)


@exports.procedure("%rows-slice")
def slice_(rows: Rows, start: int, end: int | bool) -> Rows:
    """ROWS from START to END, or to the last if that is #f."""
    return islice(rows, min(start, sys.maxsize), None if end is False else min(end, sys.maxsize))


@exports.procedure("%rows-last")
def last(rows: Rows, count: int) -> Rows:
    """The last COUNT of ROWS."""
    yield from deque(rows, min(count, sys.maxsize))


@exports.procedure("%rows-count")
def count(rows: Rows) -> Rows:
    """One row: the number of ROWS."""
    yield Row(sum(1 for _ in rows))


@exports.procedure("%rows-sort")
def sort(rows: Rows, keys: Value, is_reversed: bool, by_text: bool) -> Rows:
    """ROWS in the order of KEYS. Equal ones keep their order, and empty values come last either way."""
    empty = (BEFORE_ALL if is_reversed else AFTER_ALL), ""
    key_of = (lambda value: (TEXT, as_text(value))) if by_text else sort_key
    entries = [
        (tuple([empty if value in (None, "") else key_of(value) for value in values]), row.json, row.line)
        for values, row in keyed(rows, items_of(keys))
    ]
    for index in () if by_text else range(len(items_of(keys))):
        check_sortable([(key[index][1], line) for key, _, line in entries if key[index][0] == TEXT])
    entries.sort(key=lambda entry: entry[0], reverse=is_reversed)
    for _, json, line in entries:
        yield Row(json=json, line=line)


@exports.procedure("%rows-group")
def group(rows: Rows, fields: Value) -> Rows:
    """A row for each combination of values that ROWS have in FIELDS, with its count and its rows."""
    keys = items_of(fields)
    groups: dict[str, tuple[dict[str, Value], list[Value]]] = {}
    for values, row in keyed(rows, keys):
        if (identity := to_json(values)) not in groups:
            names = [title(key, row.value) if type(key) is str else "key" for key in keys]
            names = [f"by {name}" if name in ("count", "rows") else name for name in names]
            groups[identity] = dict(zip(names, values, strict=True)), []
        groups[identity][1].append(row.value)
    for shared, members in groups.values():
        yield Row(shared | {"count": len(members), "rows": members})


@exports.procedure("%rows-words")
def next_words(rows: Rows, room: int) -> Value:
    """A list of the values of the next ROWS, until they fill about ROOM bytes as arguments. It is empty at the end."""
    words: list[str] = []
    while room > 0 and (row := next(rows, None)):
        more = words_of(row)
        room -= sum((len(word) if word.isascii() else 4 * len(word)) + 9 for word in more)
        words += more
    return make_list(words)
