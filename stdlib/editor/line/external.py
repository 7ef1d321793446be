"""Edits the input in the user's own editor."""

from __future__ import annotations

import os
import tempfile

from lisp.values.data import encode
from lisp.values.source import decode_source
from stdlib.editor.state.callbacks import run_aside, warn
from stdlib.shell.jobs.command import Command
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell

USUAL_EDITORS = ("editor", "nano", "vi")


def edited(shell: Shell, text: str, lisp_mode: bool) -> str:
    """`text` itself if the editor fails, as vim does for :cq."""
    variable = shell.scope.text
    installed = (name for name in USUAL_EDITORS if find_program(name, variable("PATH")))
    if not (editor := variable("VISUAL") or variable("EDITOR") or next(installed, None)):
        warn(shell, "there is no editor; set $EDITOR")
        return text
    try:
        with tempfile.TemporaryDirectory(prefix="consh-", dir=variable("TMPDIR") or None) as folder:
            path = os.path.join(folder, "input.scm" if lisp_mode else "input.consh")
            with open(path, "wb") as file:
                file.write(encode(text + "\n"))
            # As for git, the variable is sh text, such as `code --wait`.
            job = Command(None, "/bin/sh", "-c", f'{editor} "$@"', "sh", path)
            status = run_aside(shell, lambda: shell.run_tested(job), resumes=True)
            if not (status and status.ok):
                warn(shell, f"{editor} failed, so the input stays as it was")
                return text
            with open(path, "rb") as result:
                return decode_source(result.read()).rstrip("\n")
    except OSError as error:
        warn(shell, f"cannot edit the input in {error.filename}: {error.strerror}")
        return text
