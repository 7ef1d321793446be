"""The stages. Each checks its arguments, and gives its rows. Code that few of them need is loaded when one does."""

from __future__ import annotations

from stdlib.data import sources
from stdlib.data.formats.options import READING_OPTIONS, WRITING_OPTIONS, Options
from stdlib.data.operations import conditions, filters, ordering, reshaping
from stdlib.data.stages.stage import Stages

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows
    from stdlib.data.stages.calls import Call

commands = Stages()
stage = commands.stage


# Sources


@stage("dir", "-l -a", takes_rows=False)
def dir_(call: Call) -> Rows:
    """dir [-l] [-a] [PATH ...]
    List files as rows: name, type, size and modified. -l adds mode, user, group, links, inode and target,
    and -a shows names that start with a dot. The system's dir is `command dir`."""
    return sources.dir_rows(call.operands or ["."], "-l" in call.options, "-a" in call.options)


@stage("proc", takes_rows=False)
def proc(call: Call) -> Rows:
    """proc
    List processes as rows: pid, ppid, user, name, status, memory (bytes), cpu (seconds), started and command."""
    call.expect("nothing", most=0)
    return sources.proc_rows()


@stage("disk", "-a", takes_rows=False)
def disk(call: Call) -> Rows:
    """disk [-a]
    List file systems as rows: mount, device, type, size, used, free and percent. -a adds those with no size."""
    call.expect("nothing", most=0)
    return sources.disk_rows("-a" in call.options)


@stage("jobs-rows", takes_rows=False)
def jobs_rows(call: Call) -> Rows:
    """jobs-rows
    List the shell's jobs as rows: id, pid, status, code and command. Before a stage such as where, jobs does too."""
    call.expect("nothing", most=0)
    return sources.job_rows(call.shell)


@stage("history-rows", takes_rows=False)
def history_rows(call: Call) -> Rows:
    """history-rows
    List past commands as rows: number, time, directory, status and command. Before a stage such as where,
    history does too."""
    call.expect("nothing", most=0)
    return sources.history_rows(call.shell)


# Formats


@stage("parse", f"--format= {READING_OPTIONS}", takes_rows=False)
def parse(call: Call) -> Rows:
    """parse [--format FORMAT] [OPTION ...] [FILE ...]
    Read files, or stdin, as rows. Unless it is named, the format is told by the extension or the content.
    The formats and options are those of `from`."""
    from stdlib.data.stages.reading import read_files

    return read_files(call.shell, call.operands or ["-"], call.options)


@stage("from", READING_OPTIONS, takes_rows=False)
def from_(call: Call) -> Rows:
    r"""from [FORMAT] [OPTION ...] | from regexp PATTERN
    Read stdin as rows. The formats are json, jsonl, csv, tsv, lines, sexp, toml, yaml, sqlite, xlsx, columns
    and regexp. In json an array gives its elements, and in jsonl it is one row. columns is for the output of
    ps, df and the like. regexp gives a field for each named group, as in '(?P<code>\d+)'.
      --encoding NAME   such as cp1252. UTF-8, UTF-16 and UTF-32 need no option
      --delimiter CHAR  what separates cells, or `tab`
      --header LINE     the line of the header: all above it is skipped
      --no-header       the fields are column1, column2 and so on
      --no-quotes       a quote is an ordinary character
      --pad             fill short rows with empty cells
      --ragged          that, and give the extra cells of long rows names such as column5
      --text            make no cell a number
      --decimal CHAR    numbers are written as 1.234,5 (,) or as 1,234.5 (.)
      --table NAME      which table of a database
      --sheet NAME      which sheet of a workbook
      --pattern REGEXP  the PATTERN, for parse"""
    from stdlib.data.stages.reading import read_stdin

    takes_pattern = call.operands[:1] in (["regexp"], ["regex"])
    format, *pattern = call.expect("a format", most=1 + takes_pattern) or [None]
    return read_stdin(
        call.shell, Options(format, call.options | ({"--pattern": pattern[0]} if pattern else {}))
    )


@stage("to", WRITING_OPTIONS, gives_rows=False)
def to(call: Call) -> Rows:
    """to FORMAT [OPTION ...]
    Write rows as json, json1, csv, tsv, lines, sexp, toml, yaml, sqlite, xlsx, markdown or table.
    json is a row a line, and json1 is one array.
      --raw             put no apostrophe before text that a spreadsheet would run as a formula
      --delimiter CHAR  what separates cells
      --no-header       leave out the names of the fields
      --width COLUMNS   the room for a table
      --table NAME      the name of the table in a database, or with --sheet, of the sheet in a workbook"""
    call.format = Options(call.expect("a format", 1, 1)[0], call.options)
    return call.rows()


