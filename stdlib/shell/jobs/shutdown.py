"""How a shell or subshell comes to its end."""

from __future__ import annotations

import os

from lisp.values.errors import Exit
from stdlib.shell.system.signals import EXIT, Terminated, die_of
from stdlib.shell.system.status import JobFailure, Return, Status, exit_code_of, exited, signalled

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import NoReturn

    from lisp.values.errors import LispError
    from stdlib.shell.shell import Shell


def conclude(shell: Shell, body: Callable[[], Status], quiet: bool = False, is_last: bool = False) -> Status:
    """The status of `body`, however it ends. If it `is_last` in this process, a signal ends it too.

    A failure under `set -e` is reported, unless the caller wants to be `quiet` and gets it as the cause.
    """
    try:
        try:
            status = body()
            if is_last:
                shell.streams.settle()
                shell.signals.deliver()
        except Exit as request:
            shell.streams.settle()
            return exited(exit_code_of(request.code))
        except Return as request:
            return request.status
        return status
    except JobFailure as failure:
        if not quiet:
            report_last(shell, failure, is_last)
        return Status("failed", failure.exit_code, failure.exit_code, failure if quiet else None)
    except Terminated as termination:
        if not is_last:
            raise
        return Status("terminated", None, signalled("killed", termination.number).exit_code)
    except Exception as exception:  # noqa: BLE001 - no traceback may be shown, whatever went wrong
        from lisp.runtime.diagnosis import diagnose

        error = diagnose(exception)
        report_last(shell, error, is_last)
        return Status("exception", error.condition, error.exit_code) if is_last else exited(error.exit_code)


def report_last(shell: Shell, error: LispError, is_last: bool) -> None:
    try:
        shell.report(error)
    except Terminated:  # As when the output that had to go first has lost its reader.
        shell.report(error)
        if not is_last:
            raise


def leave(shell: Shell, status: Status) -> NoReturn:
    """Run the EXIT trap and end the process. Python's own tidying would only take time."""
    if trap := shell.signals.traps.pop(EXIT, None):
        shell.status = status

        def run_trap() -> Status:
            shell.run_trap(EXIT, trap)
            return status

        status = conclude(shell, run_trap, is_last=True)

    def finish() -> Status:
        shell.status = status
        for hook in shell.session.exit_hooks:
            hook()
        return status

    status = conclude(shell, finish, is_last=True)
    if status.kind == "terminated":
        die_of(status.exit_code - 128)
    os._exit(status.exit_code)
