"""Which format is meant: by its name, by a file's extension, or by the look of the input."""

from __future__ import annotations

import os
import re
from importlib import import_module

from stdlib.data.rows import DataError, check_depth, scan_json
from stdlib.shell.builtins.arguments import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.rows import Rows
    from stdlib.data.text import Text

READERS = {
    **dict.fromkeys(("json", "json1", "jsonl"), "json"),
    **dict.fromkeys(("csv", "tsv"), "delimited"),
    "lines": "lines",
    "sexp": "sexp",
}
WRITERS = READERS | {"lines0": "lines", "table": "table"}
EXTENSIONS = {
    **{name: name for name in ("json", "jsonl", "csv", "tsv", "sexp")},
    "ndjson": "jsonl",
    "tab": "tsv",
    "el": "sexp",
    "eld": "sexp",
    "scm": "sexp",
}
GLANCE = 20  # Lines.
ARRAY = re.compile(r'\[\s*(?:[][{"]|$|(?:-?\d[-+.\deE]*|true|false|null)\s*(?:,|$|\][ \t]*(?:[\n\[{]|$)))')
SEXP = re.compile(r"(?:;+ .*\n\s*)*\(")


def module_for(name: str, modules: dict[str, str]) -> ModuleType:
    if name not in modules:
        raise DataError(f"unknown format {name}: the formats are {', '.join(modules)}", exit_code=USAGE)
    return import_module(f"stdlib.data.formats.{modules[name]}")


def format_of_file(path: str) -> str | None:
    return EXTENSIONS.get(os.path.splitext(path)[1][1:].lower())


def read(text: Text, options: Options, has_passed_stage: bool = False) -> Rows:
    options.format = options.format or (
        "csv" if options.implies_table else detect(text, options, has_passed_stage)
    )
    if options.is_guessed and options.format == "jsonl" and detect(text, options, False) == "json":
        options.format = "json"
    module = module_for(options.format, READERS)
    if options.format != "lines":
        text.require_characters()
    yield from module.read(text, options)


def write(rows: Rows, output: Output, options: Options) -> None:
    name = options.format or ("table" if output.is_terminal else "json")
    module_for(name, WRITERS).write(rows, output, options)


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
    return "csv" if is_table(sample, options) else "lines"


def is_table(sample: str, options: Options) -> bool:
    """Paths and a sentence may have commas too."""
    from stdlib.data.formats.layout import find_layout

    layout = find_layout(sample, options)
    if (
        not layout.fitting
        or sample.startswith(("/", "./", "../"))
        or (layout.is_spaced and len(layout.body) == 1)
    ):
        return False
    return 2 * sum(len(record.cells) > 1 for record in layout.body) > len(layout.body)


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
