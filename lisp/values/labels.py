"""A procedure's Python name holds its Scheme name and its arity."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import TypeVar

    from lisp.values.data import Procedure

    Function = TypeVar("Function", bound=Procedure)

VARIADIC = 0x04  # The flag of a code object that takes *args.
SEPARATOR = "\x1f"


def make_label(name: str, least: int, most: int | None) -> str:
    """The Python name of a procedure. All that Python tells of a bad call is this name, so it has the arity."""
    return SEPARATOR.join(("", name, str(least), "" if most is None else str(most), ""))


def parse_label(text: str) -> tuple[str, int, int | None] | None:
    """The name and arity in the label that `text` contains."""
    parts = text.split(SEPARATOR)
    if len(parts) < 5:
        return None
    return SEPARATOR.join(parts[1:-3]), int(parts[-3]), int(parts[-2]) if parts[-2] else None


def label(function: Function, name: str, hidden: int = 0) -> Function:
    """Make errors call `function` by `name`. Scheme does not see its first `hidden` parameters."""
    code = function.__code__
    count = code.co_argcount - hidden
    least = count - len(function.__defaults__ or ())
    function.__qualname__ = make_label(name, least, None if code.co_flags & VARIADIC else count)
    function.__code__ = code.replace(co_qualname=function.__qualname__)
    return function


def procedure_name(procedure: Procedure) -> str | None:
    parsed = parse_label(getattr(procedure, "__qualname__", ""))
    return parsed[0] if parsed else getattr(procedure, "__name__", None)
