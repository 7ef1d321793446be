"""Suggests a command for one that was mistyped."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, takewhile

from shellsyntax import quote
from stdlib.editor.completion.files import CommandNames, is_program
from stdlib.editor.conveniences.shortcuts import can_run
from stdlib.editor.history.store import history_of
from stdlib.editor.syntax.reading import read
from stdlib.editor.syntax.words import top_level_commands
from stdlib.shell.jobs.programs import NOT_FOUND, not_found_hint
from stdlib.shell.shell import Shell

# Nobody should be led to these by a slip of the finger.
DESTRUCTIVE = (
    "rm dd mv rmdir shred unlink truncate kill pkill killall mkfs wipefs halt reboot poweroff shutdown"
)
RECENT = 1000  # How many commands of the history show what the user is likely to mean.
LONG_NAME = 6  # From this length on, a name may have two slips.


def unknown_commands(shell: Shell, text: str, lisp_mode: bool) -> list[str]:
    """Those that the line has failed to find. Without that status, only its first pipeline is sure to have run."""
    names = [text[start:end] for start, end, kind in read(text, lisp_mode).tokens if kind == "command"]
    if shell.status.exit_code != NOT_FOUND:
        commands = takewhile(lambda command: command.operator in ("", "|"), top_level_commands(text))
        first = [word for command in commands for word in command.plain_words()[:1]]
        names = [name for name in names if name in first] if len(first) > 1 else []
    return [name for name in dict.fromkeys(names) if "/" not in name and not can_run(shell, name)]


def slips(typed: str, name: str, most: int) -> int:
    """The letters to add, drop, change or swap. Any number over `most` is given as one more."""
    if typed == name:
        return 0
    if most == 0 or abs(len(typed) - len(name)) > most:
        return most + 1
    same = len(list(takewhile(lambda pair: pair[0] == pair[1], zip(typed, name, strict=False))))
    typed, name = typed[same:], name[same:]
    rests = [(typed[1:], name[1:]), (typed[1:], name), (typed, name[1:])]
    if typed[1::-1] == name[:2]:
        rests.append((typed[2:], name[2:]))
    return 1 + min(slips(*rest, most - 1) for rest in rests)


def nearest(shell: Shell, typed: str) -> str | None:
    if is_program(typed):
        return f"./{typed}"
    known, most = CommandNames(shell), min(len(typed) - 1, 1 + (len(typed) >= LONG_NAME))
    distances = {
        name: slips(typed.lower(), name.lower(), most) for name in known.names.difference(DESTRUCTIVE.split())
    }
    near = [name for name, distance in distances.items() if distance <= most and known.exists(name)]
    used = {word for text in islice(history_of(shell).containing(""), RECENT) for word in text.split()[:1]}

    def unlikeliness(name: str) -> tuple[object, ...]:
        return distances[name], sorted(name) != sorted(typed), name not in used, -len(name), name

    return min(near, key=unlikeliness, default=None)


def spelling_hints(shell: Shell, text: str, lisp_mode: bool) -> Iterator[str]:
    for typed in unknown_commands(shell, text, lisp_mode):
        if not not_found_hint(shell, typed) and (name := nearest(shell, typed)):
            yield f"  hint: did you mean {quote(name)}?\n"
