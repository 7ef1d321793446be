"""Exceptions on their way between Scheme and Python."""

from __future__ import annotations

import os
import sys
from itertools import islice

from lisp.load.library import read_source
from lisp.load.standard import ROOT
from lisp.text.report import describe
from lisp.values.errors import FileError, LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span

INSTALLED = (
    *(os.path.join(prefix, sys.platlibdir, "") for prefix in (sys.prefix, sys.base_prefix)),
    *(os.path.join(ROOT, package, "") for package in ("lisp", "stdlib")),
)


class PythonError(LispError):
    """A Python exception as a condition. It points into the user's own Python or Hy, if that raised it."""

    def __init__(self, exception: BaseException) -> None:
        super().__init__(summary(exception), span=place_of(exception))
        self.python_exception = exception


class PythonFileError(PythonError, FileError):
    """An OSError, which `file-error?` recognises."""


class SchemeError(Exception):
    """What Python code sees when a Scheme procedure that it called has raised a condition."""

    def __init__(self, error: LispError) -> None:
        super().__init__(describe(error))
        self.error = error


def as_condition(exception: BaseException) -> LispError:
    if isinstance(exception, SchemeError):
        return exception.error
    if isinstance(exception, LispError):
        return exception
    return PythonFileError(exception) if isinstance(exception, OSError) else PythonError(exception)


def is_unwinding(exception: BaseException) -> bool:
    """Whether this is how consh itself leaves a computation: by a continuation, `exit`, a signal and so on."""
    package = type(exception).__module__.partition(".")[0]
    return not isinstance(exception, Exception) and package in ("lisp", "stdlib", "greenlet")


def is_about_source(exception: BaseException) -> bool:
    """Not all of Hy's errors in compiling are SyntaxErrors, but they have the same fields."""
    is_syntax = isinstance(exception, SyntaxError) or type(exception).__module__.startswith("hy.")
    return is_syntax and all(getattr(exception, field, None) for field in ("msg", "filename", "lineno"))


def summary(exception: Value) -> str:
    try:
        text = exception.msg if is_about_source(exception) else str(exception)
    except Exception:  # noqa: BLE001 - its __str__ is the user's code, and the first failure matters more
        text = ""
    return f"{type(exception).__name__}: {text.strip()}" if text else type(exception).__name__


def place_of(exception: Value) -> Span | None:
    if is_about_source(exception) and is_users(exception.filename):
        return span_at(exception.filename, exception.lineno, (exception.offset or 1) - 1, None)
    entries, entry = [], exception.__traceback__
    while entry:
        entries.append(entry)
        entry = entry.tb_next
    for entry in reversed(entries):
        code = entry.tb_frame.f_code
        if is_users(code.co_filename):
            line, last_line, start, end = next(islice(code.co_positions(), entry.tb_lasti // 2, None))
            if start and code.co_filename.endswith(".hy"):  # Hy counts columns from 1.
                start -= 1
            return span_at(code.co_filename, line or 1, start or 0, end if last_line == line else None)
    return None


def is_users(path: str) -> bool:
    return not path.startswith(INSTALLED) and "-packages/" not in path and os.path.isfile(path)


def span_at(path: str, line: int, start: int, end: int | None) -> Span | None:
    try:
        source = read_source(path)
    except FileError:
        return None
    *before, text = source.text.split("\n")[:line]
    offset = sum(map(len, before)) + len(before)
    return source, offset + min(start, len(text)), offset + min(end or len(text), len(text))
