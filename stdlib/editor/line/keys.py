"""The keys that consh adds to prompt_toolkit's Emacs and vi keys."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import TYPE_CHECKING

from prompt_toolkit.filters import (
    Condition,
    emacs_mode,
    has_completions,
    has_focus,
    has_selection,
    vi_insert_mode,
    vi_navigation_mode,
)
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.vi_state import InputMode

from stdlib.editor.syntax.indentation import STEP, indentation
from stdlib.editor.syntax.reading import is_incomplete
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated

if TYPE_CHECKING:
    from lisp.values.data import Procedure
    from stdlib.editor.line.editor import Editor


def all_keys(editor: Editor) -> KeyBindings:
    """Where two bindings of a key apply, the later one wins."""
    keys = KeyBindings()
    for add_to in (line_keys, suggestion_keys, menu_keys, search_keys, users_keys):
        add_to(keys, editor)
    return keys


def line_keys(keys: KeyBindings, editor: Editor) -> None:
    line, is_editing = editor.input, has_focus(editor.input)

    @keys.add("enter", filter=is_editing)
    def run_or_continue(event: KeyPressEvent) -> None:
        if is_incomplete(line.text, editor.lisp_mode):
            if vi_navigation_mode():
                line.cursor_position, event.app.vi_state.input_mode = len(line.text), InputMode.INSERT
            break_line(event)
        else:
            editor.accept()

    @keys.add("escape", "enter", filter=is_editing & emacs_mode)
    def break_line(event: KeyPressEvent) -> None:
        line.insert_text("\n" + " " * indentation(line.document.text_before_cursor, editor.lisp_mode))

    @keys.add("tab", filter=is_editing & ~vi_navigation_mode)
    def indent_or_complete(event: KeyPressEvent) -> None:
        if line.document.current_line_before_cursor.strip():
            editor.complete()
        else:
            line.insert_text(" " * STEP)

    @keys.add("s-tab", filter=is_editing)
    def unindent(event: KeyPressEvent) -> None:
        cursor, text = line.cursor_position, line.text
        start = text.rfind("\n", 0, cursor) + 1
        step = text[start : start + STEP]
        count = 1 if step.startswith("\t") else len(step) - len(step.lstrip(" "))
        line.show(text[:start] + text[start + count :], max(start, cursor - count))

    @keys.add("c-c", eager=True)
    def drop_line(event: KeyPressEvent) -> None:
        editor.is_dropped = True
        editor.end(Terminated(signal.SIGINT))

    @keys.add("c-d", filter=is_editing & (emacs_mode | Condition(lambda: not line.text)))
    def delete_or_end(event: KeyPressEvent) -> None:
        if line.text:
            line.delete(event.arg)
        else:
            editor.end(EOFError())

    @keys.add("c-z")
    def ignore(event: KeyPressEvent) -> None:
        """There is no job to stop."""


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
    line = editor.input
    has_choice = Condition(lambda: bool(line.complete_state and line.complete_state.current_completion))
    keys.add("tab", filter=has_completions)(lambda event: line.complete_next())
    keys.add("s-tab", filter=has_completions)(lambda event: line.complete_previous())
    keys.add("c-g", filter=has_completions)(lambda event: line.cancel_completion())

    @keys.add("enter", filter=has_choice)
    def choose(event: KeyPressEvent) -> None:
        line.complete_state = None


def search_keys(keys: KeyBindings, editor: Editor) -> None:
    search, is_searching = editor.search, has_focus(editor.search.query)

    @keys.add("c-r", filter=~is_searching)
    @keys.add("/", filter=~is_searching & vi_navigation_mode)
    def begin(event: KeyPressEvent) -> None:
        event.app.vi_state.input_mode = InputMode.INSERT
        event.app.layout.focus(search.query)
        search.begin()

    for key, steps in (("c-r", 1), ("up", 1), ("c-p", 1), ("c-s", -1), ("down", -1), ("c-n", -1)):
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
        if search.walk.depth:  # Otherwise the input is left from a shorter query, and may be anything.
            event.key_processor.feed(event.key_sequence[0], first=True)

    @keys.add("c-g", filter=is_searching)
    def cancel(event: KeyPressEvent) -> None:
        event.app.layout.focus(editor.input)
        search.cancel()


def users_keys(keys: KeyBindings, editor: Editor) -> None:
    def handler(procedure: Procedure) -> Callable[[KeyPressEvent], None]:
        return lambda event: editor.run_binding(procedure)

    for sequence, procedure in editor.settings.keys.items():
        keys.add(*sequence, filter=has_focus(editor.input))(handler(procedure))
