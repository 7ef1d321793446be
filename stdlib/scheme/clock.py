"""Clocks, dates and waiting. A time is a number of seconds since the start of 1970 in UTC."""

from __future__ import annotations

import time

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import MISSING, new_string, to_float
from stdlib.ports import flush_output
from stdlib.scheme.checks import real_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
ISO_8601 = "%Y-%m-%dT%H:%M:%S%z"
LONGEST_NAP = 86_400.0


@exports.procedure("current-second")
def current_second() -> float:
    """The seconds since the start of 1970, with a fraction."""
    return time.time()


@exports.procedure("current-time")
def current_time() -> int:
    """The whole seconds since the start of 1970."""
    return int(time.time())


@exports.procedure("current-jiffy")
def current_jiffy() -> int:
    """A count of jiffies that never goes back, for measuring how long something takes."""
    return time.monotonic_ns()


@exports.procedure("jiffies-per-second")
def jiffies_per_second() -> int:
    """The number of jiffies in a second."""
    return 1_000_000_000


@exports.procedure("format-time")
def format_time(template: Value = ISO_8601, seconds: Value = MISSING, utc: Value = False) -> Value:
    """The time SECONDS, or now, as strftime writes it by TEMPLATE. It is local time unless UTC is true."""
    moment = time.time() if seconds is MISSING else to_float(real_of(seconds))
    parts = time.localtime(moment) if utc is False else time.gmtime(moment)
    return new_string(time.strftime(text_of(template), parts))


@exports.procedure("parse-time")
def parse_time(template: Value, string: Value) -> Value:
    """The time that STRING gives in the strptime format TEMPLATE, or #f. With no %z it is local time."""
    from datetime import datetime

    try:
        return int(datetime.strptime(text_of(string), text_of(template)).timestamp())
    except ValueError:
        return False


@exports.procedure("sleep")
def sleep(seconds: Value) -> None:
    """Wait for SECONDS, which may have a fraction."""
    if not real_of(seconds) >= 0:
        raise expected("a number of seconds", seconds)
    flush_output()
    remaining = to_float(seconds)
    while remaining > 0:
        time.sleep(min(remaining, LONGEST_NAP))
        remaining -= LONGEST_NAP
