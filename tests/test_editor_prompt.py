"""The standard prompt, what the terminal is told, and what the prompt does with a line that a script would not."""

import os
import pwd
import re
import sys
from xml.etree import ElementTree

import psutil
from harness import ROOT, needs
from terminal import CTRL_C, CTRL_D, CTRL_O, CTRL_Z, ENTER, Terminal, bare_terminal, write_init, write_program

from stdlib.editor.prompt.standard import duration

GIT = "git -c user.name=a -c user.email=b"


def sh(consh, script):
    result = consh.execute(["sh", "-ec", script])
    assert result.status == 0, result.err


def prompt_is(terminal, text):
    terminal.wait_until(lambda: terminal.line[:-2] == text, repr(text))


@needs("git")
def test_the_branch_and_state_of_git(consh):
    sh(
        consh,
        f"git init -q -b trunk; mkdir sub; echo 1 > f; git add f; {GIT} commit -qm one; git branch other",
    )
    with Terminal(consh) as terminal:
        for line, shown in [
            ("true", "(trunk)"),
            ("echo 2 > f; touch new", "(trunk *?)"),
            ("git add f new", "(trunk +)"),
            (f"{GIT} commit -qm two; git branch -qu other", "(trunk ↑1)"),
            (
                f"git checkout -q other; echo 3 > f; {GIT} commit -qam three; {GIT} merge trunk; true",
                "(other merging !+)",
            ),
            ("git merge --abort; git worktree add -q ../tree trunk", "(other)"),
        ]:
            terminal.run(line)
            prompt_is(terminal, f"~/work {shown}")
        terminal.run("cd ../tree")
        prompt_is(terminal, "~/tree (trunk ↑1↓1)")
        commit = terminal.run("cd ../work/sub; git checkout -q --detach; git rev-parse HEAD")[0]
        prompt_is(terminal, f"~/work/sub ({commit[:7]})")
        terminal.run("(sh-set-feature! 'git #f)")
        prompt_is(terminal, "~/work/sub")


def test_the_prompt_does_not_wait_for_a_slow_repository(consh):
    consh.write(".git/HEAD", "ref: refs/heads/odd\x1b[31m\n")
    write_program(consh, "git", "exec sleep 99")
    with Terminal(consh) as terminal:
        prompt_is(terminal, "~/work (odd\\x1b[31m …)")
        (git,) = psutil.Process(terminal.pid).children()
        assert terminal.run("jobs; cd ..; echo quick") == ["quick"]
        terminal.wait_until(lambda: not git.is_running() or git.status() == psutil.STATUS_ZOMBIE)


@needs("git")
def test_nothing_that_a_repository_configures_is_run(consh):
    write_program(consh, "mark", 'echo "$1" >> ~/ran; cat')
    sh(
        consh,
        f"""git init -q -b trunk; git init -q inner; echo 1 | tee a b inner/c > /dev/null
        git -C inner add c; {GIT} -C inner commit -qm one
        printf 'a filter=one\\nb filter=Two.2\\n' > .gitattributes; echo 'c filter=in' > inner/.git/info/attributes
        git add . 2> /dev/null; {GIT} commit -qm one; touch -t 200101010000 a b inner/c; touch new
        git config core.fsmonitor 'mark monitor'; git config filter.one.clean 'mark clean'
        git config include.path more; git config -f .git/more filter.Two.2.clean 'mark included'
        git -C inner config filter.in.clean 'mark submodule'
        printf '#!/bin/sh\\nmark hook' | tee git > .git/hooks/post-index-change; chmod +x git .git/hooks/*""",
    )
    with Terminal(consh, PATH=".:" + consh.env["PATH"]) as terminal:
        prompt_is(terminal, "~/work (trunk ?)")
    assert not (consh.home / "ran").exists()
    sh(consh, "git status")
    assert set((consh.home / "ran").read_text().split()) == {
        "monitor",
        "clean",
        "included",
        "submodule",
        "hook",
    }


