"""The text of the prompts."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, NamedTuple

from lisp.text.printer import abbreviated, displayed
from lisp.text.report import visible
from lisp.values.data import NIL, Opaque, is_string, split_list
from lisp.values.errors import ArgumentError, LispError
from stdlib.editor.state.settings import Settings
from stdlib.shell.shell import Shell
from stdlib.shell.system.status import Status, signal_name

if TYPE_CHECKING:
    from lisp.values.data import Value

Fragments = list[tuple[str, str]]  # Each is a style, as prompt_toolkit writes them, and text.

COLORS = ("black", "red", "green", "yellow", "blue", "magenta", "cyan")
STYLES = {
    **{name: name for name in ("bold", "italic", "underline", "reverse")},
    **{name: f"ansi{name}" for name in (*COLORS, "white")},
    **{f"bright-{name}": f"ansibright{name}" for name in COLORS},
    "gray": "ansibrightblack",
}
LONGEST_DIRECTORY = 40
# Not all that is unprintable: a prompt may have several lines, and the private glyphs of its user's font.
CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class Prompts(NamedTuple):
    left: Fragments
    right: Fragments


class Styled(Opaque):
    def __init__(self, fragments: Fragments) -> None:
        self.fragments = fragments

    def __repr__(self) -> str:
        return f"#<styled {abbreviated(plain(self.fragments))}>"


def plain(fragments: Fragments) -> str:
    return "".join(text for _, text in fragments)


def harmless(text: str) -> str:
    return CONTROLS.sub(lambda control: visible(control[0]), text)


def parse_style(words: str) -> str:
    parts = []
    for word in words.split():
        name = word.removeprefix("on-")
        style = name if re.fullmatch("#[0-9a-fA-F]{6}", name) else STYLES.get(name, "")
        if not style or (name != word and not style.startswith(("#", "ansi"))):
            raise ArgumentError("there is no style called", word, hint=f"use #rrggbb, {', '.join(STYLES)}")
        parts.append(style if name == word else f"bg:{style}")
    return " ".join(parts)


def fragments_of(value: Value) -> Fragments:
    if isinstance(value, Styled):
        return value.fragments
    if is_string(value):
        return [("", displayed(value))]
    items, end = split_list(value)
    if end is not NIL:
        raise LispError(f"a prompt is made of strings and sh-styled text, not {abbreviated(value)}")
    return [fragment for item in items for fragment in fragments_of(item)]


def prompts(settings: Settings, lisp_mode: bool, failure: Status | None) -> Prompts:
    left = users_prompt(settings, settings.prompt, "the prompt")
    right = users_prompt(settings, settings.right_prompt, "the right prompt") or []
    return Prompts(
        default_prompt(settings.shell, lisp_mode, failure) if left is None else left,
        [(style, text.replace("\n", " ")) for style, text in right],
    )


def users_prompt(settings: Settings, prompt: Value, role: str) -> Fragments | None:
    def compute() -> Fragments:
        value = settings.shell.call(prompt) if callable(prompt) else prompt
        return [(style, harmless(text)) for style, text in fragments_of(value)]

    return None if prompt is False else settings.callbacks.run(prompt, role, compute)


def default_prompt(shell: Shell, lisp_mode: bool, failure: Status | None) -> Fragments:
    fragments = [("bold ansiblue", short_directory(shell)), ("", " ")]
    if failure:
        cause = f"SIG{signal_name(failure.signal)}" if failure.signal else f"exit {failure.exit_code}"
        fragments += [("ansired", f"[{cause}]"), ("", " ")]
    return [*fragments, ("bold", "λ" if lisp_mode else "$" if os.geteuid() else "#"), ("", " ")]


def short_directory(shell: Shell) -> str:
    path, home = shell.root.directory.path, (shell.scope.text("HOME") or "").rstrip("/")
    if home and (path + "/").startswith(home + "/"):
        path = "~" + path.removeprefix(home)
    path = visible(path)
    while len(path) > LONGEST_DIRECTORY and (slash := path.find("/", 2)) > 0:
        path = "…" + path[slash:]
    return path
