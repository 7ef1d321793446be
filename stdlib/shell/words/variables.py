"""Variables, arguments, special parameters and home directories."""

from __future__ import annotations

import os
import time

from lisp.values.data import MISSING
from stdlib.shell.state.options import OPTION_LETTERS
from stdlib.shell.system.processes import STARTED
from stdlib.shell.words.base import Arguments, BracedWord, StarArguments, Word
from stdlib.shell.words.expressions import expansion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.variables import Variable
    from stdlib.shell.words.base import Expansion
    from stdlib.shell.words.names import LispName


def account(user: str | None = None) -> tuple[str, str] | tuple[None, None]:
    """The name and home directory of a user, by default the one who is running the shell."""
    import pwd

    try:
        entry = pwd.getpwuid(os.geteuid()) if user is None else pwd.getpwnam(user)
    except (KeyError, ValueError):
        return None, None
    return entry.pw_name, entry.pw_dir


def home_directory(shell: Shell) -> Expansion:
    home: Expansion = shell.scope.lookup("HOME")
    return account()[1] if home is None else home


def option_letters(shell: Shell) -> str:
    letters = [letter for name, letter in OPTION_LETTERS.items() if name in shell.scope.options]
    return "".join(letters) + "i" * shell.session.interactive + ("m" if shell.session.terminal else "")


def pipe_status(shell: Shell) -> list[str]:
    from stdlib.shell.state.pipestatus import stage_codes

    return [str(code) for code in stage_codes(shell.scope, shell.status)]


def line_number(shell: Shell, span: Span | None) -> str:
    """The lines of an `eval` count from its own."""
    line = span[0].locate(span[1])[0] if span else 0
    for outer in [scope.job.span for scope in shell.scope.up_to(shell.root)]:
        if span and outer and span[0].name == "eval" and outer[0] is not span[0]:
            line, span = line + outer[0].locate(outer[1])[0] - 1, outer
    return str(line)


SPECIALS: dict[str, Callable[[Shell], Expansion]] = {
    "@": lambda shell: Arguments(shell.scope.arguments[1:]),
    "*": lambda shell: StarArguments(shell.scope.arguments[1:]),
    "#": lambda shell: str(len(shell.scope.arguments) - 1),
    "?": lambda shell: str(shell.status.exit_code),
    "$": lambda shell: str(shell.pid),
    "!": lambda shell: None if shell.background_pid is None else str(shell.background_pid),
    "-": option_letters,
}
NAMED_SPECIALS: dict[str, Callable[[Shell], Expansion]] = {
    "argv": lambda shell: list(shell.scope.arguments),
    "argc": lambda shell: str(len(shell.scope.arguments)),
    "result": SPECIALS["?"],
    "pid": SPECIALS["$"],
    "user": lambda shell: account()[0] or shell.scope.lookup("USER"),
    "uid": lambda shell: str(os.geteuid()),
    "home": home_directory,
    "nul": lambda shell: os.devnull,
    "pwd": lambda shell: shell.scope.directory.path,
    # Those of bash that pasted commands rely on.
    "UID": lambda shell: str(os.getuid()),
    "EUID": lambda shell: str(os.geteuid()),
    "HOSTNAME": lambda shell: os.uname().nodename,
    "RANDOM": lambda shell: str(int.from_bytes(os.urandom(2)) >> 1),
    "SECONDS": lambda shell: str(int(time.time() - STARTED)),
    "PIPESTATUS": pipe_status,
    "LINENO": lambda shell: line_number(shell, shell.job.span),
    "OPTIND": lambda shell: "1",
}


class Parameter(BracedWord):
    """Something with a name, that may be unset."""

    name: str

    def lookup(self, shell: Shell) -> Expansion:
        raise NotImplementedError

    def expand(self, shell: Shell) -> Expansion:
        value = self.lookup(shell)
        if value is None and "nounset" in shell.scope.options:
            raise self.error(f"{self.name}: unset variable", f"if it may be unset, write ${{{self.name}-}}")
        return value

    def written(self, special: str = "") -> str:
        return "$" + self.name if len(self.name) == 1 or self.name.isidentifier() else super().written()

    def written_in_quotes(self) -> str:
        return self.written()

    def written_in_braces(self, in_quotes: bool) -> str:
        return self.name


