"""A row is any JSON value, most often a record. Between stages it is one line of JSON."""

from __future__ import annotations

import json
import re
from itertools import accumulate

from lisp.values.data import MISSING
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.data import Value

    Rows = Iterator["Row"]

MAX_DEPTH = 5000  # `json` recurses on the C stack, whose overflow cannot be caught.
LONGEST_SHOWN = 60
STRING_OR_BRACKET = re.compile(r'"(?:[^"\\\n]++|\\.)*+"?|([][{}])')
DEPTH_CHANGES = {"[": 1, "{": 1, "]": -1, "}": -1, "": 0}


class DataError(CommandError):
    """It fails the stage that meets it. As with a builtin's failure, no Lisp handler is asked."""

    unhandled = True
    chain = ()

    def __init__(self, message: str, line: int = 0, hint: str | None = None, exit_code: int = 1) -> None:
        super().__init__(f"line {line}: {message}" if line else message, exit_code, hint=hint)


class Numeral(str):
    """A number with a fraction, as it was written. A float would respell 1.50, and round a long one."""

    __slots__ = ()


class Row:
    """Its value and its JSON are each made from the other only if a stage asks. `line` is where it was read."""

    __slots__ = ("_value", "_json", "line")

    def __init__(self, value: Value = MISSING, json: str = "", line: int = 0) -> None:
        self._value = value
        self._json = json
        self.line = line

    @property
    def value(self) -> Value:
        if self._value is MISSING:
            self._value = scan_json(self._json, 0)[0]
        return self._value

    @property
    def json(self) -> str:
        return self._json or to_json(self._value)


def refuse_constant(text: str) -> None:
    raise ValueError(f"{text} is not a JSON number")


DECODER = json.JSONDecoder(parse_float=Numeral, parse_constant=refuse_constant)
scan_json = DECODER.raw_decode
json_string: Callable[[str], str] = json.encoder.encode_basestring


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


def check_depth(text: str, line: int) -> None:
    if text.count("[") + text.count("{") > MAX_DEPTH:
        depths = accumulate(map(DEPTH_CHANGES.__getitem__, STRING_OR_BRACKET.findall(text)))
        if max(depths, default=0) > MAX_DEPTH:
            raise DataError(f"the data nests more than {MAX_DEPTH:,} levels deep", line)


def as_text(value: Value) -> str:
    """A value as a cell or an argument. Null is empty, and a list or record is JSON."""
    return value if type(value) is str else "" if value is None else to_json(value)


def shown(value: Value) -> str:
    text = to_json(value)
    return text if len(text) <= LONGEST_SHOWN else text[: LONGEST_SHOWN - 3] + "..."
