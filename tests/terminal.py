"""Drives the real `consh` command on a pty, and reads the emulated screen.

with Terminal(consh) as terminal:
    assert terminal.run("echo hi") == ["hi"]
    terminal.enter("sleep 99")
    terminal.wait_for_program("sleep")
    assert "Stopped" in terminal.finish(CTRL_Z)[-1]
"""

import contextlib
import os
import signal
import time

import pexpect
import psutil
import pyte
from harness import CONSH, default_signals

SECONDS = 30
CTRL_C, CTRL_D, CTRL_R, CTRL_Z = "\x03", "\x04", "\x12", "\x1a"
CTRL_G, CTRL_L, CTRL_O, BACKSPACE = "\x07", "\x0c", "\x0f", "\x7f"
ENTER, TAB, SHIFT_TAB, ESCAPE = "\r", "\t", "\x1b[Z", "\x1b"
UP, DOWN, RIGHT, LEFT = "\x1b[A", "\x1b[B", "\x1b[C", "\x1b[D"

# The editor marks its prompt and the start of a command's output, for terminals that can jump between them.
PROMPT_MARK, OUTPUT_MARK = b"\x1b]133;A\x07", b"\x1b]133;C\x07"
SHOW_CURSOR = b"\x1b[?25h"  # The last thing that the editor writes as it draws.


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