def test_the_host_the_virtualenv_stopped_jobs_and_a_slow_command(consh):
    login = f"{pwd.getpwuid(os.geteuid()).pw_name}@{os.uname().nodename.partition('.')[0]}"
    with Terminal(consh, columns=200, SSH_CONNECTION="a 1 b 2", VIRTUAL_ENV="/srv/tools") as terminal:
        prompt_is(terminal, f"{login} (tools) ~/work")
        terminal.enter("sleep 99")
        terminal.wait_for_program("sleep")
        terminal.finish(CTRL_Z)
        terminal.run("sleep 2")
        assert re.search(r" ~/work \[1 stopped\] took \d+(\.\d)?s .$", terminal.line)
        terminal.run("(for-each (lambda (name) (sh-set-feature! name #f)) '(host virtualenv jobs))")
        prompt_is(terminal, "~/work")


def test_durations():
    assert list(map(duration, (2.04, 42.9, 61, 3725))) == ["2.0s", "42s", "1m01s", "1h02m"]


def test_the_terminal_is_told_the_title_the_directory_and_the_marks(consh):
    os.mkdir(consh.work / "a é\x07")
    with bare_terminal(consh) as terminal:
        terminal.enter("cd a*; cat; status 3")
        terminal.wait_until(lambda: terminal.screen.title == "cd a*; cat; status 3 - ~/work")
        terminal.wait_for_program("cat")
        terminal.finish(CTRL_D)
        assert terminal.screen.title == "~/work/a é\\x07"
        assert re.findall(rb"\x1b\]7;file://[^/]*(.*?)\x07", terminal.raw)[-1].endswith(
            b"/work/a%20%C3%A9%07"
        )
        terminal.run(" echo secret")
        terminal.finish(CTRL_C)
        terminal.wait_until(lambda: terminal.raw.count(b"133;B") == 4)
        assert (
            b" ".join(re.findall(rb"\x1b\]133;(.*?)\x07", terminal.raw)) == b"A B C D;3 A B C D;0 A B C D A B"
        )
        assert not re.search(rb"\x1b\]2;[^\x07]*secret", terminal.raw)


def test_the_terminal_is_told_nothing_if_that_is_turned_off(consh):
    write_init(
        consh, "(for-each (lambda (name) (sh-set-feature! name #f)) '(title directory-report prompt-marks))"
    )
    with Terminal(consh, ready=False) as terminal:
        terminal.wait_for("~/work")
        terminal.send("(* 6 7)\r")
        terminal.wait_for("42\n~/work")
        assert b"\x1b]" not in terminal.raw


def test_ls_and_grep_have_color_unless_the_user_defines_them(consh):
    consh.write("folder/file", "some text\n")
    with bare_terminal(consh) as terminal:
        for line, word in (("ls", b"folder"), ("grep text folder/file", b"text")):
            terminal.run(line)
            assert re.search(rb"\x1b\[01;3\dm(\x1b\[K)?" + word, terminal.raw)
        assert terminal.run("ls | od -c | grep -c 033") == ["0"]
        assert terminal.run("(define-command (ls . words) (write words) (newline)); ls -l") == ['("-l")']
        assert terminal.run("alias") == ["alias grep='grep --color=auto'"]
        terminal.run("(sh-set-feature! 'colors #f)")
        assert terminal.run("alias") == []
    with bare_terminal(consh, "alias ls='ls -F'") as terminal:
        terminal.run("unalias grep")
        assert terminal.run("alias") == ["alias ls='ls -F'"]


def test_a_folder_alone_moves_there(consh):
    for name in ("my folder/-inner/file", "true/file"):
        consh.write(name, "")
    with bare_terminal(consh) as terminal:
        for line, place in [
            ("'my folder'", "work/my folder"),
            ("-inner/ # down", "work/my folder/-inner"),
            ("..", "work/my folder"),
            ("~/work", "work"),
            ("true", "work"),
            ("true/ now", "work"),
            ("true/", "work/true"),
            ("(sh-set-feature! 'auto-cd #f)", "work/true"),
            ("..", "work/true"),
        ]:
            terminal.run(line)
            assert terminal.run("echo ${PWD#$HOME/}") == [place]
    assert consh.script("true/").status == 126


