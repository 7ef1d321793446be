"""Input that is valid here and in sh, but means something else in each."""

from __future__ import annotations

import re

from lisp.values.errors import LispError, ReadError
from lisp.values.source import Source

HISTORY_EVENT = re.compile(r"!([\w-]+)$")


def sh_differences(text: str, lisp_mode: bool) -> list[LispError]:
    if "||" not in text and "!" not in text:
        return []
    from shellsyntax.check import differences

    source = Source("prompt", text + "\n")
    if not lisp_mode and (event := HISTORY_EVENT.match(text)):
        message = f"{event[0]} runs {event[1]} and negates its status, and does not search the history"
        return [LispError(message, span=(source, *event.span()), hint="Ctrl-R searches, and so does Up")]
    try:
        return differences(source, lisp_mode)
    except ReadError:
        return []
