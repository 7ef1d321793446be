"""The commands that were typed, in this shell and in earlier ones."""

from __future__ import annotations

import json
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

from lisp.values.data import decode
from lisp.values.errors import Exit
from stdlib.editor.history.records import (
    RECORD_END,
    TEXT_START,
    Contents,
    Entry,
    HistoryFile,
    escaped,
    is_regular,
    last_entries,
    record,
)
from stdlib.editor.state.callbacks import warn
from stdlib.shell.shell import Shell
from stdlib.shell.state import xdg

TEXTS = re.compile(re.escape(TEXT_START) + b"(.*)" + re.escape(RECORD_END))
BLOCK = 1 << 18  # How many bytes of records a search decodes at a time.


class History:
    """Earlier shells' records are searched as the bytes that they are, so that their number costs little."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        folder = xdg.state(shell)
        self.file = HistoryFile(os.path.join(folder, "history.jsonl")) if folder else None
        self.records = b""
        self.blocks: list[list[str]] = []  # The texts of the newest of those records, newest first.
        self.decoded_bytes = 0  # How far from the end of the records the blocks reach.
        self.latest: str | None = None  # The last command that this shell has recorded.
        self.recent: list[str] = []  # What was typed in this shell.
        self.unsaved: list[Entry] = []
        self.absent = ""  # No record starts with this, so typing on from it needs no search.
        self.has_warned = False

    def warn_once(self, message: str) -> None:
        if not self.has_warned:
            self.has_warned = True
            warn(self.shell, message)

    @contextmanager
    def trying_to(self, verb: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.warn_once(f"cannot {verb} the history in {self.file and self.file.path}: {error.strerror}")

    def load(self) -> None:
        if not self.file:
            self.warn_once("the history will not be saved, because $HOME is not set")
            return
        with self.trying_to("read"):
            self.records = self.file.read()
        if not is_regular(self.records):
            self.records = b"".join(map(record, self.repaired(self.file).entries))

    def repaired(self, file: HistoryFile) -> Contents:
        with self.trying_to("repair"):
            contents = file.repair()
            if count := len(contents.damaged):
                lines = "1 damaged line was" if count == 1 else f"{count} damaged lines were"
                warn(self.shell, f"{lines} moved from the history to {file.damaged_path}")
            return contents
        return Contents(self.records)

    @contextmanager
    def recording(self, text: str) -> Iterator[None]:
        """Save `text` before it runs, in case the shell does not outlive it, and its status afterwards."""
        entry, offset = Entry(text, int(time.time()), self.shell.root.directory.path), None
        self.recent.append(text)
        self.latest = text
        with self.trying_to("save"):
            offset = self.file.append(entry) if self.file else None
        try:
            yield
        except Exit as request:
            self.conclude(entry, offset, request.code % 256)
            raise
        self.conclude(entry, offset, self.shell.status.exit_code)

    def conclude(self, entry: Entry, offset: int | None, status: int) -> None:
        if self.file and offset is not None:
            with self.trying_to("save"):
                self.file.set_status(entry, offset, status)
        else:
            self.unsaved.append(entry._replace(status=status))

    def clear(self) -> None:
        self.records, self.recent, self.unsaved = b"", [], []
        self.blocks, self.decoded_bytes, self.latest = [], 0, None
        if self.file:
            self.file.clear()

    def starting_with(self, prefix: str) -> Iterator[str]:
        """Each such text once, newest first."""
        recent = [text for text in reversed(self.recent) if text.startswith(prefix)]
        return distinct(recent, self.saved_starting_with(prefix))

    def containing(self, part: str) -> Iterator[str]:
        """Each such text once, newest first. Case counts only if `part` has capitals."""

        def matching(texts: list[str]) -> list[str]:
            if part != part.lower():
                return [text for text in texts if part in text]
            return [text for text in texts if part in text.lower()]

        saved = (text for block in self.saved_blocks() for text in matching(block))
        return distinct(matching(self.recent[::-1]), saved)

    def previous(self) -> str | None:
        return self.latest or next(self.saved_starting_with(""), None)

    def saved_blocks(self) -> Iterator[list[str]]:
        index = 0
        while index < len(self.blocks) or self.decoded_bytes < len(self.records):
            if index == len(self.blocks):
                end = len(self.records) - self.decoded_bytes
                start = self.records.rfind(b"\n", 0, max(0, end - BLOCK)) + 1
                self.blocks.append(decoded_at_once(TEXTS.findall(self.records, start, end)[::-1]))
                self.decoded_bytes += end - start
            yield self.blocks[index]
            index += 1

    def saved_starting_with(self, prefix: str) -> Iterator[str]:
        if self.absent and prefix.startswith(self.absent):
            return iter(())
        needle = TEXT_START + escaped(prefix)
        if (last := self.records.rfind(needle)) < 0:
            self.absent = prefix
        lines = lines_with(self.records, needle, last + len(needle))
        texts = decoded(line.partition(TEXT_START)[2].removesuffix(b'"}') for line in lines)
        return (text for text in texts if text.startswith(prefix))


def lines_with(data: bytes, needle: bytes, end: int | None = None) -> Iterator[bytes]:
    """The lines in which `needle` stands before `end`, from the last to the first."""
    end = len(data) - 1 if end is None else end
    while end > 0 and (found := data.rfind(needle, 0, end)) >= 0:
        end = data.rfind(b"\n", 0, found)
        yield data[end + 1 : data.index(b"\n", found)]


def decoded(texts: Iterator[bytes]) -> Iterator[str]:
    previous = None
    for text in texts:
        if text != previous:
            previous = text
            with suppress(ValueError):  # Damage that left both ends of its line whole.
                yield json.loads(f'"{decode(text)}"')


def decoded_at_once(texts: list[bytes]) -> list[str]:
    with suppress(ValueError):
        strings = json.loads('["' + decode(b'","'.join(texts)) + '"]')
        if len(strings) == len(texts):
            return list(dict.fromkeys(strings))
    return list(decoded(iter(texts)))


def distinct(recent: list[str], saved: Iterator[str]) -> Iterator[str]:
    seen = {""}
    for texts in (recent, saved):
        for text in texts:
            if text not in seen:
                seen.add(text)
                yield text


@cache
def history_of(shell: Shell) -> History:
    return History(shell)


def numbered_entries(shell: Shell, count: int | None = None) -> list[tuple[int, Entry]]:
    """Those of all shells, or the last `count` of them, oldest first."""
    history, data = history_of(shell), b""
    with history.trying_to("read"):
        data = history.file.read() if history.file else b""
    total, saved = last_entries(data, len(data) if count is None else count)
    numbered = list(enumerate(saved + history.unsaved, total - len(saved) + 1))
    return numbered if count is None else numbered[max(0, len(numbered) - count) :]


def entries(shell: Shell) -> list[Entry]:
    return [entry for _, entry in numbered_entries(shell)]
