"""The names of keys: from the user's spelling to prompt_toolkit's."""

from __future__ import annotations

from string import ascii_lowercase

from lisp.values.errors import ArgumentError

MOVES = ("up", "down", "left", "right", "home", "end", "pageup", "pagedown", "insert", "delete")
NAMES = {
    **{name: name for name in (*MOVES, "escape", *(f"f{number}" for number in range(1, 25)))},
    **{f"ctrl-{name}": f"c-{name}" for name in (*MOVES, *ascii_lowercase, *"\\]^_")},
    **{f"shift-{name}": f"s-{name}" for name in (*MOVES, "tab")},
    "tab": "c-i",
    "enter": "c-m",
    "backspace": "c-h",
    "space": " ",
    "ctrl-space": "c-@",
}


def key_sequence(text: str) -> tuple[str, ...]:
    keys: list[str] = []
    for word in text.split() or [text]:
        name = word[4:] if word.lower().startswith("alt-") else word
        if len(name) != 1 and name.lower() not in NAMES:
            hint = 'keys are written "ctrl-t", "alt-c", "shift-up", "f5", or in a row as "ctrl-x e"'
            raise ArgumentError("there is no key called", word, hint=hint)
        keys += ["escape"] * (name != word) + [NAMES.get(name.lower(), name)]
    return tuple(keys)
