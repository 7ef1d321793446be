"""The prompt as a Schemer's REPL."""

import pytest
from terminal import CTRL_L, LEFT, bare_terminal, write_init, write_program

FORWARD, BACKWARD, OUTWARD, KILL, KILL_BACKWARD = ("\x1b" + key for key in "\x06\x02\x15\x0b\x17")
LIBRARY = """(define-library (my tools) (export greet {more}) (import (scheme base) (consh))
  (begin (define (greet) {greeting}) (define extra 'new)
         (sh-add-hook! 'after-command (lambda ignored (write-string "hook {greeting}\\n")))))"""


@pytest.fixture
def terminal(consh):
    with bare_terminal(consh) as terminal:
        yield terminal


def test_it_is_the_last_value(terminal):
    terminal.run("(define (twice) (* 2 it))")
    assert terminal.run("(+ 1 2) (twice) (if #f #f) (list it)") == ["3", "6", "(6)"]
    assert terminal.run("echo (car it); it=shell; echo $it") == ["6", "shell"]
    assert terminal.run("it") == ["(6)"]
    assert terminal.run("(values 1 2) (length it)") == ["1", "2", "2"]
    assert terminal.run("(define it 'mine) (+ 1 2) (values it)") == ["3", "mine"]


def test_the_new_names_hide_nothing(consh):
    write_program(consh, "it", "echo program")
    write_program(consh, "trace", "echo program")
    early = "(define (f) (list (trace 1) (pp 2) (describe 3) (reload (+ 2 2))))"
    late = "".join(f"(define ({name} x) (- x))" for name in ("trace", "pp", "describe", "reload"))
    with bare_terminal(consh, "(define it 'mine)") as terminal:
        assert terminal.run(f"{early} {late} (f) (values it)") == ["(-1 -2 -3 -4)", "mine"]
        assert terminal.run("it") + terminal.run("trace") == ["program", "program"]
    assert "unbound variable: it" in consh.script("(+ 1 2) (display it)").err


def test_the_signature_of_the_open_call_shows_below(terminal):
    terminal.run("(define (frob gadget . rest) 1)")
    for keys, below in [
        (CTRL_L + "echo (frob 1 ", ["(frob gadget rest ...)"]),
        ("(cons '(car ", ["(cons first rest)"]),
        ("1) 2)", ["(frob gadget rest ...)"]),
        (" {ls ", []),
        ("}" + ")" + LEFT, ["(frob gadget rest ...)"]),
    ]:
        terminal.send(keys)
        terminal.wait_until(lambda below=below: terminal.lines[1:] == below, repr(below))
    terminal.drop_line()
    terminal.run("(sh-set-feature! 'signatures #f)")
    terminal.send(CTRL_L + "(frob 12345")
    terminal.wait_until(lambda: terminal.lines == ["$ (frob 12345"])


def test_keys_move_over_and_delete_expressions(terminal):
    start = '(list \'(a ")" b) #\\) {ls -l} 4)'
    assert terminal.run(f"{start}{LEFT}{BACKWARD * 2}{KILL}{KILL_BACKWARD}") == ['((a ")" b) 4)']
    assert terminal.run(f"{start}{LEFT}{OUTWARD}\x1b[C{FORWARD}{KILL}{KILL}{KILL}{FORWARD * 9}\x19") == [
        "(4 {ls -l})"
    ]
    assert terminal.run(f"echo a'b c'$[echo d]e f{BACKWARD}{KILL_BACKWARD}") == ["f"]
    assert terminal.run(f"(list 1 (+ 2 (* 3{OUTWARD * 2}{KILL}5)") == ["(1 5)"]


def test_trace_and_untrace(terminal):
    terminal.run('(define (down n) (if (= n 0) (values \'a "b") (down (- n 1)))) (define (start) (down 1))')
    assert terminal.run("(trace down) (trace down) (start)") == [
        *("(down)", "(down)"),
        *("> (down 1)", "| > (down 0)", '| < a "b"', '< a "b"'),
        *("a", '"b"'),
    ]
    terminal.run("(down 'wrong)")
    assert terminal.run("(trace 'car) (car '(1))") == ["(down car)", "> (car (1))", "< 1", "1"]
    assert terminal.run("(untrace down) (start)") == ["(car)", "a", '"b"']
    assert terminal.run("(trace start) (define (start) 'new) (untrace) (start)")[1:] == ["()", "new"]
    assert "expected a procedure that has a name" in terminal.run("(trace (lambda () 1))")[0]


