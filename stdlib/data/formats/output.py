"""Where a writer's text goes, and how it holds rows back to see their shape."""

from __future__ import annotations

import os
import time

from stdlib.data.batches import PATIENCE
from stdlib.data.fields import as_record
from stdlib.data.patterns import Pattern
from stdlib.data.pauses import PAUSE, OnPause
from stdlib.data.values import DataError, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows
    from stdlib.ports import OutputPort

    Styles = dict[str, Callable[[Value], str | None]]  # How people like to read the values of some fields.

HALF_CHARACTER = Pattern("[\ud800-\udc7f\udd00-\udfff]")  # JSON can spell one, but UTF-8 cannot.
ESCAPES = "backslashreplace"  # A byte that is not UTF-8 becomes \udcff or the like, so JSON stays valid.
DEFAULT_WIDTH = 80


class Output:
    """`width` is that of the terminal that the port leads to, if it does."""

    def __init__(self, port: OutputPort, columns: str | None = None) -> None:
        self.port = port
        self.styles: Styles = {}
        self.has_bars = False  # A table draws each row's `count` as a bar too.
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

    def write_json(self, rows: Rows) -> None:
        """A row a line, as stages pass them."""
        for batch in rows:
            if batch:
                self.port.write_bytes(("\n".join(batch.json()) + "\n").encode("utf-8", ESCAPES))

    def refuse_terminal(self, format: str | None) -> None:
        if self.is_terminal:
            raise DataError(f"{format} is not text", hint=f"send it to a file: to {format} > rows.{format}")


class WriterFailed(BaseException):
    """Carries a writer's error past the stages before it, which would take it for their own."""


def in_pages(rows: Rows, size: int, write: Callable[[list[Batch]], None]) -> None:
    """Give `write` up to `size` rows at a time, and sooner if the input pauses or has a fault."""
    page: list[Batch] = []
    room, owner, latest = size, os.getpid(), time.monotonic()

    def flush() -> None:
        nonlocal page, room
        if page and os.getpid() == owner:  # A closure may have forked.
            full, page, room = page, [], size
            write(full)

    def flush_for_reader() -> None:
        try:
            flush()
        except DataError as error:
            raise WriterFailed(error) from None

    try:
        with OnPause(flush_for_reader):
            for batch in rows:
                if batch:
                    latest = time.monotonic()
                elif time.monotonic() > latest + PAUSE / 1000:  # A filter is busy, and passes nothing.
                    flush()
                while len(batch) >= room:
                    page.append(batch.take(range(room)))
                    batch = batch.take(range(room, len(batch)))
                    flush()
                page += [batch] if batch else []
                room -= len(batch)
    except WriterFailed as failure:
        raise failure.args[0] from None
    except DataError:
        flush()
        raise
    flush()


def under_one_header(
    rows: Rows, write_header: Callable[[list[str]], None], write: Callable[[Batch, list[str]], None]
) -> None:
    """For a format whose header comes first and cannot change. It has the fields of the first page."""
    names: list[str] = []

    def write_checked(batch: Batch) -> None:
        late = next((name for name in batch.fields() if name not in names), None)
        if late is None:
            return write(batch, names)
        index = next(index for index, value in enumerate(batch.values()) if late in as_record(value))
        write(batch.take(range(index)), names)
        hint = f"name the columns first, as in: select ... '{late}?'"
        problem = f"the field {shown(late)} turns up after the header was written"
        raise DataError(problem, hint=hint).at(batch.place(index))

    def write_page(page: list[Batch]) -> None:
        if not names:
            names.extend(dict.fromkeys(name for batch in page for name in batch.fields()))
            if names:
                write_header(names)
        for batch in page:
            write_checked(batch)

    in_pages(rows, PATIENCE, write_page)
