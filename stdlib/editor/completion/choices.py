"""What a word may become, and how well that fits what has been typed."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Collection, Iterable, Iterator
from functools import partial
from itertools import compress
from typing import NamedTuple

PREFIX, OTHER_CASE, SUBSTRING, SUBSEQUENCE = range(4)  # The ranks of a match, best first.


class Choice(NamedTuple):
    word: str  # The whole value that the word gets.
    label: str
    rank: int = PREFIX
    ends_word: bool = True
    describe: Callable[[], str] | None = None  # Called only if it is shown.


def subsequence_pattern(typed: str) -> re.Pattern[str]:
    """Each letter is matched at its first chance, so a failure needs no backtracking."""
    return re.compile("".join(f"[^{letter}]*+{letter}" for letter in map(re.escape, typed.casefold())))


def matches_by_rank(typed: str, names: Collection[str]) -> Iterator[tuple[int, list[str]]]:
    """The names that each rank admits, which include those of the better ranks."""
    yield PREFIX, [name for name in names if name.startswith(typed)]
    wanted, folded = typed.casefold(), list(map(str.casefold, names))
    containing = list(compress(names, [wanted in text for text in folded]))
    yield OTHER_CASE, [name for name in containing if name.casefold().startswith(wanted)]
    yield SUBSTRING, containing
    yield SUBSEQUENCE, list(compress(names, map(subsequence_pattern(typed).match, folded)))


def best_matches(
    typed: str, names: Collection[str], is_wanted: Callable[[str], object] | None = None
) -> tuple[int, list[str]]:
    for rank, found in matches_by_rank(typed, names):
        if found := [*filter(is_wanted, found)] if is_wanted else found:
            return rank, found
    return PREFIX, []


def among(typed: str, names: Iterable[str], describe: Callable[[str], str] | None = None) -> list[Choice]:
    rank, found = best_matches(typed, set(names))
    return [Choice(name, name, rank, True, describe and partial(describe, name)) for name in sorted(found)]


def best(*groups: list[Choice]) -> list[Choice]:
    """The choices of the groups that match best, each word once. All of one group have the same rank."""
    rank = min((group[0].rank for group in groups if group), default=PREFIX)
    winners = [group for group in groups if group and group[0].rank == rank]
    if len(winners) == 1:
        return winners[0]
    merged: dict[str, Choice] = {}
    for choice in (choice for group in winners for choice in group):
        merged.setdefault(choice.word, choice)
    return list(merged.values())


def fit_exactly(choices: list[Choice]) -> bool:
    return bool(choices) and choices[0].rank == PREFIX


def under(stem: str, choices: list[Choice]) -> list[Choice]:
    """Choices for the end of a word, as choices for the whole of it."""
    return [choice._replace(word=stem + choice.word) for choice in choices] if stem else choices


def shared_start(typed: str, choices: list[Choice]) -> str:
    """What all the choices start with, if that loses none of the letters that were typed."""
    shared = os.path.commonprefix([choice.word for choice in choices])  # noqa: RUF071 - letters are meant
    return shared if subsequence_pattern(typed).match(shared.casefold()) else typed
