"""Reads input in the format that is named, or else in the one that it looks like."""

from __future__ import annotations

from stdlib.data import binary
from stdlib.data.formats.choice import READERS, module_for
from stdlib.data.formats.json import check_depth, scan_json
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.text import Text

GLANCE = 20  # Lines.
ARRAY = Pattern(r'\[\s*(?:[][{"]|$|(?:-?\d[-+.\deE]*|true|false|null)\s*(?:,|$|\][ \t]*(?:[\n\[{]|$)))')
SEXP = Pattern(r"(?:;+ .*\n\s*)*\(")
BINARY_FORMATS = ("sqlite", "xlsx")
ANY_BYTES = ("lines", "regexp", "columns")


def read(text: Text, options: Options, has_passed_stage: bool = False) -> Rows:
    if options.pattern is not None and options.is_guessed:
        options.format, options.is_guessed = "regexp", False
    if options.is_guessed:
        options.format = binary_format(text.first_bytes()) or options.format
    if options.format:
        module_for(options, READERS)  # A name that is misspelled must not wait for input.
    if options.format not in (*BINARY_FORMATS, *ANY_BYTES):
        refuse_binary(text, options)
    if not options.format:
        options.format = "csv" if options.implies_table else detect(text, options, has_passed_stage)
    elif options.is_guessed and options.format == "jsonl" and detect(text, options, False) == "json":
        options.format = "json"
    if options.format not in ANY_BYTES:
        text.require_characters()
    yield from module_for(options, READERS).read(text, options)


def binary_format(data: bytes) -> str | None:
    if data.startswith(binary.ZIP) and (b"xl/" in data or b"[Content_Types].xml" in data):
        return "xlsx"
    return "sqlite" if data.startswith(binary.SQLITE) else None


def refuse_binary(text: Text, options: Options) -> None:
    text.extend()
    if binary.is_binary(text.buffer, is_said_to_be_text=not options.is_guessed):
        hint = "`from lines` takes any bytes. If a NUL ends each value, pipe it through tr '\\0' '\\n'"
        raise DataError("this is not text, but binary data", hint=hint)


def detect(text: Text, options: Options, has_passed_stage: bool) -> str:
    """An array gives its elements if it is the whole input, unless it is a line that a stage wrote as a row."""
    while not text.buffer.strip() and text.extend():
        pass
    if text.buffer.lstrip().startswith("{"):
        return "jsonl"
    sample = text.sample(1, GLANCE)
    lines = [line for line in sample.lstrip().split("\n", GLANCE)[:GLANCE] if line.strip()]
    if ARRAY.match(sample.lstrip()):
        return "jsonl" if (has_passed_stage or len(lines) > 1) and is_json(lines[0]) else "json"
    if lines and all(map(is_json, lines)):
        return "jsonl"
    if SEXP.match(sample.lstrip()):
        return "sexp"
    from stdlib.data.layout.dialect import is_table

    return "csv" if is_table(sample, options) else "lines"


def is_json(line: str) -> bool:
    check_depth(line, 1)
    rest = line.strip()
    try:
        while rest:
            end = scan_json(rest)[1]
            if rest[end : end + 1].strip() and rest[0] not in "[{":
                return False
            rest = rest[end:].lstrip() if len(rest) < 4096 or end == len(rest) else ""
    except ValueError:
        return False
    return True
