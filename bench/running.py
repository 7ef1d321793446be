"""One measured run of a command."""

import os
import subprocess
import sys
import tempfile
from collections import namedtuple

Run = namedtuple("Run", "seconds megabytes output")  # The memory is that of the largest process.

# A child's peak memory starts at its parent's, so the parent must be a small process.
STOPWATCH = """
import os, signal, sys, time
signal.signal(signal.SIGALRM, lambda *_: os.kill(pid, signal.SIGKILL))
start = time.perf_counter()
pid = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ, setsigdef=[signal.SIGPIPE])
signal.alarm(int(sys.argv[1]))
_, status, usage = os.wait4(pid, 0)
print(f"\\n{time.perf_counter() - start} {usage.ru_maxrss / 1024} {status}", end="", file=sys.stderr)
"""


def run_once(command, folder, limit=0):
    """The command is killed after `limit` seconds, if that is not 0. A failure's output equals no other."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8"}
    with tempfile.TemporaryFile() as output:
        report = subprocess.run(
            [sys.executable, "-S", "-c", STOPWATCH, str(limit), *command],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=output,
            stderr=subprocess.PIPE,
            check=True,
        )
        complaints, _, figures = report.stderr.rpartition(b"\n")
        sys.stderr.buffer.write(complaints)
        seconds, megabytes, status = figures.split()
        output.seek(0)
        return Run(float(seconds), float(megabytes), output.read() if status == b"0" else object())
