"""Asks SQLite about rows, which it holds in memory as the table `rows`."""

from __future__ import annotations

import sqlite3
from contextlib import closing

from stdlib.data.batches import batched
from stdlib.data.formats.sqlite import Table, connect, quoted, records
from stdlib.data.operations.sql_doubts import doubt, is_only_text
from stdlib.data.values import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.data.batches import Rows
    from stdlib.shell.system.signals import Signals

NO_COLUMN = "no such column: "
STEPS = 100_000  # Of SQLite's machine, between two looks for a signal.


def query(rows: Rows, sql: str, warn: Callable[[str], None], signals: Signals) -> Rows:
    table = Table(rows)
    with closing(connect()) as connection:
        try:
            table.store(connection, "rows")
            for field, name in table.renamed.items():
                warn(f"in SQL the field {shown(field)} is called {shown(name)}")
            used: set[str] = set()
            connection.set_authorizer(lambda action, _, column, *rest: note(used, action, column))
            # An exception cannot pass through SQLite, so a signal waits until the query has been stopped.
            connection.set_progress_handler(lambda: bool(signals.fatal_pending()), STEPS)
            with signals.shield():
                cursor = execute(connection, sql, table)
            warn_of_text(table, used, sql, warn)
            results = batched(records(cursor, table.result))
            while True:
                with signals.shield():
                    batch = next(results, None)
                if batch is None:
                    return
                yield batch
        except (sqlite3.Error, sqlite3.Warning, UnicodeEncodeError, ValueError) as error:
            raise DataError(str(error), hint=hint_for(str(error), table)) from None


def note(used: set[str], action: int, column: str | None) -> int:
    if action == sqlite3.SQLITE_READ and column:
        used.add(column)
    return sqlite3.SQLITE_OK


def execute(connection: sqlite3.Connection, sql: str, table: Table) -> sqlite3.Cursor:
    """If there are no rows, then the table has whatever columns the query asks for."""
    while True:
        try:
            cursor = connection.execute(sql)
        except sqlite3.OperationalError as error:
            if table.count or not str(error).startswith(NO_COLUMN):
                raise
            column = str(error).removeprefix(NO_COLUMN).rpartition(".")[2]
            connection.execute(f"alter table rows add column {quoted(column)}")
            continue
        for name, *_ in cursor.description or ():
            # SQLite takes a name in double quotes for text, if there is no such column.
            if (
                table.count
                and name[:1] == name[-1:] == '"'
                and name.count('"') == 2
                and name not in table.columns
            ):
                raise sqlite3.OperationalError(NO_COLUMN + name)
        return cursor


def warn_of_text(table: Table, used: set[str], sql: str, warn: Callable[[str], None]) -> None:
    """SQL would add up 1,5 as 1, and put 5K above 30M."""
    for field, values in table.columns.items():
        name = table.renamed.get(field, field)
        if name not in used or field not in table.with_text:
            continue
        if not is_only_text(name, sql, int in map(type, values)) and (problem := doubt(name, values)):
            warn(problem)


def hint_for(problem: str, table: Table) -> str | None:
    if problem.startswith(NO_COLUMN) or "syntax error" in problem:
        names = [table.renamed.get(field, field) for field in table.columns]
        return f"the columns are {', '.join(name if name.isidentifier() else quoted(name) for name in names)}"
    return "the table is called rows" if problem.startswith("no such table") else None
