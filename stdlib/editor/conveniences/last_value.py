"""`it`."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.expand.environment import Global, Module
from lisp.load.library import Library
from lisp.values.data import Values, make_list
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from lisp.values.data import Value


class It(Global):
    doc = "At the prompt, the last value that was shown. Several values are kept as a list."


class LastValue:
    """It is imported, so the user's own definition hides it, and it does not hide a shell variable from `$it`."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.variable = It("it", "it@prompt", Module("prompt", lambda name: None), None)

    def remember(self, value: Value) -> None:
        lisp = self.shell.lisp
        if "it" in settings_of(self.shell).features:
            if self.variable.key not in lisp.namespace and "it" not in lisp.visible_names():
                lisp.linker.import_names(lisp.program, Library({"it": self.variable}, None))
            lisp.namespace[self.variable.key] = make_list(value.items) if type(value) is Values else value

    def is_visible(self) -> bool:
        """Whether the name `it` gives the last value."""
        lisp = self.shell.lisp
        is_kept = "it" in settings_of(self.shell).features and self.variable.key in lisp.namespace
        return is_kept and lisp.value_of("it") is lisp.namespace[self.variable.key]
