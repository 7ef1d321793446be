"""CSV and TSV."""

from __future__ import annotations

import csv
import re
from itertools import islice

from lisp.values.data import MISSING
from stdlib.data.comparing import FLOAT_DIGITS, NUMBER
from stdlib.data.fields import PATIENCE, as_record
from stdlib.data.formats.layout import BLANKS, SAMPLE_LINES, find_layout, is_blank
from stdlib.data.formats.output import in_batches
from stdlib.data.rows import DataError, Row, as_text, json_string, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.formats.layout import Layout
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.rows import Rows
    from stdlib.data.text import Text

LONGEST_CELL = 2**26
# A cell is a number only if JSON spells it the same, and if no tool on the way would round it.
PLAIN_NUMBER = re.compile(
    rf"(?:-?[1-9][0-9]{{0,{FLOAT_DIGITS - 1}}}+|0|-0(?=\.))(?:\.[0-9]++(?:[eE][-+]?[0-9][0-9]?)?)?+"
)
NOTHING = re.compile("(?!)")
FORMULA = re.compile(r"\s*[-=+@＝＋－＠].|[\t\r]", re.DOTALL)
QUOTE_HINT = 'a quote inside quotes is written "". If quotes mean nothing in this file, use --no-quotes'


def read(text: Text, options: Options) -> Rows:
    csv.field_size_limit(LONGEST_CELL)
    above = (options.header or 1) - 1
    layout = find_layout(text.sample(above + 1 + options.has_header, above + SAMPLE_LINES), options)
    if not layout.body:
        if options.header:
            raise DataError(f"there is no header on line {options.header}")
        return
    names, start = column_names(layout, options), layout.body[0].line
    template = "{" + ",".join(json_string(name).replace("%", "%%") + ":%s" for name in names) + "}"
    reader, width, line = layout.reader(islice(text.lines(), start - 1, None)), len(names), start
    is_number = (NOTHING if options.keeps_text else PLAIN_NUMBER).fullmatch
    respell = respelling(options.decimal)
    try:
        for cells in reader:
            if line > start or not options.has_header:
                if len(cells) != width or not cells[0].strip(BLANKS):
                    cells = fitted(cells, width, line, options)
                if cells:
                    cells = [respell(cell) for cell in cells] if respell else cells
                    parts = [cell if cell < ":" and is_number(cell) else json_string(cell) for cell in cells]
                    yield Row(MISSING, template % tuple(parts), line)
            line = start + reader.line_num
    except csv.Error as error:
        raise DataError(quoting_problem(str(error)), line, QUOTE_HINT) from None


def column_names(layout: Layout, options: Options) -> list[str]:
    """Each is made distinct. Columns at the end with neither a name nor a value are left out."""
    header = layout.body[0].cells
    width = min(len(header), max(record.span for record in layout.body))
    names: dict[str, None] = {}
    for number, cell in enumerate(header[:width] if options.has_header else [""] * len(header), 1):
        name = wanted = cell.strip(" \t\r\xa0\ufeff") or f"column{number}"
        repeats = 1
        while name in names:
            repeats += 1
            name = f"{wanted}_{repeats}"
        names[name] = None
    return list(names)


def fitted(cells: list[str], width: int, line: int, options: Options) -> list[str]:
    """The cells of an unusual row, or none if it is empty."""
    if is_blank(cells) and not (width == 1 and cells == [""]):
        return []
    if len(cells) < width and not options.pads:
        hint = "to fill short rows with empty cells, use --pad"
    elif not is_blank(cells[width:]):
        hint = "a cell that holds the delimiter needs quotes. See also --delimiter, and --header LINE"
    else:
        return cells[:width] + [""] * (width - len(cells))
    count = f"{len(cells)} cell{'' if len(cells) == 1 else 's'}"
    hint += "\nif this is not a table at all, read it with `from lines`"
    raise DataError(f"this row has {count}, but the header has {width}: {shown(cells)}", line, hint)


def quoting_problem(message: str) -> str:
    if "expected after" in message:
        return "there is text after a closing quote"
    return "a carriage return is not in quotes" if "new-line" in message else "a quote is never closed"


def respelling(decimal: str | None) -> Callable[[str], str] | None:
    """Rewrites numbers that have `decimal` for their point, and perhaps their digits in groups."""
    if decimal is None:
        return None
    marks = " '’\xa0\u202f" + (",", ".")[decimal == ","]
    number = re.compile(rf"-?(?:\d+|[1-9]\d{{0,2}}(?:[{marks}]\d{{3}})+)(?:[{decimal}]\d+)?", re.ASCII)
    changes = str.maketrans(decimal, ".", marks)
    return lambda cell: cell.translate(changes) if number.fullmatch(cell) else cell


def guarded(value: Value) -> str:
    """A spreadsheet shows a cell that starts with an apostrophe as text."""
    if type(value) is str and FORMULA.match(value) and not NUMBER.fullmatch(value):
        return "'" + value
    return as_text(value)


def write(rows: Rows, output: Output, options: Options) -> None:
    delimiter = options.delimiter or ("\t" if options.format == "tsv" else ",")
    writer = csv.writer(LineEnds(output), delimiter=delimiter)
    cell_of = as_text if options.is_raw else guarded
    names: dict[str, None] = {}

    def write_batch(batch: list[Row]) -> None:
        records = [as_record(row.value) for row in batch]
        if not names:
            names.update(dict.fromkeys(name for record in records for name in record))
            writer.writerows([map(cell_of, names)] if names and options.has_header else [])
        for row, record in zip(batch, records, strict=True):
            if not record.keys() <= names.keys():
                late = next(name for name in record if name not in names)
                hint = f"name the columns first, as in: select ... '{late}?'"
                raise DataError(
                    f"the field {shown(late)} turns up after the header was written", row.line, hint
                )
            writer.writerow([cell_of(record.get(name)) for name in names])

    in_batches(rows, PATIENCE, write_batch)


class LineEnds:
    """Not every Python quotes a carriage return unless it ends lines with CRLF, so that is changed afterwards."""

    def __init__(self, output: Output) -> None:
        self.output = output

    def write(self, line: str) -> None:
        self.output.write(line[:-2] + "\n")
