"""Finding and reading the file that `source`, `source-sh` or `source-bash` is given."""

from __future__ import annotations

import os

from lisp.values.data import encode
from lisp.values.source import Source, decode_source
from stdlib.shell.builtins.arguments import parse_options
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.jobs.redirections import descriptor_named
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell


class Script:
    """It is read once, as that is all that a pipe allows, whichever shell then runs it."""

    def __init__(self, shell: Shell, path: str) -> None:
        self.path = path
        number = descriptor_named(path)
        try:
            if number is None:
                self.data: bytes = shell.signals.interruptible(contents, path)
            else:
                self.data = shell.stream(number).input().read_all()
        except OSError as error:
            raise CommandError(f"{path}: {error.strerror}") from None
        self.text = decode_source(self.data)
        self.is_file = number is None and os.path.isfile(path)

    def source(self) -> Source:
        # A library is looked for beside the real file, even if the script was reached by a link.
        return Source(self.path, self.text, os.path.realpath(self.path) if self.is_file else None)

    @property
    def is_legible_to_sh(self) -> bool:
        """sh would misread CRLF, a byte-order mark or UTF-16, so it must get a clean copy of such a file."""
        return self.is_file and encode(self.text) == self.data

    @property
    def path_for_sh(self) -> str:
        """With a slash, so that sh does not look along $PATH, or take it for an option."""
        return self.path if "/" in self.path and not self.path.startswith("-") else f"./{self.path}"


def contents(path: str) -> bytes:
    with open(path, "rb") as file:
        return file.read()


def script_named(shell: Shell, arguments: list[str]) -> tuple[Script, list[str]]:
    """The file that the arguments of `source` name, and its own arguments."""
    _, operands = parse_options(arguments, "")
    if not operands:
        raise CommandError("expected a file name", USAGE)
    name = operands[0]
    if "\0" in name:
        raise CommandError("a file name cannot contain NUL")
    found = None if os.path.exists(name) else find_program(name, shell.scope.text("PATH"), os.R_OK)
    return Script(shell, found or name), operands[1:]
