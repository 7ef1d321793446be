"""The read-eval-print loop."""

from __future__ import annotations

import os
import time
from contextlib import nullcontext, suppress
from typing import TYPE_CHECKING

from lisp.runtime.diagnosis import diagnose
from lisp.values.errors import Exit, ReadError
from lisp.values.source import Source
from stdlib.editor.history.store import history_of
from stdlib.editor.inspection.pretty import pretty
from stdlib.editor.prompt.prompts import Prompts, prompts
from stdlib.editor.state.callbacks import warn
from stdlib.editor.state.idle import settle_hang_up
from stdlib.editor.state.settings import settings_of
from stdlib.editor.terminal.plain import PlainReader
from stdlib.shell.control import jobcontrol
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import Status, exited, signalled
from stdlib.shell.toplevel import scripts
from stdlib.shell.toplevel.interactive import run_line

if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.editor.line.editor import Editor

DUMB_TERMINALS = ("dumb", "unknown")
ECHOED_SIGNALS = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP)  # The terminal shows ^C, and no newline.


def interact(shell: Shell) -> Status:
    has_hung_up = False
    try:
        return Session(shell).run()
    except Terminated:
        has_hung_up = True
        settle_hang_up(shell)
        raise
    finally:
        jobcontrol.hang_up(shell, everything=has_hung_up)


class Session:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.settings = settings_of(shell)
        self.history = history_of(shell)
        self.lisp_mode = False
        self.failure: Status | None = None  # Of the last command, for the next prompt to show.
        self.has_warned_of_jobs = False
        self.lost_directory: str | None = None
        self.history.load()
        stdin = shell.root.streams.get(0)
        terminal = shell.session.terminal if stdin and stdin.is_terminal() else None
        self.plain_reader = PlainReader(shell, terminal)
        self.reader: PlainReader | Editor = self.plain_reader
        if terminal and shell.scope.text("TERM") not in DUMB_TERMINALS:
            from stdlib.editor.line import editor

            self.reader = editor.Editor(shell, terminal)

    def run(self) -> Status:
        while True:
            try:
                self.prepare_prompt()
                self.obey(self.read())
            except (Exit, EOFError) as request:
                if self.may_leave():
                    return exited(request.code % 256) if isinstance(request, Exit) else self.shell.status
            except Terminated as termination:
                if termination.number != signal.SIGINT:
                    raise
                self.shell.status = signalled("killed", termination.number)

    def may_leave(self) -> bool:
        self.shell.waiter.reap()
        has_stopped_jobs = any(job.current_status().kind == "stopped" for job in self.shell.jobs.all())
        if self.has_warned_of_jobs or not has_stopped_jobs:
            return True
        self.has_warned_of_jobs = True
        self.shell.tell("consh: there are stopped jobs; exit again to end them\n")
        return False

    def prepare_prompt(self) -> None:
        shell, directory = self.shell, self.shell.root.directory.path
        shell.signals.reinstall()  # A Python library may have set handlers of its own.
        shell.waiter.reap()
        if news := shell.jobs.news():
            shell.tell(news)
        if directory != self.lost_directory and not os.path.isdir(directory):
            self.lost_directory = directory
            warn(shell, f"the directory {directory} no longer exists")
        self.settings.run_hook("before-prompt")

    def read(self) -> str:
        def compute_prompts() -> Prompts:
            return prompts(self.settings, self.lisp_mode, self.failure)

        try:
            return self.reader.read(compute_prompts, self.lisp_mode)
        except EOFError:
            raise
        except Exception as fault:  # noqa: BLE001 - a fault in the editor must not end a login shell
            self.shell.report(diagnose(fault))
            return self.plain_reader.read(compute_prompts, self.lisp_mode)
        finally:
            self.failure = None

    def obey(self, text: str) -> None:
        if not text.strip():
            return
        shell = self.shell
        with nullcontext() if text[0] in " \t" else self.history.recording(text):
            self.settings.run_hook("before-command", text)
            started = time.monotonic()
            self.evaluate(text)
            seconds = time.monotonic() - started
        self.has_warned_of_jobs = False
        self.failure = shell.status if shell.status.finished and not shell.status.ok else None
        self.reader.start_line(is_expected=shell.status.signal in ECHOED_SIGNALS)
        self.settings.run_hook("after-command", text, shell.status, seconds)

    def evaluate(self, text: str) -> None:
        try:
            forms, self.lisp_mode = scripts.read_forms(Source("prompt", text + "\n"), self.lisp_mode)
        except ReadError as error:
            self.shell.report(error)
            self.shell.status = exited(error.exit_code)
        else:
            run_line(self.shell, forms, text, self.show)

    def show(self, value: Value) -> None:
        columns = 0
        with suppress(OSError):
            columns = (
                os.get_terminal_size(self.shell.session.terminal.descriptor).columns
                if self.shell.session.terminal
                else 0
            )
        if text := self.shell.signals.interruptible(pretty, value, columns or 80):
            self.shell.write(text)
