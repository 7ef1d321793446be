"""Builtins that are about what a command's name means."""

from __future__ import annotations

from stdlib.shell.builtins.arguments import USAGE, parse_options
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.commands import Handler
    from stdlib.shell.system.status import Status

    Meaning = Handler | str  # A string is the path of a program.

builtins = Builtins()

DESCRIPTIONS = {
    "builtin": "a shell builtin",
    "command": "a command defined in Lisp",
    "function": "a bash function",
}


def paths_of(name: str, search_path: str | None) -> list[str]:
    folders = (programs.DEFAULT_PATH if search_path is None else search_path).split(":")
    return list(dict.fromkeys(path for folder in folders if (path := programs.find_program(name, folder))))


def sentence(name: str, meaning: Meaning) -> str:
    if isinstance(meaning, str):
        return f"{name} is {meaning}"
    return f"{name} is {DESCRIPTIONS.get(meaning.kind) or 'an alias for ' + getattr(meaning, 'text', '')}"


def not_found(shell: Shell, who: str, name: str) -> None:
    error = CommandError(f"{who}: {name}: not found", hint=programs.not_found_hint(shell, name))
    shell.complain(error, shell.scope.job)


@builtins.command("type", contained=True)
def type_(shell: Shell, arguments: list[str]) -> int:
    """type [-a] [-t | -p | -P] NAME ...
    Say what each NAME runs: an alias, a command defined in Lisp, a builtin or a program. -a gives every
    meaning, and -t only its kind. -p gives the path if it is a program, and -P looks only for programs."""
    options, names = parse_options(arguments, "atpP")
    status = 0
    for name in names:
        meanings: list[Meaning] = [] if "P" in options else [*shell.commands.meanings(name)]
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
    meanings: list[Meaning] = [*shell.commands.meanings(name), *paths_of(name, search_path)]
    if not meanings:
        if in_words:
            not_found(shell, "command", name)
        return False
    meaning = meanings[0]
    if in_words:
        text = sentence(name, meaning)
    elif isinstance(meaning, str):
        text = meaning
    else:
        text = shell.commands.aliases[name].definition() if meaning.kind == "alias" else name
    shell.write(text + "\n")
    return True


@builtins.command("split-at-0")
def split_at_0(shell: Shell, arguments: list[str]) -> Status:
    """split-at-0 NAME [ARG ...]
    Run a command with its arguments split at each NUL, as in `split-at-0 rm -- $[find . -name '*~' -print0]`.
    An empty argument gives none, so that a search with no result passes nothing on."""
    if not arguments:
        raise CommandError("expected a command", USAGE)
    words = [part for word in arguments[1:] if word for part in word.removesuffix("\0").split("\0")]
    return shell.run(Command(shell.scope.job.span, arguments[0], *words))
