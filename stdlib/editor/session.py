"""The read-eval-print loop."""

from __future__ import annotations

import os
import time
from contextlib import nullcontext
from functools import cached_property
from typing import TYPE_CHECKING

from lisp.runtime.diagnosis import diagnose
from lisp.values.errors import Exit
from stdlib.editor.history.store import history_of
from stdlib.editor.prompt.prompts import Prompts, prompts
from stdlib.editor.prompt.standard import StandardPrompt
from stdlib.editor.state.callbacks import warn
from stdlib.editor.state.idle import settle_hang_up
from stdlib.editor.state.settings import settings_of
from stdlib.editor.terminal.plain import PlainReader
from stdlib.editor.terminal.size import size_variables
from stdlib.shell.control import jobcontrol
from stdlib.shell.shell import Shell
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated
from stdlib.shell.system.status import Status, exited, signalled

if TYPE_CHECKING:
    from stdlib.editor.evaluation import Evaluator
    from stdlib.editor.line.editor import Editor

DUMB_TERMINALS = ("dumb", "unknown")
ECHOED_SIGNALS = (signal.SIGINT, signal.SIGQUIT, signal.SIGTSTP)  # The terminal shows ^C, and no newline.
IGNORED_ENDS = 10  # How often in a row `set -o ignoreeof` ignores Ctrl-D, unless $IGNOREEOF says otherwise.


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
        self.prompt = StandardPrompt(shell)
        self.ignored_ends = 0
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

    @cached_property
    def evaluator(self) -> Evaluator:
        """The first prompt need not wait for it."""
        from stdlib.editor.evaluation import Evaluator

        return Evaluator(self.shell, is_in_editor=self.reader is not self.plain_reader)

    def run(self) -> Status:
        while True:
            try:
                self.prepare_prompt()
                self.obey(self.read())
            except (Exit, EOFError) as request:
                if not (isinstance(request, EOFError) and self.ignores_end()) and self.may_leave():
                    return exited(request.code % 256) if isinstance(request, Exit) else self.shell.status
            except Terminated as termination:
                if termination.number != signal.SIGINT:
                    raise
                self.shell.status = signalled("killed", termination.number)

    def ignores_end(self) -> bool:
        shell, limit = self.shell, self.shell.root.text("IGNOREEOF")
        if not self.plain_reader.terminal or (limit is None and "ignoreeof" not in shell.root.options):
            return False
        self.ignored_ends += 1
        if self.ignored_ends > (int(limit) if limit and limit.isdecimal() else IGNORED_ENDS):
            return False
        shell.tell('Use "exit" to leave the shell.\n')
        return True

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
        size_variables(shell).update()
        self.settings.run_hook("before-prompt")

    def read(self) -> str:
        def compute_prompts() -> Prompts:
            return prompts(self.settings, self.prompt)

        try:
            return self.reader.read(compute_prompts, self.prompt.lisp_mode)
        except EOFError:
            raise
        except Exception as fault:  # noqa: BLE001 - a fault in the editor must not end a login shell
            self.shell.report(diagnose(fault))
            return self.plain_reader.read(compute_prompts, self.prompt.lisp_mode)
        finally:
            self.prompt.status = None

    def obey(self, text: str) -> None:
        self.ignored_ends = 0
        if not text.strip():
            return
        shell, prompt, evaluator, is_private = self.shell, self.prompt, self.evaluator, text[0] in " \t"
        size_variables(shell).update()
        self.reader.start_command("" if is_private else text)
        with nullcontext() if is_private else self.history.recording(text):
            self.settings.run_hook("before-command", text)
            started = time.monotonic()
            prompt.lisp_mode = evaluator.evaluate(text, prompt.lisp_mode)
            prompt.status, prompt.seconds = shell.status, time.monotonic() - started
        self.has_warned_of_jobs = False
        self.reader.end_command(shell.status.exit_code, shell.status.signal in ECHOED_SIGNALS)
        self.settings.run_hook("after-command", text, shell.status, prompt.seconds)
