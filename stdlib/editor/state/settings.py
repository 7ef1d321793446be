"""What the user has made of the interactive shell."""

from __future__ import annotations

from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from lisp.runtime.uses import DROPPED
from stdlib.editor.state.callbacks import Callbacks
from stdlib.editor.state.features import FEATURES
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value

HOOKS = ("before-command", "after-command", "before-prompt", "change-directory")
INIT_FILE = "the init file"


class Hook(NamedTuple):
    """`owner` is the library or INIT_FILE that added it while loading, so that `reload` can take it back."""

    procedure: Procedure
    owner: str | None


class EditedLine:
    """The input, while a key binding may change it."""

    def __init__(self, text: str, cursor: int) -> None:
        self.text = text
        self.cursor = cursor
        self.is_accepted = False


class Settings:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.callbacks = Callbacks(shell)
        self.features = set(FEATURES)  # Those that are on.
        self.prompt: Value = False
        self.right_prompt: Value = False
        self.hooks: dict[str, list[Hook]] = {name: [] for name in HOOKS}
        self.is_reading_init_file = False
        self.running_hooks: set[str] = set()
        self.keys: dict[tuple[str, ...], Procedure] = {}
        self.completers: dict[str, Procedure] = {}
        self.line: EditedLine | None = None

    def call(self, role: str, procedure: Procedure, *arguments: Value) -> None:
        self.callbacks.run(procedure, role, lambda: self.shell.call(procedure, *arguments, use=DROPPED))

    def run_hook(self, name: str, *arguments: Value) -> None:
        """A hook never sets itself off, as one that changes directory would."""
        if name in self.running_hooks:
            return
        self.running_hooks.add(name)
        try:
            for hook in list(self.hooks[name]):
                self.call(f"the {name} hook", hook.procedure, *arguments)
        finally:
            self.running_hooks.remove(name)


@cache
def settings_of(shell: Shell) -> Settings:
    return Settings(shell)
