"""Builtins that are about what a command's name means."""

from __future__ import annotations

import os

from shellsyntax import quote
from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.state.commands import Builtins, Handler, ScopedBuiltin
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

    Meaning = Handler | str  # A string is the path of a program.

builtins = Builtins()

DESCRIPTIONS = {
    "builtin": "a shell builtin",
    "command": "a command defined in Lisp",
    "function": "a bash function",
}


class GivingWay(ScopedBuiltin):
    """A builtin whose name a user may have given to a program. That program then runs in its place."""

    def is_displaced(self, shell: Shell) -> bool:
        """Some systems have stand-ins for builtins, which do not count."""
        path = programs.find_program(self.name, shell.scope.text("PATH"))
        return path not in (None, f"/bin/{self.name}", f"/usr/bin/{self.name}")

    def run(self, shell: Shell, arguments: list[str]) -> Status:
        if self.is_displaced(shell):
            return run_program(shell, programs.program_for(shell, [self.name, *arguments]))
        return super().run(shell, arguments)


def paths_of(name: str, search_path: str | None) -> list[str]:
    folders = programs.search_folders(search_path)
    return list(dict.fromkeys(path for folder in folders if (path := programs.find_program(name, folder))))


def handlers_of(shell: Shell, name: str) -> list[Meaning]:
    return [
        handler.path if isinstance(handler, Pinned) else handler
        for handler in shell.commands.meanings(name)
        if not handler.is_displaced(shell)
    ]


def sentence(name: str, meaning: Meaning) -> str:
    if isinstance(meaning, str):
        return f"{name} is {meaning}"
    return f"{name} is {DESCRIPTIONS.get(meaning.kind) or 'an alias for ' + getattr(meaning, 'text', '')}"


def not_found(shell: Shell, who: str, name: str) -> None:
    error = CommandError(f"{who}: {name}: not found", hint=programs.not_found_hint(shell, name))
    shell.complain(error)


@builtins.command("type", contained=True)
def type_(shell: Shell, arguments: list[str]) -> int:
    """type [-a] [-t | -p | -P] NAME ...
    Say what each NAME runs: an alias, a command defined in Lisp, a builtin or a program. -a gives every
    meaning, and -t only its kind. -p gives the path if it is a program, and -P looks only for programs."""
    options, names = parse_options(arguments, "atpP")
    status = 0
    for name in names:
        meanings: list[Meaning] = [] if "P" in options else [*handlers_of(shell, name)]
        if "a" in options or not meanings:
            meanings += paths_of(name, shell.scope.text("PATH"))
        for meaning in meanings if "a" in options else meanings[:1]:
            if "t" in options:
                shell.write(("file" if isinstance(meaning, str) else meaning.kind) + "\n")
            elif options.keys() <= {"a"}:
                shell.write(sentence(name, meaning) + "\n")
            elif isinstance(meaning, str):
                shell.write(meaning + "\n")
        if not meanings:
            status = 1
            if options.keys() <= {"a"}:
                not_found(shell, "type", name)
    return status


@builtins.command("command")
def command(shell: Shell, arguments: list[str]) -> Status | int:
    """command [-p] NAME [ARG ...] | command [-p] -v | -V NAME ...
    Run the builtin or program NAME, even if an alias or a command defined in Lisp has that name.
    -v prints what NAME would run, and -V says it in words. -p looks in the system's folders, not along $PATH."""
    options, words = parse_options(arguments, "pvV")
    search_path = programs.DEFAULT_PATH if "p" in options else shell.scope.text("PATH")
    if not words:
        return 0
    if options.keys() - {"p"}:
        found = [name for name in words if identify(shell, name, search_path, "V" in options)]
        return 0 if found else 1
    if builtin := shell.commands.builtin(words[0]):
        return builtin.run(shell, words[1:])
    return run_program(shell, programs.program_for(shell, words, search_path))


