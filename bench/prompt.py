"""Times the prompt on a pty: its first appearance, and the echo of a key, with and without a long history."""

import os
import shutil
import statistics
import sys
import tempfile
import time
from contextlib import contextmanager
from operator import sub, truediv
from pathlib import Path

import pexpect

from stdlib.editor.history.records import Entry, record

CONSH = str(Path(sys.executable).with_name("consh"))
ENTRIES = 100_000
TURNS = 25
TYPED = "git commit -m 'words that no entry has'"
EDITOR_IS_ON = b"\x1b[?2004h"  # Both shells draw with prompt_toolkit, which starts and ends a drawing so.
DRAWN = b"\x1b[?25h"


def fill_history(home):
    path = home / ".local/state/consh/history.jsonl"
    path.parent.mkdir(parents=True)
    commands = ("git commit -m 'Fix bug {}'", "ls -l src/module{} | wc -l", "(map square (iota {}))")
    entries = (
        Entry(commands[number % 3].format(number), 1_700_000_000 + number, "/home/user/projects/site", 0)
        for number in range(ENTRIES)
    )
    path.write_bytes(b"".join(map(record, entries)))


@contextmanager
def first_prompt(command, home):
    """Gives the shell, and the seconds that it took to draw its prompt."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8", "TERM": "xterm"}
    start = time.perf_counter()
    shell = pexpect.spawn(command[0], command[1:], cwd=home, env=environment)
    try:
        shell.delaybeforesend = None
        shell.expect_exact(EDITOR_IS_ON)
        shell.expect_exact(DRAWN)
        yield shell, time.perf_counter() - start
    finally:
        shell.close()


def key_delays(shell):
    for key in TYPED:
        start = time.perf_counter()
        shell.send(key)
        shell.expect_exact(DRAWN)
        yield time.perf_counter() - start


def rows():
    with tempfile.TemporaryDirectory() as folder:
        shells = {"consh": [CONSH], "history": [CONSH]}
        if xonsh := shutil.which("xonsh", path=f"{Path(CONSH).parent}:{os.environ['PATH']}"):
            shells["xonsh"] = [xonsh, "--no-rc"]
        homes = {name: Path(tempfile.mkdtemp(dir=folder)) for name in shells}
        fill_history(homes["history"])
        starts, keys = {name: [] for name in shells}, {name: [] for name in shells}
        for _ in range(TURNS):
            for name, command in shells.items():
                with first_prompt(command, homes[name]) as (shell, seconds):
                    starts[name].append(seconds * 1000)
                    if name != "xonsh":
                        keys[name] += [delay * 1000 for delay in key_delays(shell)]
    beside = (
        f", {statistics.median(map(truediv, starts['consh'], starts['xonsh'])):.2f}x xonsh's" if xonsh else ""
    )
    added = statistics.median(map(sub, starts["history"], starts["consh"]))
    return [
        f"first prompt: {statistics.median(starts['consh']):.0f} ms{beside}",
        f"{ENTRIES:,} history entries add {added:.0f} ms to it",
        f"echo of a key: {spread(keys['consh'])}; with those entries, {spread(keys['history'])}",
    ]


def spread(delays):
    return f"median {statistics.median(delays):.1f} ms, 95% within {statistics.quantiles(delays, n=20)[-1]:.1f} ms"


if __name__ == "__main__":
    print("\n".join(rows()))