# Choosing rows


@stage("where", None, takes_values=True)
def where(call: Call) -> Rows:
    """where [-not] FIELD TEST VALUE [-and | -or ...] | where (lambda (row) ...)
    Keep the rows that pass. The tests are -eq -ne -lt -le -gt -ge, -starts, -ends, -contains (text, or an
    element of a list) and -matches (a regular expression). VALUE may be a size such as 10K or 1.5mb, or a time
    such as 2024-01-31, today, yesterday or '7 days ago'. -and binds tighter than -or, and '(' and ')' group."""
    return conditions.where(call.rows(), call.expect("a field, a test and a value, or else a procedure", 1))


def how_many(call: Call) -> int:
    (text,) = call.expect("a number", most=1) or ["1"]
    if not (text.isascii() and text.isdigit()):
        raise call.misuse(f"expected a number of rows, got {text}")
    return int(text)


@stage("first")
def first(call: Call) -> Rows:
    """first [N]
    Keep the first row, or the first N, and read no further."""
    return filters.first(call.rows(), how_many(call))


@stage("skip")
def skip(call: Call) -> Rows:
    """skip [N]
    Drop the first row, or the first N."""
    return filters.skip(call.rows(), how_many(call))


@stage("last")
def last(call: Call) -> Rows:
    """last [N]
    Keep the last row, or the last N. The system's last is `command last`."""
    return filters.last(call.rows(), how_many(call))


@stage("distinct", gives_way=True)
def distinct(call: Call) -> Rows:
    """distinct [FIELD ...]
    Drop each row that repeats an earlier one: in these fields, or in all."""
    return filters.distinct(call.rows(), call.operands)


@stage("sort-by", "-r -t", takes_values=True)
def sort_by(call: Call) -> Rows:
    """sort-by [-r] [-t] FIELD | (lambda (row) ...) ...
    Sort rows, in reverse with -r. Numbers come before text, unless -t makes all of it text. Empty values come last."""
    keys = call.expect("a field or a procedure", 1)
    return ordering.sort(call.rows(), keys, "-r" in call.options, "-t" in call.options)


# Changing rows


@stage("each", None, takes_values=True)
def each(call: Call) -> Rows:
    """each (lambda (row) ...)
    Replace each row with what the procedure gives: one value, several by (values ...), or none if it gives void."""
    from stdlib.data.operations.closures import mapped

    if len(call.operands) != 1 or not callable(call.operands[0]):
        raise call.misuse("expected a procedure")
    return mapped(call.rows(), call.operands[0])


@stage("select")
def select(call: Call) -> Rows:
    """select FIELD ...
    Keep only these fields of each row, in this order. a.b reaches inside a, and 'a?' may be absent from all rows."""
    return reshaping.select(call.rows(), call.expect("a field", 1))


@stage("drop-fields", gives_way=True)
def drop_fields(call: Call) -> Rows:
    """drop-fields FIELD ...
    Keep all fields but these."""
    return reshaping.drop_fields(call.rows(), call.expect("a field", 1))


def pairs(call: Call, operands: list[Value], what: str) -> list[tuple[str, Value]]:
    if not operands or len(operands) % 2 or any(map(callable, operands[::2])):
        raise call.misuse(f"expected {what}")
    names = [" ".join(call.words_of(name)) for name in operands[::2]]
    return list(zip(names, operands[1::2], strict=True))


@stage("rename-field", gives_way=True)
def rename_field(call: Call) -> Rows:
    """rename-field OLD NEW ...
    Give fields other names. Each keeps its place."""
    return reshaping.rename_field(call.rows(), pairs(call, call.operands, "an old name and a new one"))


@stage("set-field", None, takes_values=True, gives_way=True)
def set_field(call: Call) -> Rows:
    """set-field [--text] NAME VALUE | (lambda (row) ...) ...
    Add or change a field in each row: to a value, or to what the procedure makes of the row.
    A word that is spelled as a number is one, except with --text."""
    keeps_text = call.operands[:1] == ["--text"]
    rows = call.rows()
    for name, value in pairs(call, call.operands[keeps_text:], "a name, and a value or a procedure"):
        rows = reshaping.set_field(rows, name, column_maker(value, keeps_text))
    return rows


