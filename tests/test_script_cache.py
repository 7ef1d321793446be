"""A script's compiled Lisp is kept for its next run, which must be no different from the first."""

import os
import sys

import pytest
from harness import CONSH


@pytest.fixture(autouse=True)
def shelf(consh):
    consh.env["XDG_CACHE_HOME"] = str(consh.home / "cache")
    return consh.home / "cache/consh/scripts"


def run(consh, *arguments):
    """The output of the file "script", and whether it loaded the compiler."""
    result = consh.execute([sys.executable, "-X", "importtime", CONSH, "script", *arguments])
    assert [line for line in result.err.splitlines() if not line.startswith("import time:")] == []
    return result.out, "lisp.compile.compiler" in result.err


def twice(consh, text):
    consh.write("script", text)
    (first, _), second = run(consh), run(consh)
    assert first == second[0]
    return second


def library(body):
    return f"(define-library (lib) (export m) (import (scheme base)) (begin {body}))"


@pytest.mark.parametrize(
    ("text", "output"),
    [
        ("(import (consh control))\n(sh-for i '(1 2) {echo -n $i})", "12"),
        ("(define-command (both) (sh-for x '(a b) {echo -n $x}))\nboth", "ab"),
        (
            "(define-syntax inc! (syntax-rules () ((_ x) (set! x (+ x 1)))))\n(define n 1)\n(inc! n)\necho $n",
            "2\n",
        ),
        ("(define-record-type point (make x) point? (x get))\n(write (get (make 1/2)))", "1/2"),
        ("(import (prefix (python math) m:))\n(write (m:isqrt 17))", "4"),
        ("(define items '(0))\n(set-car! items (+ (car items) 1))\n(write items)", "(1)"),
        ("(define (f) (sh-run {read -r a b c <<< '1 2 3'}))\n(f)\n(display 'read)", "read"),
        ("(display 'before)\nexec echo", "before\n"),
        ("(display 'before)\nexit\n(display 'after)", "before"),
    ],
)
def test_a_second_run_compiles_nothing(consh, text, output):
    assert twice(consh, text) == (output, False)


def test_an_error_has_the_same_place_and_hint(consh, shelf):
    consh.write("../lib.sld", library("(define-syntax m (syntax-rules () ((_ x)\n (car x))))"))
    for text, message in {
        "(import (lib))\n(define (f x) (+ 1 (m x)))\n(f 5)": "lib.sld:2:2: car: expected a pair, got 5",
        "(define count 1)\n(display cuont)": "did you mean count?",
        "(display 1)\n(if)": "script:2:1: if: bad syntax",
    }.items():
        first = consh.script(text)
        assert message in first.err
        assert consh.script(text) == first
    assert len(list(shelf.iterdir())) == 1


def test_a_run_that_goes_further_adds_to_what_is_kept(consh):
    consh.write(
        "script",
        "(define-syntax m (syntax-rules () ((_) 1)))\n(write (m))\ntest $# = 1 || exit 0\n(write (m))",
    )
    assert [run(consh), run(consh)] == [("1", True), ("1", False)]
    assert [run(consh, "on"), run(consh, "on"), run(consh)] == [("11", True), ("11", False), ("1", False)]


START = """(define-syntax double (syntax-rules () ((_ x) (* 2 x))))
(define (head items) "The first." (car items))
(define (counted) (let ((again #f) (n 0)) (call/cc (lambda (k) (set! again k))) (set! n (+ n 1)) (if (< n 3) (again 0) n)))
"""


@pytest.mark.parametrize(
    ("surprise", "output"),
    [
        ("(write (eval '(double 2) (interaction-environment)))", "4 (1 6)"),
        ("(eval '(define (car items) 'mine) (interaction-environment))", " (mine 6)"),
        ("(sh-run {eval '(define-syntax double (syntax-rules () ((_ x) x)))'})", " (1 3)"),
        ("(sh-run {source other})", " (other 6)"),
        ('(load "other")', " (other 6)"),
        ("(write (counted))", "3 (1 6)"),
        ("(sh-run {help head | grep -o first})", "first\n (1 6)"),
        ("(sh-run {trap '(write (double 4))' EXIT})", " (1 6)8"),
    ],
)
def test_what_only_some_runs_do(consh, surprise, output):
    consh.write("other", "(define (car items) 'other)")
    text = f'{START}(when (pair? #{{$@}}) {surprise})\n(format #t " ~a" (list (head \'(1)) (double 3)))'
    assert twice(consh, text) == (" (1 6)", False)
    assert run(consh, "surprise")[0] == output
    assert run(consh) == (" (1 6)", False)


