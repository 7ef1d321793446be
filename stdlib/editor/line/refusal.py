"""Input that consh refuses and bash would take."""

from __future__ import annotations

import subprocess
from typing import Literal

from lisp.values.data import encode
from lisp.values.errors import ReadError
from shellsyntax.quoting import always_quoted
from stdlib.editor.syntax.reading import read
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell

Verdict = Literal["whole", "unfinished"]


def shell_syntax_error(text: str, lisp_mode: bool) -> ReadError | None:
    """One outside Lisp that more lines cannot cure, or one in parentheses that look like a subshell of sh."""
    reading = read(text + "\n", lisp_mode)
    if lisp_mode or not (error := reading.error):
        return None
    is_lisp = reading.in_lisp or text.lstrip().startswith("(")
    return error if "for a subshell" in (error.hint or "") or not (is_lisp or error.incomplete) else None


def verdict_of_bash(shell: Shell, text: str) -> Verdict | None:
    """None if it too finds an error. With -n, bash only reads."""
    bash = find_program("bash", shell.scope.text("PATH")) or find_program("bash", None)
    if not bash:
        return None
    command = [bash, "--norc", "-n", "-O", "extglob"]
    result = subprocess.run(command, input=encode(text + "\n"), capture_output=True, env={"LC_ALL": "C"})
    if any(sign in result.stderr for sign in (b"unexpected end of file", b"unexpected EOF", b"end-of-file")):
        return "unfinished"
    return None if result.returncode else "whole"


def through_bash(text: str) -> str:
    """A command that runs `text` in bash. It leaves stdin alone, for `text` may want to ask something."""
    return f"source-bash <[printf %s {always_quoted(text)}]"
