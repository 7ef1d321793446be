"""The user's mistakes. Each is both a Python exception and a Scheme condition."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value
    from lisp.values.source import Span


class LispError(Exception):
    """An error object. If it has no span, it gets that of the code that was running."""

    exit_code = 1
    chain: Sequence[tuple[str, Span]] | None = None  # Who was called where, innermost first.
    unhandled = False  # No handler is left to see it, and it is on its way out.

    def __init__(
        self, message: str, *irritants: Value, span: Span | None = None, hint: str | None = None
    ) -> None:
        self.message = message
        self.irritants = irritants
        self.span = span
        self.hint = hint

    @property
    def condition(self) -> Value:
        """What a handler receives."""
        return self


class ArgumentError(LispError):
    """A procedure refuses its arguments. Its Scheme name is put before the message."""

    who: str | None = None  # That name, if the stack does not tell it.


class FileError(ArgumentError):
    """What `file-error?` recognises. An OSError that leaves a procedure becomes one."""


class ReadError(LispError):
    """Text that cannot be read. It is `incomplete` if more text could cure it."""

    exit_code = 2

    def __init__(
        self, message: str, span: Span | None, hint: str | None = None, incomplete: bool = False
    ) -> None:
        super().__init__(message, span=span, hint=hint)
        self.incomplete = incomplete


class UnboundError(LispError):
    form: Span | None = None  # The list in which the name stands.

    def __init__(self, name: str, locals: Sequence[str]) -> None:
        super().__init__(f"unbound variable: {name}")
        self.name = name
        self.locals = locals  # The names that were in use there.


class NotExportedError(LispError):
    def __init__(self, operator: str, name: str, exported: Sequence[str], span: Span | None) -> None:
        super().__init__(f"{operator}: the library does not export {name}", span=span)
        self.name = name
        self.exported = exported


class Raised(LispError):
    """Carries a raised value that is not an error object."""

    def __init__(self, payload: Value) -> None:
        super().__init__("uncaught exception:", payload)

    @property
    def condition(self) -> Value:
        return self.irritants[0]


class Exit(BaseException):
    """Unwinds the program. No handler can catch it."""

    def __init__(self, code: int) -> None:
        self.code = code
