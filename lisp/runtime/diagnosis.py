"""Turns whatever Python raised into an error in Scheme's terms, with its place and call chain."""

from __future__ import annotations

import os
import sys

from lisp.runtime.arguments import expected
from lisp.runtime.calls import finish, then
from lisp.runtime.unit import Box, unit_of
from lisp.values.errors import ArgumentError, FileError, LispError, UnboundError
from lisp.values.labels import parse_label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from types import FrameType

    from lisp.values.source import Span

DEBUG = os.environ.get("CONSH_DEBUG") == "1"
FRAMES_EXAMINED = 150
DELIMITERS = " \t\n()[]{}'`,;\"$"


class Trace:
    """What the Python stack says of an exception."""

    def __init__(self, exception: BaseException) -> None:
        self.chain: list[tuple[str, Span]] = []
        self.blamed: str | None = None  # The standard procedure that the user's code had called.
        self.subject: str | None = None  # The variable or inlined procedure at fault.
        self.in_primitive = False  # The frame last examined was that of a primitive.
        self.is_settled = False
        self.in_scheme = False  # Compiled code or the trampoline raised it, not a primitive.
        self.locals: list[str] = []
        for depth, (frame, line) in enumerate(innermost_frames(exception)):
            self.examine(frame, line, depth == 0)

    def examine(self, frame: FrameType, line: int, innermost: bool) -> None:
        label = parse_label(frame.f_code.co_qualname)
        name, span, unit = label[0] if label else "", None, unit_of(frame)
        if unit:
            span, subject, _, _ = unit.sites[line or 0]
            # A primitive that library code did not call by name was the user's own choice, as in (map car ...).
            self.is_settled |= self.in_primitive and subject is None
            if innermost:
                self.in_scheme, self.subject = True, subject
                self.locals = [
                    name.rpartition(" ")[0] for name in frame.f_code.co_varnames + frame.f_code.co_freevars
                ]
        elif frame.f_code is finish.__code__ and type(call := frame.f_locals["call"]) is tuple:
            span = call[1]
            self.in_scheme |= innermost
            self.is_settled |= self.in_primitive
        elif frame.f_code is then.__code__:  # Further out is only what called the user's procedure.
            self.is_settled = True
        if span and not span[0].builtin:
            self.chain.append((name, span))
            self.is_settled = True
        elif (
            name
            and not self.is_settled
            and not name.startswith("%")
            and is_public(frame, name, unit is not None)
        ):
            self.blamed = name
        self.in_primitive = unit is None and bool(name) and name == self.blamed


def is_public(frame: FrameType, name: str, compiled: bool) -> bool:
    """Whether a frame is that of a primitive or top-level procedure, and not of a loop inside one."""
    return not compiled or not frame.f_code.co_qualname.startswith("factory")


def innermost_frames(exception: BaseException) -> list[tuple[FrameType, int]]:
    levels, level = [], exception.__traceback__
    while level:
        levels.append(level)
        level = level.tb_next
    frames = [(level.tb_frame, level.tb_lineno) for level in levels[: -FRAMES_EXAMINED - 1 : -1]]
    frame = frames[-1][0].f_back if frames else sys._getframe()
    while frame and len(frames) < FRAMES_EXAMINED:
        frames.append((frame, frame.f_lineno))
        frame = frame.f_back
    return frames


def diagnose(exception: Exception) -> LispError:
    if isinstance(exception, LispError) and exception.chain is not None:
        return exception
    trace = Trace(exception)
    error = exception if isinstance(exception, LispError) else translate(exception, trace)
    if isinstance(error, ArgumentError) and (who := trace.blamed or error.who):
        error.message = f"{who}: {error.message}"
    error.chain = trace.chain
    if error.span is None and trace.chain:
        error.span = trace.chain[0][1]
    if isinstance(error, UnboundError) and error.span:
        error.form, error.span = error.span, find_word(error.name, error.span)
    if not DEBUG:
        exception.__traceback__ = None
    elif error is not exception:
        error.__cause__ = exception
    return error


def translate(exception: Exception, trace: Trace) -> LispError:
    text = str(exception)
    if isinstance(exception, RecursionError):
        return LispError("recursion is too deep")
    if isinstance(exception, MemoryError | SystemError):
        return LispError("out of memory")
    if isinstance(exception, OSError):
        where = "" if exception.filename is None else f"{os.fsdecode(str(exception.filename))}: "
        return FileError(where + (exception.strerror or text))
    if isinstance(exception, TypeError) and (label := parse_label(text)):
        return LispError(wrong_count(text.rpartition("() ")[2].split(), *label))
    if trace.in_scheme:
        return translate_inlined(exception, trace)
    if trace.blamed:
        mistyped = isinstance(exception, TypeError | AttributeError)
        return ArgumentError("an argument has the wrong type" if mistyped else text or "bad argument")
    return LispError(f"internal error: {text}", hint="this is a fault in consh; CONSH_DEBUG=1 shows where")


def translate_inlined(exception: Exception, trace: Trace) -> LispError:
    subject = trace.subject
    if subject is None:
        return LispError("cannot call a value that is not a procedure" + offending_value(exception))
    if isinstance(exception, NameError):
        return UnboundError(subject, trace.locals)
    if isinstance(exception, AttributeError) and type(exception.obj) is Box:
        return LispError(f"{subject} is used before its definition")
    trace.blamed = trace.blamed or subject
    if isinstance(exception, AttributeError):
        return expected("a pair", exception.obj)
    return ArgumentError(
        "expected real numbers" if isinstance(exception, TypeError) else "the number is too large"
    )


def offending_value(exception: Exception) -> str:
    """Python names only the type of what it could not call."""
    kinds = {"int": "a number", "float": "a number", "str": "a string", "MutableString": "a string"}
    kinds |= {
        "Pair": "a list",
        "Symbol": "a symbol",
        "bool": "a boolean",
        "list": "a vector",
        "NoneType": "void",
    }
    kind = kinds.get(str(exception).split("'")[1]) if "'" in str(exception) else None
    return f": it is {kind}" if kind else ""


def wrong_count(words: list[str], name: str, least: int, most: int | None) -> str:
    """Reword "missing 1 required ..." and "takes [from 1 to] 2 positional arguments but 3 were given"."""
    numbers = [int(word) for word in words if word.isdigit()]
    given = least - numbers[0] if words[0] == "missing" else (most or 0) + numbers[-1] - numbers[-2]
    wanted = f"at least {least}" if most is None else str(least) if least == most else f"{least} to {most}"
    plural = "" if (most or least) == 1 else "s"
    return f"{name or 'lambda'}: expected {wanted} argument{plural}, got {given}"


def find_word(word: str, span: Span) -> Span:
    """Only lists have spans, so a name is found in the text of the list around it."""
    source, start, end = span
    text = source.text
    while (start := text.find(word, start, end)) >= 0:
        after = start + len(word)
        if text[start - 1 : start] in DELIMITERS and text[after : after + 1] in DELIMITERS:
            return source, start, after
        start = after
    return span
