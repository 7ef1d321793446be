"""The init file, login, prompts, keys and hooks, and what happens when they or the surroundings are broken."""

import os
import re
import shutil

import pytest
from harness import CONSH, ROOT, needs
from terminal import CTRL_C, CTRL_D, CTRL_Z, ENTER, ESCAPE, Terminal, write_init

INIT = 'alias hi echo hello\n(define name "café")\n'


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_the_init_file(consh, encoding):
    write_init(consh, INIT.replace("\n", "\r\n").encode(encoding))
    assert consh.run("-i", "-c", "hi $name").out == "hello café\n"


def test_only_an_interactive_shell_reads_the_init_file(consh):
    consh.write("elsewhere/consh/init.consh", "echo read")
    consh.env["XDG_CONFIG_HOME"] = str(consh.work / "elsewhere")
    outputs = [consh.run(*options, "-c", ":").out for options in (["-i"], ["-i", "--no-init"], [])]
    assert outputs == ["read\n", "", ""]


def test_a_login_shell_takes_over_the_profile(consh):
    consh.write("../.profile", "if true; then export FROM_PROFILE=yes; fi")
    write_init(consh, "echo init sees $FROM_PROFILE")
    assert consh.run("-l", "-c", "echo $FROM_PROFILE").out.endswith("yes\n")
    assert consh.run("-l", "-i").out.endswith("init sees yes\n")
    assert consh.run("-i").out == "init sees\n"
    login = shutil.copy("/bin/sh", consh.work / "login")
    with Terminal(consh, "-c", f"{CONSH}; true", command=str(login)) as terminal:
        assert "init sees yes" in terminal.lines


@pytest.mark.parametrize("mistake", ["(car 5)", "(display 'open", "cd missing", "(import (no such))"])
def test_a_broken_init_file_gives_one_warning(consh, mistake):
    write_init(consh, f"true\n{mistake}\n(cdr 5)")
    result = consh.run("-i", stdin="echo works $?\n")
    assert result.out == "works 0\n"
    assert re.findall(r"init.consh:(\d+):", result.err) == ["2"]


def test_prompts_are_lisp(consh):
    write_init(
        consh,
        """(sh-set-prompt! (lambda ()
             (list "top\\n" (sh-styled "bold red" (number->string (status->exit-code (sh-last-status))))
                   (sh-styled "ansi" (sh-run/string {printf '\\033[32m>'; false})) " ")))
           (sh-set-right-prompt! (lambda () (sh-env-ref #t "SIDE")))""",
    )
    with Terminal(consh, columns=40, SIDE="\ue0b2side") as terminal:
        terminal.run("status 5")
        assert terminal.lines[-2:] == ["top", "5>" + "\ue0b2side".rjust(37)]
        assert (terminal.cell("5").fg, terminal.cell("5").bold, terminal.cell(">").fg) == (
            "red",
            True,
            "green",
        )
        assert terminal.run("echo $?") == ["5"]


def test_an_ansi_prompt_may_hold_osc_codes(consh):
    link, end = "\x1b]8;;https://example.org\x1b\\", "\x1b]8;;\x1b\\"
    text = f"\x1b]133;A\x07\x1b]52;c;eA==\x07{link}top{end}\n\x01\x1b[32m\x02>\x1b(B\x1b[m\x1b[?25h \x1b]0;mine\x07"
    write_init(consh, '(sh-set-prompt! (sh-styled "ansi" (sh-env-ref #t "TEXT")))')
    with Terminal(consh, TEXT=text) as terminal:
        assert (terminal.lines, terminal.typed, terminal.cell(">").fg) == (["top", ">"], "> ", "green")
        assert terminal.screen.title == "mine"
        assert re.search(rb"\x1b\]8;;https://example.org\x07[^>]*top[^>]*\x1b\]8;;\x07[^>]*>", terminal.raw)
        assert (b"]52;" in terminal.raw, terminal.prompts) == (False, 1)


