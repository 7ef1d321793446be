"""Runs the user's own code on the shell's behalf, so that it can neither break the prompt nor hang it."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeVar

from lisp.runtime.diagnosis import diagnose
from lisp.text.report import visible
from lisp.values.errors import LispError
from stdlib.shell.control.tasks import Task
from stdlib.shell.shell import Shell
from stdlib.shell.state.checkpoint import Checkpoint
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import SUCCESS, Status
from stdlib.shell.toplevel.interactive import Line

Result = TypeVar("Result")


def run_aside(shell: Shell, action: Callable[[], Result], resumes: bool = False) -> Result | None:
    """Run `action` and leave $? as it was. Ctrl-C ends it, and then it gives None.
    So does Ctrl-Z, as there is no prompt to go back to, unless it `resumes` at once."""
    results: list[Result] = []

    def body() -> Status:
        results.append(action())
        shell.streams.settle()
        return SUCCESS

    task = Task(shell, Line("prompt"), body)
    before = Checkpoint(shell)
    try:
        while not task.proceed().finished:
            if not resumes:
                task.send(signal.SIGKILL)
                shell.jobs.remove(task.job)
                break
    except Terminated as termination:
        if termination.number == signal.SIGHUP:
            raise
    finally:
        before.restore_results()
    return results[0] if results else None


def warn(shell: Shell, message: str) -> None:
    shell.tell(f"consh: warning: {visible(message)}\n")


class Callbacks:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.report: Callable[[LispError], None] = shell.report
        self.broken: list[object] = []

    def run(self, culprit: object, role: str, action: Callable[[], Result]) -> Result | None:
        """Like `run_aside`, and None after an error too. Only the first error of each `culprit` is reported."""
        try:
            return run_aside(self.shell, action)
        except Exception as exception:  # noqa: BLE001 - whatever went wrong, the user needs a prompt to mend it
            if not any(culprit is known for known in self.broken):
                self.broken.append(culprit)
                error = exception if isinstance(exception, LispError) else diagnose(exception)
                error.hint = "\n".join(filter(None, [error.hint, f"this happened in {role}"]))
                self.report(error)
            return None