def column_maker(value: Value, keeps_text: bool) -> Callable[[Batch], list[Value]]:
    from stdlib.data.cells import typed
    from stdlib.data.operations.closures import computed_column, row_value

    if callable(value):
        return lambda batch: computed_column(value, batch)
    part = typed(value) if type(value) is str and not keeps_text else row_value(value)
    return lambda batch: [part] * len(batch)


@stage("flatten", gives_way=True)
def flatten(call: Call) -> Rows:
    """flatten [FIELD ...]
    Turn all that is nested into fields such as user.name and tags.0. With a FIELD, open only that one:
    a list gives a row for each of its elements, and a record gives its fields."""
    return reshaping.flatten(call.rows(), call.operands)


@stage("join-on", f"--left --file-field= --format= {READING_OPTIONS}", gives_way=True)
def join_on(call: Call) -> Rows:
    """join-on [--left] [OPTION ...] FIELD FILE
    Add to each row the fields of the row of FILE that has the same FIELD. Several such rows give a row each.
    Where both have a field a, that of FILE is called a_2. The options of `parse` say how to read FILE.
      --left             keep the rows that match none, with null in the new fields
      --file-field NAME  what FIELD is called in FILE"""
    from stdlib.data.operations.joining import join
    from stdlib.data.stages.reading import read_files

    field, path = call.expect("a field and a file", 2, 2)
    if path in ("-", "/dev/stdin", "/dev/fd/0"):
        raise call.misuse("stdin has the rows, so FILE must be something else")
    theirs = call.options.get("--file-field") or field
    return join(
        call.rows(),
        field,
        read_files(call.shell, [path], call.options, [theirs]),
        theirs,
        "--left" in call.options,
    )


# Summing up


@stage("count")
def count(call: Call) -> Rows:
    """count
    Print the number of rows."""
    call.expect("nothing", most=0)
    call.format = Options("json")
    return filters.count(call.rows())


@stage("group-by", takes_values=True)
def group_by(call: Call) -> Rows:
    """group-by FIELD | (lambda (row) ...) ...
    Give a row for each distinct value, with that value, the `count` of the rows that have it, and those `rows`."""
    return ordering.group(call.rows(), call.expect("a field or a procedure", 1))


@stage("summarize", "--by=", gives_way=True)
def summarize(call: Call) -> Rows:
    """summarize [--by FIELD] ... sum:FIELD | mean:FIELD | min:FIELD | max:FIELD | count:FIELD | count ...
    Give a row for each group, or one for all the rows, with fields such as sum_price. Sums are exact.
    Empty cells are passed over: count:FIELD counts the others, and count counts the rows."""
    from stdlib.data.operations import summaries

    measures = call.expect("something to work out, such as sum:price or count", 1)
    return summaries.summarize(call.rows(), [field for _, field in call.given], measures)


@stage("histogram", gives_way=True)
def histogram(call: Call) -> Rows:
    """histogram FIELD
    Give each value of FIELD with its `count`, the commonest first. On a terminal each also gets a bar."""
    from stdlib.data.operations import summaries

    return summaries.histogram(call.rows(), call.expect("a field", 1, 1)[0])


@stage("query", None, gives_way=True)
def query(call: Call) -> Rows:
    """query SQL
    Give the result of a query in SQLite, in which the input is the table `rows`. A list or a record is JSON
    there, and an empty cell among numbers is null. Put a name such as "unit price" in double quotes."""
    from stdlib.data.operations import sql

    if len(call.operands) != 1 or not call.operands[0].strip():
        raise call.misuse("expected one query, in quotes: query 'select * from rows'")
    return sql.query(call.rows(), call.operands[0], call.warn, call.shell.signals)


# Ways out


@stage("get0", gives_rows=False)
def get0(call: Call) -> Rows:
    """get0 [FIELD ...]
    Print the values of these fields, or of all, each with a NUL after it, as `xargs -0` takes them."""
    call.format = Options("lines0")
    return reshaping.select(call.rows(), call.operands) if call.operands else call.rows()


# It has a process to itself, since its command may do anything to that.
@stage("args", None, takes_rows=False, gives_rows=False)
def args(call: Call) -> Rows:
    """args COMMAND [ARG ...]
    Run COMMAND with the values of the rows after its arguments. With no rows it does not run, and with more than
    the system lets one command have, it runs several times. Its stdin is empty."""
    from stdlib.data.operations.arguments import run_with_values

    call.status = run_with_values(call.shell, call.expect("a command", 1), call.rows())
    return iter(())
