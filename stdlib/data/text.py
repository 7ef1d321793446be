"""Input as text, however it was saved: the one place that knows of encodings and line ends."""

from __future__ import annotations

import select
from io import StringIO

from lisp.values.data import encode
from stdlib.data import pauses
from stdlib.data.binary import binary_kind
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError
from stdlib.ports import BLOCK, flush_output
from stdlib.scheme.io.decoding import decoder_for, first_bytes, marked_encoding, unmarked_utf16
from stdlib.shell.system.reading import StreamInput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from codecs import IncrementalDecoder
    from collections.abc import Callable, Iterator

    from stdlib.ports import InputPort

CHUNK = BLOCK // 2  # The rows of more bytes than this would not stay in the processor's cache.
STRAY_BYTE = Pattern("[\udc80-\udcff]")
REAL_NON_ASCII = Pattern("[^\0-\x7f\udc80-\udcff]")
# Other code pages, read as Windows-1252, give runs of accents, rare letters, and signs inside words.
NOT_WESTERN = Pattern(
    "[^\0-\x7f]{4}|[À-ÿ]{3}|[a-zA-Z][£¥±³¼¾¿][a-z]|[ÐÝÞðýþ]|[^\0-\x7fÀ-ÿŒœ\xa0€£¥¢©®™°±§«»¿¡–—‘’“”„…•·½¼¾²³µºª]"
)
ENCODING_HINT = "name its encoding, as in --encoding cp1250. With --encoding utf-8, such bytes pass unchanged"


class Text:
    """`buffer` has been decoded, and not yet used. Lines end as the first one does, and keep their ends.

    `path` is that of the file, if the port is at the start of an ordinary one.
    """

    def __init__(
        self, port: InputPort, encoding: str | None, warn: Callable[[str], None], path: str | None = None
    ) -> None:
        self.port = port
        self.encoding = encoding
        self.warn = warn
        self.path = path
        self.decoder: IncrementalDecoder | None = None
        self.start: bytes | None = None
        self.buffer = ""
        self.ended = False
        self.line = 1  # That of the next character to be decoded.
        self.line_end = ""
        self.held = ""  # A carriage return, which may be half of a line end.
        self.keeps_bytes = True
        self.is_unicode = self.is_western = False

    @property
    def terminator(self) -> str:
        """The last character of a line."""
        return self.line_end[-1:] or "\n"

    def is_silent(self, patience: int = pauses.PAUSE) -> bool:
        if not isinstance(self.port, StreamInput) or self.port.is_ready():
            return False
        flush_output()
        poll = select.poll()
        poll.register(self.port.stream.descriptor, select.POLLIN)
        return not poll.poll(patience)

    def more_bytes(self) -> bytes:
        if (listener := pauses.listener()) and self.is_silent(listener.patience):
            listener.react()
        return self.port.read_some(CHUNK)

    def first_bytes(self) -> bytes:
        """They are left unread."""
        if self.start is None:
            self.start = first_bytes(self.more_bytes)
        return self.start

    def all_bytes(self) -> bytes:
        """For a format that is not text."""
        return self.first_bytes() and self.first_bytes() + b"".join(iter(self.more_bytes, b""))

    def read(self) -> str:
        """More text, or "" at the end."""
        while not self.ended:
            data = self.more_bytes() if self.decoder else self.first_bytes()
            self.decoder = self.decoder or self.choose_decoder(data)
            self.ended = not data
            text = self.with_whole_line_ends(self.decode(self.decoder, data))
            text = text if self.keeps_bytes else self.repaired(text, self.line)
            if text:
                self.line += text.count(self.terminator)
                return text
        return ""

    def choose_decoder(self, data: bytes) -> IncrementalDecoder:
        if kind := binary_kind(data):
            raise DataError(f"this is not text, but {kind}")
        marked = marked_encoding(data)
        name = marked or self.encoding or unmarked_utf16(data) or "utf-8"
        if name in ("utf-16", "utf-32") and not marked:
            name += "-le" if data[:1] != b"\0" else "-be"
        return decoder_for(name)

    def decode(self, decoder: IncrementalDecoder, data: bytes) -> str:
        try:
            return decoder.decode(data, self.ended)
        except UnicodeDecodeError as error:
            line = self.line + error.object.count(b"\n", 0, error.start)
            name = self.encoding or error.encoding
            raise DataError(f"this is not {name} text", line, ENCODING_HINT) from None

    def with_whole_line_ends(self, text: str) -> str:
        text, self.held = self.held + text, ""
        if text.endswith("\r") and not self.ended and self.line_end in ("", "\r\n"):
            text, self.held = text[:-1], "\r"
        self.line_end = self.line_end or line_end_of(text)
        return text

    def with_newlines(self, text: str) -> str:
        return text.replace(self.line_end, "\n") if "\r" in self.line_end else text

    def require_characters(self) -> None:
        """From the start of the buffer on, a byte that is not UTF-8 is a sign of some other encoding."""
        if not self.encoding:
            self.keeps_bytes = False
            self.buffer = self.repaired(self.buffer, self.line - self.buffer.count(self.terminator))

    def repaired(self, text: str, line: int) -> str:
        if text.isascii():
            return text
        self.is_unicode = self.is_unicode or (not self.is_western and bool(REAL_NON_ASCII.search(text)))
        stray = STRAY_BYTE.search(text)
        if not stray and not self.is_western:
            return text
        western = encode(text).decode("cp1252", "surrogateescape")
        if stray and not self.is_western:
            line += text.count(self.terminator, 0, stray.start())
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

    def take(self) -> str:
        """The buffer, or else more text, or "" at the end."""
        text, self.buffer = self.buffer, ""
        return text or self.read()

    def whole(self) -> str:
        return self.with_newlines("".join(iter(self.take, "")))

    def sample(self, least: int, most: int) -> str:
        """The first lines, left unread: `most` of them if they come promptly, but `least` that are not blank."""
        while self.buffer.count(self.terminator) < most and len(self.buffer) < 16 * BLOCK:
            filled = sum(bool(line.strip()) for line in self.buffer.split(self.terminator)[:-1])
            if (filled >= least and self.is_silent()) or not self.extend():
                break
        text = self.with_newlines(self.buffer)
        return text if self.ended else text[: text.rfind("\n") + 1] or text

    def chunks(self) -> Iterator[str]:
        """As many whole lines at a time as have come."""
        unfinished: list[str] = []
        for text in iter(self.take, ""):
            if end := text.rfind(self.terminator) + 1:
                yield "".join([*unfinished, text[:end]])
                unfinished = []
            unfinished.append(text[end:])
        if last := "".join(unfinished):
            yield last

    def split(self, chunk: str) -> list[str]:
        """Its lines, each with its end as it was written."""
        return StringIO(chunk, newline="" if self.line_end == "\r" else "\n").readlines()

    def lines(self) -> Iterator[tuple[str, int] | None]:
        """Each without its end, and with its number. None says that the next may be long in coming."""
        number = 1
        for chunk in self.chunks():
            lines = self.with_newlines(chunk).removesuffix("\n").split("\n")
            yield from zip(lines, range(number, number + len(lines)), strict=True)
            number += len(lines)
            yield None


def line_end_of(text: str) -> str:
    """Empty if there is none yet. A quoted cell may have newlines of another kind than the file's."""
    first, newline, _ = text.partition("\n")
    if "\r" in first.rstrip("\r") and text.count("\r") > text.count("\n") + text.count("\r\n"):
        return "\r"
    return ("\r\n" if first.endswith("\r") else "\n") if newline else "\r" if "\r" in first else ""
