"""A file's compiled Lisp is kept for its next run, which must be no different from the first."""

import os
import sys

import pytest
from harness import CONSH


@pytest.fixture(autouse=True)
def cache(consh):
    consh.env["XDG_CACHE_HOME"] = str(consh.home / "cache")
    return consh.home / "cache/consh/compiled"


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


COUNTER = """(define-syntax define-counter
  (syntax-rules ()
    ((_ name) (begin (define count 0) (define-syntax name (syntax-rules () ((_) (begin (set! count (+ count 1)) count))))))))"""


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
        ("source other\n(write (twice 2))\nsource other\nsource other\n(write (twice 3))", "46"),
        ('(load "other")\n(write (twice 2))', "4"),
        ("trap 'echo -n trap' USR1\n(write 1)\nkill -USR1 $$\n(write 2)", "1trap2"),
        ("(write 1)\nhelp car > /dev/null\n(write (car '(2)))", "12"),
        ("(write 1)\nno-such-command 2> /dev/null\n(write 2)", "12"),
        ("(define (f) (count))\n(define (count) 'own)\n(write (f))", "own"),
        ('(write (cond-expand ((library (lib)) (include "answer")) ((library (none)) 0)))', "42"),
        ("(import (portable))\n(write m)", "no"),
        (
            "(define-library (here) (export x) (import (scheme base)) (begin (define x 1)))\n(import (here))\n(write x)",
            "1",
        ),
        ("(define-values (a . b) (values 1 2))\n(write (cons a b))", "(1 2)"),
        (f"{COUNTER}\n(define-counter a)\n(define-counter b)\n(a)\n(write (list (a) (b)))", "(2 1)"),
        ("(define (f x) (match x ((a b) b)))\n(write (f '(1 2)))", "2"),
        ("(define (f) {echo -n $1})\n(if (f) (write '#0=(a . #0#)))", "#0=(a . #0#)"),
    ],
)
def test_a_second_run_compiles_nothing(consh, text, output):
    consh.write("other", "(define-syntax twice (syntax-rules () ((_ x) (* 2 x))))")
    consh.write("answer", "42")
    consh.write("lib.sld", library("(define m 0)"))
    choice = "(cond-expand ((library (none)) (begin (define m 'yes))) (else (begin (define m 'no))))"
    consh.write("portable.sld", f"(define-library (portable) (export m) (import (scheme base)) {choice})")
    assert twice(consh, text) == (output, False)


def test_an_error_has_the_same_place_and_hint(consh, cache):
    consh.write("../lib.sld", library("(define-syntax m (syntax-rules () ((_ x)\n (car x))))"))
    for text, message in {
        "(import (lib))\n(define (f x) (+ 1 (m x)))\n(f 5)": "lib.sld:2:2: car: expected a pair, got 5",
        "(define count 1)\n(display cuont)": "did you mean count?",
        "(display 1)\n(if)": "script:2:1: if: bad syntax",
    }.items():
        first = consh.script(text)
        assert message in first.err
        assert consh.script(text) == first
    assert any(cache.iterdir())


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
        "    if event == 'import' and details[0] == 'stdlib.scheme.textual.regexp' and 'ALARM' in os.environ:\n"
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
def test_what_depends_on_more_than_the_text_is_asked_again(consh, text):
    consh.write("answer", "#f")
    assert twice(consh, text)[0] == "#f"
    consh.write("answer", "#t")
    consh.write("lib.sld", library("(define m 0)"))
    assert run(consh)[0] == "#t"


def test_what_an_init_file_defines_counts(consh):
    consh.write("../.config/consh/init.consh", "(define-syntax list (syntax-rules () ((_ x) 'init)))")
    assert twice(consh, "(write (list 1))") == ("(1)", False)
    assert consh.run("-i", "script").out == "init"
    assert run(consh) == ("(1)", False)


def test_only_files_with_lisp_are_kept(consh, cache):
    assert consh.run("-c", "(write 1)").out == consh.run(stdin="(write 1)").out == "1"
    assert consh.run("/dev/stdin", stdin="(write 1)").out == consh.output("echo -n 1") == "1"
    assert not cache.exists()


def test_a_damaged_entry_is_replaced(consh, cache):
    assert twice(consh, "(write 'whole)") == ("whole", False)
    (entry,) = cache.iterdir()
    entry.write_bytes(entry.read_bytes().replace(b"whole", b"wrong"))
    assert [run(consh), run(consh)] == [("whole", True), ("whole", False)]


def test_nobody_else_can_read_what_is_kept(consh, cache):
    consh.output("umask 0\n(define password 'secret)")
    assert [folder.stat().st_mode & 0o077 for folder in (cache, *cache.parents[:2])] == [0, 0, 0]


def test_the_init_file_is_cached(consh):
    consh.write("../.config/consh/init.consh", "(define-command (hello) {echo hi})")
    command = [sys.executable, "-X", "importtime", CONSH, "-i", "-c", "hello"]
    runs = [consh.execute(command) for _ in range(2)]
    assert [(run.out, "lisp.compile.compiler" in run.err) for run in runs] == [
        ("hi\n", True),
        ("hi\n", False),
    ]


def test_a_sourced_file_means_what_each_program_makes_of_it(consh):
    consh.write("shared.consh", "(write (list (car '(1 2)) (m)))")
    macro = "(define-syntax m (syntax-rules () ((_) '{})))\n".format
    programs = {
        macro("a"): "(1 a)",
        macro("b"): "(1 b)",
        "(define (m) 'c) (define (car x) 'own)\n": "(own c)",
        "(define (m) 'd) (import (rename (scheme base) (car cdr) (cdr car)))\n": "((2) d)",
    }
    for _ in range(2):
        for number, (text, output) in enumerate(programs.items()):
            assert consh.run(consh.write(f"program{number}", text + "source shared.consh")).out == output


def test_cached_code_can_be_both_re_entered_and_compiled_again(consh):
    text = """(define again #f)
(define (f x) (let ((n (call/cc (lambda (k) (set! again k) 1)))) (lambda () (+ n (car x)))))
(define made '())
(set! made (cons (f '(10)) made))
(define (car x) 100)
(when (null? (cdr made)) (again 2))
(write (map (lambda (thunk) (thunk)) made))"""
    assert twice(consh, text)[0] == "(102 101)"


def test_the_cache_of_the_first_release_is_ignored(consh, cache):
    for shelf in ("scripts", "libraries"):
        consh.write(cache.parent / shelf / "0123456789abcdef.cpython-311", "old")
    assert twice(consh, "(write 1)") == ("1", False)
