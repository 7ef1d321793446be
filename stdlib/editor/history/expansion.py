"""`!!` and `!$`, which stand for the previous command and its last word."""

from __future__ import annotations

import re

from stdlib.editor.history.store import history_of
from stdlib.editor.state.settings import settings_of
from stdlib.editor.syntax.reading import read
from stdlib.editor.syntax.words import top_level_commands
from stdlib.shell.shell import Shell

# `!!cmd` and `!!!cmd` are negations, `hello!!` is text, and in `!$x` the $ starts an expansion.
BANGS = re.compile(
    r"""(?<![^\s;&|(\[{`])   !!  (?![^\s;&|<>)\]}`])
      | (?<![^\s;&|(\[{`<>=/]) !\$ (?![^\s;&|<>)\]}`/.:,])""",
    re.VERBOSE,
)


class NoPreviousCommand(Exception):
    pass


def bangs_in(text: str, lisp_mode: bool) -> list[re.Match[str]]:
    """Those that stand bare in shell syntax, and not in quotes, a comment, a here-document or Lisp."""
    found = list(BANGS.finditer(text))
    tokens = read(BANGS.sub("xx", text), lisp_mode).tokens if found else []
    words = [range(start, end) for start, end, kind in tokens if kind in ("command", "argument")]
    return [bang for bang in found if any(bang.start() in word for word in words)]


def with_history(shell: Shell, text: str, lisp_mode: bool) -> str | None:
    """`text` with them replaced, or None if it has none."""
    bangs = bangs_in(text, lisp_mode) if "history-expansion" in settings_of(shell).features else []
    if not bangs:
        return None
    if not (previous := (history_of(shell).previous() or "").strip()):
        raise NoPreviousCommand(f"{bangs[0][0]} needs an earlier command, and there is none")
    for bang in reversed(bangs):
        text = (
            text[: bang.start()] + (previous if bang[0] == "!!" else last_word(previous)) + text[bang.end() :]
        )
    return text


def last_word(text: str) -> str:
    """As it was typed, with its quotes. The 1 of `2>&1` is none."""
    words = [
        word.text
        for command in top_level_commands(text)
        for word in command.words
        if not word.redirection.endswith("&")
    ]
    return (words if words and not read(text, False).error else text.split())[-1]