def test_the_manual_lists_each_feature(consh):
    names = consh.output("(for-each (lambda (entry) (display (car entry)) (newline)) (sh-features))").split()
    page = (ROOT / "docs/customizing.md").read_text().partition("## Features")[2].partition("\n## ")[0]
    assert re.findall(r"`([a-z-]+)`", " ".join(re.findall(r"^\|(.*?)\|", page, re.M))) == names


def test_key_bindings_are_lisp(consh):
    write_init(
        consh,
        """(sh-set-prompt! "$ ")
           (sh-bind-key! "alt-u" (lambda () (sh-line-set! (string-append "echo " (sh-line)) 5)))
           (sh-bind-key! "ctrl-x r" (lambda () (sh-run {echo asking; global read reply})
                                      (sh-line-insert! (sh-quote (sh-env-ref #t "reply")))
                                      (sh-line-accept!)))
           (sh-bind-key! "ctrl-t" (lambda () (exit 9)))""",
    )
    with Terminal(consh) as terminal:
        assert terminal.run(f"world{ESCAPE}uhello ") == ["hello world"]
        terminal.send("echo \x18r")
        terminal.wait_for_line("asking")
        terminal.send("a;b\r")
        terminal.wait_for("$ echo 'a;b'\na;b")
        terminal.send("\x14")
        assert terminal.wait_for_exit() == 9


def test_hooks(consh):
    write_init(
        consh,
        """(define (note . parts) (write parts) (newline) (sh-run {false}))
           (sh-add-hook! 'before-prompt (lambda () (note 'prompt)))
           (sh-add-hook! 'before-command (lambda (text) (note 'before text)))
           (sh-add-hook! 'after-command (lambda (text status seconds) (note 'after text status (real? seconds))))
           (sh-add-hook! 'change-directory (lambda (directory) (note 'moved directory) (sh-run {cd .})))""",
    )
    typed = "{cd /usr; true}; cd / && status 3\n(sh-remove-hook! 'before-prompt)\n"
    assert consh.run("-i", stdin=typed).out.splitlines() == [
        "(prompt)",
        '(before "{cd /usr; true}; cd / && status 3")',
        '(moved "/")',
        '(after "{cd /usr; true}; cd / && status 3" (failed 3) #t)',
        "(prompt)",
        '(before "(sh-remove-hook! \'before-prompt)")',
        '(after "(sh-remove-hook! \'before-prompt)" (ok 0) #t)',
    ]


def test_mistakes_in_settings_name_their_cause(consh):
    mistakes = {
        '(sh-bind-key! "crtl-t" car)': 'no key called "crtl-t"',
        "(sh-add-hook! 'precmd car)": "no hook called precmd",
        '(sh-styled "on-bold" "x")': 'no style called "on-bold"',
        "(sh-set-prompt! 5)": "not 5",
        "(sh-set-feature! 'autocd #f)": "no feature called autocd",
        "(sh-set-feature! 'git 'off)": "expected #t or #f",
        "(sh-line)": "only a key binding",
    }
    errors = consh.run("-i", stdin="\n".join(mistakes) + "\n").err
    assert [message for message in mistakes.values() if message not in errors] == []


@pytest.mark.parametrize(
    "setting",
    [
        "(sh-set-prompt! (lambda () (car 'oops)))",
        "(sh-set-right-prompt! (lambda () 'oops))",
        "(sh-add-hook! 'before-prompt (lambda () (raise 'oops)))",
        "(sh-add-hook! 'after-command (lambda (oops) #t))",
        '(sh-bind-key! "ctrl-t" (lambda () (error "oops")))',
    ],
)
def test_broken_lisp_warns_once(consh, setting):
    write_init(consh, setting)
    with Terminal(consh) as terminal:
        terminal.send("\x14\x14echo one\rstatus 4\recho two $?\r")
        terminal.wait_for_line("two 4")
        assert terminal.text.count("this happened in") == 1


