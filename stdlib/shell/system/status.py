"""How a job stands or how it ended, and the conditions that come of that."""

from __future__ import annotations

from lisp.values.data import Pair, Tagged, split_list, symbol
from lisp.values.errors import LispError
from stdlib.shell.system import signal

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span


class Status(Tagged):
    __slots__ = ("exit_code", "ok", "cause", "judged", "is_quiet")

    def __init__(self, kind: str, value: Value, exit_code: int, cause: JobFailure | None = None) -> None:
        self.kind = kind
        self.value = value
        self.exit_code = exit_code
        self.ok = kind == "ok"
        self.cause = cause  # The failure inside a subshell that ended it.
        self.judged = False  # As a failure it is no news, like that of `a` in `a && b`.
        self.is_quiet = False  # The prompt does not print it.

    @property
    def finished(self) -> bool:
        return self.kind not in ("new", "running", "stopped")

    @property
    def signal(self) -> int | None:
        return self.exit_code - 128 if self.kind in ("killed", "stopped") else None

    def __repr__(self) -> str:
        from lisp.text.printer import written

        return f"({self.kind})" if self.value is None else f"({self.kind} {written(self.value)})"


NEW = Status("new", None, 0)
RUNNING = Status("running", None, 0)
SUCCESS = Status("ok", 0, 0)


def exited(code: int) -> Status:
    return Status("failed", code, code) if code else SUCCESS


def failed(value: Value) -> Status:
    return Status("failed", value, exit_code_of(value or 1) if type(value) is int else 1)


def exit_code_of(number: int) -> int:
    """An exit code has eight bits. A multiple of 256 must not pass for success."""
    return number % 256 or int(number != 0)


def signalled(kind: str, number: int) -> Status:
    return Status(kind, symbol("sig" + signal_name(number).lower()), 128 + number)


def failure_in(value: Value) -> Status | None:
    """The first failure in a list of statuses, such as `sh-parallel` gives."""
    items = split_list(value)[0] if type(value) is Pair and type(value.car) is Status else []
    return next((item for item in items if type(item) is Status and item.finished and not item.ok), None)


def status_of(value: Value, success: Status | None = SUCCESS) -> Status:
    """What a Lisp value means as the outcome of a command. With no `success` given, that holds the value."""
    if type(value) is Status:
        return value
    return failed(False) if value is False else failure_in(value) or success or Status("ok", value, 0)


def signal_numbers() -> dict[str, int]:
    """By name, without "SIG". Where a signal has two names, the usual one comes first."""
    names = [name for name in dir(signal) if name.startswith("SIG") and "_" not in name]
    return {name[3:]: getattr(signal, name) for name in sorted(names, key=lambda name: name == "SIGCLD")}


def signal_name(number: int) -> str:
    return next((name for name, known in signal_numbers().items() if known == number), str(number))


def signal_number(name: str) -> int | None:
    """The signal that "TERM", "sigterm" or "15" names. "0" is one too."""
    if name.isascii() and name.isdigit():
        return int(name) if int(name) < signal.NSIG else None
    numbers, name = signal_numbers(), name.upper().removeprefix("SIG")
    if name[:6] in ("RTMIN+", "RTMAX-") and name[:5] in numbers and name[6:].isascii() and name[6:].isdigit():
        number = numbers[name[:5]] + int(name[5:])
        return number if numbers["RTMIN"] <= number <= numbers["RTMAX"] else None
    return numbers.get(name)


USAGE = 2  # The exit code for arguments that make no sense.


class CommandError(LispError):
    """A command cannot do its work. It is reported and the command fails, but the script goes on."""

    def __init__(
        self, message: str, exit_code: int = 1, span: Span | None = None, hint: str | None = None
    ) -> None:
        super().__init__(message, span=span, hint=hint)
        self.exit_code = exit_code


class JobFailure(LispError):
    """A failure that nobody tested, where that matters. It is `reported` if the job has said why it failed."""

    def __init__(self, message: str, status: Status, span: Span | None, reported: bool = False) -> None:
        super().__init__(message, span=span)
        self.status = status
        self.exit_code = status.exit_code
        self.reported = reported


class Return(BaseException):
    """Leaves a command that was defined in Lisp, or a sourced file."""

    def __init__(self, status: Status) -> None:
        self.status = status
