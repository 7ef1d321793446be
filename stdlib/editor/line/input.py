"""The input, and filling it from the history with Up, Down and Alt-."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from prompt_toolkit.buffer import Buffer
from prompt_toolkit.document import Document
from prompt_toolkit.history import DummyHistory

from stdlib.editor.history.store import History, history_of
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell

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

    def reach(self, depth: int) -> None:
        self.visited += islice(self.rest, max(0, depth + 1 - len(self.visited)))

    def move(self, steps: int) -> bool:
        """Whether there was anywhere to go."""
        self.reach(self.depth + steps)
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

    def __init__(self, shell: Shell) -> None:
        self.features = settings_of(shell).features
        self.commands = history = history_of(shell)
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
            find = (
                self.commands.containing
                if "substring-history" in self.features
                else self.commands.starting_with
            )
            self.walk = Walk(typed, (text for text in find(typed) if text != typed))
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
