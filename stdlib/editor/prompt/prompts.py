"""Chooses between the user's prompts and the standard one."""

from __future__ import annotations

from collections.abc import Callable, Coroutine
from typing import TYPE_CHECKING, NamedTuple

from stdlib.editor.prompt.standard import StandardPrompt
from stdlib.editor.prompt.styles import CODE, LINK, Fragments, fragments_of, harmless
from stdlib.editor.state.settings import Settings

if TYPE_CHECKING:
    from lisp.values.data import Value


class Prompts(NamedTuple):
    left: Fragments
    right: Fragments
    codes: str = ""  # Escape codes that belong to no place in the text, such as a window title.
    # Finds what takes time, while the user types. It is given a function that shows a new left prompt.
    refine: Callable[[Callable[[Fragments], None]], Coroutine[None, None, None]] | None = None


def prompts(settings: Settings, standard: StandardPrompt) -> Prompts:
    users = users_prompt(settings, settings.prompt, "the prompt")
    right = users_prompt(settings, settings.right_prompt, "the right prompt") or []
    left = standard.compute() if users is None else users
    codes = [(style, text) for style, text in left + right if CODE in style and not text.startswith(LINK)]
    return Prompts(
        [fragment for fragment in left if fragment not in codes],
        [(style, text.replace("\n", " ")) for style, text in right if (style, text) not in codes],
        "".join(text for _, text in codes),
        standard.refine if users is None and standard.repository else None,
    )


def users_prompt(settings: Settings, prompt: Value, role: str) -> Fragments | None:
    def compute() -> Fragments:
        value = settings.shell.call(prompt) if callable(prompt) else prompt
        return [(style, text if CODE in style else harmless(text)) for style, text in fragments_of(value)]

    return None if prompt is False else settings.callbacks.run(prompt, role, compute)
