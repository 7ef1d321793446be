"""How a choice is typed into the input. As much as fits of the word stays as it was, such as ~ or $HOME."""

from __future__ import annotations

from typing import NamedTuple

from lisp.text.printer import written
from shellsyntax.quoting import escape, quote
from stdlib.editor.completion.choices import Choice
from stdlib.editor.completion.place import AS_IT_IS, Place, value_so_far
from stdlib.shell.shell import Shell

CLOSERS = {"": "", "'": "'", '"': '"', "$'": "'", "lisp": '"', AS_IT_IS: ""}


class Edit(NamedTuple):
    erased: int  # How many characters go, before the cursor.
    text: str


def edit_to(shell: Shell, place: Place, word: str) -> Edit:
    """What gives the word at the cursor the value `word`, and leaves its quote open."""
    typed = place.typed
    if word.startswith(place.prefix):
        return Edit(0, spell(word[len(place.prefix) :], place.quote))
    if place.quote in ("lisp", AS_IT_IS):
        return Edit(len(typed), spell(word, place.quote))
    for kept in reversed([index + 1 for index, character in enumerate(typed) if character in "/=:'\""]):
        value, open_quote = value_so_far(shell, typed[:kept])
        if value is not None and word.startswith(value):
            switch = "" if open_quote == place.quote else CLOSERS[open_quote] + place.quote
            return Edit(len(typed) - kept, switch + spell(word[len(value) :], place.quote))
    return Edit(len(typed), place.quote + spell(word, place.quote))


def edit_for(shell: Shell, place: Place, choice: Choice, after: str) -> Edit:
    """Like `edit_to`, and the word is ended if it is whole. The text `after` follows the cursor."""
    erased, text = edit_to(shell, place, choice.word)
    closer = CLOSERS[place.quote]
    if not choice.ends_word or (closer and after.startswith(closer)):
        return Edit(erased, text)
    wants_blank = place.quote != "lisp" and after[:1] in ("", "\n")
    return Edit(erased, text + closer + " " * wants_blank)


def spell(text: str, open_quote: str) -> str:
    """`text` as it must be typed to stand for itself."""
    if open_quote == "lisp":
        return written(text)[1:-1]
    if open_quote == "$'":
        return escape(text, "\\'")
    return text if open_quote == AS_IT_IS else "".join(spell_character(c, open_quote) for c in text)


def spell_character(character: str, open_quote: str) -> str:
    if not character.isprintable():
        return open_quote + quote(character) + open_quote
    if open_quote == "'":
        return "'\\''" if character == "'" else character
    is_special = character in '$`"\\' if open_quote else quote(character) != character
    return "\\" + character if is_special else character
