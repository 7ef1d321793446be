"""Keys that change the input, or move in it."""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile
from typing import TYPE_CHECKING

from prompt_toolkit.filters import (
    Condition,
    emacs_insert_mode,
    emacs_mode,
    has_arg,
    has_focus,
    vi_insert_mode,
    vi_navigation_mode,
    vi_waiting_for_text_object_mode,
)
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.bindings.vi import TextObject
from prompt_toolkit.key_binding.vi_state import InputMode
from prompt_toolkit.keys import Keys

from stdlib.editor.syntax import expressions
from stdlib.editor.syntax.indentation import STEP
from stdlib.editor.terminal.keyboard import is_text

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor


def text_keys(keys: KeyBindings, editor: Editor) -> None:
    line, is_editing = editor.input, has_focus(editor.input)
    is_inserting = (emacs_insert_mode | vi_insert_mode) & ~has_arg
    bound = {sequence[0] for sequence in editor.settings.keys}

    @keys.add(Keys.Any, filter=is_inserting, save_before=lambda event: not event.is_repeat)
    def insert_run(event: KeyPressEvent) -> None:
        """The text that is waiting goes in at once, so a paste without brackets is as quick as one with them."""
        app, waiting, presses = event.app, event.key_processor.input_queue, event.key_sequence[:]
        if not (app.emacs_state.is_recording or app.vi_state.recording_register):
            run = list(takewhile(lambda press: is_text(press) and press.key not in bound, waiting))
            presses += [waiting.popleft() for _ in run]
        event.current_buffer.insert_text("".join(press.data for press in presses if is_text(press)))

    @keys.add("escape", Keys.Any, filter=emacs_mode & Condition(lambda: ("escape",) not in editor.bound))
    def ignore_alt(event: KeyPressEvent) -> None:
        """A letter with Alt is no text."""
        if not is_text(event.key_sequence[1]):
            event.key_processor.feed(event.key_sequence[1], first=True)

    @keys.add("c-x", "c-e", filter=is_editing)
    @keys.add("escape", "e", filter=is_editing & emacs_mode)
    def edit_outside(event: KeyPressEvent) -> None:
        from stdlib.editor.line.external import edited

        with editor.stepped_aside():
            line.show(edited(editor.shell, line.text, editor.lisp_mode))

    @keys.add("tab", filter=is_editing & ~vi_navigation_mode)
    def indent_or_complete(event: KeyPressEvent) -> None:
        if line.document.current_line_before_cursor.strip():
            editor.completing.complete()
        else:
            line.insert_text(" " * STEP)

    @keys.add("s-tab", filter=is_editing)
    def unindent(event: KeyPressEvent) -> None:
        cursor, text = line.cursor_position, line.text
        start = text.rfind("\n", 0, cursor) + 1
        step = text[start : start + STEP]
        count = 1 if step.startswith("\t") else len(step) - len(step.lstrip(" "))
        line.show(text[:start] + text[start + count :], max(start, cursor - count))


def expression_keys(keys: KeyBindings, editor: Editor) -> None:
    """As in Emacs, they are held with Ctrl and Alt."""
    line, applies = editor.input, has_focus(editor.input) & emacs_mode

    def bind(key: str, find: Callable[[str, int, bool], int], kills: bool = False) -> None:
        @keys.add("escape", key, filter=applies)
        def move_or_kill(event: KeyPressEvent) -> None:
            target = cursor = line.cursor_position
            for _ in range(min(event.arg, len(line.text))):
                target = find(line.text, target, editor.lisp_mode)
            start, end = sorted((cursor, target))
            if not kills:
                line.cursor_position = target
            elif start < end:
                event.app.clipboard.set_text(line.text[start:end])
                line.show(line.text[:start] + line.text[end:], start)

    bind("c-f", expressions.next_end)
    bind("c-b", expressions.previous_start)
    bind("c-u", expressions.enclosing_start)
    bind("c-k", expressions.next_end, kills=True)
    bind("c-w", expressions.previous_start, kills=True)


def vi_keys(keys: KeyBindings, editor: Editor) -> None:
    @keys.add("w", filter=vi_waiting_for_text_object_mode)
    @keys.add("W", filter=vi_waiting_for_text_object_mode)
    def operate_on_words(event: KeyPressEvent) -> None:
        """`cw` leaves the blanks after the word, where `dw` and `yw` take them."""
        state, line = event.app.vi_state, event.current_buffer
        operator, count = state.operator_func, (state.operator_arg or 1) * event.arg
        state.operator_func = state.operator_arg = None
        after = line.document.text_after_cursor
        words = after[: line.document.find_next_word_beginning(count, WORD=event.data == "W")]
        assert operator
        operator(event, TextObject(len(words)))
        if state.input_mode == InputMode.INSERT and (changed := words.rstrip()):  # Only `c` starts inserting.
            line.insert_text(
                after[len(changed) : len(after) - len(line.document.text_after_cursor)], move_cursor=False
            )
            event.app.clipboard.set_text(changed)
