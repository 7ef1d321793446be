"""The shell's side of an interactive session. The line editor is in `stdlib.editor`."""

from __future__ import annotations

from lisp.runtime.diagnosis import diagnose
from stdlib.shell.control.tasks import Task, suspend_current
from stdlib.shell.jobs.job import SEQUENCE, Job
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import exited, signalled
from stdlib.shell.system.terminal import Terminal
from stdlib.shell.toplevel.scripts import is_command, run_forms

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.toplevel.scripts import Forms


class Line(Job):
    """What was typed at one prompt, as it stands in the job table."""

    def __init__(self, typed: str) -> None:
        super().__init__(None)
        self.typed = typed

    def text(self, precedence: int = SEQUENCE) -> str:
        return self.typed


def become_interactive(shell: Shell) -> None:
    """Take job control too, if stdin or stderr is our terminal."""
    descriptors = [stream.descriptor for number, stream in shell.root.streams.items() if number in (0, 2)]
    terminal = next((descriptor for descriptor in descriptors if Terminal.await_foreground(descriptor)), None)
    shell.session.interactive = True
    shell.signals.become_interactive(lambda: suspend_current(shell))
    if terminal is not None:
        shell.session.terminal, shell.session.expects_stops = Terminal(terminal), True
        shell.session.exit_hooks.append(shell.session.terminal.release)


def run_line(shell: Shell, forms: Forms, typed: str, show: Callable[[Value], None]) -> Status:
    """Run what was typed, as one job. Only `exit` and a hang-up get out of here."""
    task = Task(shell, Line(typed.strip()), lambda: run_forms(shell, forms, show))
    task.is_one_command = len(forms) == 1 and is_command(forms[0][0])
    try:
        shell.status = task.proceed()
        shell.streams.settle()
    except Exception as exception:  # noqa: BLE001 - whatever went wrong, the session goes on
        error = diagnose(exception)
        shell.report(error)
        shell.status = exited(error.exit_code)
    except Terminated as termination:
        if termination.number == signal.SIGHUP:
            raise
        shell.status = signalled("killed", termination.number)
    return shell.status
