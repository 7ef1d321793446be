"""Jobs inside words."""

from __future__ import annotations

from stdlib.shell.words.base import Word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Expansion


class Substitution(Word):
    opening: str

    def __init__(self, span: Span | None, subshell: Value) -> None:
        self.span = span
        self.subshell = subshell


class Capture(Substitution):
    opening = "$["

    def expand(self, shell: Shell) -> Expansion:
        return shell.substitute(self.subshell)


class CaptureLines(Substitution):
    opening = "$("

    def expand(self, shell: Shell) -> Expansion:
        output = shell.substitute(self.subshell)
        return output.split("\n") if output else None


class FileFrom(Substitution):
    opening = "<["

    def expand(self, shell: Shell) -> Expansion:
        return shell.connect(self.subshell, writing=False)


class FileInto(Substitution):
    opening = ">["

    def expand(self, shell: Shell) -> Expansion:
        return shell.connect(self.subshell, writing=True)
