"""A row is any JSON value, most often a record: None, a bool, an int, a Numeral, a str, a list or a dict."""

from __future__ import annotations

from _json import encode_basestring as json_string  # The package `json` would import `re`.

from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Container, Iterable

    from lisp.values.data import Value

__all__ = ["json_string"]

MAX_DEPTH = 5000  # `json` recurses on the C stack, whose overflow cannot be caught.
LONGEST_SHOWN = 60


class DataError(CommandError):
    """It fails the stage that meets it. As with a builtin's failure, no Lisp handler is asked."""

    unhandled = True
    chain = ()

    def __init__(self, message: str, line: int = 0, hint: str | None = None, exit_code: int = 1) -> None:
        super().__init__(f"line {line}: {message}" if line else message, exit_code, hint=hint)

    def at(self, place: str) -> DataError:
        """Put the name of a stage, a file or a line before the message."""
        self.message = f"{place}: {self.message}" if place else self.message
        return self


class Numeral(str):
    """A number with a fraction, as it was written. A float would respell 1.50, and round a long one."""

    __slots__ = ()


def to_json(value: Value) -> str:
    kind = type(value)
    if kind is str:
        return json_string(value)
    if kind is dict:
        return "{" + ",".join([f"{json_string(name)}:{to_json(part)}" for name, part in value.items()]) + "}"
    if kind is list:
        return "[" + ",".join([to_json(part) for part in value]) + "]"
    if kind is bool:
        return "true" if value else "false"
    return "null" if value is None else str(value)


def as_text(value: Value) -> str:
    """A value as a cell or an argument. Null is empty, and a list or record is JSON."""
    return value if type(value) is str else "" if value is None else to_json(value)


def shown(value: Value) -> str:
    text = to_json(value)
    return text if len(text) <= LONGEST_SHOWN else text[: LONGEST_SHOWN - 3] + "..."


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def unused_name(wanted: str, taken: Container[str]) -> str:
    """A second `a` is called `a_2`."""
    name, repeats = wanted, 1
    while name in taken:
        repeats += 1
        name = f"{wanted}_{repeats}"
    return name


def column_names(header: Iterable[str]) -> list[str]:
    """A distinct name for each cell of a header."""
    names: dict[str, None] = {}
    for number, cell in enumerate(header, 1):
        names[unused_name(cell.strip(" \t\r\xa0\ufeff") or f"column{number}", names)] = None
    return list(names)
