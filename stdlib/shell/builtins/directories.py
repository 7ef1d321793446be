"""`cd` and `pwd`."""

from __future__ import annotations

import errno
import os

from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.directories import resolve
from stdlib.shell.system.status import CommandError, JobFailure

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()


@builtins.command("cd", contained=True)
def cd(shell: Shell, arguments: list[str]) -> None:
    """cd [-L | -P] [DIR | -]
    Move the enclosing scope to DIR, to $HOME, or back (-). DIR is also looked for along $CDPATH.
    -P resolves symbolic links. A cd that fails untested stops a script."""
    try:
        options, operands = parse_options(arguments, "LP")
        if len(operands) > 1:
            raise CommandError("too many arguments")
        move(shell, operands[0] if operands else None, physical=[*options][-1:] == ["P"])
    except CommandError as error:
        raise fatal(shell, "cd", error) from None


def fatal(shell: Shell, who: str, error: CommandError) -> JobFailure:
    """The commands that follow would act on the wrong directory, so this stops a script unless it is tested."""
    error.message = f"{who}: {error.message}"
    return JobFailure(error.message, shell.complain(error), error.span, reported=True)


def move(shell: Shell, operand: str | None, physical: bool = False) -> None:
    source = "HOME" if operand is None else "OLDPWD" if operand == "-" else None
    name = shell.scope.text(source) if source else operand
    if not name or "\0" in name:
        raise CommandError(f"{source} is not set" if source else "the name is empty or contains NUL")
    found = along_cdpath(shell, name)
    try:
        if physical:
            path = os.path.realpath(found, strict=True)
        else:
            path = resolve(shell.scope.directory.path, found, is_here=True)
        if not os.access(path, os.X_OK):
            raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
        shell.change_directory(shell.scope.enclosing(), path)
    except OSError as error:
        raise CommandError(f"{name}: {error.strerror}") from None
    if source == "OLDPWD" or found != name:
        shell.write(path + "\n")


def along_cdpath(shell: Shell, name: str) -> str:
    folders = shell.scope.text("CDPATH")
    if folders and name.partition("/")[0] not in ("", ".", ".."):
        for folder in folders.split(":"):
            if os.path.isdir(path := os.path.join(folder, name)):
                return path
    return name


@builtins.command("pwd", contained=True)
def pwd(shell: Shell, arguments: list[str]) -> None:
    """pwd [-L | -P]
    Print the working directory. -P resolves symbolic links."""
    options, _ = parse_options(arguments, "LP")
    try:
        path = os.getcwd() if [*options][-1:] == ["P"] else shell.scope.directory.path
    except OSError as error:
        raise CommandError(str(error.strerror)) from None
    shell.write(path + "\n")
