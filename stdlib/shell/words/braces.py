"""`{a,b}` and `{1..3}`."""

from __future__ import annotations

from stdlib.shell.words.base import CompoundWord, Word, as_list, check_count, expand_piece, pattern_of
from stdlib.shell.words.printing import piece_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Expansion


class Choices(CompoundWord):
    def expand(self, shell: Shell) -> list[str]:
        return self.gather(expand_piece, shell)

    def pattern(self, shell: Shell) -> list[str]:
        return self.gather(pattern_of, shell)

    def gather(self, expand: Callable[[str | Word, Shell], Expansion], shell: Shell) -> list[str]:
        words: list[str] = []
        for choice in self.parts:
            value = expand(choice, shell)
            words += as_list("" if value is None else value)
            check_count(len(words), self)
        return words

    def written(self, special: str = "") -> str:
        return "{" + ",".join([piece_text(part, special + ",") if part else "" for part in self.parts]) + "}"


class Range(Word):
    """Its bounds are two integers or two letters, and perhaps a step, as they were typed."""

    def __init__(self, span: Span | None, *bounds: str) -> None:
        self.span = span
        self.bounds = bounds

    def expand(self, shell: Shell) -> list[str]:
        ends = self.bounds[:2]
        are_letters = ends[0].isalpha()
        first, last = map(ord, ends) if are_letters else map(int, ends)
        step = abs(int(self.bounds[2])) or 1 if len(self.bounds) > 2 else 1
        check_count(abs(last - first) // step + 1, self)
        numbers = range(first, last + 1, step) if first <= last else range(first, last - 1, -step)
        if are_letters:
            return list(map(chr, numbers))
        is_padded = any(
            digits.startswith("0") and digits != "0" for digits in (end.lstrip("-") for end in ends)
        )
        width = max(map(len, ends)) if is_padded else 0
        return [str(number).zfill(width) for number in numbers]

    def written(self, special: str = "") -> str:
        return "{" + "..".join(self.bounds) + "}"
