import signal
import subprocess
import sys

import pytest
from harness import CONSH, ROOT

import stdlib


@pytest.mark.parametrize(
    ("arguments", "stdin", "output"),
    [
        (["-c", "echo $0 $# $2", "name", "a", "b c"], "", "name 2 b c\n"),
        (["-c", "echo $0"], "", "consh\n"),
        (["-e", "(write (command-line)) {echo}", "name", "-x"], "", '("name" "-x")\n'),
        (["-ec", "echo $-"], "", "e\n"),
        (["--strict", "-f", "-c", "echo $-"], "", "efu\n"),
        (["-s", "a", "b"], "echo $2", "b\n"),
        ([], "read x\nthe line\necho $x\nsh -c 'read y; echo $y'\nanother\n", "the line\nanother\n"),
        ([], "#!scheme\n(display (+ 1" + "\n1" * 50 + "))\n{cat}\nrest\n", "51rest\n"),
        (["-"], "cat << END &&\nbody\nEND\necho next", "body\nnext\n"),
        (["--read", "-c", "ls | wc; (f)"], "", '(sh-do (sh-pipe (sh-cmd "ls") (sh-cmd "wc")))\n(f)\n'),
        (["--version"], "", f"consh {stdlib.VERSION}\n"),
    ],
)
def test_ways_to_give_a_program(consh, arguments, stdin, output):
    result = consh.run(*arguments, stdin=stdin)
    assert (result.out, result.err, result.status) == (output, "", 0)


@pytest.mark.parametrize(
    ("arguments", "stdin", "message", "status"),
    [
        (["missing"], "", "missing: No such file", 127),
        (["."], "", "Is a directory", 126),
        (["--frobnicate"], "", "unknown option --frobnicate", 2),
        (["-c"], "", "need the text", 2),
        (["-e", "(car"], "", "-e:1:1: this ( is never closed", 2),
        ([], "true\ntrue\n  (car 1)\n", "stdin:3:3: car: expected a pair, got 1", 1),
        (["--check", "-c", "touch made; a || b && c"], "", "-c:1:13", 1),
        (["-e", "(exit 7)"], "", "", 7),
        (["-e", "(exit #f)"], "", "", 1),
    ],
)
def test_exit_codes(consh, arguments, stdin, message, status):
    result = consh.run(*arguments, stdin=stdin)
    assert (message in result.err, result.status) == (True, status), result.err
    assert not list(consh.work.iterdir())


def test_a_suffix_chooses_lisp_mode(consh):
    assert consh.run(consh.write("a.scm", "; comment\n(display 'hi)")).out == "hi"


def test_a_script_in_a_file_on_standard_input_shares_it_with_its_commands(consh):
    with consh.write("script", "head -n 1\nfor head\necho after\n").open() as script:
        assert subprocess.check_output([CONSH], stdin=script, env=consh.env) == b"for head\nafter\n"


def test_help_names_every_option(consh):
    text = consh.run("--help").out
    assert all(
        option in text for option in ("-c", "-e", "-i", "-l", "--read", "--check", "--strict", "--no-init")
    )


def test_repl_py_runs_in_a_checkout(consh):
    assert consh.execute([sys.executable, ROOT / "repl.py", "-c", "echo (+ 1 2)"]).out == "3\n"


def test_a_signal_is_sent_again_after_the_clean_up(consh):
    result = consh.script("trap 'echo bye' EXIT; kill -TERM $$; echo never")
    assert (result.out, result.status) == ("bye\n", -signal.SIGTERM)


def test_a_closed_pipe_ends_the_shell_silently(consh):
    assert consh.output(f"{CONSH} -e '(let l () (display 1) (newline) (l))' | head -n 1") == "1\n"


def test_only_debugging_shows_a_traceback(consh):
    ended = subprocess.run([CONSH, "-c", "(car 1)"], env={"CONSH_DEBUG": "1"}, capture_output=True, text=True)
    assert "Traceback" in ended.stderr


def imported_by(consh, text):
    consh.run("-c", text)  # Fills the cache.
    report = consh.execute([sys.executable, "-X", "importtime", CONSH, "-c", text]).err
    bare = consh.execute([sys.executable, "-X", "importtime", "-c", "pass"]).err
    return {line.split("|")[-1].strip() for line in report.splitlines()} - {
        line.split("|")[-1].strip() for line in bare.splitlines()
    }


@pytest.mark.parametrize("text", ["true", "(sh-for f #{*.txt a} {echo $f | cat})"])
def test_starting_imports_nothing_slow(consh, text):
    slow = {
        "prompt_toolkit",
        "hy",
        "sexpdata",
        "greenlet",
        "re",
        "typing",
        "enum",
        "collections",
        "ast",
        "pickle",
    }
    modules = imported_by(consh, text)
    assert "repl" in modules
    assert not modules & slow


def test_a_call_whose_name_starts_with_a_digit_is_not_taken_for_an_array(consh):
    result = consh.run("-c", "(define (1+ n) (+ n 1)); x=(1+ 1 2)")
    assert "1+: expected 1 argument, got 2" in result.err
    assert "hint" not in result.err
