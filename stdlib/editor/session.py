"""The read-eval-print loop."""

from __future__ import annotations

import os

from prompt_toolkit import PromptSession

from lisp.errors import Exit, ReadError
from lisp.printer import written
from lisp.source import Source
from stdlib.editor.console import OUTPUT_MARK, PROMPT_MARK, Console, EventLoop
from stdlib.shell import jobcontrol, scripts
from stdlib.shell.interactive import run_line
from stdlib.shell.shell import Shell
from stdlib.shell.status import Status, exited
from stdlib.shell.system import signal
from stdlib.shell.system.signals import Terminated


def interact(shell: Shell) -> Status:
    assert shell.terminal
    console, loop = Console(shell, shell.terminal), EventLoop(shell.signals)
    editor: PromptSession[str] = PromptSession(
        input=console.input, output=console.output, interrupt_exception=InterruptedError
    )
    warned = False

    def hear() -> None:
        os.read(shell.signals.alarm_descriptor(), 4096)
        try:
            shell.signals.deliver()
        except Terminated as termination:
            editor.app.exit(exception=termination)

    loop.add_reader(shell.signals.alarm_descriptor(), hear)
    try:
        while True:
            shell.waiter.reap()
            console.start_line()
            shell.tell(shell.jobs.news())
            console.write(PROMPT_MARK)
            try:
                text = loop.run_until_complete(editor.prompt_async("$ ", handle_sigint=False))
                console.write(OUTPUT_MARK)
                forms, _ = scripts.read_forms(Source("prompt", text), False)
                run_line(shell, forms, text, lambda v: None if v is None else shell.write(written(v) + "\n"))
                warned = False
            except InterruptedError:
                pass
            except ReadError as error:
                shell.report(error)
            except (Exit, EOFError) as request:
                if warned or not any(job.current_status().kind == "stopped" for job in shell.jobs.all()):
                    jobcontrol.hang_up(shell, False)
                    return exited(request.code) if isinstance(request, Exit) else shell.status
                warned = True
                shell.tell("consh: there are stopped jobs; exit again to end them\n")
    except Terminated as termination:
        jobcontrol.hang_up(shell, termination.number == signal.SIGHUP)
        raise