class Terminal:
    """`sandbox` is the `consh` fixture. With `ready`, this waits for the first prompt."""

    def __init__(self, sandbox, *arguments, command=CONSH, rows=50, columns=100, ready=True, cwd=None, **env):
        self.screen = pyte.Screen(columns, rows)
        self.screen.write_process_input = self.send
        self.stream = pyte.ByteStream(self.screen)
        self.raw = b""  # All that was written to the terminal.
        self.child = pexpect.spawn(
            command,
            list(arguments),
            cwd=cwd or sandbox.work,
            env={**sandbox.env, "TERM": "xterm", **env},
            dimensions=(rows, columns),
            preexec_fn=default_signals,
        )
        self.child.delaybeforesend = None
        self.child.ptyproc.delayafterclose = 0
        self.pid = self.child.pid
        if ready:
            self.wait_for_prompt(0)

    def __enter__(self):
        return self

    def __exit__(self, kind, *exception):
        self.close()
        assert kind or b"Traceback (most recent call last)" not in self.raw, self.text

    def close(self):
        """End every process of the terminal's session, all of which this test started."""
        for pid in psutil.pids():
            with contextlib.suppress(ProcessLookupError, PermissionError):
                if os.getsid(pid) == self.pid:
                    os.kill(pid, signal.SIGKILL)
        if not self.child.closed:
            self.child.wait()
            self.child.close()

    # The screen

    @property
    def lines(self):
        return self.text.split("\n")

    @property
    def text(self):
        return "\n".join(self.row(number) for number in range(self.screen.lines)).rstrip("\n")

    def row(self, number):
        cells = self.screen.buffer[number]
        return "".join(
            cells[x].data for x in range(min(max(cells, default=-1) + 1, self.screen.columns))
        ).rstrip()

    @property
    def line(self):
        """The row that the cursor is in."""
        return self.row(self.screen.cursor.y)

    @property
    def typed(self):
        """That row as far as the cursor, and so without any suggestion."""
        cells = self.screen.buffer[self.screen.cursor.y]
        return "".join(cells[x].data for x in range(self.screen.cursor.x))

    def cell(self, text):
        """The first cell of `text` in the cursor's row. It has fg, bg, bold, reverse and so on."""
        return self.screen.buffer[self.screen.cursor.y][self.line.rindex(text)]

    @property
    def prompts(self):
        """How many prompts have been drawn."""
        return self.raw[: self.raw.rfind(SHOW_CURSOR) + 1].count(PROMPT_MARK)

    @property
    def output(self):
        """The lines that were written between the last command and the prompt after it, however many."""
        start = self.raw.rindex(OUTPUT_MARK)
        data = self.raw[start:].partition(PROMPT_MARK)[0]
        screen = pyte.Screen(self.screen.columns, data.count(b"\n") + len(data) // self.screen.columns + 2)
        pyte.ByteStream(screen).feed(data)
        text = "\n".join(line.rstrip() for line in screen.display).rstrip("\n")
        return text.split("\n") if text else []

    # Waiting

    def read(self, seconds):
        """Take in what is written within `seconds`. False once the terminal has closed."""
        try:
            data = self.child.read_nonblocking(65536, seconds)
        except pexpect.TIMEOUT:
            return True
        except pexpect.EOF:
            return False
        self.raw += data
        self.stream.feed(data)
        return True

    def wait_until(self, condition, what="the condition"):
        """`condition` may be about the screen or about anything else, such as a file or a process."""
        deadline = time.monotonic() + SECONDS
        while not (result := condition()):
            is_open = self.read(0.02)
            if not is_open or time.monotonic() > deadline:
                result = condition()
                assert result, f"gave up waiting for {what}. The screen:\n{self.text}"
                break
        return result

    def wait_for(self, text):
        self.wait_until(lambda: text in self.text, repr(text))

    def wait_for_line(self, line):
        """Wait for a row that is exactly `line`, which the echo of a command that prints it is not."""
        self.wait_until(lambda: line in self.lines, f"the line {line!r}")

    def wait_for_input(self, text):
        """Wait until the cursor's row ends with `text`."""
        self.wait_until(lambda: self.line.endswith(text), f"the input {text!r}")

    def wait_for_typed(self, text):
        self.wait_until(lambda: self.typed == text, f"{text!r} before the cursor")

    def wait_for_prompt(self, seen):
        self.wait_until(lambda: self.prompts > seen, "a prompt")

    def wait_for_program(self, name):
        """Wait until a program called `name` is running in the foreground, and give its psutil.Process."""

        def find():
            for process in psutil.Process(self.pid).children(recursive=True):
                with contextlib.suppress(psutil.NoSuchProcess, ProcessLookupError):
                    in_foreground = os.getpgid(process.pid) == os.tcgetpgrp(self.child.child_fd)
                    if in_foreground and process.name() == name and process.status() != psutil.STATUS_STOPPED:
                        return process
            return None

        return self.wait_until(find, f"{name} in the foreground")

    def wait_for_exit(self):
        """The exit code, or minus the signal."""
        self.wait_until(lambda: not self.read(0) or not self.child.isalive(), "the shell to end")
        self.child.wait()
        return self.child.exitstatus if self.child.signalstatus is None else -self.child.signalstatus

    # Typing

    def send(self, keys):
        self.child.send(os.fsencode(keys))

    def enter(self, line):
        """Type a command, and wait only until it has left the editor."""
        seen = self.raw.count(OUTPUT_MARK)
        self.send(line + ENTER)
        self.wait_until(lambda: self.raw.count(OUTPUT_MARK) > seen, f"{line!r} to start")

    def finish(self, keys):
        """Send keys that lead to a new prompt, and give the output of the last command."""
        seen = self.prompts
        self.send(keys)
        self.wait_for_prompt(seen)
        return self.output

    def run(self, line):
        """The lines that a command prints, news of jobs included."""
        self.enter(line)
        self.wait_for_prompt(self.raw.rpartition(OUTPUT_MARK)[0].count(PROMPT_MARK))
        return self.output

    def resize(self, rows, columns):
        self.screen.resize(rows, columns)
        self.child.setwinsize(rows, columns)

    def drop_line(self):
        seen = self.prompts
        self.send(CTRL_C)
        self.wait_for_prompt(seen)


def bare_terminal(sandbox, init="", **options):
    """A shell whose prompt is only a $."""
    write_init(sandbox, f'(sh-set-prompt! "$ ")\n{init}')
    return Terminal(sandbox, **options)


def write_program(sandbox, name, script):
    """An sh script that comes first on the sandbox's $PATH."""
    path = sandbox.write(f"../bin/{name}", f"#!/bin/sh\n{script}\n")
    path.chmod(0o755)
    sandbox.env["PATH"] = f"{path.parent.resolve()}:{sandbox.env['PATH']}"


def write_init(sandbox, text):
    return sandbox.write("../.config/consh/init.consh", text)