def test_a_mistyped_command_suggests_a_near_one(consh):
    write_program(consh, "frobnicate", "")
    consh.write("mine.sh", "").chmod(0o755)
    with bare_terminal(consh) as terminal:
        for line, near in [
            ("ehco hi", "echo"),
            ("sl | cat", "ls"),
            ("frobincat", "frobnicate"),
            ("mine.sh", "./mine.sh"),
        ]:
            assert terminal.run(line)[-1] == f"  hint: did you mean {near}?"
        for line in ("qqqqqq", "rmdri x", "false && ehco", "(sh-set-feature! 'spelling #f)", "ehco"):
            assert "did you mean" not in "".join(terminal.run(line))


def test_the_input_in_an_editor(consh):
    write_program(consh, "edit", 'echo "$2" > ~/path; kill -TSTP 0; sed "$1" "$2" > ~/new; cp ~/new "$2"')
    with bare_terminal(consh, EDITOR="edit 's/old/new; echo é/'") as terminal:
        terminal.send("echo old\x18\x05")
        terminal.wait_for_typed("$ echo new; echo é")
        assert terminal.finish(ENTER) == ["new", "é"]
        assert not os.path.exists((consh.home / "path").read_text().strip())
        terminal.run("export VISUAL=false")
        assert terminal.run("echo old\x18\x05") == ["old"]
        assert "false failed, so the input stays" in terminal.text


@needs("bash")
def test_sh_stays_in_the_editor_and_one_key_runs_it(consh):
    with bare_terminal(consh) as terminal:
        terminal.send("for n in 'a b' c; do\rread x; export LAST=$n$x; echo $n\rdone\r")
        terminal.wait_for("  done\nfor is sh syntax")
        terminal.wait_for("Ctrl-O runs it in bash")
        assert terminal.finish(CTRL_O + "1\n2\n") == ["a b", "c"]
        assert terminal.run("echo $LAST") == ["c2"]
        terminal.send("[ -d . ] && echo yes\r")
        terminal.wait_for("write test -d .")
        assert "not a test" in terminal.finish(ENTER)[0]
        assert terminal.run("echo $?") == ["2"]
        terminal.send("f() { echo one; }\rf\r")
        terminal.wait_for("$ f() { echo one; }\n  f\n")
        assert terminal.finish(CTRL_O) == ["one"]
        terminal.send("(cd /; pwd)\r")
        terminal.wait_for("for a subshell, use brackets")
        assert terminal.finish(CTRL_O) == ["/"]
        terminal.run("(sh-set-feature! 'bash-offer #f)")
        assert "sh syntax" in terminal.run("if")[0]


def test_a_warning_where_sh_would_differ(consh):
    with bare_terminal(consh) as terminal:
        terminal.send("true || echo a && echo b")
        terminal.wait_for("but {a || b} && c in sh")
        assert "warning: a || b && c means" in terminal.finish(ENTER)[0]
        output = terminal.run("! echo a | cat")
        assert ("warning: ! negates only the first" in output[0], output[-1]) == (True, "a")
        assert terminal.run("{true || echo a} && echo b") == ["b"]
        assert "does not search the history" in terminal.run("!true")[0]
        terminal.run("(sh-set-feature! 'sh-warnings #f)")
        assert terminal.run("! echo a | cat") == ["a"]


def test_last_alone_does_not_wait(consh):
    with bare_terminal(consh) as terminal:
        assert terminal.run("last --help")[0] == "last [N]"
        for line in ("last", "true && last -n 5 | head"):
            assert "command last" in "".join(terminal.run(line))
        assert terminal.run("echo $?; seq 3 | last | to lines") == ["2", "3"]
        terminal.run('(define-command (last) (display "mine\\n"))')
        assert terminal.run("last") == ["mine"]


@needs("git", "man")
def test_the_picture_is_drawn_from_a_session_and_tells_nothing_of_the_machine(consh):
    result = consh.execute([sys.executable, str(ROOT / "docs/picture.py"), "drawn.svg"])
    assert result.status == 0, result.err
    words = [
        element.text for element in ElementTree.parse(consh.work / "drawn.svg").getroot() if element.text
    ]
    assert "4 LINES IN ALL" in " ".join(words)
    assert {word for word in words if word.startswith(("/", "~"))} == {"~/site"}
