"""Runs a line that was typed, and shows its values."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.values.data import Values
from lisp.values.errors import LispError
from lisp.values.source import Source
from stdlib.editor.conveniences.colors import ColorAliases
from stdlib.editor.conveniences.last_value import LastValue
from stdlib.editor.conveniences.shortcuts import meant_by
from stdlib.editor.conveniences.spelling import spelling_hints
from stdlib.editor.inspection.pretty import pretty
from stdlib.editor.inspection.shortening import pretty_start
from stdlib.editor.state.settings import settings_of
from stdlib.editor.syntax.differences import sh_differences
from stdlib.editor.terminal.size import terminal_size
from stdlib.shell.shell import Shell
from stdlib.shell.system.status import exited
from stdlib.shell.toplevel import scripts
from stdlib.shell.toplevel.interactive import run_line

if TYPE_CHECKING:
    from lisp.values.data import Value


class Evaluator:
    def __init__(self, shell: Shell, is_in_editor: bool) -> None:
        self.shell = shell
        self.features = settings_of(shell).features
        self.colors = ColorAliases(shell) if is_in_editor else None
        self.last_value = LastValue(shell)

    def evaluate(self, typed: str, lisp_mode: bool) -> bool:
        """Gives the mode that the next line starts in."""
        shell = self.shell
        if self.colors:
            self.colors.update()
        try:
            text = typed if lisp_mode else meant_by(shell, typed)
            forms, next_mode = scripts.read_forms(Source("prompt", text + "\n"), lisp_mode)
        except LispError as error:
            shell.report(error)
            shell.status = exited(error.exit_code)
            return lisp_mode
        for difference in sh_differences(text, lisp_mode) if "sh-warnings" in self.features else ():
            shell.report(
                LispError(f"warning: {difference.message}", span=difference.span, hint=difference.hint)
            )
        run_line(shell, forms, typed, self.show)
        for hint in spelling_hints(shell, text, lisp_mode) if "spelling" in self.features else ():
            shell.tell(hint)
        return next_mode

    def show(self, value: Value) -> None:
        if value is None or (type(value) is Values and not value.items):
            return
        shell, columns, stdout = (
            self.shell,
            terminal_size(self.shell).columns,
            self.shell.scope.streams.get(1),
        )
        self.last_value.remember(value)
        if "short-values" in self.features and stdout and stdout.is_terminal():
            text, is_cut = shell.signals.interruptible(pretty_start, value, columns)
        else:
            text, is_cut = shell.signals.interruptible(pretty, value, columns), False
        if is_cut:
            text += (
                f"; cut short: {'(pp it)' if self.last_value.is_visible() else '(pp ...)'} shows all of it\n"
            )
        shell.write(text)
