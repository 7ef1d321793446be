"""Plain lines, each a row that is a string. lines0 ends each value with a NUL instead."""

from __future__ import annotations

from stdlib.data.fields import as_record, words_of
from stdlib.data.rows import Row, as_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.rows import Rows
    from stdlib.data.text import Text


def read(text: Text, options: Options) -> Rows:
    return (Row(line.removesuffix("\n"), "", number) for number, line in enumerate(text.lines(), 1))


def write(rows: Rows, output: Output, options: Options) -> None:
    for row in rows:
        if options.format == "lines0":
            output.write("".join([word + "\0" for word in words_of(row)]))
        else:
            output.write("\t".join(map(as_text, as_record(row.value).values())) + "\n")
