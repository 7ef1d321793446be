"""Tab, on a real terminal."""

import os

import psutil
import pytest
from harness import needs
from terminal import (
    BACKSPACE,
    CTRL_C,
    CTRL_G,
    CTRL_L,
    CTRL_Z,
    DOWN,
    ENTER,
    ESCAPE,
    RIGHT,
    TAB,
    bare_terminal,
    write_program,
)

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
needs_bash_completion = pytest.mark.skipif(
    not (any(map(os.path.isdir, HOMES)) or "CI" in os.environ), reason="needs bash-completion"
)
MANUAL = r""".TH FROB 1
.SH OPTIONS
.TP
.BR \-a ", " \-\-all
Frob everything. Even this.
.TP
.B \-q
Say nothing.
.TP
.BI \-\-level= N
How hard to frob.
.TP
.B \-\-[no\-]color
Paint it.
"""


@pytest.fixture
def terminal(consh):
    with bare_terminal(consh) as terminal:
        yield terminal


def completes(terminal, typed, expected, *shown):
    terminal.send(CTRL_L + typed)
    terminal.wait_until(lambda: terminal.typed.rstrip() == f"$ {expected}", repr(expected))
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
    completes(terminal, "(import (scheme ba\t", "(import (scheme base")
    completes(terminal, "(import (only (min\tto\t", "(import (only (mine tools")


@needs("bash", "git")
@needs_bash_completion
def test_options_and_subcommands_come_from_bash_completion(terminal):
    terminal.run(
        "git init -q; git -c user.name=a -c user.email=b commit -q --allow-empty -m x; git branch topic"
    )
    terminal.run("alias g git")
    completes(terminal, "git chec\ttop\t", "git checkout topic")
    completes(terminal, "g log --pretty=onel\t", "g log --pretty=oneline")
    completes(terminal, "env A=1 ls --almo\t", "env A=1 ls --almost-all")
    completes(terminal, "git swtch\t", "git switch")
    terminal.run("alias ls='ls --color=auto'; alias git='git -C ~/work'; alias l='A=1 ls -$FLAGS'")
    completes(terminal, "ls --almo\t", "ls --almost-all")
    completes(terminal, "l --almo\t", "l --almost-all")
    completes(terminal, "git checkout top\t", "git checkout topic")


@needs("bash")
@needs_bash_completion
def test_paths_match_loosely_also_where_bash_completion_is_asked(consh, terminal):
    consh.write("Notes/Report.txt", "")
    consh.write("note", "")
    completes(terminal, "cat n/rep\t", "cat Notes/Report.txt")
    completes(terminal, "rmdir no\t", "rmdir Notes/")
    completes(terminal, "grep --file=tes\t", "grep --file=Notes/")


def test_the_best_kind_of_match_wins(consh, terminal):
    for name in ("read.me", "README", "unread", "Makefile", "old-makefile", "my report.txt", "-x.log"):
        consh.write(name, "")
    completes(terminal, "echo rea\t", "echo read.me")
    completes(terminal, "echo make\t", "echo Makefile")
    completes(terminal, "echo nre\t", "echo unread")
    completes(terminal, "echo myrpt\t", "echo my\\ report.txt")
    completes(terminal, "echo 'REPO\t", "echo 'my report.txt'")
    completes(terminal, "echo log\t", "echo ./-x.log")
    completes(terminal, '(load "make\t', '(load "Makefile"')
    completes(terminal, "(call-w-cur-cont\t", "(call-with-current-continuation")
    completes(terminal, "echo $xdg_cache\t", "echo $XDG_CACHE_HOME")
    terminal.run("(sh-set-feature! 'fuzzy-completion #f)")
    completes(terminal, "echo make\t!", "echo make!")


def test_each_part_of_a_path_is_matched(consh, terminal):
    for name in ("projects/docs/a", "pictures/b", "Public/old docs/c"):
        consh.write(name, "")
    completes(terminal, "cd p/do\t", "cd projects/docs/")
    completes(terminal, "cd p/old\t", "cd Public/old\\ docs/")
    completes(terminal, "echo ~/w/pr/d/\t", "echo ~/work/projects/docs/a")
    completes(terminal, 'echo "$HOME/w/pu/o/c\t', 'echo "$HOME/work/Public/old docs/c"')
    assert terminal.run("echo p/'old d\t\t") == ["Public/old docs/c"]


def test_cd_completes_by_way_of_the_link_that_led_here(consh, terminal):
    consh.write("far/real/file", "")
    consh.write("far/beside-target/file", "")
    consh.write("beside-link/file", "")
    (consh.work / "link").symlink_to("far/real")
    terminal.run("cd link; CDPATH=~/work/far")
    completes(terminal, "cd ../bes\t", "cd ../beside-link/")
    completes(terminal, "cd -P ../bes\t", "cd -P ../beside-target/")
    completes(terminal, "echo ../bes\t", "echo ../beside-target/")
    completes(terminal, "cd bes\t", "cd beside-target/")


def test_the_menu_narrows_as_one_types(consh, terminal):
    for name in ("apple", "apricot", "avocado"):
        consh.write(f"fruit/{name}", "")

    def menu_is(keys, *labels):
        terminal.send(keys)
        terminal.wait_until(lambda: " ".join(terminal.lines[1:]).split() == list(labels), repr(labels))

    menu_is("echo fruit/\t", "apple", "apricot", "avocado")
    menu_is("p", "apple", "apricot")
    menu_is("z", "no", "match")
    menu_is(BACKSPACE * 2, "apple", "apricot", "avocado")
    menu_is(DOWN + RIGHT + CTRL_G)
    assert terminal.typed == "$ echo fruit/a"
    menu_is(TAB + "co", "apricot", "avocado")
    menu_is(ESCAPE)
    assert terminal.run(f"{TAB}t{TAB}") == ["fruit/apricot"]


