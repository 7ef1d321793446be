"""Where a writer's text goes, and how it holds rows back to see their shape."""

from __future__ import annotations

import os
import re

from lisp.runtime.dynamic import dynamic
from stdlib.data.rows import DataError, Row
from stdlib.data.text import on_pause

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.ports import OutputPort
    from stdlib.data.rows import Rows

HALF_CHARACTER = re.compile("[\ud800-\udc7f\udd00-\udfff]")  # JSON can spell one, but UTF-8 cannot.
DEFAULT_WIDTH = 80


class Output:
    """`width` is that of the terminal that the port leads to, if it does."""

    def __init__(self, port: OutputPort, columns: str | None = None) -> None:
        self.port = port
        stream = getattr(port, "stream", None)
        self.is_terminal = bool(stream and stream.is_terminal())
        self.width = int(columns) if columns and columns.isascii() and columns.isdigit() else None
        if stream and self.is_terminal:
            self.width = os.get_terminal_size(stream.descriptor).columns or self.width or DEFAULT_WIDTH

    def write(self, text: str) -> None:
        try:
            self.port.write(text)
        except UnicodeEncodeError:
            self.port.write(HALF_CHARACTER.sub("\ufffd", text))


def in_batches(rows: Rows, size: int, write: Callable[[list[Row]], None]) -> None:
    """Give `write` up to `size` rows at a time, and sooner if the input pauses or has a fault."""
    batch, owner = list[Row](), os.getpid()

    def flush() -> None:
        if batch and os.getpid() == owner:  # A closure may have forked.
            full = batch.copy()
            batch.clear()
            write(full)

    bindings = dynamic.bindings
    dynamic.bind(on_pause, flush)
    try:
        for row in rows:
            batch.append(row)
            if len(batch) == size:
                flush()
    except DataError:
        flush()
        raise
    finally:
        dynamic.bindings = bindings
    flush()
