"""Keys that end the input, or go on to a new line of it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from prompt_toolkit.filters import (
    Condition,
    emacs_mode,
    has_focus,
    vi_navigation_mode,
)
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.key_binding.vi_state import InputMode
from prompt_toolkit.keys import Keys

from stdlib.editor.syntax.indentation import indentation
from stdlib.editor.syntax.reading import is_incomplete, read
from stdlib.editor.terminal.keyboard import is_text
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated

if TYPE_CHECKING:
    from stdlib.editor.line.editor import Editor
    from stdlib.editor.line.refusal import Verdict


def ending_keys(keys: KeyBindings, editor: Editor) -> None:
    line, is_editing = editor.input, has_focus(editor.input)

    @keys.add("enter", filter=is_editing)
    def run_or_continue(event: KeyPressEvent) -> None:
        editor.menu = None
        if "!" in line.text and expand_history(editor):
            return
        sh = offer_bash(editor)
        if sh == "unfinished" or is_incomplete(line.text, editor.lisp_mode):
            break_line(editor)
        elif sh:
            end_pasted_line(editor)
        else:
            editor.accept()

    keys.add("escape", "enter", filter=is_editing & emacs_mode)(lambda event: break_line(editor))

    @keys.add("c-o", filter=is_editing & Condition(lambda: bool(editor.refusal())))
    def run_in_bash(event: KeyPressEvent) -> None:
        from stdlib.editor.line.refusal import through_bash

        line.show(" " * line.text.startswith((" ", "\t")) + through_bash(line.text.strip()))
        editor.accept()

    @keys.add(Keys.SIGINT, eager=True)
    def drop_line(event: KeyPressEvent) -> None:
        editor.dropped_by = event.data if event.data.isprintable() else f"^{chr(ord(event.data) ^ 0x40)}"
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


def break_line(editor: Editor) -> None:
    line = editor.input
    if vi_navigation_mode():
        line.cursor_position, editor.app.vi_state.input_mode = len(line.text), InputMode.INSERT
    line.insert_text("\n" + " " * indentation(line.document.text_before_cursor, editor.lisp_mode))


def expand_history(editor: Editor) -> bool:
    """Whether the input had `!!` or `!$`. If so, it waits to be seen before it runs."""
    from stdlib.editor.history.expansion import NoPreviousCommand, with_history

    try:
        if (text := with_history(editor.shell, editor.input.text, editor.lisp_mode)) is None:
            return False
    except NoPreviousCommand as problem:
        editor.say(str(problem))
        return True
    editor.input.show(text)
    editor.say("Enter runs this")
    end_pasted_line(editor)
    return True


def offer_bash(editor: Editor) -> Verdict | None:
    """If the input is sh, it stays in the editor. A second Enter gives it up, for the usual error."""
    text = editor.input.text
    if "bash-offer" not in editor.settings.features or not read(text + "\n", editor.lisp_mode).error:
        return None
    from stdlib.editor.line.refusal import shell_syntax_error, verdict_of_bash

    is_refused = text != editor.refused and shell_syntax_error(text, editor.lisp_mode)
    verdict = verdict_of_bash(editor.shell, text) if is_refused else None
    editor.refused = text if verdict else editor.refused
    return verdict


def end_pasted_line(editor: Editor) -> None:
    """The input stays after an Enter. Text that was sent along with it must not run on into its last word."""
    keys, processor = editor.console.input.read_keys(), editor.app.key_processor
    if keys and is_text(keys[0]):
        editor.input.show(editor.input.text + "\n")
    processor.feed_multiple(keys)
