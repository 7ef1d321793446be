"""The line editor."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

from prompt_toolkit.enums import EditingMode
from prompt_toolkit.output import ColorDepth

from stdlib.editor.line.display import Display
from stdlib.editor.line.highlighting import Highlighter
from stdlib.editor.line.hints import Hints
from stdlib.editor.line.input import Input
from stdlib.editor.line.keys import all_keys
from stdlib.editor.line.search import Search
from stdlib.editor.prompt.prompts import Prompts
from stdlib.editor.prompt.styles import Fragments
from stdlib.editor.state.idle import hear_signals
from stdlib.editor.state.settings import EditedLine, settings_of
from stdlib.editor.terminal.console import Console, EventLoop
from stdlib.editor.terminal.size import size_variables
from stdlib.shell.shell import Shell
from stdlib.shell.system.terminal import Terminal

if TYPE_CHECKING:
    from lisp.values.data import Procedure
    from lisp.values.errors import LispError
    from stdlib.editor.line.completing import Completing
    from stdlib.editor.line.menu import Menu


class Editor:
    def __init__(self, shell: Shell, terminal: Terminal) -> None:
        self.shell = shell
        self.settings = settings_of(shell)
        self.console = Console(shell, terminal)
        self.input = Input(shell)
        self.input.accept_handler = lambda _: self.accept()
        self.search = Search(self.input)
        self.menu: Menu | None = None
        self.highlighter = Highlighter(
            shell, lambda: None if self.app.is_done else self.input.cursor_position
        )
        self.lisp_mode = False
        self.hints = Hints(shell, self.lisp_mode)
        self.prompts = Prompts([], [])
        self.compute_prompts: Callable[[], Prompts] = lambda: self.prompts
        self.refining: asyncio.Task[None] | None = None
        self.said = ("", "")  # An input, and a note that stays below it until it changes.
        self.refused: str | None = None  # The input, when Enter last found it to be sh.
        self.dropped_by = ""  # The key that has ended the input, such as ^C.
        self.bound, self.keys = dict(self.settings.keys), all_keys(self)
        self.app = Display(self)
        self.app.key_processor.after_key_press += lambda _: self.follow_key()
        self.loop = EventLoop(shell.signals)
        self.loop.set_exception_handler(self.pass_on)
        self.loop.add_reader(shell.signals.alarm_descriptor(), self.hear_signals)

    @cached_property
    def completing(self) -> Completing:
        from stdlib.editor.line.completing import Completing

        return Completing(self)

    def start_command(self, text: str) -> None:
        self.console.reports.name_command(text)

    def end_command(self, exit_code: int, has_echoed_signal: bool) -> None:
        self.console.start_line(" " if has_echoed_signal else "%")
        self.console.reports.end_output(exit_code)

    def read(self, compute_prompts: Callable[[], Prompts], lisp_mode: bool) -> str:
        """Raises EOFError for Ctrl-D, and Terminated for Ctrl-C or a hang-up."""
        self.compute_prompts, self.lisp_mode = compute_prompts, lisp_mode
        self.menu, self.said, self.refused, self.dropped_by = None, ("", ""), None, ""
        self.console.reports.end_output()
        self.refresh()
        self.app.layout.focus(self.input)
        # Some may be waiting since the last command.
        self.loop.call_soon(self.loop.call_soon, self.hear_signals)
        try:
            return self.loop.run_until_complete(
                self.app.run_async(self.refine_prompt, False, handle_sigint=False)
            )
        finally:
            self.input.finish()
            self.console.reports.start_output()

    def refresh(self) -> None:
        """Take in all that Lisp or a command may have changed, and get ready to draw."""
        size_variables(self.shell).update()
        self.prompts = self.compute_prompts()
        self.highlighter.reset(self.lisp_mode)
        self.hints = Hints(self.shell, self.lisp_mode)
        self.app.editing_mode = EditingMode.VI if "vi" in self.shell.root.options else EditingMode.EMACS
        if self.bound != self.settings.keys:
            self.bound, self.keys = dict(self.settings.keys), all_keys(self)
        self.app.start_prompt()

    def refine_prompt(self) -> None:
        def show(left: Fragments) -> None:
            self.prompts = self.prompts._replace(left=left)
            self.app.invalidate()

        if self.refining:
            self.refining.cancel()
        self.refining = self.prompts.refine and self.app.create_background_task(self.prompts.refine(show))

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
            size_variables(self.shell).update()
            hear_signals(self.shell, self.stepped_aside)

    def follow_key(self) -> None:
        if self.menu:
            self.completing.follow(self.menu)

    @contextmanager
    def stepped_aside(self) -> Iterator[None]:
        """Lend the terminal to other code, and draw the input again below whatever it prints."""
        self.app.erase()
        with self.console.lent():
            yield
            self.refresh()
        self.refine_prompt()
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

    def say(self, note: str) -> None:
        self.said = self.input.text, note

    def refusal(self) -> LispError | None:
        """Why the input is refused, from when Enter has found it to be sh until it is mended."""
        if self.refused is None:
            return None
        from stdlib.editor.line.refusal import shell_syntax_error

        return shell_syntax_error(self.input.text, self.lisp_mode)

    def suggestion(self) -> str:
        """Without color there is none, as it could not be told from what was typed."""
        is_wanted = self.app.layout.has_focus(self.input) and self.app.color_depth != ColorDepth.MONOCHROME
        is_at_end = self.input.document.is_cursor_at_the_end and not self.menu
        return (
            self.hints.suggestion(self.input.text) if is_wanted and is_at_end and not self.app.is_done else ""
        )
