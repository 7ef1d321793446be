"""Keys that choose among what is offered: a suggestion, a completion or an earlier command."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from prompt_toolkit.filters import (
    Condition,
    emacs_mode,
    has_focus,
    has_selection,
    vi_insert_mode,
    vi_mode,
    vi_navigation_mode,
)
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.vi_state import InputMode

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor


def suggestion_keys(keys: KeyBindings, editor: Editor) -> None:
    has_suggestion = Condition(lambda: bool(editor.suggestion())) & ~has_selection

    @keys.add("right", filter=has_suggestion)
    @keys.add("end", filter=has_suggestion)
    @keys.add("c-e", filter=has_suggestion)
    @keys.add("c-f", filter=has_suggestion)
    def take_all(event: KeyPressEvent) -> None:
        editor.input.insert_text(editor.suggestion())

    @keys.add("escape", "f", filter=has_suggestion & emacs_mode)
    @keys.add("c-right", filter=has_suggestion)
    def take_word(event: KeyPressEvent) -> None:
        editor.input.insert_text(re.findall(r"[\s/]*[^\s/]*/?", editor.suggestion())[0])


def menu_keys(keys: KeyBindings, editor: Editor) -> None:
    has_menu = Condition(lambda: bool(editor.menu))
    has_choices = Condition(lambda: bool(editor.menu and editor.menu.choices))
    has_selected = Condition(lambda: bool(editor.menu and editor.menu.selected is not None))

    def mover(rows: int, columns: int = 0) -> Callable[[KeyPressEvent], None]:
        def move(event: KeyPressEvent) -> None:
            assert editor.menu
            editor.completing.select(editor.menu, rows + columns * editor.menu.page_rows)

        return move

    for key, rows in (("down", 1), ("c-n", 1), ("s-tab", -1), ("up", -1), ("c-p", -1)):
        keys.add(key, filter=has_choices)(mover(rows))
    for key, columns in (("right", 1), ("pagedown", 1), ("left", -1), ("pageup", -1)):
        keys.add(key, filter=has_selected)(mover(0, columns))

    @keys.add("enter", filter=has_selected)
    def choose(event: KeyPressEvent) -> None:
        editor.menu = None

    @keys.add("c-g", filter=has_menu)
    @keys.add(
        "escape",
        filter=has_menu & emacs_mode & Condition(lambda: editor.console.input.escape_is_alone),
        eager=True,
    )
    def cancel(event: KeyPressEvent) -> None:
        assert editor.menu
        editor.input.document, editor.menu = editor.menu.origin, None

    @keys.add("escape", filter=has_menu & vi_mode)
    def choose_and_navigate(event: KeyPressEvent) -> None:
        editor.menu = None
        event.key_processor.feed(event.key_sequence[0], first=True)


def search_keys(keys: KeyBindings, editor: Editor) -> None:
    search, is_searching = editor.search, has_focus(editor.search.query)

    @keys.add("c-r", filter=~is_searching)
    @keys.add("/", filter=~is_searching & vi_navigation_mode)
    def begin(event: KeyPressEvent) -> None:
        event.app.vi_state.input_mode = InputMode.INSERT
        event.app.layout.focus(search.query)
        editor.menu = None
        search.begin()

    for key, steps in (("c-r", 1), ("down", 1), ("c-n", 1), ("c-s", -1), ("up", -1), ("c-p", -1)):
        keys.add(key, filter=is_searching)(lambda event, steps=steps: search.move(steps))

    def edit_match(event: KeyPressEvent) -> None:
        event.app.layout.focus(editor.input)
        if event.key_sequence[0].key in ("home", "c-a", "end", "c-e"):
            event.key_processor.feed(event.key_sequence[0], first=True)
        elif event.key_sequence[0].key == "escape" and vi_insert_mode():
            event.app.vi_state.input_mode = InputMode.NAVIGATION

    for key in ("escape", "tab", "left", "right", "home", "c-a", "end", "c-e"):
        keys.add(key, filter=is_searching, eager=True)(edit_match)

    @keys.add("enter", filter=is_searching)
    def run_match(event: KeyPressEvent) -> None:
        event.app.layout.focus(editor.input)
        editor.input.cursor_position = len(editor.input.text)
        if search.walk.depth:
            event.key_processor.feed(event.key_sequence[0], first=True)

    @keys.add("c-g", filter=is_searching)
    def cancel(event: KeyPressEvent) -> None:
        event.app.layout.focus(editor.input)
        search.cancel()
