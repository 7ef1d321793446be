"""`pushd`, `popd` and `dirs`. The stack belongs to a scope, as the directory does."""

from __future__ import annotations

from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.builtins.directories import fatal, move
from stdlib.shell.builtins.lookup import GivingWay
from stdlib.shell.state.commands import Builtins
from stdlib.shell.state.variables import Variable
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()

KEY = "=directories"  # No variable can have this name.


class Saved(Variable):
    """The directories under the current one. As a variable it is unset, so nothing lists or exports it."""

    __slots__ = ("paths",)

    def __init__(self, paths: list[str]) -> None:
        super().__init__(None)
        self.paths = paths


def stack_of(shell: Shell) -> list[str]:
    saved = shell.scope.variable(KEY)
    return [shell.scope.directory.path, *(saved.paths if isinstance(saved, Saved) else ())]


def save(shell: Shell, paths: list[str]) -> None:
    shell.scope.enclosing().put(KEY, Saved(paths))


def is_position(word: str) -> bool:
    return word.startswith(("+", "-")) and word.isascii() and word[1:].isdigit()


def read_arguments(
    arguments: list[str], letters: str, stack: list[str]
) -> tuple[set[str], int | None, list[str]]:
    """The options, the index that +N or -N names, and the operands. As in bash, they may come in any order."""
    end = arguments.index("--") if "--" in arguments else len(arguments)
    options, index, operands = set[str](), None, list[str]()
    for word in arguments[:end]:
        if not is_position(word):
            flags, rest = parse_options([word], letters)
            options, operands = options | flags.keys(), operands + rest
        elif int(word[1:]) >= len(stack):
            raise CommandError(f"{word}: the directory stack has only {len(stack)}")
        else:
            index = int(word[1:]) if word[0] == "+" else len(stack) - 1 - int(word[1:])
    return options, index, operands + arguments[end + 1 :]


def enter(shell: Shell, who: str, path: str) -> None:
    try:
        move(shell, path)
    except CommandError as error:
        raise fatal(shell, who, error) from None


def abbreviated(shell: Shell, path: str) -> str:
    home = shell.scope.text("HOME") or ""
    return "~" + path.removeprefix(home) if len(home) > 1 and f"{path}/".startswith(f"{home}/") else path


def show(shell: Shell) -> None:
    shell.write(" ".join(abbreviated(shell, path) for path in stack_of(shell)) + "\n")


@builtins.command("pushd", contained=True, kind=GivingWay)
def pushd(shell: Shell, arguments: list[str]) -> None:
    """pushd [-n] [DIR | +N | -N]
    Remember the directory, move to DIR as cd does, and print the stack. With no DIR, swap the top two.
    +N turns the stack so that entry N of `dirs -v` is on top, and -N counts from the end. -n does not move."""
    stack = stack_of(shell)
    options, index, operands = read_arguments(arguments, "n", stack)
    if len(operands) + (index is not None) > 1:
        raise CommandError("too many arguments")
    if operands:
        stack = [stack[0], *operands, *stack[1:]] if options else [*operands, *stack]
    elif index is not None:
        stack = stack[index:] + stack[:index]
    elif options:
        return
    elif len(stack) < 2:
        raise CommandError("no other directory")
    else:
        stack[:2] = stack[1], stack[0]
    if not options:
        enter(shell, "pushd", stack[0])
    save(shell, stack[1:])
    if operands or not options:
        show(shell)


@builtins.command("popd", contained=True, kind=GivingWay)
def popd(shell: Shell, arguments: list[str]) -> None:
    """popd [-n] [+N | -N]
    Go back to the directory that pushd last left, and print the stack. -n forgets that directory and stays here.
    +N only forgets entry N of `dirs -v`, and -N counts from the end."""
    stack = stack_of(shell)
    options, index, operands = read_arguments(arguments, "n", stack)
    if operands:
        raise CommandError(f"expected +N or -N, got {operands[0]}", USAGE)
    if len(stack) < 2:
        raise CommandError("the directory stack is empty")
    if not index and not options:
        enter(shell, "popd", stack[1])
    del stack[index or 1]
    save(shell, stack[1:])
    show(shell)


@builtins.command("dirs", contained=True, kind=GivingWay)
def dirs(shell: Shell, arguments: list[str]) -> None:
    """dirs [-c] [-l] [-p | -v] [+N | -N]
    Print the current directory and those that pushd has left: one on each line (-p), numbered (-v), or without ~ (-l).
    +N prints only entry N, and -N counts from the end. -c forgets them."""
    stack = stack_of(shell)
    options, index, operands = read_arguments(arguments, "clpv", stack)
    if operands:
        raise CommandError(f"expected +N or -N, got {operands[0]}", USAGE)
    if "c" in options:
        save(shell, [])
        return
    entries = [
        (f"{number:2}  " if "v" in options else "") + (path if "l" in options else abbreviated(shell, path))
        for number, path in enumerate(stack)
        if index in (None, number)
    ]
    shell.write(("\n" if options & {"p", "v"} else " ").join(entries) + "\n")
