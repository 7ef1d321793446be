"""Jobs inside words."""

from __future__ import annotations

from stdlib.shell.words.base import Word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.source import Span
    from stdlib.shell.jobs.compound import Subshell
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Expansion


class Substitution(Word):
    opening: str

    def __init__(self, span: Span | None, subshell: Subshell) -> None:
        self.span = span
        self.subshell = subshell

    def written(self, special: str = "") -> str:
        return f"{self.opening}{self.subshell.text()[1:-1]}]"


class Capture(Substitution):
    opening = "$["

    def expand(self, shell: Shell) -> Expansion:
        return self.subshell.output(shell)

    def written_in_quotes(self) -> str:
        return self.written()


class CaptureLines(Substitution):
    def expand(self, shell: Shell) -> Expansion:
        output = self.subshell.output(shell)
        return output.split("\n") if output else None

    def written(self, special: str = "") -> str:
        commands = self.subshell.text()[1:-1]
        return f"$( {commands})" if commands.startswith("(") else f"$({commands})"

    def written_in_quotes(self) -> str:
        return self.written()


class FileFrom(Substitution):
    opening, needs_scope = "<[", True

    def expand(self, shell: Shell) -> Expansion:
        return self.subshell.as_file(shell, writing=False)


class FileInto(Substitution):
    opening, needs_scope = ">[", True

    def expand(self, shell: Shell) -> Expansion:
        return self.subshell.as_file(shell, writing=True)
