"""Manners towards the terminal: its escape sequences, its settings, its size, and vi's habits."""

import contextlib
import shlex
import subprocess

import pytest
from harness import CONSH, needs
from terminal import CTRL_C, CTRL_D, ENTER, ESCAPE, SECONDS, Terminal, bare_terminal

STRAY_SEQUENCES = [
    *("\x1b[I", "\x1b[O"),  # Focus.
    *("\x1b[12;40R", "\x1b[?62;4c", "\x1b[?2004;1$y", "\x1bP>|XTerm(379)\x1b\\"),  # Answers to a program.
    *("\x1b]11;rgb:0000/0000/0000\x07", "\x1b]52;c;eA==\x1b\\", "\x1b_Gi=1;OK\x1b\\"),
    *("\x1b[<0;10;10M", "\x1b[M !!"),  # The mouse.
    *("\x1b[97;5u", "\x1b[27;5;97~", "\x1b[99~", "\x1b[[Z", "\x1b[201~"),  # Keys that we do not know.
]


@pytest.fixture
def terminal(consh):
    with bare_terminal(consh) as terminal:
        yield terminal


@pytest.mark.parametrize("mode", ["emacs", "vi"])
def test_escape_sequences_never_become_text(terminal, mode):
    terminal.run(f"set -o {mode}")
    assert terminal.run("echo " + "x".join(["", *STRAY_SEQUENCES, ""])) == ["x" * (len(STRAY_SEQUENCES) + 1)]
    assert terminal.finish("echo \x1bOq\x1bOk\x1bOM") == ["1+"]


def test_a_sequence_in_pieces_and_an_unbound_alt_key(terminal):
    terminal.send("echo a\x1b[1;")
    terminal.wait_for_typed("$ echo a")
    assert terminal.run(f"2Ib{ESCAPE}q\x1bOzc") == ["abc"]


def test_the_keys_of_stty_are_obeyed(terminal):
    terminal.run("stty intr ^G erase '#'")
    terminal.finish("echo dropped\x07")
    assert terminal.lines[-2] == "$ echo dropped^G"
    assert terminal.run(f"echo $?x#{CTRL_C}") == ["130"]
    terminal.run("stty intr undef")
    assert terminal.run(f"echo kept{CTRL_C}") == ["kept"]


def test_a_long_paste_without_brackets_arrives_whole(consh):
    words = " ".join(f"wörd{number}" for number in range(2000))
    with bare_terminal(consh, '(sh-bind-key! "@" (lambda () (sh-line-insert! "at")))') as terminal:
        terminal.run(f"echo {words} @ > text")
    assert (consh.work / "text").read_text() == words + " at\n"


def test_cw_keeps_the_blank_and_the_cursor_shows_the_mode(terminal):
    terminal.run("set -o vi")
    for keys, output in [
        ("cwsix", "six two.2 three"),
        ("2cWsix", "six three"),
        ("wcwsix", "one six.2 three"),
    ]:
        assert terminal.run(f"echo one two.2 three{ESCAPE}0w{keys}") == [output]
    assert terminal.run(f"echo one two{ESCAPE}0wdwix") == ["xtwo"]

    def shape():
        return terminal.raw.rpartition(b" q")[0][-1:]

    for key, number in (("", b"6"), (ESCAPE, b"2"), ("R", b"4")):
        terminal.send(key)
        terminal.wait_until(lambda number=number: shape() == number)
    terminal.drop_line()
    terminal.run("(sh-set-feature! 'cursor-shape #f)")
    assert shape() == b"0"


def test_columns_and_lines_follow_the_window(consh):
    with bare_terminal(consh, "AT_START=$COLUMNS", COLUMNS="7") as terminal:
        assert terminal.run("echo $AT_START $LINES") == ["100 50"]
        terminal.resize(50, 70)
        assert terminal.run("echo $COLUMNS; printenv COLUMNS LINES; COLUMNS=9") == ["70", "70"]
        assert terminal.run("echo $COLUMNS") == ["9"]


def test_a_resize_spares_the_output_where_rows_are_cut(terminal):
    terminal.run("echo output")
    terminal.send("echo " + "x" * 120)
    terminal.wait_for_line("x" * 27)
    terminal.resize(50, 60)
    terminal.wait_for_line("x" * 7)
    assert terminal.lines == ["$ echo output", "output", "$ echo " + "x" * 53, "x" * 60, "x" * 7]


@contextlib.contextmanager
def in_tmux(consh, terminal):
    """Gives a function that runs a command of tmux. `terminal` only does the waiting."""
    start = ["tmux", "-S", "../socket", "-f", "/dev/null"]

    def tmux(*words):
        options = {"cwd": consh.work, "env": consh.env, "timeout": SECONDS}
        return subprocess.check_output([*start, *words], text=True, **options)

    tmux("new-session", "-d", "-x", "100", "-y", "20", f"exec {shlex.quote(CONSH)}")
    try:
        terminal.wait_until(lambda: "$" in tmux("capture-pane", "-p"))
        yield tmux
    finally:
        tmux("kill-server")


@needs("tmux")
def test_a_resize_leaves_no_stale_line_where_rows_are_rewrapped(consh, terminal):
    text = "$ echo " + "x" * 120
    with in_tmux(consh, terminal) as tmux:
        tmux("send-keys", "seq 30", "Enter", text[2:])
        for columns in (100, 60, 25, 90):
            tmux("resize-window", "-x", str(columns))
            rows = ["29", "30", *(text[start : start + columns] for start in range(0, len(text), columns))]
            terminal.wait_until(
                lambda rows=rows: tmux("capture-pane", "-p").rstrip().split("\n")[-len(rows) :] == rows
            )


def test_ignoreeof(consh):
    with Terminal(consh) as terminal:
        terminal.run("set -o ignoreeof")
        for _ in range(10):
            assert terminal.finish(CTRL_D) == ['Use "exit" to leave the shell.']
        terminal.finish("IGNOREEOF=1; status 4" + ENTER)
        terminal.finish(CTRL_D)
        terminal.send(CTRL_D)
        assert terminal.wait_for_exit() == 4
