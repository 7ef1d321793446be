"""What the editor adds to the input unasked: the gray suggestion, and a signature or a warning below."""

from __future__ import annotations

from functools import cache, cached_property, lru_cache
from typing import TYPE_CHECKING

from stdlib.editor.history.store import history_of
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from stdlib.editor.completion.suggesting import Suggester

LONGEST_INPUT = 4_000  # Characters. Reading more at each key would make typing lag.


class Hints:
    """It remembers names and folders, so it serves for one prompt. Its parts load once something is typed."""

    def __init__(self, shell: Shell, lisp_mode: bool) -> None:
        self.shell = shell
        self.lisp_mode = lisp_mode
        self.features = settings_of(shell).features
        self.suggestion = lru_cache(1)(self.find_suggestion)
        self.signature_of = cache(self.find_signature)

    @cached_property
    def suggester(self) -> Suggester:
        from stdlib.editor.completion.suggesting import Suggester

        return Suggester(self.shell)

    @cached_property
    def lisp_names(self) -> set[str]:
        return self.shell.lisp.visible_names()

    def find_suggestion(self, typed: str) -> str:
        """The rest of the newest command that starts so, or else of a command's name or a path."""
        if "suggestions" not in self.features or not typed.strip():
            return ""
        if earlier := next(history_of(self.shell).starting_with(typed), ""):
            return earlier[len(typed) :]
        return self.suggester.rest_of(typed, self.lisp_mode) if len(typed) <= LONGEST_INPUT else ""

    def find_signature(self, name: str) -> str:
        from stdlib.editor.completion.names import signature_of

        return signature_of(self.shell, name) if name in self.lisp_names else ""

    def signature(self, text: str, cursor: int) -> str:
        """That of the innermost call around the cursor that has one."""
        if "signatures" not in self.features or "(" not in text or len(text) > LONGEST_INPUT:
            return ""
        from stdlib.editor.syntax.expressions import enclosing, open_calls
        from stdlib.editor.syntax.scopes import local_names

        path = enclosing(text, cursor, self.lisp_mode)
        hidden = local_names(path, -1)
        signatures = (self.signature_of(name) for name in open_calls(path) if name not in hidden)
        return next((signature for signature in signatures if signature.startswith("(")), "")

    def warning(self, text: str) -> str:
        if "sh-warnings" not in self.features or not text or len(text) > LONGEST_INPUT:
            return ""
        from stdlib.editor.syntax.differences import sh_differences

        return next((difference.message for difference in sh_differences(text, self.lisp_mode)), "")
