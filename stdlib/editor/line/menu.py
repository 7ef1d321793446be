"""The menu of completions. Only the page in sight is laid out, so its length costs little."""

from __future__ import annotations

import re

from prompt_toolkit.data_structures import Size
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples

from lisp.text.report import width
from stdlib.editor.completion.choices import Choice, best_matches
from stdlib.editor.completion.place import Place
from stdlib.editor.line.rows import clipped, padded, rows_for_list

SHORT_MENU = 40  # A longer one goes in columns, unless most of its choices have a description.
LEAST_LABEL = 5


class Menu:
    """`origin` is the input as it is with no choice selected, and `place` is where its cursor stands."""

    def __init__(self, origin: Document, place: Place, choices: list[Choice]) -> None:
        self.first_origin, self.first_place, self.offered = origin, place, choices
        self.descriptions: dict[str, str] = {}
        self.page_rows = 1
        self.show(origin, place, choices)

    def show(self, origin: Document, place: Place, choices: list[Choice]) -> None:
        self.origin, self.place, self.choices = origin, place, choices
        self.selected: int | None = None
        labels = [choice.label for choice in choices]
        wide = [width(label) for label in labels if not (label.isascii() and label.isprintable())]
        self.label_width = max([LEAST_LABEL, *map(len, labels), *wide])
        described = sum(1 for choice in choices if choice.describe)
        self.is_list = described > (0 if len(choices) <= SHORT_MENU else len(choices) // 2)

    def narrow(self, origin: Document, place: Place | None) -> bool:
        """Keep the choices that fit the word as it is now. False if the cursor has left the word."""
        first = self.first_origin
        added = origin.text_before_cursor.removeprefix(first.text_before_cursor)
        if not (
            place
            and (place.kind, place.earlier) == (self.first_place.kind, self.first_place.earlier)
            and origin.text == first.text_before_cursor + added + first.text_after_cursor
            and place.typed == self.first_place.typed + added
            and not re.search("[/=]" if place.kind == "argument" else "/", added)
        ):
            return False
        # The labels leave out the folders, or the option, that all the words start with.
        word, label, *_ = self.offered[0]
        hidden = len(re.findall("[/=]", word.removesuffix(label))) if word.endswith(label) else 0
        typed = re.split("[/=]", place.prefix, maxsplit=hidden)[-1] if hidden else place.prefix
        fitting = set(best_matches(typed, [choice.label for choice in self.offered])[1])
        self.show(origin, place, [choice for choice in self.offered if not added or choice.label in fitting])
        return True

    def select(self, steps: int) -> Choice:
        """Move round the choices."""
        start = self.selected if self.selected is not None else -1 if steps > 0 else 0
        self.selected = (start + steps) % len(self.choices)
        return self.choices[self.selected]

    def description(self, choice: Choice) -> str:
        if choice.word not in self.descriptions:
            self.descriptions[choice.word] = choice.describe() if choice.describe else ""
        return self.descriptions[choice.word]

    def rows(self, size: Size) -> list[StyleAndTextTuples]:
        if not self.choices:
            return [[("class:note", " no match")]]
        room, total = size.columns - 1, len(self.choices)
        label_room = min(self.label_width, room * 2 // 3 if self.is_list else room - 2)
        columns = 1 if self.is_list else max(1, room // (label_room + 2))
        self.page_rows = min(rows_for_list(size.rows), -(-total // columns))
        start = (self.selected or 0) // (self.page_rows * columns) * self.page_rows * columns
        page = range(start, min(total, start + self.page_rows * columns))
        rows: list[StyleAndTextTuples] = [[] for _ in page[: self.page_rows]]
        for index in page:
            choice, row = self.choices[index], rows[index % self.page_rows]
            row.append(("class:selected" * (index == self.selected), f" {padded(choice.label, label_room)} "))
            if self.is_list:
                row.append(("class:note", " " + clipped(self.description(choice), room - label_room - 3)))
        notes = [f"{page[0] + 1}-{page[-1] + 1} of {total:,}" if len(page) < total else ""]
        if self.selected is not None and not self.is_list:
            notes.append(self.description(self.choices[self.selected]))
        footer = "  ".join(filter(None, notes))
        return [*rows, [("class:note", " " + clipped(footer, room - 1))]] if footer else rows
