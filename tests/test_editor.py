"""Typing, highlighting and printing at the prompt."""

import os
import signal

import psutil
import pytest
from terminal import CTRL_C, CTRL_D, ENTER, ESCAPE, LEFT, SHIFT_TAB, TAB, Terminal, bare_terminal, pasted


@pytest.fixture
def terminal(consh):
    with bare_terminal(consh, columns=60) as terminal:
        yield terminal


def test_open_forms_continue_with_lisp_indentation(terminal):
    terminal.finish("(define (sign n)\r(cond ((< n 0)\r-1)\r(else\r1)))\r")
    assert terminal.lines[:5] == [
        "$ (define (sign n)",
        "    (cond ((< n 0)",
        "           -1)",
        "          (else",
        "            1)))",
    ]
    assert terminal.run("(sign -5)") == ["-1"]


def test_shell_input_continues_and_its_text_is_not_indented(terminal):
    assert terminal.finish("echo a |\rtr a b\r") == ["b"]
    assert terminal.finish("{echo 'a\rb' c\\\rd\rcat <<END\rtext\rEND\r}\r") == ["a", "b cd", "text"]
    assert terminal.finish(f"echo one{ESCAPE}{ENTER}echo two\r") == ["one", "two"]


def test_wrong_input_is_reported_at_once(terminal):
    assert "unexpected )" in terminal.run("echo )")[0]
    assert terminal.run("echo $?") == ["2"]


def test_tab_indents_at_the_start_of_a_line(terminal):
    terminal.send(f"echo 'a\r{TAB}{TAB}b")
    terminal.wait_for_line("      b")
    assert terminal.finish(f"{SHIFT_TAB}'\r") == ["a", "  b"]


def test_highlighting_follows_both_syntaxes(terminal):
    terminal.send('echo "text" $HOME (car 42) | nosuch # note')
    terminal.wait_for_input("# note")
    colors = {text: terminal.cell(text).fg for text in ("echo", '"text', "$HOME", "car", "42", "nosuch")}
    assert colors == {
        "echo": "green",
        '"text': "brown",
        "$HOME": "cyan",
        "car": "blue",
        "42": "magenta",
        "nosuch": "red",
    }
    terminal.drop_line()
    terminal.run("(define-command (nosuch) #t)")
    terminal.send("nosuch now")
    terminal.wait_for_input("nosuch now")
    assert terminal.cell("nosuch").fg == "green"


def test_the_matching_bracket_is_marked(terminal):
    terminal.send('(list {ls} "(" (a))')
    terminal.wait_until(lambda: terminal.line.endswith("))") and terminal.cell("(list").reverse)
    assert not terminal.cell("(a").reverse
    terminal.send(LEFT)
    terminal.wait_until(lambda: terminal.cell("(a").reverse)
    assert not terminal.cell("(list").reverse


def test_emacs_and_vi_keys(terminal):
    assert terminal.run("cho one two\x17\x01e\x05three") == ["one three"]
    assert terminal.run(f"echo {ESCAPE}.") == ["three"]
    terminal.run("set -o vi")
    assert terminal.run(f"echo one two{ESCAPE}bcwsix{ESCAPE}") == ["one six"]
    assert terminal.run(f"{ESCAPE}kA more") == ["one six more"]
    assert terminal.run(f"{ESCAPE}/one th") == ["one three"]
    terminal.run("set -o emacs")
    assert terminal.run("cho back\x01e") == ["back"]


def test_a_paste_waits_for_enter_and_is_kept_as_it_is(consh, terminal):
    terminal.send(pasted("touch made\r\n(display '(a\r\tb))\rcat > text <<END\r\tx\rEND"))
    terminal.wait_for_line("  END")
    assert not (consh.work / "made").exists()
    assert terminal.finish(ENTER) == ["(a b)%"]
    assert (consh.work / "text").read_text() == "\tx\n"


def test_wide_characters_and_resizing(terminal):
    terminal.send(f"echo 日本語{LEFT}x")
    terminal.wait_for_input("echo 日本x語")
    assert terminal.screen.cursor.x == len("$ echo ") + 5
    terminal.send("\x05 " + "y" * 30)
    terminal.wait_for_input("y" * 30)
    terminal.resize(50, 30)
    terminal.wait_for_line("y" * 15)
    assert terminal.finish(ENTER) == ["日本x語 " + "y" * 22, "y" * 8]