def test_a_trap_may_come_while_a_kept_form_is_loading(consh):
    consh.write(
        "alarm.py",
        "import os, signal, sys\n"
        "def watch(event, details):\n"
        "    if event == 'import' and details[0] == 'stdlib.scheme.regexp' and 'ALARM' in os.environ:\n"
        "        signal.raise_signal(signal.SIGUSR1)\n"
        "sys.addaudithook(watch)",
    )
    text = "(import (python alarm))\ntrap '(display 0)' USR1\n(define first (length (list regexp-match)))\n(write first)"
    assert twice(consh, text) == ("1", False)
    consh.env["ALARM"] = "on"
    assert run(consh)[0] == "01"


def test_a_script_may_redefine_the_forms_of_commands(consh):
    text = "(define-syntax sh-do (syntax-rules () ((_ job) (display 'mine))))\necho theirs"
    assert twice(consh, text)[0] == "mine"


def test_a_script_may_redefine_what_it_has_used(consh):
    text = "(define (f) (car '(1)))\n(write (f))\n(set! car (let ((old car)) (lambda (x) (list (old x)))))\n(write (f))"
    assert twice(consh, text)[0] == "1(1)"


def test_no_edit_goes_unnoticed(consh):
    macro = "(define-syntax m (syntax-rules () ((_) {})))".format
    consh.env["CONSH_PATH"] = "far"
    consh.write("far/lib.sld", library(macro(1)))
    assert twice(consh, "(write 0)\n(import (lib))\n(write (m))") == ("01", False)
    before = (consh.work / "script").stat()
    os.utime(consh.write("script", "(write 9)\n(import (lib))\n(write (m))"), ns=(0, before.st_mtime_ns))
    assert run(consh)[0] == "91"
    consh.write("far/lib.sld", library(macro(2)))
    assert run(consh)[0] == "92"
    consh.write("lib.sld", library(macro(3)))
    assert [run(consh), run(consh)] == [("93", True), ("93", False)]


def test_a_library_that_has_changed_is_run_once(consh):
    noisy = '(define-library (lib) (import (scheme write)) (begin (display "{}")))'.format
    consh.write("lib.sld", noisy("old"))
    assert twice(consh, "(import (lib))") == ("old", False)
    consh.write("lib.sld", noisy("new"))
    assert run(consh)[0] == "new"


@pytest.mark.parametrize(
    "text",
    [
        '(define-syntax m (er-macro-transformer (lambda _ (file-exists? "lib.sld"))))\n(write (m))',
        "(write (cond-expand ((library (lib)) #t) (else #f)))",
        '(write (include "answer"))',
    ],
)
def test_what_depends_on_more_than_the_text_is_not_kept(consh, shelf, text):
    consh.write("answer", "#f")
    assert twice(consh, text)[0] == "#f"
    consh.write("answer", "#t")
    consh.write("lib.sld", library("(define m 0)"))
    assert run(consh)[0] == "#t"
    assert not shelf.exists()


def test_what_an_init_file_defines_counts(consh):
    consh.write("../.config/consh/init.consh", "(define-syntax list (syntax-rules () ((_ x) 'init)))")
    assert twice(consh, "(write (list 1))") == ("(1)", False)
    assert consh.run("-i", "script").out == "init"
    assert run(consh) == ("(1)", False)


def test_only_files_with_lisp_are_kept(consh, shelf):
    assert consh.run("-c", "(write 1)").out == consh.run(stdin="(write 1)").out == "1"
    assert consh.run("/dev/stdin", stdin="(write 1)").out == consh.output("echo -n 1") == "1"
    assert not shelf.exists()


def test_a_damaged_entry_is_replaced(consh, shelf):
    assert twice(consh, "(write 'whole)") == ("whole", False)
    (entry,) = shelf.iterdir()
    entry.write_bytes(entry.read_bytes().replace(b"whole", b"wrong"))
    assert [run(consh), run(consh)] == [("whole", True), ("whole", False)]


def test_nobody_else_can_read_what_is_kept(consh, shelf):
    consh.output("umask 0\n(define password 'secret)")
    assert shelf.stat().st_mode & 0o077 == 0
