"""SQLite: a table of a database as rows, and rows as a table, which `query` asks about."""

from __future__ import annotations

import sqlite3
from contextlib import closing
from math import isfinite
from pathlib import Path

from lisp.values.data import decode, encode
from stdlib.data.batches import batched
from stdlib.data.cells import typed
from stdlib.data.comparing.numbers import FLOAT_DIGITS, as_number, is_missing
from stdlib.data.fields import WHOLE, as_record
from stdlib.data.formats.foreign import row_value
from stdlib.data.formats.json import scan_json
from stdlib.data.formats.output import HALF_CHARACTER
from stdlib.data.values import DataError, Numeral, as_text, column_names, shown, to_json, unused_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

TABLES = "select name, type from sqlite_master where type in ('table', 'view') and name not glob 'sqlite_*'"
# The types of columns whose values SQLite has no type for. With BLOB in its name, a type converts nothing.
BOOLEANS, NESTED = "BOOLEAN_BLOB", "JSON_BLOB"
# Numbers beside codes such as 01234. To SQL they are all text, as a numeric type would respell the codes.
CODES = "CODE_TEXT"
sqlite3.register_converter(CODES, lambda data: typed(decode(data)))
sqlite3.register_converter(BOOLEANS, lambda data: data != b"0")
sqlite3.register_converter(NESTED, lambda data: scan_json(decode(data))[0])


def connect(uri: str = ":memory:") -> sqlite3.Connection:
    connection = sqlite3.connect(uri, uri=True, detect_types=sqlite3.PARSE_DECLTYPES)
    connection.text_factory = decode
    # Python's own converters for these would fail on a date that is spelled another way.
    for kind in ("DATE", "TIMESTAMP"):
        sqlite3.converters.pop(kind, None)
    return connection


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def records(cursor: sqlite3.Cursor, value_of: Callable[[Value], Value] = row_value) -> Iterator[Value]:
    names = column_names([column[0] for column in cursor.description or ()])
    return (dict(zip(names, map(value_of, row), strict=True)) for row in cursor)


def read(text: Text, options: Options) -> Rows:
    try:
        with closing(open_database(text)) as connection:
            name = options.table or only_table(connection.execute(TABLES).fetchall())
            try:
                cursor = connection.execute(f"select * from {quoted(name)}")
            except sqlite3.OperationalError as error:
                tables = ", ".join(name for name, _ in connection.execute(TABLES))
                raise DataError(str(error), hint=f"the tables are {tables}") from None
            yield from batched(records(cursor))
    except sqlite3.Error as error:
        raise DataError(f"cannot read it as SQLite: {error}") from None


def open_database(text: Text) -> sqlite3.Connection:
    """A file is opened by its name, so that SQLite also finds what is still in the log beside it."""
    if text.path:
        return connect(Path(text.path).absolute().as_uri() + "?mode=ro")
    connection, data = connect(), text.all_bytes()
    if data:
        connection.deserialize(data[:18] + b"\1\1" + data[20:])  # These bytes say that there is no log.
    return connection


def only_table(entries: list[tuple[str, str]]) -> str:
    tables = [name for name, kind in entries if kind == "table"]
    if len(tables) == 1:
        return tables[0]
    if not entries:
        raise DataError("the database has no table")
    names = ", ".join(name for name, _ in entries)
    raise DataError(f"the database has several tables: {names}", hint="say which with --table NAME")


