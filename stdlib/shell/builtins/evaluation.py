"""Builtins that run text."""

from __future__ import annotations

import os

from lisp.values.errors import ReadError
from shellsyntax import quote
from stdlib.shell.builtins.arguments import USAGE, parse_options
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.jobs.redirections import real_path
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import CommandError, Return
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES, read_file, read_forms, run_forms, run_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

builtins = Builtins()


@builtins.command("eval")
def eval_(shell: Shell, arguments: list[str]) -> Status:
    """eval [WORD ...]
    Join the words with blanks, and run them as consh text in the enclosing scope."""
    return run_text(shell, " ".join(arguments[1:] if arguments[:1] == ["--"] else arguments), "eval")


def script_named(shell: Shell, arguments: list[str]) -> tuple[str, list[str]]:
    """The file that `source` means, and its arguments."""
    _, operands = parse_options(arguments, "")
    if not operands:
        raise CommandError("expected a file name", USAGE)
    name = operands[0]
    if "\0" in name:
        raise CommandError("a file name cannot contain NUL")
    found = None if os.path.exists(name) else find_program(name, shell.scope.text("PATH"), os.R_OK)
    return found or name, operands[1:]


@builtins.command("source", ".")
def source(shell: Shell, arguments: list[str]) -> Status:
    """source FILE [ARG ...]
    Run a consh file in the enclosing scope. A name with no slash is also looked for along $PATH.
    `.` is the same. For a file written in sh, use source-sh."""
    path, given = script_named(shell, arguments)
    try:
        text = shell.signals.interruptible(read_file, real_path(shell, path))
    except OSError as error:
        raise CommandError(f"{path}: {error.strerror}") from None
    try:
        forms, _ = read_forms(text, path.endswith(LISP_SUFFIXES))
    except ReadError as error:
        if not path.endswith((".consh", *LISP_SUFFIXES)):
            advice = f"to take over what a file in sh exports, write source-sh {quote(path)}"
            error.hint = f"{error.hint}\n{advice}" if error.hint else advice
        raise
    shell.scope.can_return = True
    if given:
        shell.scope.arguments, shell.scope.owns_arguments = [shell.scope.arguments[0], *given], True
    try:
        return run_forms(shell, forms, dialect="lisp" if path.endswith(LISP_SUFFIXES) else "shell")
    except Return as request:
        return request.status
