"""Input that is valid here and in sh, but means something else in each."""

from __future__ import annotations

from lisp.values.errors import LispError, ReadError
from lisp.values.source import Source


def sh_differences(text: str, lisp_mode: bool) -> list[LispError]:
    if "||" not in text and "!" not in text:
        return []
    from shellsyntax.check import differences

    try:
        return differences(Source("prompt", text + "\n"), lisp_mode)
    except ReadError:
        return []
