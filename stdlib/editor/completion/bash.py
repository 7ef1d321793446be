"""Asks bash-completion for the options and subcommands of a program."""

from __future__ import annotations

import os
import re

from lisp.values.data import decode
from stdlib.editor.completion.choices import Choice
from stdlib.editor.completion.place import Place
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import Job
from stdlib.shell.shell import Shell
from stdlib.shell.system.status import Status

DRIVER = os.path.join(os.path.dirname(__file__), "driver.bash")
HOMES = (
    "/usr/share/bash-completion",
    "/usr/local/share/bash-completion",
    "/opt/homebrew/share/bash-completion",
)
INERT = re.compile(r"[\w+./:,@%=^-]*")  # Completion scripts eval their words, so they get no others.


class Query(Job):
    def __init__(self, words: list[str]) -> None:
        super().__init__(None)
        self.words = words

    def perform(self, shell: Shell) -> Status:
        return run_program(shell, programs.program_for(shell, self.words))


def bash_choices(shell: Shell, place: Place) -> list[Choice]:
    command, search_path = place.earlier[0], shell.scope.text("PATH")
    library = next(filter(os.path.isfile, [os.path.join(home, "bash_completion") for home in HOMES]), None)
    bash = programs.find_program("bash", search_path) or programs.find_program("bash", None)
    # A script may run the command to learn its options, which is not for Tab to do to ./something.
    is_installed = "/" not in command and programs.find_program(command, search_path)
    if not (library and bash and is_installed and INERT.fullmatch(command + place.prefix)):
        return []
    words = [word if INERT.fullmatch(word) else "_" for word in place.earlier]
    query = Query([bash, "--norc", "--noprofile", DRIVER, library, *words, place.prefix])
    options, *replies = decode(shell.capture(lambda: shell.run_tested(query))).split("\0")
    return sorted({*filter(None, (choice(reply, options.split(), place) for reply in replies if reply))})


def choice(reply: str, options: list[str], place: Place) -> Choice | None:
    ends_word = reply.endswith(" ") or "nospace" not in options
    label = reply.rstrip(" ") if "filenames" not in options else reply
    start = place.prefix if label.startswith(place.prefix) else place.prefix.rpartition("=")[2]
    if not label.startswith(start):
        return None
    rest = label[len(start) :]
    if "filenames" in options and os.path.lexists(label):
        if os.path.basename(label).startswith(".") and not os.path.basename(start):
            return None
        rest = "./" + rest if not place.prefix and rest.startswith("-") else rest
        if os.path.isdir(label) and not label.endswith("/"):
            label, rest = label + "/", rest + "/"
    return Choice(label, rest, place.quote, ends_word and not label.endswith(("/", "=")))
