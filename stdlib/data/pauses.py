"""How the stages of one process hear that their input has fallen silent."""

from __future__ import annotations

from lisp.runtime.dynamic import dynamic
from stdlib.parameters import Parameter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

PAUSE = 250  # Milliseconds of silence, after which a stage makes do with the input that it has.

listener = Parameter(None)


class OnPause:
    """While this is entered, a reader that has waited for so many milliseconds calls `react`."""

    def __init__(self, react: Callable[[], None], patience: int = PAUSE) -> None:
        self.react = react
        self.patience = patience

    def __enter__(self) -> None:
        self.bindings = dynamic.bindings
        dynamic.bind(listener, self)

    def __exit__(self, *exception: object) -> None:
        dynamic.bindings = self.bindings
