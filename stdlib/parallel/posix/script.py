"""What the translation of one job gathers on its way."""

from __future__ import annotations

import re

from lisp.values.errors import ArgumentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.source import Span
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell

PLAIN = re.compile(r"[-\w./:,+@%=]+", re.ASCII)
ESCAPE_QUOTES = r"s/'/'\\\\''/g"
FUNCTIONS = {
    "consh_print": """(IFS=' '; f=$1; shift; printf "$f" "$*")""",
    "consh_print0": r"""(for w do printf '%s\0' "$w"; done)""",
    "consh_status": '(exit "$1")',
    "consh_source": '{ case $1 in */*) . "$1";; *) . "./$1";; esac; }',
    # These two print words in quotes, for `eval`. The dot keeps a word's last newlines.
    "consh_lines": r"""(export LC_ALL=C; [ -z "$1" ] || printf '%s\n' "$1" | """
    rf"""sed "{ESCAPE_QUOTES}; s/.*/'&'/" | tr '\n' ' ')""",
    "consh_words": r"""(export LC_ALL=C; for w do printf "'%s " "$(printf '%s.\n' "$w" | """
    rf"""sed "{ESCAPE_QUOTES}; \$s/.\$/'/")"; done)""",
}


class Effects:
    """What the commands of one scope do, other than to run programs."""

    def __init__(self) -> None:
        self.changes = False  # The directory, a variable, an option or a descriptor.
        self.may_stop = False  # A failure ends the job there.
        self.exits = False


class Script:
    """`subshell` translates the commands of a substitution."""

    def __init__(self, shell: Shell, subshell: Callable[[Script, Job], str]) -> None:
        self.shell = shell
        self.subshell = subshell
        self.caller = shell.scope
        self.preamble: dict[str, None] = {}
        self.constants: dict[str, str] = {}
        self.count = 0
        self.effects = Effects()
        self.assigned: set[str] = set()
        self.has_new_arguments = False
        self.has_lost_status = False  # sh's $? is not the one that consh would have here.
        self.beforehand: list[str] | None = None  # What must succeed before the current command starts.

    def need(self, command: str) -> None:
        self.preamble[command] = None

    def function(self, name: str) -> str:
        self.need(f"{name}() {FUNCTIONS[name]}")
        return name

    def new_name(self) -> str:
        self.count += 1
        return f"consh_{self.count}"

    def constant(self, text: str) -> str:
        """The name of a variable that holds `text`, for places where shells disagree about quoting."""
        if text not in self.constants:
            self.constants[text] = self.new_name()
            self.need(f"{self.constants[text]}={quote(text)}")
        return self.constants[text]

    def carry(self, name: str) -> None:
        """Send a private variable of the caller along, as no other shell could know it."""
        variable = self.caller.variable(name)
        if isinstance(variable.value, str) and not variable.exported:
            self.need(f"{name}={quote(variable.value)}")

    def carry_arguments(self) -> None:
        if self.caller.arguments[1:]:
            self.need(" ".join(["set --", *map(quote, self.caller.arguments[1:])]))

    def assign(self, name: str) -> None:
        self.assigned.add(name)
        self.effects.changes = True

    def refuse(self, reason: str, span: Span | None = None, hint: str | None = None) -> ArgumentError:
        return ArgumentError(reason, span=span or self.shell.scope.job.span, hint=hint)


def quote(text: str) -> str:
    if "\0" in text:
        raise ArgumentError("sh cannot hold a word that contains NUL")
    return text if PLAIN.fullmatch(text) and text[0] != "=" else "'" + text.replace("'", "'\\''") + "'"


def on_one_line(text: str) -> str:
    """GNU parallel and job lists take a command a line."""
    if "\n" not in text and "\r" not in text:
        return text
    escaped = text.replace("\\", "\\\\").replace("\n", "\\n").replace("\r", "\\r")
    return f'eval "$(printf %b {quote(escaped)})"'
