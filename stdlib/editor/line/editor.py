"""The line editor."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

from prompt_toolkit.application import Application
from prompt_toolkit.buffer import CompletionState
from prompt_toolkit.completion import Completion
from prompt_toolkit.enums import EditingMode
from prompt_toolkit.key_binding import DynamicKeyBindings
from prompt_toolkit.output import ColorDepth

from lisp.text.report import visible
from lisp.values.errors import LispError
from stdlib.editor.completion.choices import Choice, shared_start
from stdlib.editor.history.store import history_of
from stdlib.editor.line.highlighting import STYLE, Highlighter
from stdlib.editor.line.keys import all_keys
from stdlib.editor.line.recall import Input, Search
from stdlib.editor.line.view import View
from stdlib.editor.prompt.prompts import Prompts
from stdlib.editor.state.idle import hear_signals
from stdlib.editor.state.settings import EditedLine, settings_of
from stdlib.editor.terminal.console import OUTPUT_MARK, PROMPT_MARK, Console, EventLoop
from stdlib.shell.shell import Shell
from stdlib.shell.system.terminal import Terminal

if TYPE_CHECKING:
    from lisp.values.data import Procedure

ESCAPE_SECONDS = 0.05  # How long Esc may be the start of another key.


class Editor:
    def __init__(self, shell: Shell, terminal: Terminal) -> None:
        self.shell = shell
        self.settings = settings_of(shell)
        self.console = Console(shell, terminal)
        self.input = Input(history_of(shell))
        self.input.accept_handler = lambda _: self.accept()
        self.search = Search(self.input)
        self.highlighter = Highlighter(
            shell, lambda: None if self.app.is_done else self.input.cursor_position
        )
        self.lisp_mode = False
        self.prompts = Prompts([], [])
        self.compute_prompts: Callable[[], Prompts] = lambda: self.prompts
        self.note = ""  # What the last completion means.
        self.is_dropped = False
        self.bound, self.keys = dict(self.settings.keys), all_keys(self)
        self.app: Application[str] = Application(
            View(self).layout,
            STYLE,
            include_default_pygments_style=False,
            key_bindings=DynamicKeyBindings(lambda: self.keys),
            color_depth=self.console.color_depth,
            terminal_size_polling_interval=None,
            input=self.console.input,
            output=self.console.output,
        )
        self.app.ttimeoutlen = ESCAPE_SECONDS
        self.loop = EventLoop(shell.signals)
        self.loop.set_exception_handler(self.pass_on)
        self.loop.add_reader(shell.signals.alarm_descriptor(), self.hear_signals)

    def start_line(self, is_expected: bool) -> None:
        self.console.start_line(" " if is_expected else "%")

    def read(self, compute_prompts: Callable[[], Prompts], lisp_mode: bool) -> str:
        """Raises EOFError for Ctrl-D, and Terminated for Ctrl-C or a hang-up."""
        self.compute_prompts, self.lisp_mode = compute_prompts, lisp_mode
        self.note, self.is_dropped = "", False
        self.refresh()
        self.app.layout.focus(self.input)
        # Some may be waiting since the last command.
        self.loop.call_soon(self.loop.call_soon, self.hear_signals)
        try:
            return self.loop.run_until_complete(self.app.run_async(None, False, handle_sigint=False))
        finally:
            self.input.finish()
            self.console.write(OUTPUT_MARK)

    def refresh(self) -> None:
        """Take in all that Lisp or a command may have changed, and get ready to draw."""
        self.prompts = self.compute_prompts()
        self.highlighter.reset(self.lisp_mode)
        self.app.editing_mode = EditingMode.VI if "vi" in self.shell.root.options else EditingMode.EMACS
        if self.bound != self.settings.keys:
            self.bound, self.keys = dict(self.settings.keys), all_keys(self)
        self.console.start_line("%")
        self.console.write(PROMPT_MARK)

    def accept(self) -> bool:
        self.app.exit(result=self.input.text)
        return True

    def end(self, exception: BaseException) -> None:
        if self.app.future and not self.app.is_done:
            self.app.exit(exception=exception)

    def pass_on(self, loop: object, context: dict[str, Any]) -> None:
        """What a key or a signal raises, such as `exit`, must come out of `read`."""
        if "exception" in context:
            self.end(context["exception"])

    def hear_signals(self) -> None:
        if self.app.future and not self.app.is_done:
            hear_signals(self.shell, self.stepped_aside)

    @contextmanager
    def stepped_aside(self) -> Iterator[None]:
        """Lend the terminal to other code, and draw the input again below whatever it prints."""
        self.app.renderer.erase()
        with self.console.lent():
            yield
            self.refresh()
        self.app.invalidate()

    def run_binding(self, procedure: Procedure) -> None:
        self.settings.line = line = EditedLine(self.input.text, self.input.cursor_position)
        try:
            with self.stepped_aside():
                self.settings.call("a key binding", procedure)
        finally:
            self.settings.line = None
        self.input.show(line.text, line.cursor)
        if line.is_accepted:
            self.accept()

    def suggestion(self) -> str:
        """Without color there is none, as it could not be told from what was typed."""
        is_wanted = self.app.layout.has_focus(self.input) and self.app.color_depth != ColorDepth.MONOCHROME
        return self.input.suggested() if is_wanted and not self.app.is_done else ""

    def choices(self) -> list[Choice]:
        from stdlib.editor.completion.sources import choices_at

        callbacks = self.settings.callbacks
        errors: list[LispError] = []
        callbacks.report = errors.append
        try:
            with self.console.interruptible():
                choices = choices_at(self.shell, self.input.document.text_before_cursor, self.lisp_mode)
        finally:
            callbacks.report = self.shell.report
        for error in errors:
            with self.stepped_aside():
                self.shell.report(error)
        return choices

    def complete(self) -> None:
        """Insert as much as is certain, and offer the rest in a menu."""
        line, choices, self.note = self.input, self.choices(), ""
        if len(choices) == 1:
            (choice,) = choices
            line.insert_text(choice.insertion(line.document.text_after_cursor))
            self.note = choice.describe()
        elif choices:
            shared = shared_start(choices)
            line.insert_text(choices[0].spell(shared))
            after = line.document.text_after_cursor
            completions = [
                Completion(
                    choice._replace(rest=choice.rest[len(shared) :]).insertion(after),
                    display=visible(choice.label),
                    display_meta=lambda choice=choice: visible(choice.describe()),
                )
                for choice in choices
            ]
            line.complete_state = CompletionState(line.document, completions)
