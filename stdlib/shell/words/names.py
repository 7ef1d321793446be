"""The Lisp variable that a name in shell syntax may stand for."""

from __future__ import annotations

from lisp.values.data import MISSING
from lisp.values.errors import LispError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell


class LispName:
    """`place` is the key of a top-level variable, or a procedure that reads a lexical one.

    In a template it is the index of that procedure in the shell's `lexicals`.
    """

    __slots__ = ("name", "place", "key")

    def __init__(self, name: str, place: str | int | Procedure) -> None:
        self.name = name
        self.place: Value = place
        self.key = place if isinstance(place, str) else None

    def value(self, shell: Shell) -> Value:
        """MISSING, unless the program has bound the name to something that is not a procedure."""
        place = self.place
        if type(place) is str:
            value = shell.lisp.namespace.get(place, MISSING)
        else:
            value = (shell.lexicals[place] if type(place) is int else place)()
        return MISSING if callable(value) else value

    def refuse_if_hidden(self, shell: Shell, span: Span | None) -> None:
        """The one rule for setting a shell variable: `$name` must then be able to see it."""
        if self.value(shell) is not MISSING:
            message = f"{self.name} is a Lisp variable here, which would hide the shell variable"
            hint = f"change it with (set! {self.name} ...), or choose another name"
            raise LispError(message, span=span, hint=hint)
