"""JSON: values separated by any white space. An array is read an element at a time, so it may be of any size."""

from __future__ import annotations

import re
from itertools import accumulate
from json import JSONDecodeError, JSONDecoder

from stdlib.data.batches import Batch
from stdlib.data.formats.output import ESCAPES
from stdlib.data.patterns import Pattern
from stdlib.data.values import MAX_DEPTH, DataError, Numeral, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

NOT_BLANK = re.compile("[^ \t\n\r\ufeff\x1a\x1e]")  # Files that were joined have marks in the middle.
END_OF_ATOM = Pattern(r'[\s,\]\[{"]')
STRING_OR_BRACKET = Pattern(r'"(?:[^"\\\n]++|\\.)*+"?|([][{}])')
DEPTH_CHANGES = {"[": 1, "{": 1, "]": -1, "}": -1, "": 0}
PROBLEMS = {
    "Expecting value": "expected a value",
    "Expecting property name": "expected a name in double quotes",
    "Expecting ','": "expected a comma or a closing bracket",
    "Expecting ':'": "expected a colon",
    "Invalid control": "a string is not closed on its line, or has a control character",
    "Invalid \\": "bad escape",
    "Illegal trailing": "a comma has nothing after it",
}


def refuse_constant(text: str) -> None:
    raise ValueError(f"{text} is not a JSON number")


DECODER = JSONDecoder(parse_float=Numeral, parse_constant=refuse_constant)
scan_json = DECODER.raw_decode


def check_depth(text: str, line: int) -> None:
    if text.count("[") + text.count("{") > MAX_DEPTH:
        depths = accumulate(map(DEPTH_CHANGES.__getitem__, STRING_OR_BRACKET.findall(text)))
        if max(depths, default=0) > MAX_DEPTH:
            raise DataError(f"the data nests more than {MAX_DEPTH:,} levels deep", line)


class Reader:
    """Takes all the rows that the buffer holds, and only then asks for more text."""

    def __init__(self, text: Text, opens_arrays: bool) -> None:
        self.text = text
        self.opens_arrays = opens_arrays
        self.buffer = ""
        self.position = 0
        self.line = 1
        self.has_all = False
        self.array_line = 0  # Where the array that we are in was opened.
        self.previous = ""  # In that array: "[", "," or "value".
        self.values: list[Value] = []
        self.lines: list[int] = []
        self.spellings: list[str] = []

    def batches(self) -> Rows:
        while not self.has_all:
            self.refill()
            try:
                self.take_rows()
            except DataError:
                yield self.batch()
                raise
            yield self.batch()
        if self.array_line:
            raise DataError("bad JSON: the input ends inside this array", self.array_line)

    def batch(self) -> Batch:
        batch = Batch(self.values, self.lines, spellings=self.spellings)
        self.values, self.lines, self.spellings = [], [], []
        return batch

    def refill(self) -> None:
        """Double what is left, if so much is at hand, so that a long value is not scanned too often."""
        rest = self.buffer[self.position :]
        parts = [self.text.take()]
        size = len(parts[0])
        while parts[-1] and size < len(rest) and not self.text.is_silent(10):
            parts.append(self.text.take())
            size += len(parts[-1])
        self.buffer, self.position = rest + self.text.with_newlines("".join(parts)), 0
        self.has_all = not size
        check_depth(self.buffer, self.line)

    def take_rows(self) -> None:
        is_tidy = True  # So far, this buffer may have a value a line.
        while first := self.peek():
            if self.array_line and self.take_punctuation(first):
                continue
            if first == "[" and self.opens_arrays and not self.array_line:
                self.array_line, self.previous = self.line, "["
                self.position += 1
            elif not self.take_value():
                return
            elif is_tidy and not self.array_line and self.buffer.startswith("\n", self.position):
                self.take_whole_lines()
                is_tidy = False

    def peek(self) -> str:
        """The next character of the buffer that is not blank, or ""."""
        found = NOT_BLANK.search(self.buffer, self.position)
        start = found.start() if found else len(self.buffer)
        self.line += self.buffer.count("\n", self.position, start)
        self.position = start
        return found[0] if found else ""

    def take_punctuation(self, first: str) -> bool:
        if first == "]" and self.previous != ",":
            self.array_line = 0
        elif self.previous != "value":
            return False
        elif first != ",":
            raise DataError("bad JSON: expected a comma or a closing bracket", self.line)
        self.previous = first
        self.position += 1
        return True

    def take_value(self) -> bool:
        """False if it may go on past the end of the buffer."""
        buffer, start = self.buffer, self.position
        try:
            value, end = scan_json(buffer, start)
        except JSONDecodeError as error:
            if buffer.find("\n", error.pos) < 0 and not self.has_all:  # No token spans lines.
                return False
            raise self.fault(error, start) from None
        except ValueError as error:
            raise DataError(f"bad JSON: {error}", self.line) from None
        if buffer[start] not in '{["':
            if not (self.has_all or END_OF_ATOM.search(buffer, end)):
                return False
            if end < len(buffer) and not END_OF_ATOM.match(buffer, end):
                raise self.fault(JSONDecodeError("Expecting value", buffer, start), start)
        json = buffer[start:end]
        self.values.append(value)
        self.lines.append(self.line)
        self.spellings.append(json if "\n" not in json and is_compact(json) else "")
        self.position, self.line, self.previous = end, self.line + json.count("\n"), "value"
        return True

    def take_whole_lines(self) -> None:
        """The rows after this line, for as long as each is just one line. This is for speed."""
        block = self.buffer[self.position + 1 : self.buffer.rfind("\n")]
        lines, values, scan = block.split("\n"), list[object](), vars(DECODER)["scan_once"]
        try:
            for line in lines:
                value, end = scan(line, 0)
                if end != len(line) or (type(value) is list and self.opens_arrays):
                    break
                values.append(value)
        except (StopIteration, ValueError):
            pass  # The careful way will say what is wrong.
        del lines[len(values) :]
        self.values += values
        self.lines += range(self.line + 1, self.line + 1 + len(lines))
        self.spellings += lines if is_compact(block) else [line if is_compact(line) else "" for line in lines]
        self.position += sum(map(len, lines)) + len(lines)
        self.line += len(lines)

    def fault(self, error: JSONDecodeError, start: int) -> DataError:
        rest = error.doc[error.pos :].partition("\n")[0]
        if error.pos == len(error.doc) or error.msg.startswith("Unterminated"):
            return DataError("bad JSON: the input ends inside this value", self.line)
        problem = next((ours for theirs, ours in PROBLEMS.items() if error.msg.startswith(theirs)), error.msg)
        later = error.doc.count("\n", start, error.pos)
        place = (f" on line {self.line + later}" if later else "") + (f", at {shown(rest)}" if rest else "")
        return DataError(f"bad JSON: {problem}{place}", self.line)


def read(text: Text, options: Options) -> Rows:
    """In jsonl an array is a row. Otherwise it gives its elements."""
    return Reader(text, opens_arrays=options.format != "jsonl").batches()


def is_compact(json: str) -> bool:
    """Whether it is spelled as we would write it, as far as a glance can tell."""
    return not ('": ' in json or "\\u" in json or ("[" in json and ", " in json))


def write(rows: Rows, output: Output, options: Options) -> None:
    """As one array. `Output.write_json` writes a row a line."""
    separator = "["
    for batch in filter(None, rows):
        output.port.write_bytes((separator + ",\n".join(batch.json())).encode("utf-8", ESCAPES))
        separator = ",\n"
    output.write("[]\n" if separator == "[" else "]\n")
