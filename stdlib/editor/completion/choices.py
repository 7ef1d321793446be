"""Ways to go on from the cursor. Each only adds text, so what was typed stays as it was."""

from __future__ import annotations

from collections.abc import Callable
from itertools import takewhile
from typing import NamedTuple

from lisp.text.printer import written
from shellsyntax.quoting import escape, quote


class Choice(NamedTuple):
    label: str
    rest: str  # What it adds to the word's value.
    quote: str  # What is open at the cursor: nothing, ', ", $', or "lisp" for a string there.
    ends_word: bool = True
    describe: Callable[[], str] = str

    def spell(self, text: str) -> str:
        """`text` as it must be typed at the cursor to stand for itself."""
        if self.quote == "lisp":
            return written(text)[1:-1]
        if self.quote == "$'":
            return escape(text, "\\'")
        return text if self.quote == AS_IT_IS else "".join(spell_character(c, self.quote) for c in text)

    def insertion(self, after: str) -> str:
        """All that it inserts, when the text `after` follows the cursor."""
        closer = CLOSERS[self.quote]
        if not self.ends_word or (closer and after.startswith(closer)):
            return self.spell(self.rest)
        wants_blank = self.quote != "lisp" and after[:1] in ("", "\n")
        return self.spell(self.rest) + closer + " " * wants_blank


AS_IT_IS = "name"  # In place of a quote, for a Lisp name or a variable.
CLOSERS = {"": "", "'": "'", '"': '"', "$'": "'", "lisp": '"', AS_IT_IS: ""}


def shared_start(choices: list[Choice]) -> str:
    """What every choice would add."""
    columns = zip(*(choice.rest for choice in choices), strict=False)
    return "".join(column[0] for column in takewhile(lambda column: len(set(column)) == 1, columns))


def spell_character(character: str, open_quote: str) -> str:
    if not character.isprintable():
        return open_quote + quote(character) + open_quote
    if open_quote == "'":
        return "'\\''" if character == "'" else character
    is_special = character in '$`"\\' if open_quote else quote(character) != character
    return "\\" + character if is_special else character