def test_lines_typed_while_a_command_runs_are_kept(consh, terminal):
    os.mkfifo(consh.work / "gate")
    terminal.enter("cat gate")
    terminal.wait_for_program("cat")
    terminal.send("read word\rfor read\recho got $word\recho unfinished")
    terminal.wait_for("unfinished")
    (consh.work / "gate").write_text("")
    terminal.wait_for_line("got for read")
    terminal.wait_for_input("$ echo unfinished")


def test_values_are_pretty_printed(terminal):
    assert terminal.run('(values "a" 1) (if #f #f)') == ['"a"', "1"]
    assert terminal.run("(map (lambda (n) (iota 12 n)) '(10 20))") == [
        "((10 11 12 13 14 15 16 17 18 19 20 21)",
        " (20 21 22 23 24 25 26 27 28 29 30 31))",
    ]
    assert terminal.run("(make-vector 12 'element)") == ["#(" + " ".join(["element"] * 7)] + [
        "  " + " ".join(["element"] * 5) + ")"
    ]
    assert terminal.run("(let ((x (list 1))) (set-cdr! x x) x)") == ["#0=(1 . #0#)"]


def test_the_prompt_shows_the_directory_a_failure_and_the_mode(consh):
    with Terminal(consh) as terminal:
        terminal.run("status 3")
        assert terminal.line[:-1] == "~/work [exit 3] "
        terminal.run("sh -c 'kill -TERM $$'")
        assert "[SIGTERM]" in terminal.line
        terminal.run("#!scheme")
        assert terminal.line == "~/work λ"
        assert terminal.run("'word") == ["word"]
        terminal.run("#!shell")
        assert terminal.run("echo word") == ["word"]


def test_output_with_no_newline_is_not_overwritten(terminal):
    terminal.run("printf partial")
    assert terminal.lines[-2:] == ["partial%", "$"]


def test_ctrl_c_drops_the_line_and_ctrl_d_leaves(consh, terminal):
    terminal.finish("touch never" + CTRL_C)
    assert terminal.lines == ["$ touch never^C", "$"]
    assert terminal.run(f"echo $?x{LEFT}{CTRL_D}") == ["130"]
    terminal.run("status 4")
    terminal.send(CTRL_D)
    assert terminal.wait_for_exit() == 4
    assert not (consh.work / "never").exists()


def test_an_idle_prompt_reaps_children_and_runs_traps(terminal):
    terminal.run("trap 'echo trapped' USR1; sleep 99 &")
    terminal.send("echo typed")
    terminal.wait_for_input("echo typed")
    shell = psutil.Process(terminal.pid)
    shell.children()[0].kill()
    terminal.wait_until(lambda: not shell.children())
    shell.send_signal(signal.SIGUSR1)
    terminal.wait_for_line("trapped")
    terminal.wait_for_input("$ echo typed")
    assert shell.num_threads() == 1
    assert terminal.finish(ENTER)[0] == "typed"


@pytest.mark.parametrize("term", ["xterm", "dumb"])
@pytest.mark.parametrize("trap", ["", "trap '' HUP; ", "trap 'touch hung' HUP; "])
def test_the_shell_ends_with_its_terminal(consh, term, trap):
    with Terminal(consh, ready=False, TERM=term) as terminal:
        terminal.send(f"{trap}trap 'touch ended' EXIT; echo is' 'set\r")
        terminal.wait_for("is set")
        terminal.child.ptyproc.fileobj.close()
        assert terminal.child.wait() is None
        assert terminal.child.signalstatus == signal.SIGHUP
        assert sorted(os.listdir(consh.work)) == (["ended", "hung"] if "hung" in trap else ["ended"])


def test_the_editor_outlives_the_standard_descriptors(consh, terminal):
    terminal.run("exec < /dev/null > log 2>&1")
    terminal.run("echo logged")
    assert (consh.work / "log").read_text() == "logged\n"
    assert "$ echo logged" in terminal.lines
