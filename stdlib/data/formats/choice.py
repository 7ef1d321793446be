"""Which module reads or writes a format. Each is loaded when it is first used."""

from __future__ import annotations

import os

from lisp.load.standard import python_module
from stdlib.data.values import DataError
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import ModuleType

    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output

BOTH_WAYS = {
    **dict.fromkeys(("json", "json1", "jsonl"), "json"),
    **dict.fromkeys(("csv", "tsv"), "delimited"),
    **{name: name for name in ("lines", "sexp", "toml", "yaml", "sqlite", "xlsx")},
}
READERS = BOTH_WAYS | {"columns": "columns", "regexp": "lines"}
WRITERS = BOTH_WAYS | {"lines0": "lines", "table": "table", "markdown": "markdown"}
SHORT_NAMES = {"yml": "yaml", "md": "markdown", "regex": "regexp"}
EXTENSIONS = {
    **{name: name for name in ("json", "jsonl", "csv", "tsv", "sexp", "toml", "yaml", "xlsx")},
    **dict.fromkeys(("el", "eld", "scm"), "sexp"),
    **dict.fromkeys(("sqlite", "sqlite3"), "sqlite"),
    "ndjson": "jsonl",
    "tab": "tsv",
    "yml": "yaml",
    "xlsm": "xlsx",
}


def module_for(options: Options, modules: dict[str, str]) -> ModuleType:
    options.format = name = SHORT_NAMES.get(options.format or "", options.format or "")
    if name not in modules:
        raise DataError(f"unknown format {name}: the formats are {', '.join(modules)}", exit_code=USAGE)
    return python_module(f"stdlib/data/formats/{modules[name]}.py")


def format_of_file(path: str) -> str | None:
    return EXTENSIONS.get(os.path.splitext(path)[1][1:].lower())


def write(rows: Rows, output: Output, options: Options) -> None:
    options.format = options.format or ("table" if output.is_terminal else "json")
    if options.format in ("json", "jsonl"):
        output.write_json(rows)
    else:
        module_for(options, WRITERS).write(rows, output, options)
