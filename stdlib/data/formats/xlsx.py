"""Excel's workbooks. They need the optional package openpyxl."""

from __future__ import annotations

import sys
import warnings
from datetime import datetime, time
from io import BytesIO
from itertools import chain, islice
from shlex import quote
from zipfile import BadZipFile
from zlib import error as ZlibError

from stdlib.data.batches import collected, values_of
from stdlib.data.comparing.numbers import FLOAT_DIGITS
from stdlib.data.fields import as_record
from stdlib.data.formats.foreign import row_value
from stdlib.data.layout.body import Body
from stdlib.data.layout.header import find_header
from stdlib.data.layout.records import SAMPLE_LINES, Record, is_blank
from stdlib.data.values import DataError, Numeral, as_text, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

try:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE, WriteOnlyCell
except ModuleNotFoundError:
    command = f"{quote(sys.executable)} -m pip install openpyxl"
    raise DataError("xlsx needs the package openpyxl", hint=f"install it with: {command}") from None

MOST_ROWS, LONGEST_CELL = 2**20, 2**15 - 1
DAMAGE = (BadZipFile, ZlibError, EOFError, KeyError, IndexError, OSError, SyntaxError, TypeError, ValueError)


def padded(record: Record, width: int) -> Record:
    values = [*record.values[: record.span], *[None] * (width - record.span)]
    return Record(list(map(as_text, values)), record.line, record.is_after_gap, values)


def read(text: Text, options: Options) -> Rows:
    warnings.filterwarnings("ignore", module=r"openpyxl\.")  # They are about styles and the like.
    data = text.all_bytes()
    try:
        for batch in collected(entries(sheet_records(data, text, options), text, options)):
            batch.origin = "row"
            yield batch
    except DAMAGE as error:
        raise DataError(f"this is not an xlsx workbook, or it is damaged: {error}") from None


def entries(records: Iterator[Record], text: Text, options: Options) -> Iterator[tuple[Value, int]]:
    """Titles, the header and a footer are told as in CSV."""
    records = (record for record in records if record.line >= (options.header or 1))
    sample = list(islice(records, SAMPLE_LINES))
    if not sample:
        return
    widest = max(record.span for record in sample)
    sample = [padded(record, widest) for record in sample]
    if options.has_header and not options.header:
        index, doubt = find_header(sample)
        del sample[:index]
        if doubt:
            text.warn(doubt)
    options.is_ragged = True  # A sheet is as wide as its widest row.
    body = Body(sample, options, text.warn)
    for record in chain(sample[body.has_header :], records):
        for row in body.rows(padded(record, widest)):
            body.kept.see([row.cells], [row.line])
            values = row.cells if options.keeps_text else row.values
            yield dict(zip(body.names_for(row.cells) or (), values, strict=False)), row.line
    body.finish()


def sheet_records(data: bytes, text: Text, options: Options) -> Iterator[Record]:
    book = openpyxl.load_workbook(BytesIO(data), read_only=True)
    title = chosen_sheet(book, text, options)
    results, previous = None, 0
    for line, cells in enumerate(rows_of(book[title]), 1):
        if results is None and any(cell.data_type == "f" for cell in cells):
            # A workbook is opened either for its formulas, or for the results that were saved with them.
            saved = openpyxl.load_workbook(BytesIO(data), read_only=True, data_only=True)
            results = islice(rows_of(saved[title]), line - 1, None)
        shown_cells = cells if results is None else next(results)
        values = [cell_value(cell, result) for cell, result in zip(cells, shown_cells, strict=True)]
        if not is_blank(texts := list(map(as_text, values))):
            yield Record(texts, line, line > previous + 1, values)
            previous = line


def rows_of(sheet: Value) -> Iterator[Value]:
    sheet.reset_dimensions()  # Some programs state too small a size, which would cut the rows short.
    yield from sheet.iter_rows()


def chosen_sheet(book: Value, text: Text, options: Options) -> str:
    titles: list[str] = [sheet.title for sheet in book.worksheets]
    if options.table:
        if options.table not in titles:
            raise DataError(f"no sheet {shown(options.table)}: the sheets are {', '.join(titles)}")
        return options.table
    filled = [
        title
        for title in titles
        if any(cell.value is not None for row in rows_of(book[title]) for cell in row)
    ] or titles[:1]
    if len(filled) > 1:
        text.warn(f"of the sheets {', '.join(filled)}, only the first is read. Choose one with --sheet NAME")
    return filled[0]


def cell_value(cell: Value, result: Value) -> Value:
    value = result.value
    if value is None and cell.data_type == "f" and result.data_type == "n":
        hint = "open the workbook in a spreadsheet, and save it again"
        raise DataError(f"the formula in {cell.coordinate} was saved without its result", hint=hint)
    if isinstance(value, datetime) and value.time() == time() and "h" not in cell.number_format.lower():
        return value.date().isoformat()
    if type(value) is int and set(cell.number_format) == {"0"} and len(cell.number_format) > len(str(value)):
        return f"{value:0{len(cell.number_format)}}"  # A postcode or the like.
    return row_value(float(f"{value:.{FLOAT_DIGITS}g}") if type(value) is float else value)


def write(rows: Rows, output: Output, options: Options) -> None:
    output.refuse_terminal(options.format)
    records = [as_record(value) for value in values_of(rows)]
    names = list(dict.fromkeys(name for record in records for name in record))
    table = [names] * options.has_header + [[record.get(name) for name in names] for record in records]
    if len(table) > MOST_ROWS:
        raise DataError(f"a sheet holds only {MOST_ROWS:,} rows")
    table = [[storable(value) for value in row] for row in table]
    book, file = openpyxl.Workbook(write_only=True), BytesIO()
    try:
        sheet = book.create_sheet(options.table or "rows")
    except ValueError as error:
        raise DataError(str(error)) from None
    for row in table:
        sheet.append([text_cell(sheet, value) if type(value) is str else value for value in row])
    book.save(file)
    output.port.write_bytes(file.getvalue())


def storable(value: Value) -> Value:
    """A number that a spreadsheet would round is stored as text."""
    if value is None or type(value) is bool:
        return value
    text = str(as_text(value))
    if type(value) in (int, float) or (type(value) is Numeral and abs(float(value)) < 1e300):
        digits = text.lower().partition("e")[0].replace(".", "").lstrip("-0")
        if len(digits) <= FLOAT_DIGITS:
            return value if type(value) is int else float(value)
    is_unicode = text.encode("utf-8", "replace").decode() == text
    if len(text) > LONGEST_CELL or ILLEGAL_CHARACTERS_RE.search(text) or not is_unicode:
        raise DataError(f"a cell cannot hold {shown(text)}: it is too long, or has a control character")
    return text


def text_cell(sheet: Value, text: str) -> Value:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # Or else text that starts with = would be a formula.
    return cell
