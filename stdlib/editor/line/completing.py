"""What Tab does to the input."""

from __future__ import annotations

from typing import TYPE_CHECKING

from prompt_toolkit.document import Document

from lisp.values.errors import LispError
from stdlib.editor.completion.choices import Choice, shared_start
from stdlib.editor.completion.place import Place, place_at
from stdlib.editor.completion.sources import choices_at
from stdlib.editor.completion.spelling import Edit, edit_for, edit_to
from stdlib.editor.line.menu import Menu

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor


class Completing:
    def __init__(self, editor: Editor) -> None:
        self.editor = editor
        self.shell = editor.shell
        self.line = editor.input
        self.shown = self.line.document  # The input as the menu last saw it.

    def place(self) -> Place | None:
        return place_at(self.shell, self.line.document.text_before_cursor, self.editor.lisp_mode)

    def ask(self, place: Place) -> list[Choice]:
        callbacks = self.editor.settings.callbacks
        errors: list[LispError] = []
        callbacks.report = errors.append
        try:
            with self.editor.console.interruptible():
                choices = choices_at(self.shell, place)
        finally:
            callbacks.report = self.shell.report
        for error in errors:
            with self.editor.stepped_aside():
                self.shell.report(error)
        return choices

    def complete(self) -> None:
        """Insert as much as is certain, and offer the rest in a menu. In a menu, go to the next choice."""
        editor, menu, origin = self.editor, self.editor.menu, self.line.document
        is_choosing = bool(menu and menu.choices)
        if menu and menu.selected is not None:
            return self.select(menu, 1)
        if not (place := self.place()):
            return None
        choices = menu.choices if menu and is_choosing else self.ask(place)
        editor.menu = None
        if len(choices) == 1:
            self.apply(origin, edit_for(self.shell, place, choices[0], origin.text_after_cursor))
            if choices[0].describe and place.kind != "symbol":  # A call shows its signature anyway.
                editor.say(choices[0].describe())
        elif choices and (shared := shared_start(place.prefix, choices)) != place.prefix:
            self.apply(origin, edit_to(self.shell, place, shared))
            editor.menu = (place := self.place()) and Menu(self.shown, place, choices)
        elif menu and is_choosing:
            editor.menu = menu
            self.select(menu, 1)
        elif choices:
            editor.menu, self.shown = Menu(origin, place, choices), origin
        return None

    def apply(self, origin: Document, edit: Edit) -> None:
        before = origin.text[: origin.cursor_position - edit.erased] + edit.text
        self.line.document = self.shown = Document(before + origin.text_after_cursor, len(before))

    def select(self, menu: Menu, steps: int) -> None:
        if menu.choices:
            choice = menu.select(steps)
            self.apply(menu.origin, edit_for(self.shell, menu.place, choice, menu.origin.text_after_cursor))

    def follow(self, menu: Menu) -> None:
        """After any key. Typing on narrows the menu, or takes the choice that is selected."""
        if self.line.document != self.shown:
            self.shown = self.line.document
            if menu.selected is not None or not menu.narrow(self.shown, self.place()):
                self.editor.menu = None