def identify(shell: Shell, name: str, search_path: str | None, in_words: bool) -> bool:
    meaning = next(iter(handlers_of(shell, name)), None) or programs.find_program(name, search_path)
    if meaning is None:
        if in_words:
            not_found(shell, "command", name)
        return False
    if in_words:
        text = sentence(name, meaning)
    elif isinstance(meaning, str):
        text = meaning
    else:
        text = shell.commands.aliases[name].definition() if meaning.kind == "alias" else name
    shell.write(text + "\n")
    return True


class Pinned(Handler):
    """What `hash -p` makes. As in bash, it holds until $PATH changes."""

    kind = "file"

    def __init__(self, name: str, path: str, search_path: str | None) -> None:
        self.name = name
        self.path = path
        self.search_path = search_path

    def run(self, shell: Shell, arguments: list[str]) -> Status:
        name = self.path if shell.scope.text("PATH") == self.search_path else self.name
        return run_program(shell, programs.program_for(shell, [name, *arguments]))


hashed: dict[str, str] = {}  # Only for `hash` to list: programs are looked for afresh each time.


@builtins.command("hash", kind=GivingWay)
def hash_(shell: Shell, arguments: list[str]) -> int:
    """hash [-r] [-l] [-d | -t | -p PATH] [NAME ...]
    Fail unless each NAME is a command, and note where the programs are. With no NAME, list the notes (-l: as commands).
    -t prints a program's path, and -p makes NAME run PATH. -d forgets a NAME, and -r all of them.
    consh looks along $PATH for each command, so it never needs -r to see a new program."""
    options, names = parse_options(arguments, "rldtp:")
    for name in [*hashed] if "r" in options else ():
        forget(shell, name)
    if not names and options.keys() & {"d", "t", "p"}:
        raise CommandError("expected a name", USAGE if "p" in options else 1)
    if not names and "r" not in options:
        shell.write(hash_listing(as_commands="l" in options))
    missing = [name for name in names if not hash_name(shell, name, options, len(names) > 1)]
    for name in missing:
        not_found(shell, "hash", name)
    return 1 if missing else 0


def hash_listing(as_commands: bool) -> str:
    if as_commands:
        return "".join(f"builtin hash -p {quote(path)} {quote(name)}\n" for name, path in hashed.items())
    lines = "".join(f"   0\t{path}\n" for path in hashed.values())
    return f"hits\tcommand\n{lines}" if lines else "hash: hash table empty\n"


def hash_name(shell: Shell, name: str, options: dict[str, str], is_one_of_many: bool) -> bool:
    search_path, handler = shell.scope.text("PATH"), shell.commands.find(name)
    path = handler.path if isinstance(handler, Pinned) else programs.find_program(name, search_path)
    if "d" in options:
        forget(shell, name)
    elif "t" in options:
        shell.write((f"{name}\t{path}\n" if is_one_of_many else f"{path}\n") if path else "")
    elif handler and not isinstance(handler, Pinned):
        return True
    elif "p" in options:
        path = hashed[name] = os.path.join(".", options["p"])
        shell.commands.defined[name] = Pinned(name, path, search_path)
    elif path and "/" not in name:
        hashed[name] = path
    return path is not None or "/" in name


def forget(shell: Shell, name: str) -> None:
    hashed.pop(name, None)
    if isinstance(shell.commands.defined.get(name), Pinned):
        del shell.commands.defined[name]


@builtins.command("split-at-0")
def split_at_0(shell: Shell, arguments: list[str]) -> Status:
    """split-at-0 NAME [ARG ...]
    Run a command with its arguments split at each NUL, as in `split-at-0 rm -- $[find . -name '*~' -print0]`.
    An empty argument gives none, so that a search with no result passes nothing on."""
    if not arguments:
        raise CommandError("expected a command", USAGE)
    words = [part for word in arguments[1:] if word for part in word.removesuffix("\0").split("\0")]
    return shell.run(Command(shell.scope.job.span, arguments[0], *words))