@pytest.mark.parametrize("key", [CTRL_C, CTRL_Z])
def test_an_endless_prompt_or_hook_can_be_interrupted(consh, key):
    write_init(
        consh,
        """(sh-add-hook! 'before-prompt (lambda () (sh-remove-hook! 'before-prompt) (sh-run {sleep 99})))
           (sh-set-prompt! (lambda () (sh-set-prompt! #f) (display "spinning\\n") (let spin () (spin))))""",
    )
    with Terminal(consh, ready=False) as terminal:
        terminal.wait_for_program("sleep")
        terminal.send(key)
        terminal.wait_for("spinning")
        terminal.send(key)
        terminal.wait_for_prompt(0)
        assert terminal.run("jobs; echo $?") == ["0"]


@pytest.mark.parametrize("home", ["/dev/null", "/proc/none", ""])
def test_a_home_that_cannot_be_written(consh, home):
    consh.env["HOME"] = home
    result = consh.run("-i", stdin="echo one\necho two\nhistory\n")
    assert result.out == "one\ntwo\n    1  echo one\n    2  echo two\n"
    assert result.err.count("warning:") == 1


def test_a_deleted_directory(consh):
    with Terminal(consh, columns=200) as terminal:
        assert terminal.run("mkdir gone; cd gone; rmdir ../gone") == [
            f"consh: warning: the directory {consh.work}/gone no longer exists"
        ]
        assert terminal.run("echo still \there") == ["still here"]
        assert terminal.run("cd ..; pwd") == [str(consh.work)]


def test_control_characters_in_a_directory_never_reach_the_terminal(consh):
    name = "\x1b]0;title\x07\x9b\udcff"
    os.mkdir(consh.work / name)
    with Terminal(consh, cwd=consh.work / name) as terminal:
        assert "\\x1b]0;title\\x07\\x9b\\xff" in terminal.line
        for line in ("(sh-set-prompt! sh-cwd) (sh-set-right-prompt! sh-cwd)", "(sh-cwd)", "history -l"):
            terminal.run(line)
        assert b"\x1b]0" not in terminal.raw
        assert b"\x9b" not in terminal.raw


def test_a_dumb_terminal(consh):
    with Terminal(consh, ready=False, TERM="dumb") as terminal:
        terminal.wait_for("~/work")
        terminal.send("(+ 1\r")
        terminal.wait_for_input(">")
        terminal.send(CTRL_C)
        terminal.wait_until(lambda: terminal.line.startswith("~/work"))
        terminal.send("(* 6\r7)\rstatus 3\r")
        terminal.wait_for("42")
        terminal.wait_for("[exit 3]")
        terminal.send(CTRL_D)
        assert terminal.wait_for_exit() == 3
        assert b"\x1b" not in terminal.raw


def test_no_color(consh):
    consh.write("folder/file", "")
    with Terminal(consh, NO_COLOR="1") as terminal:
        terminal.run("ls")
        terminal.send("nosuch 'text' (car 1) | ech\t")
        terminal.wait_for("echo0")
        terminal.finish(ENTER)
        codes = {
            code for group in re.findall(rb"\x1b\[([\d;]*)m", terminal.raw) for code in group.split(b";")
        }
        assert codes <= {b"0", b"1", b"4", b"7"}


@needs("git")
def test_the_init_file_in_the_manual(consh):
    write_init(consh, (ROOT / "docs/customizing.md").read_text().split("```consh\n")[1].split("```")[0])
    with Terminal(consh) as terminal:
        terminal.run("git init -q -b trunk")
        assert terminal.line.startswith("work trunk >")
        assert terminal.run(f"echo one{ESCAPE}l") == ["1"]
        terminal.send("deploy pro\t")
        terminal.wait_for("> deploy production")
        assert "this happened" not in terminal.text
