"""Completes the arguments of a program, from its manual page, from bash-completion and from the paths."""

from __future__ import annotations

import os
import re
from functools import partial

from stdlib.editor.completion import manuals
from stdlib.editor.completion.bash import ask_bash, choices_in
from stdlib.editor.completion.choices import Choice, among, best, fit_exactly, under
from stdlib.editor.completion.files import Paths
from stdlib.editor.completion.place import Place
from stdlib.shell.shell import Shell


def any_paths(shell: Shell, place: Place, paths: Paths | None = None) -> list[Choice]:
    """Also those after the = of an option."""
    find = partial(shell.signals.interruptible, (paths or Paths()).choices)
    option, equals, value = place.prefix.partition("=")
    return best(find(place.prefix), under(option + equals, find(value)) if equals else [])


def is_option(place: Place) -> bool:
    return place.prefix.startswith("-") and "=" not in place.prefix and "--" not in place.earlier


def program_arguments(shell: Shell, place: Place) -> list[Choice]:
    if is_option(place):
        return options(shell, place) or any_paths(shell, place)
    paths = any_paths(shell, place)
    has_odd_name = any("\n" in choice.label for choice in paths)  # bash would split it.
    if fit_exactly(paths) and (has_odd_name or "/" in place.prefix):
        return paths
    answer = ask_bash(shell, place.earlier, place.prefix)
    if answer is None:
        return paths
    wanted = paths if "any-file" in answer.options else []
    if "any-directory" in answer.options and not wanted:
        wanted = any_paths(shell, place, Paths("none"))
    if found := best(with_summaries(shell, place, choices_in(answer, place)), wanted):
        return found
    return (
        paths
        if fit_exactly(paths)
        else best(with_summaries(shell, place, loose_replies(shell, place)), paths)
    )


def loose_replies(shell: Shell, place: Place) -> list[Choice]:
    """bash matches only by prefix, so ask it again with the word as far as its last / or =, or its dashes."""
    start = re.findall(r"^(?:.*[=/]|-*)", place.prefix)[0]
    answer = ask_bash(shell, place.earlier, start) if start != place.prefix else None
    return choices_in(answer, place) if answer else []


def described(choices: list[Choice], texts: dict[str, str], stem: str = "") -> list[Choice]:
    return [
        choice._replace(describe=partial(str, texts[stem + choice.word]))
        if stem + choice.word in texts
        else choice
        for choice in choices
    ]


def with_summaries(shell: Shell, place: Place, choices: list[Choice]) -> list[Choice]:
    """Subcommands may have pages of their own, as git-commit has."""
    if len(place.earlier) > 1:
        return choices
    stem = f"{place.earlier[0]}-"
    return described(choices, manuals.summaries_of(shell, [stem + choice.word for choice in choices]), stem)


def option_choices(place: Place, texts: dict[str, str]) -> list[Choice]:
    """In the order of a manual, where -a stands beside --all."""
    choices = among(place.prefix, texts, texts.__getitem__)
    choices.sort(key=lambda choice: (choice.word.lstrip("-").lower(), choice.word.swapcase()))
    return [choice._replace(ends_word=not choice.word.endswith("=")) for choice in choices]


def options(shell: Shell, place: Place) -> list[Choice]:
    command, *arguments = place.earlier
    page = os.path.basename(command)
    operand = next((word for word in arguments if not word.startswith("-")), None)
    of_subcommand = manuals.options_of(shell, f"{page}-{operand}") if operand else {}
    texts = of_subcommand or manuals.options_of(shell, page)
    documented = option_choices(place, texts)
    # An operand may be a subcommand with other options, of which only bash-completion knows.
    if fit_exactly(documented) and (of_subcommand or not operand):
        return documented
    answer = ask_bash(shell, place.earlier, place.prefix)
    if answer and (replies := choices_in(answer, place)):
        return described(replies, texts)
    return documented or (loose_replies(shell, place) if answer else [])
