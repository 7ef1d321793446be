"""What a command name means: an alias, a command defined in Lisp, or a builtin."""

from __future__ import annotations

from lisp.load.standard import python_module
from lisp.values.data import NIL
from stdlib.parameters import Parameter
from stdlib.shell.state.variables import joined
from stdlib.shell.system.status import SUCCESS, CommandError, Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.toplevel.aliases import CommandAlias

    Action = Callable[[Shell, list[Value]], int | Status | None]

# A pair of procedures, to break and to continue, for each running loop. Innermost first.
loops = Parameter(NIL)


class Handler:
    """A command that runs inside the shell."""

    kind = ""
    name: str
    doc: str | None = None
    contained = False  # It changes nothing outside its scope, so a subshell can run it without a fork.
    is_scopeless = False  # It has no use for a scope of its own, so a plain command can do without one.
    takes_values = False  # Its `( )` arguments arrive as Lisp values.
    takes_assignments = False  # Its NAME=... arguments arrive as (name, value) tuples.
    takes_variables = False  # Each argument that is just a shell variable arrives as the Variable.
    keeps_empty = False  # An argument that gives no word, as an unset variable does, arrives as "".

    def is_displaced(self, shell: Shell) -> bool:
        """Whether a user's program of the same name runs in its place, as it does for those added since a release."""
        return False

    def accept(self, arguments: list[Value]) -> list[Value]:
        """Arguments that were expanded for another command, as this one takes them."""
        if self.takes_assignments:
            return arguments
        return [f"{word[0]}={joined(word[1])}" if type(word) is tuple else word for word in arguments]

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        raise NotImplementedError


HELP = ["--help"]
TRAITS = ("contained", "is_scopeless", "takes_values", "takes_assignments", "takes_variables", "keeps_empty")


class Builtin(Handler):
    kind = "builtin"

    def __init__(self, name: str, action: Action, traits: dict[str, bool]) -> None:
        self.name = name
        self.action = action
        self.doc = action.__doc__
        for trait in TRAITS:  # All are set, as Python is quickest with objects that are alike.
            setattr(self, trait, traits.get(trait, False))
        assert traits.keys() <= {*TRAITS}

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        try:
            result = self.action(shell, arguments)
        except CommandError as error:
            if arguments == HELP:
                return self.explain(shell)
            error.message = f"{self.name}: {error.message}" if error.span is None else error.message
            error.span = error.span or shell.job.span
            raise
        if not result:
            return SUCCESS
        return result if isinstance(result, Status) else Status("failed", result, result)

    def explain(self, shell: Shell) -> Status:
        usage, *lines = (self.doc or self.name).split("\n")
        indent = min([len(line) - len(line.lstrip()) for line in lines], default=0)
        shell.write("".join([f"{usage}\n", *[f"    {line[indent:]}\n" for line in lines]]))
        return SUCCESS


class ScopedBuiltin(Builtin):
    """It looks for --help first. The scopeless ones, which loops are made of, look only once they have failed."""

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        return self.explain(shell) if arguments[:1] == HELP else Builtin.run(self, shell, arguments)


class Builtins:
    """The commands of one Python module. The first line of each docstring is its usage."""

    def __init__(self) -> None:
        self.by_name: dict[str, Builtin] = {}

    def command(
        self, *names: str, kind: type[Builtin] | None = None, **traits: bool
    ) -> Callable[[Action], Action]:
        """`traits` are those of a Handler."""

        make = kind or (Builtin if traits.get("is_scopeless") else ScopedBuiltin)

        def define(action: Action) -> Action:
            for name in names:
                self.by_name[name] = make(name, action, traits)
            return action

        return define


class Commands:
    def __init__(self, lisp: Interpreter) -> None:
        self.lisp = lisp
        self.aliases: dict[str, CommandAlias] = {}
        self.defined: dict[str, Handler] = {}
        self.builtins: dict[str, Builtin] = {}
        self.builtin_homes = lisp.standard.inverted("BUILTINS")
        self.library_homes = lisp.standard.inverted("COMMANDS")  # They count as defined in Lisp.

    def builtin(self, name: str) -> Builtin | None:
        if name not in self.builtins and name in self.builtin_homes:
            self.builtins |= python_module(self.builtin_homes[name]).builtins.by_name
        return self.builtins.get(name)

    def find(self, name: str) -> Handler | None:
        """What `name` runs, aliases and programs aside."""
        if name in self.library_homes and name not in self.defined:
            home = self.library_homes[name]
            self.lisp.standard.load(home)
            if home.endswith(".py"):
                self.defined = python_module(home).commands.by_name | self.defined
        return self.defined.get(name) or self.builtin(name)

    def meanings(self, name: str) -> list[Handler]:
        """All that `name` could run, programs aside. The first hides the others."""
        found = [self.aliases.get(name), self.find(name), self.builtin(name)]
        return [handler for handler in dict.fromkeys(found) if handler]

    def names(self) -> set[str]:
        return {*self.aliases, *self.defined, *self.library_homes, *self.builtin_homes}


in_use = Parameter(frozenset())  # An alias does not apply inside itself.


def apply_aliases(shell: Shell, words: list[str]) -> tuple[list[str], CommandAlias | None]:
    """The words with literal aliases put in, and the other kind of alias if they then start with one."""
    used = set(in_use())
    while (alias := shell.commands.aliases.get(words[0])) and alias.name not in used:
        if not alias.words:
            return words, alias
        used.add(alias.name)
        words = alias.words + words[1:]
    return words, None
