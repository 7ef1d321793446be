"""Redirections. Their words are expanded first, and their files are opened afterwards, perhaps in a child."""

from __future__ import annotations

import os
import stat

from lisp.values.data import Opaque, encode
from lisp.values.errors import LispError
from shellsyntax.quoting import quote
from stdlib.shell.state.variables import joined
from stdlib.shell.system.status import CommandError
from stdlib.shell.words.base import Quoted, expand_value, expand_words
from stdlib.shell.words.expressions import LispWord, call_supplier, value_words
from stdlib.shell.words.printing import quoted_text, word_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.streams import Stream
    from stdlib.shell.words.base import Word

CREATE, APPEND = os.O_WRONLY | os.O_CREAT | os.O_TRUNC, os.O_WRONLY | os.O_CREAT | os.O_APPEND
FILE_FLAGS = {
    "<": os.O_RDONLY,
    "<>": os.O_RDWR | os.O_CREAT,
    ">": CREATE,
    ">|": CREATE,
    ">>": APPEND,
    "&>": CREATE,
    "&>>": APPEND,
}
COPIES, DOCUMENTS = ("<&", ">&"), ("<<", "<<<")
OPERATORS = (*FILE_FLAGS, *COPIES, *DOCUMENTS)
STANDARD_NAMES = {"/dev/stdin": 0, "/dev/stdout": 1, "/dev/stderr": 2}
CLOSE = -1


class Redirection(Opaque):
    def __init__(
        self, number: int | LispWord | bool, operator: str, target: Value, span: Span | None = None
    ) -> None:
        self.number = (0 if operator[0] == "<" else 1) if number is False else number
        self.is_default = number is False
        self.operator = operator
        self.target: int | str | Word = target
        self.span = span

    @property
    def runs_lisp(self) -> bool:
        return not isinstance(self.number, int) or getattr(self.target, "runs_lisp", False)

    def expand(self, shell: Shell, arguments: list[str] | None = None) -> Opening:
        """An expression before the operator that gives no integer is added to `arguments`."""
        number = self.number
        if not isinstance(number, int):
            value = called(shell, number.evaluate(shell))
            if type(value) is not int and arguments is None:
                raise LispError("a descriptor number must be an integer", span=number.span)
            if type(value) is not int and arguments is not None:
                arguments += value_words(value, shell, number.span)
            number = value if type(value) is int else 0 if self.operator[0] == "<" else 1
        return Opening(number, self.operator, self.expand_target(shell), self.span)

    def expand_target(self, shell: Shell) -> str:
        if isinstance(self.target, int):
            return str(self.target)
        if type(self.target) is str and self.operator != "<<<":
            return self.target
        if self.operator in DOCUMENTS:
            return joined(expand_value(self.target, shell)) + ("\n" if self.operator == "<<<" else "")
        words = expand_words([self.target], shell)
        if len(words) != 1:
            what = "a descriptor" if self.operator in COPIES else "a file name"
            raise LispError(f"{what} must be one word, but this gives {len(words)}", span=self.span)
        return words[0]

    def text(self) -> str:
        number = (
            ""
            if self.is_default
            else str(self.number)
            if isinstance(self.number, int)
            else word_text(self.number)
        )
        if isinstance(self.target, int):
            return f"{number}{self.operator}{'-' if self.target == CLOSE else self.target}"
        if self.operator == "<<":
            return f"{number}{document_text(self.target)}"
        return f"{number}{self.operator} {word_text(self.target)}"

    def __repr__(self) -> str:
        return f"#<redirection {self.text()}>"


def document_text(body: str | Word) -> str:
    """A redirection on one line that gives the same input as a here-document."""
    *pieces, last = body.parts or ("",) if isinstance(body, Quoted) else (body,)
    if isinstance(last, str) and last.endswith("\n"):  # <<< adds one.
        return "<<< " + (quoted_text([*pieces, last[:-1]]) if pieces else quote(last[:-1]))
    return f"< <[printf %s {quoted_text([*pieces, last])}]"


def called(shell: Shell, value: Value) -> Value:
    """What a procedure of no arguments, or of the job, gives. Any other value is itself."""
    while callable(value):
        value = call_supplier(value, shell)
    return value


def descriptor_named(path: str) -> int | None:
    """These names mean the job's descriptors, which are not the shell's real ones."""
    if not path.startswith("/dev/"):
        return None
    number = path.removeprefix("/dev/fd/")
    return (
        int(number)
        if number is not path and number.isascii() and number.isdigit()
        else STANDARD_NAMES.get(path)
    )


def real_path(shell: Shell, path: str) -> str:
    """`path`, for code in the shell's own process to open."""
    number = descriptor_named(path)
    return path if number is None else f"/dev/fd/{shell.stream(number).fileno()}"


class Opening:
    """A redirection whose words have been expanded."""

    __slots__ = ("number", "operator", "target", "span")

    def __init__(self, number: int, operator: str, target: str, span: Span | None) -> None:
        self.number = number
        self.operator = operator
        self.target = target
        self.span = span

    def may_block(self) -> bool:
        try:
            return self.operator in FILE_FLAGS and stat.S_ISFIFO(os.stat(self.target).st_mode)
        except (OSError, ValueError):
            return False

    def apply(self, shell: Shell) -> None:
        if not 0 <= self.number < 10 and not 0 <= self.number < os.sysconf("SC_OPEN_MAX"):
            raise CommandError(f"{self.number} is not a possible descriptor number", span=self.span)
        stream = self.open(shell)
        shell.redirect(self.number, stream)
        if self.operator[0] == "&":
            shell.redirect(2, stream)

    def open(self, shell: Shell) -> Stream | None:
        if self.operator in COPIES:
            return self.copy(shell, self.target)
        try:
            if self.operator in DOCUMENTS:
                return shell.scope.own(shell.streams.scratch(encode(self.target)))
            if (number := descriptor_named(self.target)) is not None:
                return self.copy(shell, str(number))
            flags = FILE_FLAGS[self.operator]
            is_guarded = self.operator in (">", "&>") and "noclobber" in shell.scope.options
            if is_guarded and os.path.isfile(self.target):
                flags |= os.O_EXCL
            shell.streams.settle()
            return shell.scope.own(shell.streams.file(self.target, flags))
        except OSError as error:
            name = "here-document" if self.operator in DOCUMENTS else self.target
            raise CommandError(f"{name}: {error.strerror}", span=self.span) from None
        except ValueError:
            raise LispError("a file name cannot contain NUL", span=self.span) from None

    def copy(self, shell: Shell, source: str) -> Stream | None:
        if source in ("-", "-1"):
            return None
        if not (source.isascii() and source.isdigit()):
            hint = "to send both streams to a file, write > file 2>&1"
            raise CommandError(f"{source} is not a descriptor number", span=self.span, hint=hint)
        try:
            return shell.stream(int(source))
        except CommandError as error:
            error.span = self.span
            raise
