"""Runs the real `consh` command in a folder and a home of its own."""

import contextlib
import os
import shutil
import signal
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
CONSH = str(Path(sys.executable).with_name("consh"))
SECONDS = 60


def needs(*programs):
    """Skip a test on a machine without these programs. CI installs them all, so there it never skips."""
    missing = [name for name in programs if not shutil.which(name)]
    return pytest.mark.skipif(bool(missing) and not os.environ.get("CI"), reason=f"needs {missing}")


def default_signals():
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGQUIT):
        signal.signal(number, signal.SIG_DFL)


@dataclass
class Result:
    out: str
    err: str
    status: int


class Sandbox:
    def __init__(self, home, cache):
        self.home = home
        self.work = home / "work"
        self.work.mkdir()
        self.env = {
            "PATH": f"{Path(CONSH).parent}:{os.environ['PATH']}",
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "XDG_CACHE_HOME": str(cache),
        }

    def write(self, name, content):
        path = self.work / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(os.fsencode(content))
        return path

    def start(self, command, **options):
        options = {"cwd": self.work, "env": self.env, "preexec_fn": default_signals, **options}
        return subprocess.Popen(command, start_new_session=True, **options)

    def execute(self, command, stdin="", seconds=SECONDS, **options):
        """Run any program. Its output goes to files, so that a job left in the background cannot block us."""
        out, err = self.home / "stdout", self.home / "stderr"
        out.write_bytes(b"")
        err.write_bytes(b"")
        with out.open("ab") as stdout, err.open("ab") as stderr:
            process = self.start(command, stdin=subprocess.PIPE, stdout=stdout, stderr=stderr, **options)
        try:
            process.communicate(os.fsencode(stdin), seconds)
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()
        result = Result(os.fsdecode(out.read_bytes()), os.fsdecode(err.read_bytes()), process.returncode)
        assert "Traceback (most recent call last)" not in result.err, result.err
        return result

    def run(self, *arguments, **options):
        return self.execute([CONSH, *arguments], **options)

    def script(self, text, *arguments, **options):
        """Run `text` as the file "script"."""
        return self.run(os.path.normpath(self.write("../script", text)), *arguments, **options)

    def output(self, text, *arguments, **options):
        """What a script prints, provided that it succeeds without a word on stderr."""
        result = self.script(text, *arguments, **options)
        assert (result.err, result.status) == ("", 0), result
        return result.out
