"""Calls a user's procedure on rows. A row goes on before the next call, since the procedure may print too."""

from __future__ import annotations

from lisp.runtime.extents import call
from lisp.runtime.uses import TESTED
from lisp.values.data import Values
from lisp.values.errors import ArgumentError
from stdlib.data.batches import Batch, row_by_row
from stdlib.data.conversion import from_lisp, to_lisp
from stdlib.data.values import DataError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Procedure, Value
    from stdlib.data.batches import Rows
    from stdlib.data.conversion import Spellings


def singly(function: Callable[[Batch], Batch], rows: Rows) -> Rows:
    """What `function` makes of each row alone."""
    for batch in rows:
        yield from row_by_row(function, batch)


def accepts(procedure: Procedure, value: Value) -> bool:
    return call(procedure, to_lisp(value), use=TESTED) is not False


def results(procedure: Procedure, value: Value, batch: Batch, index: int) -> list[Value]:
    """What it makes of the `value` of a row of `batch`: any number of values, and none if it gives void."""
    spellings: Spellings = {}
    result = call(procedure, to_lisp(value, spellings))
    given = result.items if type(result) is Values else [] if result is None else [result]
    try:
        return [row_value(item, spellings) for item in given]
    except DataError as error:
        raise error.at(batch.place(index)) from None


def row_value(value: Value, spellings: Spellings | None = None) -> Value:
    try:
        return from_lisp(value, spellings)
    except ArgumentError as error:
        raise DataError(error.message, hint=error.hint) from None


def computed_column(procedure: Procedure, batch: Batch) -> list[Value]:
    return [[*results(procedure, value, batch, index), None][0] for index, value in enumerate(batch.values())]


def mapped(rows: Rows, procedure: Procedure) -> Rows:
    for batch in rows:
        for index, value in enumerate(batch.values()):
            values = results(procedure, value, batch, index)
            yield Batch(values, [batch.lines[index]] * len(values), batch.origin)


def kept(rows: Rows, procedure: Procedure) -> Rows:
    for batch in rows:
        for index, value in enumerate(batch.values()):
            if accepts(procedure, value):
                yield batch.take([index])
