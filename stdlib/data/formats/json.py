"""JSON: values separated by any white space. An array is read an element at a time, so it may be of any size."""

from __future__ import annotations

import re
from contextlib import suppress
from json import JSONDecodeError

from lisp.values.ports import BLOCK
from stdlib.data.rows import DECODER, DataError, Row, check_depth, scan_json, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.rows import Rows
    from stdlib.data.text import Text

NOT_BLANK = re.compile("[^ \t\n\r\ufeff\x1a\x1e]")  # Files that were joined have marks in the middle.
END_OF_ATOM = re.compile(r'[\s,\]\[{"]')
ESCAPES = "backslashreplace"  # A byte that is not UTF-8 becomes \udcff or the like, so the JSON stays valid.
PROBLEMS = {
    "Expecting value": "expected a value",
    "Expecting property name": "expected a name in double quotes",
    "Expecting ','": "expected a comma or a closing bracket",
    "Expecting ':'": "expected a colon",
    "Invalid control": "a string is not closed on its line, or has a control character",
    "Invalid \\": "bad escape",
    "Illegal trailing": "a comma has nothing after it",
}


class Reader:
    def __init__(self, text: Text) -> None:
        self.text = text
        self.buffer, text.buffer = text.buffer, ""
        self.position = 0
        self.line = 1
        self.is_tidy = True  # So far, this buffer has had a value a line.
        check_depth(self.buffer, self.line)

    def refill(self) -> bool:
        """Double what is left, if so much is at hand, so that a long value is not scanned too often."""
        rest = self.buffer[self.position :]
        parts = [self.text.read()]
        size = len(parts[0])
        while parts[-1] and size < len(rest) and not self.text.is_silent(10):
            parts.append(self.text.read())
            size += len(parts[-1])
        self.buffer, self.position = "".join([rest, *parts]), 0
        self.is_tidy = True
        check_depth(self.buffer, self.line)
        return size > 0

    def peek(self) -> str:
        """The next character that is not blank, or "" at the end."""
        while not (found := NOT_BLANK.search(self.buffer, self.position)):
            self.line += self.buffer.count("\n", self.position)
            self.position = len(self.buffer)
            if not self.refill():
                return ""
        start = found.start()
        self.line += self.buffer.count("\n", self.position, start)
        self.position = start
        return found[0]

    def row(self) -> Row:
        while True:
            buffer, start = self.buffer, self.position
            try:
                value, end = scan_json(buffer, start)
            except JSONDecodeError as error:
                if buffer.find("\n", error.pos) < 0 and self.refill():  # No token spans lines.
                    continue
                raise self.fault(error, start) from None
            except ValueError as error:
                raise DataError(f"bad JSON: {error}", self.line) from None
            if buffer[start] in '{["' or END_OF_ATOM.search(buffer, end) or not self.refill():
                break  # Otherwise a number might have gone on.
        if buffer[start] not in '{["' and end < len(buffer) and not END_OF_ATOM.match(buffer, end):
            raise self.fault(JSONDecodeError("Expecting value", buffer, start), start)
        json, line = buffer[start:end], self.line
        self.position += len(json)
        self.line += json.count("\n")
        return Row(value, json if "\n" not in json and is_compact(json) else "", line)

    def whole_lines(self) -> Rows:
        """The rows that are next in the buffer, for as long as each is just one line. This is for speed."""
        end = self.buffer.rfind("\n", self.position, self.position + BLOCK)
        block, scan = self.buffer[self.position : max(end, 0)], vars(DECODER)["scan_once"]
        keeps_text, lines, rows = is_compact(block), block.split("\n"), list[Row]()
        with suppress(StopIteration, ValueError):  # The careful way will say what is wrong.
            for number, line in enumerate(lines, self.line):
                value, end = scan(line, 0)
                if end != len(line) or type(value) is list:
                    break
                rows.append(Row(value, line if keeps_text else "", number))
        self.is_tidy = len(rows) == len(lines) or not block
        self.position += sum(map(len, lines[: len(rows)])) + len(rows)
        self.line += len(rows)
        return iter(rows)

    def fault(self, error: JSONDecodeError, start: int) -> DataError:
        rest = error.doc[error.pos :].partition("\n")[0]
        if error.pos == len(error.doc) or error.msg.startswith("Unterminated"):
            return DataError("bad JSON: the input ends inside this value", self.line)
        problem = next((ours for theirs, ours in PROBLEMS.items() if error.msg.startswith(theirs)), error.msg)
        later = error.doc.count("\n", start, error.pos)
        place = (f" on line {self.line + later}" if later else "") + (f", at {shown(rest)}" if rest else "")
        return DataError(f"bad JSON: {problem}{place}", self.line)

    def elements(self) -> Rows:
        opened = self.line
        self.position += 1
        following = "," if self.peek() != "]" else "]"
        while following == "," and self.peek():
            yield self.row()
            following = self.peek()
            self.position += following == ","
        if following != "]":
            if not self.peek():
                raise DataError("bad JSON: the input ends inside this array", opened)
            raise DataError("bad JSON: expected a comma or a closing bracket", self.line)
        self.position += 1


def read(text: Text, options: Options) -> Rows:
    """In jsonl an array is a row. Otherwise it gives its elements."""
    reader = Reader(text)
    while first := reader.peek():
        if first == "[" and options.format != "jsonl":
            yield from reader.elements()
        else:
            yield reader.row()
        if reader.is_tidy and reader.buffer.startswith("\n", reader.position):
            reader.position, reader.line = reader.position + 1, reader.line + 1
            yield from reader.whole_lines()


def is_compact(json: str) -> bool:
    """Whether it is spelled as we would write it, as far as a glance can tell."""
    return not ('": ' in json or "\\u" in json or ("[" in json and ", " in json))


def write(rows: Rows, output: Output, options: Options) -> None:
    if options.format != "json1":
        write_bytes = output.port.write_bytes
        for row in rows:
            write_bytes((row.json + "\n").encode("utf-8", ESCAPES))
        return
    separator = "["
    for row in rows:
        output.port.write_bytes((separator + row.json).encode("utf-8", ESCAPES))
        separator = ",\n"
    output.write("[]\n" if separator == "[" else "]\n")
