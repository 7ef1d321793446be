"""Decides whom to ask for the completions at the cursor."""

from __future__ import annotations

import os
from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lisp.text.printer import abbreviated, displayed
from lisp.values.data import NIL, Pair, is_string, make_list, split_list
from lisp.values.errors import LispError
from stdlib.editor.completion import names
from stdlib.editor.completion.bash import bash_choices
from stdlib.editor.completion.choices import Choice
from stdlib.editor.completion.files import paths
from stdlib.editor.completion.place import ASSIGNMENT, Place, place_at
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.state.commands import apply_aliases

if TYPE_CHECKING:
    from lisp.values.data import Procedure

Source = Callable[[Shell, Place], list[Choice]]

# These are followed by another command.
PREFIXES = ("builtin", "command", "env", "exec", "global", "nice", "nohup", "parent", "sudo", "time", "xargs")


def choices_at(shell: Shell, before: str, lisp_mode: bool) -> list[Choice]:
    place = place_at(shell, before, lisp_mode)
    return BY_KIND[place.kind](shell, place) if place else []


def any_paths(shell: Shell, place: Place) -> list[Choice]:
    """Also those after the = of an option."""
    choices = paths(place.prefix, place.quote)
    if choices or "=" not in place.prefix:
        return choices
    value = place.prefix.partition("=")[2]
    return paths(value, place.quote)


def directories(shell: Shell, place: Place) -> list[Choice]:
    return paths(place.prefix, place.quote, os.path.isdir)


def topics(shell: Shell, place: Place) -> list[Choice]:
    return names.among(shell.commands.names() | shell.lisp.visible_names(), place)


def arguments(shell: Shell, place: Place) -> list[Choice]:
    settings, words = settings_of(shell), list(place.earlier)
    if words[0] not in settings.completers:
        words = apply_aliases(shell, words)[0]
    command, place = words[0], place._replace(earlier=tuple(words))
    if completer := settings.completers.get(command):
        ask = partial(users_choices, shell, completer, place)
        if (choices := settings.callbacks.run(completer, f"the completer for {command}", ask)) is not None:
            return choices
    if command in PREFIXES:
        rest = [word for word in words[1:] if not ASSIGNMENT.match(word)]
        if not (rest[0] if rest else place.prefix).startswith("-"):
            return (
                arguments(shell, place._replace(earlier=tuple(rest)))
                if rest
                else names.commands(shell, place)
            )
    if place.prefix.startswith("%") and (choices := names.jobs(shell, place)):
        return choices
    if command in BY_COMMAND:
        return BY_COMMAND[command](shell, place)
    choices = any_paths(shell, place)
    has_odd_name = any("\n" in choice.label for choice in choices)  # bash would split it.
    if has_odd_name or (choices and "/" in place.prefix) or command in shell.commands.names():
        return choices
    return (
        settings.callbacks.run(bash_choices, "bash-completion", lambda: bash_choices(shell, place)) or choices
    )


def users_choices(shell: Shell, completer: Procedure, place: Place) -> list[Choice] | None:
    value = shell.call(completer, make_list(place.earlier), place.prefix)
    if value is False:
        return None
    items, end = split_list(value)
    pairs = [(item.car, item.cdr) if type(item) is Pair else (item, "") for item in items]
    if end is not NIL or not all(is_string(part) for pair in pairs for part in pair):
        raise LispError(f"expected a list of strings or of (string . description), got {abbreviated(value)}")
    described = {displayed(word): displayed(description) for word, description in pairs}
    choices = names.among(described, place, described.__getitem__)
    return [choice._replace(ends_word=not choice.label.endswith(("/", "="))) for choice in choices]


BY_KIND: dict[str, Source] = {
    "command": names.commands,
    "argument": arguments,
    "path": any_paths,
    "variable": names.variables,
    "braced-variable": names.variables,
    "symbol": names.symbols,
    "library": names.libraries,
}
BY_COMMAND: dict[str, Source] = {
    "cd": directories,
    "help": topics,
    "unalias": lambda shell, place: names.among(shell.commands.aliases, place),
    **dict.fromkeys(("type", "which"), names.commands),
    **dict.fromkeys(("bg", "disown", "fg", "jobs", "kill", "wait"), names.jobs),
    **dict.fromkeys(("export", "readonly", "unexport", "unset"), names.variables),
}
