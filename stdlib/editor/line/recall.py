"""The input, and the ways of filling it from the history: Up and Down, suggestions, and Ctrl-R."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.history import DummyHistory

from stdlib.editor.history.store import History

LAST_WORDS = 200  # How far back Alt-. goes.


class Walk:
    """A place in a list of texts that is computed only as far as it is visited. It starts before the first."""

    def __init__(self, origin: str, texts: Iterator[str]) -> None:
        self.visited = [origin]
        self.rest = texts
        self.depth = 0

    @property
    def text(self) -> str:
        return self.visited[self.depth]

    def move(self, steps: int) -> bool:
        """Whether there was anywhere to go."""
        self.visited += islice(self.rest, max(0, self.depth + steps + 1 - len(self.visited)))
        former, self.depth = self.depth, max(0, min(self.depth + steps, len(self.visited) - 1))
        return self.depth != former


class LatestCommands(DummyHistory):
    def __init__(self, history: History) -> None:
        super().__init__()
        self.history = history

    def get_strings(self) -> list[str]:
        return list(islice(self.history.starting_with(""), LAST_WORDS))[::-1]


class Input(Buffer):
    """prompt_toolkit's own history would copy every entry at every prompt."""

    def __init__(self, history: History) -> None:
        self.commands = history
        self.edits: dict[str, str] = {}  # What each recalled entry has been changed to.
        self.walk: Walk | None = None
        super().__init__(history=LatestCommands(history))

    def load_history_if_not_yet_loaded(self) -> None:
        """Entries are looked up as they are needed."""

    def append_to_history(self) -> None:
        """The session records what it runs."""

    def show(self, text: str, cursor: int | None = None) -> None:
        self.document = Document(text, cursor)

    def history_backward(self, count: int = 1) -> None:
        if self.walk is None or self.walk.depth == 0:
            typed = self.text
            self.walk = Walk(typed, (text for text in self.commands.starting_with(typed) if text != typed))
        self.step(self.walk, count)

    def history_forward(self, count: int = 1) -> None:
        if self.walk and self.walk.depth:
            self.step(self.walk, -count)
        elif self.text.strip():
            self.commands.recent.append(self.text)
            self.edits.pop(self.text, None)
            self.show("")

    def step(self, walk: Walk, steps: int) -> None:
        self.keep_edit()
        if walk.move(steps):
            self.show(self.edits.get(walk.text, walk.text) if walk.depth else walk.text)

    def keep_edit(self) -> None:
        if self.walk and self.walk.depth and self.text.strip():
            self.edits[self.walk.text] = self.text

    def finish(self) -> None:
        """The input has been run or dropped. Either way, the entry that it came from is as it first was."""
        if self.walk and self.walk.depth:
            self.edits.pop(self.walk.text, None)
        self.edits.pop(self.text, None)
        self.walk = None
        self.reset()

    def suggested(self) -> str:
        """What would complete the input to the newest command that starts with it."""
        typed = self.text
        if self.cursor_position < len(typed) or self.complete_state or not typed.strip():
            return ""
        return next(self.commands.starting_with(typed), "")[len(typed) :]


class Search:
    """Each change to `query` puts the newest command that contains it into the input."""

    def __init__(self, line: Input) -> None:
        self.line = line
        self.query = Buffer(multiline=False, on_text_changed=lambda _: self.restart())
        self.before = Document()
        self.walk = Walk("", iter(()))
        self.has_failed = False

    def begin(self) -> None:
        self.line.keep_edit()
        self.query.reset()
        self.before, self.line.complete_state = self.line.document, None
        self.restart()

    def restart(self) -> None:
        self.walk, self.has_failed = Walk("", self.line.commands.containing(self.query.text)), False
        if self.query.text:
            self.move(1)
        else:
            self.line.document = self.before

    def move(self, steps: int) -> None:
        if self.walk.depth + steps > 0:
            self.has_failed = not self.walk.move(steps)
        if self.walk.depth:
            self.line.walk = None
            self.line.show(self.walk.text, self.walk.text.find(self.query.text))

    def cancel(self) -> None:
        self.line.document = self.before
