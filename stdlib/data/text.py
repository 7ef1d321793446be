"""Input as text, however it was saved: the one place that knows of encodings and line ends."""

from __future__ import annotations

import codecs
import re
import select

from lisp.runtime.parameters import Parameter
from lisp.values.data import encode
from lisp.values.ports import BLOCK, flush_output
from stdlib.data.rows import DataError
from stdlib.shell.system.reading import StreamInput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lisp.values.ports import InputPort

PAUSE = 250  # Milliseconds of silence, after which a stage makes do with the input that it has.
MARKS = {  # The longest first, as one of UTF-32 starts with one of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
BINARY_FILES = {
    b"PK\x03\x04": "a zip archive or a spreadsheet: save it as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet: save it as CSV",
    b"\x1f\x8b": "compressed: pipe it through zcat",
}
STRAY_BYTE = re.compile("[\udc80-\udcff]")
REAL_NON_ASCII = re.compile("[^\0-\x7f\udc80-\udcff]")
# Other code pages, read as Windows-1252, give runs of accents, rare letters, and signs inside words.
NOT_WESTERN = re.compile(
    "[^\0-\x7f]{4}|[À-ÿ]{3}|[a-zA-Z][£¥±³¼¾¿][a-z]|[ÐÝÞðýþ]|[^\0-\x7fÀ-ÿŒœ\xa0€£¥¢©®™°±§«»¿¡–—‘’“”„…•·½¼¾²³µºª]"
)
ENCODING_HINT = "name its encoding, as in --encoding cp1250. With --encoding utf-8, such bytes pass unchanged"

on_pause = Parameter(None)  # What a writer that holds rows back does when the input falls silent.


class Text:
    """`buffer` has been decoded, and not yet used. Lines end as the first one does, and that becomes a newline."""

    def __init__(self, port: InputPort, encoding: str | None, warn: Callable[[str], None]) -> None:
        self.port = port
        self.encoding = encoding
        self.warn = warn
        self.decoder: codecs.IncrementalDecoder | None = None
        self.buffer = ""
        self.ended = False
        self.line = 1  # That of the next character to be decoded.
        self.line_end = ""
        self.held = ""  # A carriage return, which may be half of a line end.
        self.keeps_bytes = True
        self.is_unicode = self.is_western = False

    def is_silent(self, patience: int = PAUSE) -> bool:
        if not isinstance(self.port, StreamInput) or self.port.is_ready():
            return False
        flush_output()
        poll = select.poll()
        poll.register(self.port.stream.descriptor, select.POLLIN)
        return not poll.poll(patience)

    def read(self) -> str:
        """More text, or "" at the end."""
        while not self.ended:
            if (react := on_pause()) and self.is_silent():
                react()
            data = self.port.read_some()
            if self.decoder is None:
                data, self.decoder = self.begin(data)
            self.ended = not data
            text = self.with_newlines(self.decode(self.decoder, data))
            text = text if self.keeps_bytes else self.repaired(text, self.line)
            if text:
                self.line += text.count("\n")
                return text
        return ""

    def begin(self, data: bytes) -> tuple[bytes, codecs.IncrementalDecoder]:
        while data and len(data) < 4 and not data.endswith(b"\n") and (more := self.port.read_some()):
            data += more
        for signature, kind in BINARY_FILES.items():
            if data.startswith(signature):
                raise DataError(f"this is not text, but {kind}")
        marked = next((name for mark, name in MARKS.items() if data.startswith(mark)), None)
        if data.startswith(codecs.BOM_UTF8):
            marked = "utf-8-sig"
        name = marked or self.encoding or unmarked_utf16(data) or "utf-8"
        if name in ("utf-16", "utf-32") and not marked:
            name += "-le" if data[:1] != b"\0" else "-be"
        return data, codecs.getincrementaldecoder(name)("surrogateescape" if "utf-8" in name else "strict")

    def decode(self, decoder: codecs.IncrementalDecoder, data: bytes) -> str:
        try:
            return decoder.decode(data, self.ended)
        except UnicodeDecodeError as error:
            line = self.line + error.object.count(b"\n", 0, error.start)
            name = self.encoding or error.encoding
            raise DataError(f"this is not {name} text", line, ENCODING_HINT) from None

    def with_newlines(self, text: str) -> str:
        text, self.held = self.held + text, ""
        if text.endswith("\r") and not self.ended and self.line_end in ("", "\r\n"):
            text, self.held = text[:-1], "\r"
        if not self.line_end:
            self.line_end = line_end_of(text)
        return text.replace(self.line_end, "\n") if "\r" in self.line_end else text

    def require_characters(self) -> None:
        """From the start of the buffer on, a byte that is not UTF-8 is a sign of some other encoding."""
        if not self.encoding:
            self.keeps_bytes = False
            self.buffer = self.repaired(self.buffer, self.line - self.buffer.count("\n"))

    def repaired(self, text: str, line: int) -> str:
        if text.isascii():
            return text
        self.is_unicode = self.is_unicode or (not self.is_western and bool(REAL_NON_ASCII.search(text)))
        stray = STRAY_BYTE.search(text)
        if not stray and not self.is_western:
            return text
        western = encode(text).decode("cp1252", "surrogateescape")
        if stray and not self.is_western:
            line += text.count("\n", 0, stray.start())
            problem = f"the byte {encode(stray[0]).hex().upper()} is not UTF-8"
            if self.is_unicode or NOT_WESTERN.search(western):
                raise DataError(f"{problem}, and the code page cannot be told", line, ENCODING_HINT)
            self.warn(f"line {line}: {problem}, so this is read as with --encoding cp1252")
            self.is_western = True
        return western

    def extend(self) -> bool:
        text = self.read()
        self.buffer += text
        return bool(text)

    def sample(self, least: int, most: int) -> str:
        """The first lines, left unread: `most` of them if they come promptly, but `least` that are not blank."""
        while self.buffer.count("\n") < most and len(self.buffer) < 16 * BLOCK:
            filled = sum(bool(line.strip()) for line in self.buffer.split("\n")[:-1])
            if (filled >= least and self.is_silent()) or not self.extend():
                break
        return self.buffer if self.ended else self.buffer[: self.buffer.rfind("\n") + 1] or self.buffer

    def lines(self) -> Iterator[str]:
        """Each with its newline, if it has one."""
        text, self.buffer, unfinished = self.buffer, "", list[str]()
        while text := text or self.read():
            *whole, rest = text.split("\n")
            if whole:
                whole[0], unfinished = "".join([*unfinished, whole[0]]), []
                yield from [line + "\n" for line in whole]
            unfinished.append(rest)
            text = ""
        if last := "".join(unfinished):
            yield last


def line_end_of(text: str) -> str:
    """Empty if there is none yet. A quoted cell may have newlines of another kind than the file's."""
    first, newline, _ = text.partition("\n")
    if "\r" in first.rstrip("\r") and text.count("\r") > text.count("\n") + text.count("\r\n"):
        return "\r"
    return ("\r\n" if first.endswith("\r") else "\n") if newline else "\r" if "\r" in first else ""


def unmarked_utf16(data: bytes) -> str | None:
    """Text that is mostly ASCII shows itself by a NUL in every other byte."""
    even, odd = data[:256:2], data[1:256:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > max(1, len(high) // 2) and low.count(0) <= len(low) // 8:
            return name
    return None


def encoding_named(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        hint = "some usual ones are utf-8, utf-16, cp1252, cp1250, cp1251, latin-1 and shift-jis"
        raise DataError(f"unknown encoding {name}", hint=hint, exit_code=2) from None
    return codecs.lookup(name).name
