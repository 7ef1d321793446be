"""What to do with text that consh's reader refuses, and that may be sh."""

from __future__ import annotations

import os
import re

import stdlib.editor
from lisp.values.source import text_at
from stdlib.sh.source_bash import bash_of
from stdlib.shell.system.status import CommandError
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.errors import LispError, ReadError
    from stdlib.shell.builtins.script_files import Script
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

OUR_INTERPRETERS = re.compile(r"#!.*\b(consh|scheme|schemesh|shell|r7rs|guile|chibi|csi|gosh)(?![\w/])")
EVAL_OF_OUTPUT = re.compile(
    r"""\beval\s+(?:--\s+)?"?(?:\$\((.+)\)|\$\[(.+)\]|`(.+)`)"?(\s+\d*[<>].*)?$""", re.S
)


def source_in_bash(shell: Shell, script: Script, arguments: Sequence[str], refusal: ReadError) -> Status:
    """If the file says that it is ours, or bash cannot read it either, the `refusal` stands."""
    if script.path.endswith((".consh", *LISP_SUFFIXES)) or OUR_INTERPRETERS.match(script.text):
        raise refusal
    try:
        bash = bash_of(shell)
    except CommandError as error:
        add_hint(refusal, f"{error.message}, so for a file in sh, write source-sh")
        raise refusal from None
    if objection := bash.syntax_error(script):
        add_hint(refusal, f"bash cannot read it either: {objection}")
        raise refusal
    return bash.source(script, arguments)


def add_hint(error: LispError, hint: str) -> None:
    error.hint = f"{error.hint}\n{hint}" if error.hint else hint


def advice_on_eval(shell: Shell) -> str | None:
    """What to write for the running `eval`, if its text came from a program, as in `eval "$(tool init bash)"`."""
    span = shell.job.span
    if not (found := span and EVAL_OF_OUTPUT.search(text_at(span))):
        return None
    command = (found[1] or found[2] or found[3]).strip()
    words = [word.strip("\"'") for word in command.split() if "=" not in word and word != "command"]
    tool = os.path.basename(words[0]) if words else ""
    if f"consh {tool}" in stdlib.editor.LIBRARIES:
        return f"for {tool}, write (import (consh {tool}))"
    return f"to run what a tool prints for sh or bash, write source-bash <[{command}]"