def test_a_long_menu_has_pages(consh, terminal):
    for number in range(1000):
        consh.write(f"f{number:03}", "")
    completes(terminal, "echo f\t", "echo f", "1-168 of 1,000")
    completes(terminal, "echo f\t\x1b[Z", "echo f999", "841-1000 of 1,000")


@needs("man")
def test_options_are_described_from_the_manual_and_the_program_is_not_run(consh):
    write_program(consh, "frob", "touch ran")
    consh.write("../man/man1/frob.1", MANUAL)
    consh.write("../man/man1/frob-sub.1", MANUAL.replace("level", "depth"))
    with bare_terminal(consh, "alias frob='frob -q'", MANPATH=str(consh.home / "man")) as terminal:
        terminal.send("frob -\t")
        terminal.wait_for("Say nothing")
        assert [line.split(None, 1) for line in terminal.lines[1:]] == [
            ["-a", "Frob everything"],
            ["--all", "Frob everything"],
            ["--color", "Paint it"],
            ["--level=", "How hard to frob"],
            ["--no-color", "Paint it"],
            ["-q", "Say nothing"],
        ]
        terminal.drop_line()
        completes(terminal, "frob --lev\t3", "frob --level=3")
        completes(terminal, "frob sub --d\t", "frob sub --depth=")
        terminal.run("(sh-set-feature! 'manual-pages #f)")
        completes(terminal, "frob --lev\t!", "frob --lev!")
    assert os.listdir(consh.work) == []


def test_commands_and_their_options_are_described(terminal):
    terminal.run('(define-command (unearth) "Dig it up. Slowly." #t); alias undo git reset')
    completes(terminal, "un\t", "un", "Dig it up\n", "An alias for: git reset", "Remove aliases")
    completes(terminal, "read -\t", "read -", "-s     do not show what is typed")
    completes(terminal, "set -o pipef\t", "set -o pipefail")
    completes(terminal, "set -euo str\t", "set -euo strict")


def test_kill_knows_processes_and_signals(consh):
    write_program(consh, f"nap{os.getpid()}", "sleep 99")
    with bare_terminal(consh) as terminal:
        pid = terminal.run(f"nap{os.getpid()} & echo $!")[-1]
        terminal.wait_until(lambda: psutil.Process(int(pid)).children())
        completes(terminal, f"kill nap{os.getpid()}\t", f"kill {pid}")
        completes(terminal, "kill -ter\t", "kill -TERM")
        completes(terminal, "fg nap\t", "fg %1")


def test_formats_and_fields_of_row_stages(consh, terminal):
    completes(terminal, "dir | where mod\t-ma\t", "dir | where modified -matches")
    consh.write("sales.csv", "region,unit price\nnorth,2\n")
    consh.write("users.json", '[{"user": {"email": "a"}}]')
    for start, typed, whole in [
        ("dir | to ", "mark", "markdown"),
        ("from ", "ya", "yaml"),
        ("parse --format=", "ts", "tsv"),
        ("parse --no-", "h", "header"),
        ("dir -l | sort-by -r ", "ino", "inode"),
        ("parse sales.csv | where region -eq south -or ", "un", "unit\\ price"),
        ("cat sales.csv | from csv | select ", "re", "region"),
        ("from csv < sales.csv | rename-field region area | group-by ", "a", "area"),
        ("parse sales.csv | summarize --by region sum:", "u", "unit\\ price"),
        ("parse users.json | select ", "mail", "user.email"),
        ("parse sales.csv | join-on region ", "us", "users.json"),
    ]:
        completes(terminal, f"{start}{typed}\t", start + whole)


def test_fields_are_not_offered_if_something_would_have_to_run(consh, terminal):
    consh.write("sales.csv", "region,price\nnorth,2\n")
    os.mkfifo(consh.work / "pipe")
    terminal.run("(define-command (proc) (sh-run {touch ran}))")
    for start in (
        "touch ran",
        "proc",
        "parse pipe",
        "parse $[touch ran]",
        "parse sales.csv | args touch",
        "parse sales.csv | each (lambda (row) (sh-run {touch ran}) row)",
    ):
        completes(terminal, f"{start} | select re\t!", f"{start} | select re!")
    completes(terminal, "parse sales.csv 2> ran | select re\t", "parse sales.csv 2> ran | select region")
    assert sorted(os.listdir(consh.work)) == ["pipe", "sales.csv"]


def test_local_lisp_variables(terminal):
    for start, typed, name in [
        ("(define (f gizmo) (+ 1 ", "giz", "gizmo"),
        ("(lambda (a . gizmos) ", "giz", "gizmos"),
        ("(let gyre ((a 1)) (", "gyr", "gyre"),
        ("(let* ((gizmo 1) (b ", "giz", "gizmo"),
        ("(let-values (((a gizmo) (f))) ", "giz", "gizmo"),
        ("(define (f) (define (gyre) 1) (", "gyr", "gyre"),
        ("(sh-for gizmo #{*} {echo $", "giz", "gizmo"),
        ("(list ", "$HOM", "$HOME"),
    ]:
        completes(terminal, f"{start}{typed}\t", start + name)
    completes(terminal, "(list (lambda (qqzmo) 1) qqz\t!", "(list (lambda (qqzmo) 1) qqz!")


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


def test_a_command_with_declared_options(terminal):
    terminal.run(
        '(define-command/options (greet (times "--times N" "How often" #:default 1)) "Say hello." #t)'
    )
    completes(terminal, "greet --t\t", "greet --times", "How often")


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