def test_tracing_does_not_change_what_braces_do(terminal):
    terminal.run("(define (say x) {echo $x}) (define (there? x) {test -e $x}) (trace say there?)")
    output = terminal.run('(say 1) (for-each say (list 2)) (if (there? "none") 3 4) (sh-job? (say 5))')
    assert [line for line in output if line[0] not in "<>"] == ["1", "2", "4", "#t"]
    assert [line for line in output if line[0] == ">"] == [
        "> (say 1)",
        "> (say 2)",
        '> (there? "none")',
        "> (say 5)",
    ]


def test_pp_and_describe(terminal):
    terminal.run("(define-record-type point (make-point x y) point? (x px) (y py))")
    assert terminal.run('(describe (make-point 1 "b"))')[1:] == ["  x: 1", '  y: "b"']
    kinds = {
        "(iota 2000)": "a list of 2,000 elements",
        "'(1 . 2)": "a pair",
        '"é"': "a string of 1 character",
        "#\\a": "a character, U+0061",
        "1/2": "an exact fraction",
        "{ls}": "a job",
        "(make-hash-table)": "an object of type hash-table",
    }
    lines = terminal.run(" ".join(f"(describe {text})" for text in kinds))
    assert [line.partition(" is ")[2] for line in lines] == list(kinds.values())
    assert terminal.run("(describe car)")[1] == "(car pair)"
    assert "(when test body ...)" in terminal.run("(describe 'when)")
    assert terminal.run("(pp (list (make-list 15 'left) (make-list 15 'right)))")[1].startswith(" (right")


def test_a_huge_value_is_cut_short(terminal):
    note = "; cut short: (pp it) shows all of it"
    shown = terminal.run("(iota 2000)")
    assert (shown[-2][-9:], shown[-1]) == (" 499 ...)", note)
    assert " ".join(terminal.run("(pp it)")).strip("()").split() == [str(number) for number in range(2000)]
    for huge in (
        "(make-string 1000000 #\\a)",
        "(vector (make-bytevector 1000000))",
        "(expt 7 1000000)",
        "(let double ((n 60) (tree '())) (if (= n 0) tree (double (- n 1) (cons tree tree))))",
    ):
        shown = terminal.run(huge)
        assert (shown[-1], len(shown) < 110) == (note, True)
    terminal.run("(sh-set-feature! 'short-values #f)")
    assert terminal.run("(iota 600)")[-1].endswith(" 599)")


def test_reloading_a_library(consh):
    def write(greeting, more=""):
        consh.write("../.config/consh/lib/my/tools.sld", LIBRARY.format(greeting=greeting, more=more))

    write(1)
    with bare_terminal(consh, "(import (prefix (my tools) my:))\n(define (use) (my:greet))") as terminal:
        assert terminal.run("(use)") == ["1", "hook 1"]
        write(2, "extra")
        assert terminal.run("(reload (my tools)) (list (use) my:extra)") == ["(2 new)", "hook 2"]
        assert terminal.run("(reload) (use)") == ["2", "hook 2"]
        write("(")
        assert terminal.run("(reload '(my tools))")[-1] == "hook 2"
        assert terminal.run("(use)") == ["2", "hook 2"]
        assert "a part of consh" in terminal.run("(reload (scheme base))")[0]


def test_reloading_the_init_file(consh):
    def init(word):
        return f'(sh-add-hook! \'after-command (lambda ignored (display "{word}\\n")))\nalias hi echo {word}'

    with bare_terminal(consh, init("old")) as terminal:
        terminal.run('(sh-add-hook! \'before-command (lambda (text) (display "typed\\n")))')
        write_init(consh, init("new"))
        assert terminal.run("(reload) (reload)") == ["typed", "new"]
        write_init(consh, init("broken") + "\n(car 5)")
        output = terminal.run("(reload)")
        assert ("init.consh:3" in "".join(output), "broken" in output, output[-1]) == (True, False, "new")
