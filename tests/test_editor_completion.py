"""Tab, on a real terminal."""

import os

import pytest
from harness import needs
from terminal import CTRL_C, CTRL_Z, ENTER, TAB, Terminal, write_init

from stdlib.editor.completion.bash import HOMES

ODD_NAMES = [
    "a b",
    "b'q\"",
    "c$x`y`",
    "d*?[z]",
    "e\nline",
    "f\x1b[31m",
    "g\udcff",
    "h(1){2}#~;&|<>\\",
    "i日本",
]


@pytest.fixture
def terminal(consh):
    write_init(consh, '(sh-set-prompt! "$ ")')
    with Terminal(consh) as terminal:
        yield terminal


def completes(terminal, typed, expected, *shown):
    terminal.send("\x0c" + typed)
    terminal.wait_for_line(f"$ {expected}")
    for text in shown:
        terminal.wait_for(text)
    terminal.drop_line()


def test_commands(consh, terminal):
    consh.write("bin/frobnicate", "").chmod(0o755)
    consh.write("bin/frobnotes", "")
    terminal.run("PATH=$PWD/bin:$PATH; alias zebra ls; (define-command (yonder) #t)")
    completes(terminal, "frob\t", "frobnicate")
    completes(terminal, "true && A=1 zeb\t", "true && A=1 zebra")
    completes(terminal, "(sh-run {echo $[yond\t", "(sh-run {echo $[yonder")
    completes(terminal, "command unexpo\t", "command unexport")
    completes(terminal, "./b\t\t", "./bin/frobnicate")


@pytest.mark.parametrize("quote", ["", "'", '"', "$'"])
def test_any_file_name_comes_back_unharmed(consh, terminal, quote):
    for number, name in enumerate(ODD_NAMES):
        consh.write(f"odd/{name}", f"{number}\n")
    words = "".join(f"{quote}odd/{name[0]}\t" for name in ODD_NAMES)
    assert terminal.run(f"cat {words}") == [str(number) for number in range(len(ODD_NAMES))]
    terminal.send("cat odd/\t")
    terminal.wait_for("f\\x1b[31m")
    assert b"f\x1b[31m" not in terminal.raw


def test_paths_by_context(consh, terminal):
    for name in ("-rf", "notes.txt", "new dir/inner", ".hidden"):
        consh.write(name, "")
    completes(terminal, "cd n\t", "cd new\\ dir/")
    completes(terminal, "echo > no\t", "echo > notes.txt")
    completes(terminal, "echo --file=no\t", "echo --file=notes.txt")
    completes(terminal, "F=~/work/no\t", "F=~/work/notes.txt")
    completes(terminal, "echo $HOME/work/.\t", "echo $HOME/work/.hidden")
    completes(terminal, '(load "new\t\t', '(load "new dir/inner"')
    completes(terminal, "(length #{no\t", "(length #{notes.txt")
    completes(terminal, "echo \t\t", "echo ./-rf", "notes.txt")
    assert terminal.finish(f"echo n{TAB}{TAB}{TAB}{ENTER}more{ENTER}") == ["notes.txt more"]


def test_variables_and_jobs(terminal):
    terminal.run('GREETING=hi; (define build-dir "out")')
    terminal.run("sleep 98 & sleep 99 &")
    completes(terminal, 'echo "$GREE\t', 'echo "$GREETING')
    completes(terminal, "echo ${buil\t", "echo ${build-dir}")
    completes(terminal, "unset GREE\t", "unset GREETING")
    completes(terminal, "fg \t", "fg %", "%1     sleep 98", "%2     sleep 99")


def test_lisp_names_with_signatures_and_libraries(consh, terminal):
    consh.write("../.config/consh/lib/mine/tools.sld", "")
    terminal.run("(define (frobnicate gadget) gadget)")
    completes(terminal, "(frob\t", "(frobnicate", "(frobnicate gadget)")
    completes(terminal, "echo (string-pa\t", "echo (string-pad", "(string-pad-right string width")
    completes(terminal, "(import (sche\tba\t", "(import (scheme base")
    completes(terminal, "(import (only (min\tto\t", "(import (only (mine tools")


@needs("bash", "git")
@pytest.mark.skipif(
    not (any(map(os.path.isdir, HOMES)) or "CI" in os.environ), reason="needs bash-completion"
)
def test_options_and_subcommands_come_from_bash_completion(terminal):
    terminal.run(
        "git init -q; git -c user.name=a -c user.email=b commit -q --allow-empty -m x; git branch topic"
    )
    terminal.run("alias g git")
    completes(terminal, "git chec\ttop\t", "git checkout topic")
    completes(terminal, "g log --pretty=onel\t", "g log --pretty=oneline")
    completes(terminal, "env A=1 ls --almo\t", "env A=1 ls --almost-all")


def test_editing_runs_nothing(consh, terminal):
    consh.write("ls", "#!/bin/sh\ntouch ran").chmod(0o755)
    for typed in (
        "ls $[touch ran]",
        "ls '$(touch ran)'",
        "git `touch ran` a",
        "./ls --",
        "ls (sh-run {touch ran})",
    ):
        terminal.send(typed + TAB + " end")
        terminal.wait_for_input(" end")
        terminal.drop_line()
    assert os.listdir(consh.work) == ["ls"]


def test_a_completer_in_lisp(consh, terminal):
    consh.write("file", "")
    terminal.run(
        '(sh-set-completer! "deploy" (lambda (words start) (and (= (length words) 1)'
        ' (cons \'("stop" . "take it down") (sh-run/lines {echo "stage two"; false})))))'
    )
    completes(terminal, "deploy s\t", "deploy st", "take it down")
    completes(terminal, "deploy sta\tf\t", "deploy stage\\ two file")
    terminal.run("status 7")
    assert terminal.run("deploy sto\t\x15echo $?") == ["7"]


def test_a_broken_or_endless_completer(consh, terminal):
    consh.write("file", "")
    terminal.run('(sh-set-completer! "bad" (lambda (words start) 5))')
    terminal.send("bad f\tf\t")
    terminal.wait_for_input("$ bad file file")
    assert terminal.text.count("expected a list of strings") == 1
    terminal.drop_line()
    terminal.run('(sh-set-completer! "slow" (lambda (words start) (sh-run/lines {sleep 99})))')
    for key in (CTRL_C, CTRL_Z):
        terminal.send("slow f\t")
        terminal.wait_for_program("sleep")
        terminal.send(key)
        terminal.wait_for_input("$ slow file")
        terminal.drop_line()
    assert terminal.run("jobs") == []
