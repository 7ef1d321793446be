"""Finds and starts external programs."""

from __future__ import annotations

import errno
import os

from lisp.values.errors import LispError
from stdlib.shell.system.spawning import Program
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from stdlib.shell.shell import Shell
    from stdlib.shell.system.processes import Group

DEFAULT_PATH = "/usr/local/bin:/usr/bin:/bin:/usr/local/sbin:/usr/sbin:/sbin"
CANNOT_RUN, NOT_FOUND = 126, 127
SETS_TERMINAL_MODES = ("/stty", "/reset", "/tset")
BASH_BUILTINS = {
    "local": "a variable that is set inside { } stays there",
    **dict.fromkeys(["declare", "typeset"], "write x=1, set x = a b for a list, export or readonly"),
    "let": "for arithmetic, write n=$((n + 1)); let is also a Lisp name: (let ...)",
    **dict.fromkeys(["mapfile", "readarray"], "write set lines = $(cat file)"),
    "shopt": "** needs no option, and in #{ } a glob with no match gives nothing; see also set -o",
    "time": "consh's own time needs a command after it, and has only the option -p",
}


def search_folders(search_path: str | None) -> list[str]:
    return [folder or "." for folder in (DEFAULT_PATH if search_path is None else search_path).split(":")]


def find_program(name: str, search_path: str | None, mode: int = os.X_OK) -> str | None:
    if "\0" in name:
        return None
    for path in [name] if "/" in name else [f"{folder}/{name}" for folder in search_folders(search_path)]:
        if "\0" not in path and os.access(path, mode) and os.path.isfile(path):
            return path
    return None


def program_for(shell: Shell, words: list[str], search_path: str | None = None) -> Program:
    name, scope = words[0], shell.scope
    if "\0" in "".join(words):
        raise LispError(f"{name}: a program's argument cannot contain NUL", span=scope.job.span)
    if "/" in name:
        return Program(name, words, scope.environment(), scope.streams)
    search_path = search_path or scope.text("PATH")
    path = find_program(name, search_path) or find_program(name, search_path, os.F_OK)
    if path is None:
        raise CommandError(
            f"{name}: command not found", NOT_FOUND, scope.job.span, not_found_hint(shell, name)
        )
    return Program(path, words, scope.environment(), scope.streams)


def not_found_hint(shell: Shell, name: str) -> str | None:
    if name in BASH_BUILTINS:
        return BASH_BUILTINS[name]
    return f"{name} is a Lisp name: write ({name} ...)" if name in shell.lisp.visible_names() else None


def spawn(shell: Shell, program: Program, group: Group) -> None:
    group.sets_modes |= program.path.endswith(SETS_TERMINAL_MODES)
    if shell.session.expects_stops:
        # `posix_spawn` waits for the `exec`, so a Ctrl-Z that stopped the child before it would hang the shell.
        from stdlib.shell.jobs.forks import fork

        fork(shell, shell.scope.job, group, lambda: become(shell, program))
        return
    try:
        shell.spawner.spawn(program, group)
    except (OSError, ValueError) as error:
        raise refusal(shell, program, error) from None


def become(shell: Shell, program: Program) -> NoReturn:
    try:
        shell.spawner.become(program)
    except (OSError, ValueError) as error:
        raise refusal(shell, program, error) from None


def refusal(shell: Shell, program: Program, error: OSError | ValueError) -> LispError:
    name, span = program.arguments[0], shell.scope.job.span
    if isinstance(error, ValueError):
        culprit = next((key for key, value in program.environment.items() if "\0" in key + value), "")
        return LispError(f"{name}: the exported variable {culprit} cannot contain NUL", span=span)
    if error.errno == errno.ENOENT and os.path.exists(program.path):
        return CommandError(f"{name}: the interpreter on its first line was not found", NOT_FOUND, span)
    cause = os.strerror(errno.EISDIR) if os.path.isdir(program.path) else error.strerror
    return CommandError(f"{name}: {cause}", NOT_FOUND if error.errno == errno.ENOENT else CANNOT_RUN, span)
