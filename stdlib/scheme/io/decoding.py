"""Tells from its first bytes how text was saved."""

from __future__ import annotations

import codecs

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

MARKS = {  # The longest first, as one of UTF-32 starts with one of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}


def first_bytes(read: Callable[[], bytes]) -> bytes:
    """What `read` gives first. It is asked again only while that may be part of a byte-order mark."""
    data = read()
    while data and any(mark.startswith(data) and mark != data for mark in MARKS) and (more := read()):
        data += more
    return data


def marked_encoding(data: bytes) -> str | None:
    return next((name for mark, name in MARKS.items() if data.startswith(mark)), None)


def unmarked_utf16(data: bytes) -> str | None:
    """Text that is mostly ASCII shows itself by a NUL in every other byte, and by a whole line end.

    Without the line end, it may as well be short words that each end in a NUL.
    """
    even, odd = data[:256:2], data[1:256:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        is_wide = high.count(0) > max(1, len(high) // 2) and low.count(0) <= len(low) // 8
        if is_wide and (len(data) > 16 or "\n".encode(name) in data):
            return name
    return None


def decoder_for(encoding: str) -> codecs.IncrementalDecoder:
    """In UTF-8, stray bytes pass. In any other encoding they raise UnicodeError."""
    return codecs.getincrementaldecoder(encoding)("surrogateescape" if "utf-8" in encoding else "strict")
