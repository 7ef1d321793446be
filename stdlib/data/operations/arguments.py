"""Runs a command with the values of rows for its arguments."""

from __future__ import annotations

import os

from stdlib.data.batches import located
from stdlib.data.fields import words_of
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.redirections import Redirection
from stdlib.shell.system.status import SUCCESS

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from stdlib.data.batches import Rows
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status


def run_with_values(shell: Shell, command: list[str], rows: Rows) -> Status:
    """The status is that of the last run that failed."""
    status = SUCCESS
    for words in command_lines(rows):
        with shell.signals.shield():
            latest = shell.run(Command(None, *command, *words, Redirection(0, "<", os.devnull)), False)
        status = status if latest.ok else latest
    return status


def command_lines(rows: Rows) -> Iterator[list[str]]:
    """As many values at a time as a program can safely take, beside its variables. No row is split."""
    room = left = min(os.sysconf("SC_ARG_MAX"), 2**21) // 2
    words: list[str] = []
    for word_lists in located(lambda batch: list(map(words_of, batch.values())), rows):
        for more in word_lists:
            left -= sum((len(word) if word.isascii() else 4 * len(word)) + 9 for word in more)
            words += more
            if left <= 0:
                yield words
                words, left = [], room
    if words:
        yield words
