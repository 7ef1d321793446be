"""Decides whom to ask for the completions at the cursor."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from lisp.text.printer import abbreviated, displayed
from lisp.values.data import NIL, Pair, is_string, make_list, split_list
from lisp.values.errors import LispError
from stdlib.editor.completion import names
from stdlib.editor.completion.builtins import BY_BUILTIN, jobs, option_texts
from stdlib.editor.completion.choices import Choice, among, fit_exactly
from stdlib.editor.completion.place import Place, values_of
from stdlib.editor.completion.programs import any_paths, is_option, option_choices, program_arguments
from stdlib.editor.state.settings import settings_of
from stdlib.editor.syntax.words import ASSIGNMENT, top_level_commands
from stdlib.shell.shell import Shell

if TYPE_CHECKING:
    from lisp.values.data import Procedure

# These are followed by another command.
PREFIXES = ("builtin", "command", "env", "exec", "global", "nice", "nohup", "parent", "sudo", "time", "xargs")


def choices_at(shell: Shell, place: Place) -> list[Choice]:
    """Ctrl-C ends the search, and then there are none."""
    settings = settings_of(shell)
    choices = (
        settings.callbacks.run(choices_at, "completion", partial(BY_KIND[place.kind], shell, place)) or []
    )
    return choices if fit_exactly(choices) or "fuzzy-completion" in settings.features else []


def without_aliases(shell: Shell, words: tuple[str, ...]) -> tuple[str, ...]:
    """The command that would get the word at the cursor. An alias does not apply inside itself."""
    ends = set(settings_of(shell).completers)  # The names that are not expanded, or not again.
    while (alias := shell.commands.aliases.get(words[0])) and words[0] not in ends:
        ends.add(words[0])
        words = (values_of(shell, top_level_commands(alias.text)[-1].plain_words()) + words[1:]) or words
    return words


def arguments(shell: Shell, place: Place, after: str = "") -> list[Choice]:
    """`after` is the prefix, such as sudo, that the command follows."""
    settings = settings_of(shell)
    place = place if after else place._replace(earlier=without_aliases(shell, place.earlier))
    command = place.earlier[0]
    # A command that loads on first use sets its completer only then.
    handler = shell.commands.builtin(command) if after == "command" else shell.commands.find(command)
    if completer := settings.completers.get(command):
        ask = partial(users_choices, shell, completer, place)
        if (choices := settings.callbacks.run(completer, f"the completer for {command}", ask)) is not None:
            return choices
    if command in PREFIXES:
        rest = tuple(word for word in place.earlier[1:] if not ASSIGNMENT.match(word))
        if not (rest[0] if rest else place.prefix).startswith("-"):
            return (
                arguments(shell, place._replace(earlier=rest), command)
                if rest
                else names.commands(shell, place)
            )
    if place.prefix.startswith("%") and (choices := jobs(shell, place)):
        return choices
    if handler and command in shell.commands.library_homes:
        from stdlib.data.stages.stage import Stage
        from stdlib.editor.completion.rows import stage_arguments

        if isinstance(handler, Stage):
            return (
                program_arguments(shell, place)
                if handler.is_displaced(shell)
                else stage_arguments(shell, handler, place)
            )
    if (
        handler
        and is_option(place)
        and command != "kill"
        and (choices := option_choices(place, option_texts(handler)))
    ):
        return choices
    if command in BY_BUILTIN:
        return BY_BUILTIN[command](shell, place)
    return any_paths(shell, place) if handler else program_arguments(shell, place)


def users_choices(shell: Shell, completer: Procedure, place: Place) -> list[Choice] | None:
    value = shell.call(completer, make_list(place.earlier), place.prefix)
    if value is False:
        return None
    items, end = split_list(value)
    pairs = [(item.car, item.cdr) if type(item) is Pair else (item, "") for item in items]
    if end is not NIL or not all(is_string(part) for pair in pairs for part in pair):
        raise LispError(f"expected a list of strings or of (string . description), got {abbreviated(value)}")
    described = {displayed(word): displayed(description) for word, description in pairs}
    choices = among(place.prefix, described, described.__getitem__ if any(described.values()) else None)
    return [choice._replace(ends_word=not choice.label.endswith(("/", "="))) for choice in choices]


BY_KIND: dict[str, Callable[[Shell, Place], list[Choice]]] = {
    "command": names.commands,
    "argument": arguments,
    "path": any_paths,
    "variable": names.variables,
    "braced-variable": names.variables,
    "symbol": names.symbols,
    "library": names.libraries,
}
