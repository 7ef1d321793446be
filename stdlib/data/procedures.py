"""Rows for Lisp programs."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, items_of, procedure_of
from lisp.runtime.extents import call
from lisp.runtime.uses import DROPPED
from lisp.values.data import EOF, MISSING, NIL, Pair, make_list, split_list
from lisp.values.errors import ArgumentError
from stdlib.data.batches import Batch, values_of
from stdlib.data.conversion import entries_of, from_lisp, name_of, to_lisp
from stdlib.data.fields import WHOLE, unknown_field
from stdlib.data.formats import choice
from stdlib.data.formats.options import Options
from stdlib.data.formats.output import Output
from stdlib.data.sources import BUILTIN_ROWS
from stdlib.data.stages import neighbours
from stdlib.data.stages.reading import read_port
from stdlib.data.values import DataError
from stdlib.parameters import current_input, current_output
from stdlib.ports import InputPort, OutputPort
from stdlib.shell.jobs.compound import Pipeline
from stdlib.shell.procedures.arguments import runnable
from stdlib.shell.procedures.running import output_of
from stdlib.srfi.table import HashTable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.shell.shell import Shell

exports = Exports()


def fields_of(row: Value) -> dict[str, Value]:
    if (entries := entries_of(row)) is not None:
        return {name_of(name): value for name, value in entries}
    if type(row) is list or type(row) is Pair or row is NIL:
        return {
            str(index): item for index, item in enumerate(row if type(row) is list else split_list(row)[0])
        }
    return {WHOLE: row}


@exports.procedure("field")
def field(row: Value, name: Value, default: Value = MISSING) -> Value:
    """The field NAME of ROW. "a.b" reaches inside a.
    If there is no such field, give DEFAULT, or else raise an error that lists the fields."""
    if type(row) is HashTable and type(name) is str and name in row.entries:
        return row.entries[name]
    name, fields = name_of(name), fields_of(row)
    if name in fields:
        return fields[name]
    outer, dot, inner = name.partition(".")
    if dot and outer in fields:
        return field(fields[outer], inner, default)
    if default is MISSING:
        message, hint = unknown_field(name, [fields])
        raise ArgumentError(message, hint=hint or "a third argument stands in for a field that may be absent")
    return default


@exports.procedure("row-fields")
def row_fields(row: Value) -> Value:
    """A list of the names of the fields of ROW."""
    return make_list(list(fields_of(row)))


@exports.procedure("make-row")
def make_row(*parts: Value) -> HashTable:
    """(make-row name value ...)
    A row with these fields. It is a hash table whose keys are strings."""
    if len(parts) % 2:
        raise ArgumentError("expected a value after each name")
    return HashTable(zip(map(name_of, parts[::2]), parts[1::2], strict=True))


@exports.procedure("row-with")
def row_with(row: Value, *parts: Value) -> HashTable:
    """(row-with row name value ...)
    A copy of ROW in which these fields are added or changed."""
    return HashTable([*fields_of(row).items(), *make_row(*parts).items()])


def lisp_rows(rows: Rows) -> Iterator[Value]:
    """For a program, bad data is a condition like any other."""
    try:
        yield from map(to_lisp, values_of(rows))
    except DataError as error:
        raise ArgumentError(error.message, hint=error.hint) from None


def input_of(port: Value) -> InputPort:
    port = current_input() if port is MISSING else port
    if not isinstance(port, InputPort):
        raise expected("an input port", port)
    return port


def rows_from(shell: Shell, port: Value, format: Value) -> Iterator[Value]:
    options, port = Options(None if format is False else name_of(format)), input_of(port)
    has_passed_stage = neighbours.has_passed_stage(shell, neighbours.earlier_stages(shell))
    return lisp_rows(read_port(shell, port, options, port.name, has_passed_stage))


@exports.procedure("read-row", needs="shell")
def read_row(shell: Shell, port: Value = MISSING) -> Value:
    """The next line of JSON from PORT or the current input, as a row, or the end-of-file object."""
    port = input_of(port)
    while (line := port.read_through()).isspace():
        pass
    try:
        rows = list(values_of(read_port(shell, InputPort(port.name, line), Options("jsonl"), port.name)))
    except DataError as error:
        raise ArgumentError(error.message.removeprefix("line 1: "), hint=error.hint) from None
    if len(rows) > 1:
        raise ArgumentError("there are several rows on one line", hint="read-rows takes any layout")
    return to_lisp(rows[0]) if rows else EOF


@exports.procedure("read-rows", needs="shell")
def read_rows(shell: Shell, port: Value = MISSING, format: Value = False) -> Value:
    """A list of all the rows from PORT or the current input, in a FORMAT such as 'csv, or else in the one detected."""
    return make_list(list(rows_from(shell, port, format)))


@exports.procedure("for-each-row", needs="shell")
def for_each_row(shell: Shell, procedure: Value, port: Value = MISSING, format: Value = False) -> None:
    """Like read-rows, but call PROCEDURE with each row as it arrives, and keep none."""
    procedure = procedure_of(procedure)
    for row in rows_from(shell, port, format):
        call(procedure, row, use=DROPPED)


@exports.procedure("sh-run/rows", needs="shell")
def run_rows(shell: Shell, job: Value) -> Value:
    """Run JOB, and give a list of the rows of its output, whose format is detected."""
    job = runnable(shell, job)
    if (name := neighbours.bare_builtin(shell, job)) in BUILTIN_ROWS:
        return make_list(list(lisp_rows(BUILTIN_ROWS[name](shell))))
    has_passed_stage = neighbours.has_passed_stage(
        shell, [*job.children][::-1] if type(job) is Pipeline else [job]
    )
    port = InputPort("output", output_of(shell, job))
    return make_list(list(lisp_rows(read_port(shell, port, Options(), job.title(), has_passed_stage))))


def output_to(shell: Shell, port: Value) -> Output:
    port = current_output() if port is MISSING else port
    if not isinstance(port, OutputPort):
        raise expected("an output port", port)
    return Output(port, shell.scope.text("COLUMNS"))


@exports.procedure("write-row", needs="shell")
def write_row(shell: Shell, row: Value, port: Value = MISSING) -> None:
    """Write ROW to PORT or the current output, as a line of JSON."""
    output_to(shell, port).write_json(iter([Batch([from_lisp(row)])]))


@exports.procedure("write-rows", needs="shell")
def write_rows(shell: Shell, rows: Value, port: Value = MISSING, format: Value = False) -> None:
    """Write a list of ROWS in a FORMAT such as 'csv. By default a terminal gets a table, and all else JSON Lines."""
    checked = Batch([from_lisp(row) for row in items_of(rows)])
    try:
        choice.write(
            iter([checked]), output_to(shell, port), Options(None if format is False else name_of(format))
        )
    except DataError as error:
        raise ArgumentError(error.message, hint=error.hint) from None
