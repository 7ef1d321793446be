"""Styled text, which prompts are made of."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from lisp.text.printer import abbreviated, displayed
from lisp.text.report import visible
from lisp.values.data import NIL, Opaque, is_string, split_list
from lisp.values.errors import ArgumentError, LispError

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
# Not all that is unprintable: a prompt may have several lines, and the private glyphs of its user's font.
CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
CODE = "[ZeroWidthEscape]"  # The style of a fragment that is an escape code, and takes no room.
LINK = "\x1b]8;"
END_OF_LINK = f"{LINK};\x07"
ESCAPE_CODES = (
    r"\x1b\](?P<command>[^\x07\x1b]*)(?:\x07|\x1b\\)|(?P<color>\x1b\[[\d;]*[mC])"
    r"|\x1b\[[0-?]*[ -/]*[@-~]|\x1b[ -/]+[0-~]|[\x01\x02]"
)
# Titles, the directory and links. Other commands can reach the clipboard, or would repeat our own marks.
PASSED_COMMANDS = ("0;", "1;", "2;", "7;", "8;")


class Styled(Opaque):
    def __init__(self, fragments: Fragments) -> None:
        self.fragments = fragments

    def __repr__(self) -> str:
        return f"#<styled {abbreviated(plain(self.fragments))}>"


def plain(fragments: Fragments) -> str:
    return "".join(text for style, text in fragments if CODE not in style)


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


def ansi_fragments(text: str) -> Fragments:
    """Colors are obeyed, a few OSC codes are passed on, and all other escape codes are dropped."""
    from prompt_toolkit.formatted_text import ANSI, to_formatted_text

    def kept(code: re.Match[str]) -> str:
        if (command := code["command"] or "").startswith(PASSED_COMMANDS):
            return (
                f"\x01\x1b]{visible(command)}\x07\x02\x1b[0C"  # The parser misses a \x01 right after a \x02.
            )
        return code["color"] or ""

    return [(style, part) for style, part, *_ in to_formatted_text(ANSI(re.sub(ESCAPE_CODES, kept, text)))]
