"""Runs a program whose output completion needs."""

from __future__ import annotations

import os

from lisp.values.data import decode
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import Job
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell
from stdlib.shell.system.spawning import Program
from stdlib.shell.system.status import Status


class Query(Job):
    def __init__(self, words: list[str], variables: dict[str, str]) -> None:
        super().__init__(None)
        self.words = words
        self.added_variables = variables

    def perform(self, shell: Shell) -> Status:
        scope = shell.scope
        nothing = scope.own(shell.streams.file(os.devnull, os.O_RDWR))
        environment, streams = (
            scope.environment() | self.added_variables,
            scope.streams | {0: nothing, 2: nothing},
        )
        return run_program(shell, Program(self.words[0], self.words, environment, streams))


def output_of(shell: Shell, name: str, *arguments: str, **variables: str) -> str:
    """Empty if the program is not installed. It cannot read the keys, or write over the input."""
    path = find_program(name, shell.scope.text("PATH")) or find_program(name, None)
    if path is None:
        return ""
    return decode(shell.capture(lambda: shell.run_tested(Query([path, *arguments], variables))))