class VariableWord(Parameter):
    """`lookalikes` are the hyphenated names that its text runs on into, as in `$build-dir`."""

    ends_in_name = True

    def __init__(self, span: Span | None, variable: LispName, *lookalikes: LispName) -> None:
        self.span = span
        self.variable = variable
        self.name = variable.name
        self.lookalikes = lookalikes

    def is_lisp(self, shell: Shell) -> bool:
        return self.variable.value(shell) is not MISSING

    def lookup(self, shell: Shell) -> Expansion:
        for longer in self.lookalikes:
            if longer.value(shell) is not MISSING:
                message = f"${longer.name} is ambiguous: without braces, a name ends at the hyphen"
                rest = longer.name.removeprefix(self.name)
                raise self.error(
                    message, f"write ${{{longer.name}}} for the Lisp variable, or ${{{self.name}}}{rest}"
                )
        datum = self.variable.value(shell)
        if datum is not MISSING:
            return expansion_of(datum, shell, self.span)
        value: Expansion = shell.scope.lookup(self.name)
        if value is not None or self.name not in NAMED_SPECIALS:
            return value
        return line_number(shell, self.span) if self.name == "LINENO" else NAMED_SPECIALS[self.name](shell)

    def shell_variable(self, shell: Shell) -> Variable | None:
        variable = shell.scope.variable(self.name)
        return None if self.lookalikes or self.is_lisp(shell) or not variable.size() else variable

    def assign(self, value: str | list[str], shell: Shell) -> None:
        self.variable.refuse_if_hidden(shell, self.span)
        shell.scope.set(self.name, value)

    def written_as_term(self, loosest: int) -> str:
        return self.name if self.name.isidentifier() else self.written()


class TopLevelWord(VariableWord):
    """One that no local variable can be behind. It is quick for the commonest values."""

    def lookup(self, shell: Shell) -> Expansion:
        if self.variable.key in shell.lisp.namespace or self.name in NAMED_SPECIALS:
            return VariableWord.lookup(self, shell)
        return shell.scope.lookup(self.name)

    def expand(self, shell: Shell) -> Expansion:
        if self.variable.key not in shell.lisp.namespace:
            text = shell.scope.lookup(self.name)
            return Parameter.expand(self, shell) if text is None else text
        value = shell.lisp.namespace[self.variable.place]
        if type(value) is str:
            return value
        return str(value) if type(value) is int else Parameter.expand(self, shell)


class LocalWord(VariableWord):
    """One in a template, with a local variable behind it. It is quick for the commonest values."""

    def expand(self, shell: Shell) -> Expansion:
        value = shell.lexicals[self.variable.place]()
        if type(value) is str:
            return value
        return str(value) if type(value) is int else Parameter.expand(self, shell)


def variable_word(span: Span | None, variable: LispName, *lookalikes: LispName) -> VariableWord:
    kind = None if lookalikes else {str: TopLevelWord, int: LocalWord}.get(type(variable.place))
    return (kind or VariableWord)(span, variable, *lookalikes)


class SpecialParameter(Parameter):
    """`$1`, `$?`, `$@` and the like."""

    def __init__(self, span: Span | None, name: str) -> None:
        self.span = span
        self.name = name
        self.index = -1 if name in SPECIALS else int(name)

    def lookup(self, shell: Shell) -> Expansion:
        if self.index < 0:
            return SPECIALS[self.name](shell)
        arguments: list[str] = shell.scope.arguments
        return arguments[self.index] if self.index < len(arguments) else None


class ArgumentRange(BracedWord):
    def __init__(self, span: Span | None, first: int, last: int | bool) -> None:
        self.span = span
        self.first = first
        self.last = None if last is False else last

    def expand(self, shell: Shell) -> list[str]:
        return list(shell.scope.arguments[self.first : None if self.last is None else self.last + 1])

    def written_in_braces(self, in_quotes: bool) -> str:
        return f"{self.first}..{'' if self.last is None else self.last}"


class Tilde(Word):
    def __init__(self, span: Span | None, user: str) -> None:
        self.span = span
        self.user = user

    def expand(self, shell: Shell) -> Expansion:
        if self.user in ("+", "-"):
            directory = shell.scope.lookup("PWD" if self.user == "+" else "OLDPWD")
        else:
            directory = account(self.user)[1] if self.user else home_directory(shell)
        return "~" + self.user if directory is None else directory

    def written(self, special: str = "") -> str:
        return "~" + self.user
