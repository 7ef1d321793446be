"""The `consh` command."""

from __future__ import annotations

import gc
import os
import sys

import stdlib.data
import stdlib.editor
import stdlib.parallel
import stdlib.python
import stdlib.scheme.syntax
import stdlib.sh
import stdlib.shell
import stdlib.srfi
import stdlib.tools
from lisp.load.interpreter import Interpreter
from lisp.runtime.limits import lift_python_limits, with_room_for_calls
from lisp.values.source import Source
from shellsyntax import READ_TABLE
from stdlib.shell.jobs.shutdown import conclude, leave
from stdlib.shell.shell import Shell
from stdlib.shell.state import xdg
from stdlib.shell.system.spawning import changed_level
from stdlib.shell.system.status import SUCCESS, CommandError, Status, exited
from stdlib.shell.toplevel import scripts
from stdlib.shell.toplevel.command_line import HELP, Invocation

INDEXES = (
    stdlib.scheme,
    stdlib.scheme.syntax,
    stdlib.srfi,
    stdlib.shell,
    stdlib.python,
    stdlib.data,
    stdlib.parallel,
    stdlib.tools,
    stdlib.sh,
    stdlib.editor,
)


def make_interpreter(shell: Shell) -> Interpreter:
    return Interpreter(INDEXES, READ_TABLE, lambda: xdg.library_path(shell), lambda: xdg.cache(shell))


def program_source(invocation: Invocation) -> Source:
    if invocation.text is not None:
        return Source("-e" if invocation.lisp_mode else "-c", invocation.text)
    path = invocation.file or "/dev/stdin"
    try:
        return scripts.read_file(path)
    except OSError as error:
        raise CommandError(
            f"{path}: {error.strerror}", 127 if isinstance(error, FileNotFoundError) else 126
        ) from None


def print_forms(shell: Shell, invocation: Invocation) -> Status:
    from lisp.text.printer import written

    forms, _ = scripts.read_forms(program_source(invocation), invocation.lisp_mode)
    shell.write("".join([written(form) + "\n" for form, _ in forms]))
    return SUCCESS


def check(shell: Shell, invocation: Invocation) -> Status:
    from stdlib.lint.findings import findings

    found = findings(shell, program_source(invocation), invocation.lisp_mode)
    for difference in found:
        shell.report(difference)
    return exited(1 if found else 0)


def run(shell: Shell, invocation: Invocation) -> Status:
    shell.root.options, shell.root.arguments = invocation.options, invocation.arguments
    shell.root.assign("SHLVL", changed_level(shell.root.text("SHLVL") or "", 1), exported=True)
    has_program = invocation.text is not None or invocation.file is not None
    interactive = invocation.interactive or (not has_program and os.isatty(0) and os.isatty(2))
    if interactive or invocation.login:
        from stdlib.editor.startup import start_up
        from stdlib.sh.login import offer_login_shell

        if interactive:
            offer_login_shell(shell)
        start_up(shell, interactive, invocation.login, invocation.reads_init)
        if interactive:
            offer_login_shell(shell)  # A profile or the init file may have set $SHELL.
    if has_program:
        return scripts.run_script(
            shell, shell.signals.interruptible(program_source, invocation), invocation.lisp_mode
        )
    if interactive:
        from stdlib.editor.session import interact

        return interact(shell)
    return scripts.run_standard_input(shell)


def obey(shell: Shell, arguments: list[str]) -> Status:
    invocation = Invocation(arguments)
    if invocation.action in ("help", "version"):
        shell.write(HELP if invocation.action == "help" else f"consh {stdlib.VERSION}\n")
        return SUCCESS
    if invocation.falls_back_on_sh:
        from stdlib.sh.login import run_or_become_sh

        return run_or_become_sh(shell, lambda: run(shell, invocation))
    return {"read": print_forms, "check": check, "run": run}[invocation.action](shell, invocation)


@with_room_for_calls
def main() -> None:
    if sys.getfilesystemencoding() != "utf-8":  # All text is UTF-8 here, whatever the locale says.
        os.execv(sys.executable, [sys.executable, "-X", "utf8", *sys.orig_argv[1:]])
    lift_python_limits()
    gc.freeze()  # What is loaded by now lasts, and a forked child should not copy it just to look.
    gc.enable()
    shell = Shell(make_interpreter)
    leave(shell, conclude(shell, lambda: obey(shell, sys.argv), is_last=True))


if __name__ == "__main__":
    main()
