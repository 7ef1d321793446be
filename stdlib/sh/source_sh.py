"""`source-sh`: runs files that are written in sh, and takes over what they export."""

from __future__ import annotations

import os

from lisp.values.data import decode, encode
from lisp.values.source import decode_source
from shellsyntax.quoting import always_quoted
from stdlib.shell.builtins.evaluation import script_named
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import Job
from stdlib.shell.jobs.redirections import real_path
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream

builtins = Builtins()

OWN_TO_SH = frozenset({"PWD", "OLDPWD", "SHLVL", "_"})


class Sourcing(Job):
    """/bin/sh, which adds its environment to `record` before the files and after them, however they end."""

    def __init__(self, paths: Sequence[str], arguments: Sequence[str], record: Stream) -> None:
        super().__init__(None)
        self.paths = paths
        self.arguments = arguments
        self.record = record

    def perform(self, shell: Shell) -> Status:
        # An entry with no name ends each listing. The files may set a trap of their own, so ours is not enough.
        note = f"{{ /usr/bin/env -0 && command printf '\\0'; }} >>/dev/fd/{self.record.descriptor}"
        sources = [f". {always_quoted(legible_path(shell, path))}" for path in self.paths]
        script = [note, f"trap {always_quoted(note)} EXIT", *sources, 'set -- "$?"', note, 'exit "$1"']
        shell.scope.connect(self.record.descriptor, self.record)
        words = ["/bin/sh", "-c", "\n".join(script), "sh", *self.arguments]
        return run_program(shell, programs.program_for(shell, words))


def legible_path(shell: Shell, path: str) -> str:
    """sh would misread CRLF, a byte-order mark or UTF-16, so it gets a clean copy of such a file."""
    if os.path.isfile(real_path(shell, path)):
        with open(real_path(shell, path), "rb") as file:
            data = file.read()
        if (clean := encode(decode_source(data))) != data:
            copy = shell.scope.own(shell.streams.scratch(clean))
            shell.scope.connect(copy.descriptor, copy)
            return f"/dev/fd/{copy.descriptor}"
    return path if "/" in path else f"./{path}"


def environments_in(record: Stream) -> list[dict[str, str]]:
    text = decode(os.pread(record.descriptor, os.fstat(record.descriptor).st_size, 0))
    environments: list[dict[str, str]] = [{}]
    for entry in text.split("\0")[:-1]:
        if entry:
            name, _, value = entry.partition("=")
            environments[-1][name] = value
        else:
            environments.append({})
    return environments[:-1]


def source_sh(shell: Shell, paths: Sequence[str], arguments: Sequence[str] = ()) -> Status:
    """Run the files in one sh, and make its changes to the environment in the enclosing scope."""
    record = shell.streams.scratch()
    try:
        status = shell.run_tested(Sourcing(paths, arguments, record))
        environments = environments_in(record)
    finally:
        record.close()
    if len(environments) < 2:
        if status.ok:
            raise CommandError(f"{paths[-1]}: sh was replaced or ended before it could give its variables")
        return status
    before, after = environments[0], environments[-1]
    for name in before.keys() - after.keys() - OWN_TO_SH:
        shell.scope.unset(name)
    for name, value in after.items():
        if before.get(name) != value and name not in OWN_TO_SH:
            shell.assign(name, value, exported=True)
    return status


@builtins.command("source-sh", contained=True)
def source_sh_command(shell: Shell, arguments: list[str]) -> Status:
    """source-sh FILE [ARG ...]
    Run a file in /bin/sh, and take over the variables that it exports or unsets, as for ~/.profile or a
    virtualenv's activate. Its functions, aliases and directory stay behind."""
    path, given = script_named(shell, arguments)
    if os.path.isdir(path):
        raise CommandError(f"{path}: Is a directory")
    if not os.access(real_path(shell, path), os.R_OK):
        raise CommandError(
            f"{path}: {'Permission denied' if os.path.exists(path) else 'No such file or directory'}"
        )
    return source_sh(shell, [path], given)