class Table:
    """Rows as the columns of a table."""

    def __init__(self, rows: Rows) -> None:
        self.columns: dict[str, list[Value]] = {}
        self.count = 0
        self.renamed: dict[str, str] = {}  # The fields whose names SQL cannot take.
        self.with_text: set[str] = set()
        # Those that were given with more digits than a sum is shown with.
        self.long_fractions: set[float] = set()
        for batch in rows:
            self.columns |= {name: [None] * self.count for name in batch.fields() if name not in self.columns}
            records = list(map(as_record, batch.values()))
            for name, column in self.columns.items():
                column += [record.get(name) for record in records]
            self.count += len(batch)

    def store(self, connection: sqlite3.Connection, name: str) -> None:
        definitions, columns, taken = [], [], set[str]()
        for field, values in (self.columns or {WHOLE: [None] * self.count}).items():
            column = self.column_name(field, taken)
            kind, stored = self.stored(values)
            if str in set(map(type, stored)):
                self.with_text.add(field)
            definitions.append(f"{quoted(column)} {kind}")
            columns.append(stored)
        connection.execute(f"create table {quoted(name)} ({', '.join(definitions)})")
        places = ", ".join("?" * len(columns))
        connection.executemany(f"insert into {quoted(name)} values ({places})", zip(*columns, strict=True))
        connection.commit()

    def column_name(self, field: str, taken: set[str]) -> str:
        """SQL cannot tell `a` from `A`, and its names are Unicode with no NUL."""
        name = field.encode("utf-8", "replace").decode().replace("\0", "?")
        folded = name.encode().lower().decode()
        name += unused_name(folded, taken).removeprefix(folded)
        taken.add(name.encode().lower().decode())
        if name != field:
            self.renamed[field] = name
        return name

    def stored(self, values: list[Value]) -> tuple[str, list[Value]]:
        """The type of a column, and its values as SQLite takes them."""
        kinds = set(map(type, values)) - {type(None)}
        if kinds == {bool}:
            return BOOLEANS, values
        if kinds and kinds <= {list, dict}:
            return NESTED, [value if value is None else self.scalar(value) for value in values]
        if str in kinds and kinds & {int, Numeral}:
            # To SQL any text is greater than any number, and counts as 0 in a mean.
            texts = {value for value in values if type(value) is str}
            if all(is_missing(text) or is_plain_number(text) for text in texts):
                values = [None if is_missing(value) else as_fraction(value) for value in values]
            elif any(as_number(text) is not None for text in texts):
                if bool in kinds or any(type(typed(text)) is not str for text in texts):
                    return "", list(map(self.scalar, values))  # They could not be told apart again.
                return CODES, [None if value is None else self.scalar(as_text(value)) for value in values]
        stored = list(map(self.scalar, values))
        return affinity(stored) if bool not in kinds else "", stored

    def scalar(self, value: Value) -> Value:
        kind = type(value)
        if kind is int:
            return value if -(2**63) <= value < 2**63 else str(value)
        if kind is Numeral:
            if len(value) > FLOAT_DIGITS:
                self.long_fractions.add(float(value))
            return float(value)
        text = to_json(value) if kind is list or kind is dict else value
        if type(text) is not str or text.isascii() or text.isprintable():
            return text
        try:
            text.encode()
        except UnicodeEncodeError:
            return encode(HALF_CHARACTER.sub("\ufffd", text))
        return text

    def result(self, value: Value) -> Value:
        """As in SQLite's own shell, 0.1 + 0.2 is shown as 0.3."""
        if type(value) is float and isfinite(value) and value not in self.long_fractions:
            value = float(f"{value:.{FLOAT_DIGITS}g}")
        return row_value(value)


def affinity(values: list[Value]) -> str:
    """A type that lets 7 match '7', and changes the worth of none of `values`."""
    kinds = set(map(type, values)) - {type(None), bytes}
    if kinds <= {str}:
        return "TEXT" if kinds else ""
    if str in kinds and any(as_number(value) is not None for value in values if type(value) is str):
        return ""
    if float not in kinds:
        return "NUMERIC" if str in kinds else "INTEGER"
    if int not in kinds:
        return "REAL"
    if not any(type(value) is float and value.is_integer() for value in values):
        return "NUMERIC"
    # NUMERIC would make 3.0 an integer, half of which is 1.
    return "REAL" if all(float(value) == value for value in values if type(value) is int) else ""


def is_plain_number(text: str) -> bool:
    """Whether it is a number such as +5 or .5, which JSON would spell otherwise, and not a code such as 007."""
    return as_number(text) is not None and (text[0] in " +." or text[-1] in " .")


def as_fraction(value: Value) -> Value:
    return row_value(as_number(value)) if type(value) is str else value


def write(rows: Rows, output: Output, options: Options) -> None:
    output.refuse_terminal(options.format)
    table = Table(rows)
    try:
        with closing(connect()) as connection:
            table.store(connection, options.table or "rows")
            for field in table.renamed:
                problem = f"SQL cannot tell the field {shown(field)} from another, or cannot spell it"
                raise DataError(problem, hint="give it another name with rename-field")
            output.port.write_bytes(connection.serialize())
    except sqlite3.Error as error:
        raise DataError(str(error)) from None
