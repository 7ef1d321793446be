"""Ctrl-R: a list of the earlier commands that contain some text."""

from __future__ import annotations

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples

from stdlib.editor.line.input import Input, Walk
from stdlib.editor.line.rows import clipped, rows_for_list


class Search:
    """The command that is selected in the list stands in the input too."""

    def __init__(self, line: Input) -> None:
        self.line = line
        self.query = Buffer(multiline=False, on_text_changed=lambda _: self.restart())
        self.before = Document()
        self.walk = Walk("", iter(()))

    @property
    def has_failed(self) -> bool:
        return bool(self.query.text) and not self.walk.depth

    def begin(self) -> None:
        self.line.keep_edit()
        self.before = self.line.document
        self.query.reset(Document(self.line.text if self.before.line_count == 1 else ""))
        self.restart()

    def restart(self) -> None:
        self.walk = Walk("", self.line.commands.containing(self.query.text))
        self.line.document = self.before
        if self.query.text:
            self.move(1)

    def move(self, steps: int) -> None:
        if self.walk.move(max(steps, min(0, 1 - self.walk.depth))):
            self.line.walk = None
            self.line.show(self.walk.text, self.match_in(self.walk.text) if self.query.text else None)

    def match_in(self, text: str) -> int:
        query = self.query.text
        return min(len(text), max(0, (text.lower() if query == query.lower() else text).find(query)))

    def cancel(self) -> None:
        self.line.document = self.before

    def rows(self, size: Size) -> list[StyleAndTextTuples]:
        """The page that holds the selection, newest first."""
        count = rows_for_list(size.rows)
        first = 1 + max(0, self.walk.depth - 1) // count * count
        self.walk.reach(first + count - 1)
        page = enumerate(self.walk.visited[first : first + count], first)
        return [self.row(text, depth == self.walk.depth, size.columns - 3) for depth, text in page]

    def row(self, text: str, is_selected: bool, room: int) -> StyleAndTextTuples:
        style, text = "class:selected" * is_selected, " ↵ ".join(map(str.strip, text.split("\n")))
        if (start := self.match_in(text)) + len(self.query.text) > room:  # The match must be in sight.
            text = "…" + text[max(0, start - room // 3) :]
        text = clipped(text, room)
        start = self.match_in(text)
        end = start + len(self.query.text)
        return [(style, " " + text[:start]), (f"{style} bold", text[start:end]), (style, text[end:] + " ")]
