"""Asks bash-completion for the subcommands and arguments of a program."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from stdlib.editor.completion.asking import output_of
from stdlib.editor.completion.choices import Choice, best_matches
from stdlib.editor.completion.place import Place
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell

DRIVER = os.path.join(os.path.dirname(__file__), "driver.bash")
HOMES = (
    "/usr/share/bash-completion",
    "/usr/local/share/bash-completion",
    "/opt/homebrew/share/bash-completion",
)
INERT = re.compile(r"[\w+./:,@%=^-]*")  # Completion scripts eval their words, so they get no others.


class Answer(NamedTuple):
    """Beside bash's own `options`, "any-file" and "any-directory" say that the paths are left to us."""

    options: list[str]
    replies: list[str]


def ask_bash(shell: Shell, earlier: tuple[str, ...], start: str) -> Answer | None:
    """None if it has no script for the command."""
    command = earlier[0]
    library = next(filter(os.path.isfile, [os.path.join(home, "bash_completion") for home in HOMES]), None)
    # A script may run the command to learn its subcommands, which is not for Tab to do to ./something.
    is_installed = "/" not in command and find_program(command, shell.scope.text("PATH"))
    if not (library and is_installed and INERT.fullmatch(command + start)):
        return None
    words = [word if INERT.fullmatch(word) else "_" for word in earlier]
    output = output_of(shell, "bash", "--norc", "--noprofile", DRIVER, library, *words, start)
    options, *replies = output.split("\0")
    return Answer(options.split(), [reply for reply in replies if reply]) if output else None


def choices_in(answer: Answer, place: Place) -> list[Choice]:
    has_files = "filenames" in answer.options
    ends_word = {
        reply if has_files else reply.rstrip(" "): reply.endswith(" ") or "nospace" not in answer.options
        for reply in answer.replies
    }
    # For --color=al, some scripts reply with the whole word and others with the value alone.
    option, equals, _ = place.prefix.rpartition("=")
    stem = "" if any(reply.startswith(option + equals) for reply in ends_word) else option + equals
    typed = place.prefix.removeprefix(stem)
    hides_dots = has_files and not os.path.basename(typed)
    rank, labels = best_matches(
        typed, [label for label in ends_word if not (hides_dots and os.path.basename(label).startswith("."))]
    )
    choices = []
    for label in sorted(labels):
        slash = "/" if has_files and not label.endswith("/") and os.path.isdir(label) else ""
        looks_like_option = label.startswith("-") and not place.prefix.startswith("-")
        guard = "./" if has_files and looks_like_option and os.path.lexists(label) else ""
        is_whole = ends_word[label] and not (label + slash).endswith(("/", "="))
        choices.append(Choice(stem + guard + label + slash, label + slash, rank, is_whole))
    return choices
