"""Times the prompt on a pty: its first appearance, keys, a long history, Tab in a big folder, and a paste."""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import contextmanager
from functools import partial
from operator import sub, truediv
from pathlib import Path

import pexpect
import psutil

from stdlib.editor.history.records import Entry, record

CONSH = str(Path(sys.executable).with_name("consh"))
ENTRIES = 100_000
TURNS = 25
TYPED = "git commit -m 'words that no entry has'"
EDITOR_IS_ON = b"\x1b[?2004h"  # Both shells draw with prompt_toolkit, which starts and ends a drawing so.
DRAWN = b"\x1b[?25h"


FILES = 50_000
WORDS = 2_000
LONG_TURNS = 5


def fill_history(home, count=ENTRIES):
    path = home / ".local/state/consh/history.jsonl"
    path.parent.mkdir(parents=True)
    commands = ("git commit -m 'Fix bug {}'", "ls -l src/module{} | wc -l", "(map square (iota {}))")
    entries = (
        Entry(commands[number % 3].format(number), 1_700_000_000 + number, "/home/user/projects/site", 0)
        for number in range(count)
    )
    path.write_bytes(b"".join(map(record, entries)))


def environment(home):
    return {"PATH": os.environ["PATH"], "HOME": str(home), "LANG": "C.UTF-8", "TERM": "xterm"}


@contextmanager
def first_prompt(command, home):
    """Gives the shell, and the seconds that it took to draw its prompt."""
    start = time.perf_counter()
    shell = pexpect.spawn(command[0], command[1:], cwd=home, env=environment(home))
    try:
        shell.delaybeforesend = None
        shell.expect_exact(EDITOR_IS_ON)
        if command[0] != "fish":
            shell.expect_exact(DRAWN)
        yield shell, time.perf_counter() - start
    finally:
        shell.close()


def processor_time(shell):
    """Its own and that of its finished children, once it has gone quiet."""
    shell.expect(pexpect.TIMEOUT, timeout=0.3)
    return sum(psutil.Process(shell.pid).cpu_times()[:4])


def cost_of_keys(command, home, before, keys, shown):
    """The processor seconds that `keys` take, up to the pattern `shown`, when `before` has been typed."""
    with first_prompt(command, home) as (shell, _):
        shell.send(before)
        start = processor_time(shell)
        # The terminal holds less than a long paste.
        sender = threading.Thread(target=shell.send, args=[keys])
        sender.start()
        shell.expect(shown, timeout=60)
        sender.join()
        return processor_time(shell) - start


def medians(measures):
    """In milliseconds, of each of some functions, which take turns."""
    turns = [[measure() for measure in measures] for _ in range(LONG_TURNS)]
    return [1000 * statistics.median(column) for column in zip(*turns, strict=True)]


def tab_row(home):
    (home / "big").mkdir()
    for number in range(FILES):
        (home / f"big/file{number:05}").touch()
    (home / "big/only-one").touch()
    # Or it would start to index all the manual pages.
    (home / ".local/share/fish/generated_completions").mkdir(parents=True)
    shells = [[CONSH], *([["fish"]] if shutil.which("fish") else [])]
    rows = []
    for title, typed, shown in (("lists", "file", b"00001"), ("finds one of", "only", b"-one")):
        ours, *fish = medians(
            [partial(cost_of_keys, shell, home, f"cat big/{typed}", "\t", shown) for shell in shells]
        )
        beside = f", {ours / fish[0]:.2f}x fish's" if fish else ""
        rows.append(f"Tab that {title} {FILES:,} files: {ours:.0f} ms of processor time{beside}")
    return "\n".join(rows)


def paste_row(home):
    text = " ".join(f"w{number}" for number in range(WORDS)) + " END"
    pastes = (text, f"\x1b[200~{text}\x1b[201~")
    bare, bracketed = medians(
        [partial(cost_of_keys, [CONSH], home, "echo ", keys, b"END") for keys in pastes]
    )
    return f"paste of {WORDS:,} words without brackets: {bare:.0f} ms, {bare / bracketed:.2f}x one with them"


def history_row(home):
    def cost(script):
        start = sum(os.times()[2:4])
        subprocess.run([CONSH, "-c", script], env=environment(home), stdout=subprocess.DEVNULL, check=True)
        return sum(os.times()[2:4]) - start

    fill_history(home, 2 * ENTRIES)
    last, everything = medians([partial(cost, "history 3"), partial(cost, "history")])
    return f"`history 3` with {2 * ENTRIES:,} entries: {last:.0f} ms, {last / everything:.2f}x the whole list"


def key_delays(shell):
    for key in TYPED:
        start = time.perf_counter()
        shell.send(key)
        shell.expect_exact(DRAWN)
        yield time.perf_counter() - start


def rows():
    found = start_and_key_rows()
    for row in (tab_row, history_row, paste_row):
        with tempfile.TemporaryDirectory() as folder:
            found.append(row(Path(folder)))
    return found


def start_and_key_rows():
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
