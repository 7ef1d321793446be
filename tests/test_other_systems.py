"""macOS and the BSDs, as far as mocks can stand in for them. Each mock is loaded into the real command."""

import pytest
from terminal import Terminal

NO_POLL_FOR_TERMINALS = """
import os, select
real_poll = select.poll
class Poll:
    def __init__(self):
        self.real, self.terminals = real_poll(), []
    def register(self, descriptor, events):
        self.real.register(descriptor, events)
        self.terminals += [descriptor] * os.isatty(descriptor)
    def poll(self, timeout=None):
        return [(descriptor, select.POLLNVAL) for descriptor in self.terminals] or self.real.poll(timeout)
select.poll = Poll
"""
NO_SIGNALS_FOR_GROUPS = """
import os
real_kill = os.kill
def refuse(*arguments):
    raise PermissionError(1, "Operation not permitted")
os.killpg = refuse
os.kill = lambda pid, number: refuse() if pid < 0 else real_kill(pid, number)
"""
THREE_DESCRIPTORS = """
import os
real_listdir, real_stat = os.listdir, os.stat
def stat(path, **options):
    return real_stat("/missing" if str(path).startswith("/dev/fd/") and len(path) > 9 else path, **options)
os.stat = stat
os.listdir = lambda path=".": ["0", "1", "2"] if path == "/dev/fd" else real_listdir(path)
del os.memfd_create
"""


def mock(consh, text):
    consh.env["PYTHONPATH"] = str(consh.write("../mock/sitecustomize.py", text).parent)


@pytest.fixture
def bsd(consh):

    mock(consh, THREE_DESCRIPTORS)
    folder = consh.home / "my tmp"
    folder.mkdir()
    consh.env["TMPDIR"] = str(folder)
    return consh


# The child that removes a named pipe ends a moment after the job.
ALL_REMOVED = '\n(sh-while (pair? (directory-list (get-environment-variable "TMPDIR"))) {sleep 0.01})'


def test_read_times_out_on_a_terminal_that_cannot_be_polled(consh):
    mock(consh, NO_POLL_FOR_TERMINALS)
    script = "read -t 0 < /dev/tty; echo $?; read -t 0.05 < /dev/tty; echo $?; read -t 30 x < /dev/tty; echo got $x"
    with Terminal(consh, "-c", script, ready=False) as terminal:
        terminal.wait_for_line("142")
        terminal.send("typed\n")
        terminal.wait_for_line("got typed")
        assert terminal.lines[:2] == ["1", "142"]


def test_a_group_that_refuses_signals_gets_them_one_by_one(consh):
    mock(consh, NO_SIGNALS_FOR_GROUPS)
    with Terminal(consh) as terminal:
        terminal.run("sleep 99 | sleep 99 &")
        assert terminal.run("kill %1; echo $?; wait %1; echo $?") == ["0", "143"]


@pytest.mark.parametrize(
    ("script", "output"),
    [
        ("test -p <[true] && echo <[true] | grep -c 'my tmp'", "1\n"),
        ("paste <[echo a] <[echo b] | cat", "a\tb\n"),
        ("echo $[wc -l < <[seq 100000]]; head -n 1 <[yes]", "100000\ny\n"),
        ("seq 3 | tee >[wc -l > count] > /dev/null; wait; cat count", "3\n"),
        ("true >[cat; echo ended]; wait", "ended\n"),
        ("exec 3< <[echo kept]; cat <&3", "kept\n"),
        ("source <[echo x=1]; source /dev/stdin <<< y=2; echo $x $y", "1 2\n"),
        ("printf 'export A=1\\r\\n' > f; source-sh f; source-sh <[echo export B=2]; printenv A B", "1\n2\n"),
        ("source-bash <<< 'f() { echo $1; }'; f one; f two | cat", "one\ntwo\n"),
    ],
)
def test_without_dev_fd(bsd, script, output):
    assert bsd.output(script + ALL_REMOVED) == output


def test_inherited_descriptors_are_found_without_a_listing(bsd):
    assert bsd.execute(["sh", "-c", "consh -c 'echo found >&7' 7>&1"]).out == "found\n"
