"""`consh --check`. The wording of its findings is in cases/lint.cases and docs/checking.md."""

import re

import pytest
from harness import CONSH, ROOT

FILES = {
    "lib.consh": """touch ran
(define (helper a) a) (define-command (hi who) {echo $who})
(define-syntax twice (syntax-rules () ((_ e) (begin e e))))""",
    "lib.scm": '(write-file "ran" "") (define (loaded a) a)',
    "module.py": 'open("ran", "w")',
    "mine.sld": """(define-library (mine) (export one (rename two deux) make-getter define-one)
  (import (scheme base) (consh))
  (begin {touch ran} (define (one a) a) (define (two a b) a) (define-command (theirs a) {echo $a})
    (define-syntax make-getter (syntax-rules () ((_ name) (define (name x) x))))
    (define-syntax define-one
      (er-macro-transformer (lambda (form r c) (write-file "ran" "") `(,(r 'define) ,(cadr form) 1))))))""",
}

# A line that has a mistake ends in "<- " and part of the message. The other lines must have none.
SCRIPTS = {
    "names": """
(define (early) (late $HOME ${x:-1} $1))
(define (late . items) (lenght items))   <- unbound variable: lenght
(set! nowhere 1)   <- unbound variable: nowhere
(too-soon)   <- used before its definition
(define (too-soon) (later 1))   <- unbound variable: later
(define-syntax later (syntax-rules () ((_ a) a)))
(map assert '(1))   <- assert is syntax
(defun double (n) (* n 2))   <- unbound variable: defun
(double 2)
(cd /tmp && ls)   <- unbound variable: cd
echo $[echo (nested)]   <- unbound variable: nested
""",
    "counts": """
(define-record-type point (make-point x) point? (x point-x))
(make-point 1 2)   <- make-point: expected 1 argument, got 2
(point-x)   <- point-x: expected 1 argument
(define either (case-lambda ((a) a) ((a b c) a)))
(either 1) (either 1 2 3)
(either 1 2)   <- expected 1 or 3 arguments
(let loop ((i 0)) (loop))   <- loop: expected 1 argument
(car)   <- car: expected 1 argument
(fold + 0)   <- fold: expected at least 3
(for-each (lambda (a b) a) '(1))   <- but for-each gives it 1
(count even? '(1))
(define (count) 0)
(count)
(define (changing) 1) (set! changing (lambda (a) a)) (changing 1)
(define name "text")
(name)   <- it is a string
(import (srfi 13))
(string-pad "a")   <- string-pad: expected
(sort '() < car 1)   <- sort: expected 2 to 3
""",
    "commands": """
greet as a program
(define-command (greet who) {echo $who})
greet   <- too few
greet a "$b"   <- too many
greet $a a b   <- too many
greet $a; greet "$@"; greet *; greet a $b; greet $[a b] > c; command greet
""",
    "syntax": """
(define (f)
  (let ((a)) a)   <- let: bad syntax
  (define)   <- define: bad syntax
  (match 1 (("a" ... ...)))   <- match: bad syntax
  (when #t (lambda)))   <- lambda: bad syntax
(define-syntax broken (syntax-rules () (oops)))   <- syntax-rules: bad syntax
(broken (1 2))
(define-syntax endless (syntax-rules () ((_) (list (endless) (endless)))))   <- nest more than
(endless)
""",
    "a missing library": """
(import (no such library))   <- no library named
(perhaps-from-it)
""",
    "files": """
source lib.consh && echo (helper 1)
(load "lib.scm")
(import (mine) (only (python module) given) (prefix (python os) os:) (consh starship) (consh direnv))
(twice (loaded 1)) (make-getter get) (define-one made) (given made (os:getcwd))
(helper)   <- helper: expected 1
(twice)   <- twice: bad syntax
hi   <- too few
theirs   <- too few
(deux 1)   <- deux: expected 2
(get)   <- get: expected 1
(two 1 2)   <- unbound variable: two
""",
    "a Python module may have any name": '(import (python module))\n(match "a" "b") (floor 1 2) (anything)',
    "a job may be used inside a macro that the program redefines": """
(define job {ls})
(define (f) (sh-retry 3 job) (match 1 (x x)))
(define (sh-retry times job) (sh-run job))
""",
    "a computed file may have any name": "source $HOME/lib\n(anything (1 2) ())",
    "a macro may make names up": """
(define-syntax make (er-macro-transformer (lambda (form r c) `(define ,(string->symbol "made") 1))))
(make) (display made)
""",
    "hidden variables": """
name=early
(define name $name)
name=late   <- name is a Lisp variable
read -p name other; name=1 env; export name; list=1
read -r a name   <- name is a Lisp variable
echo $((name++))   <- name is a Lisp variable
echo ${name:=1}   <- name is a Lisp variable
(define-command (f arg)
  {export arg=1}   <- arg is a Lisp variable
  {printf -v arg %s 1}   <- arg is a Lisp variable
  {set arg = 1 2}   <- arg is a Lisp variable
  {below=1})   <- below is a Lisp variable
(define below 2)
(define (procedure) 1)
procedure=1
""",
    "lost assignments": """
false || {echo; a=1}   <- value of a
[b=1]   <- value of b
echo | read c   <- value of c
d=1 &   <- value of d
(sh-run {e=1; echo})   <- value of e
(define-command (f) {true && {echo; g=1}})   <- value of g
f
ls | (sh-while {read line} {n=$((n + 1)); echo $n})   <- value of n
echo $a $b $c $d $e $((n)) (values $g)
(sh-until {test $done = yes} {ping && {echo; done=yes}})   <- value of done
(define (uncalled) {true && {echo; h=1}} {echo $h})   <- value of h
trap 'code=$?; rm $tmp; exit $code' EXIT
true && {echo; tmp=file; code=1}   <- value of tmp
true && {echo; export CC=clang}   <- before make runs
make
""",
    "assignments that are not lost": """
(when {true} {a=1; echo})
(define-command (f) {b=1; echo})
f
true && {c=1}
true && {echo; parent set d = 1; global set e 1}
(sh-while {read line} {n=$((n + 1)); echo}) < file
{export K=1; make}
{g=1; echo}; g=2
(define-command (show) {echo $h})
{h=1; show}
{i=1; echo $i}
(if {true} {[j=1]} {echo $j})
echo $a $b $c $d $e $n $K $g $h $i
""",
    "comments": """
(when #t
  {echo a}; {echo b}   <- starts a comment
  (display 1) ; {echo b}   <- starts a comment
  {echo a}; (display 1)   <- starts a comment
  ; {echo old}
  {echo a} ; {braces} are a job
  {echo a} ;; {echo b}
  {echo a}; says a
  )
(display 1); {echo b}
""",
    "lost jobs": """
(define unused {ls})   <- never run
(let ((job {true})) (unless (not job) 1))   <- counts as true
(define (maybe go? job) (when go? job))   <- is not run here
(maybe #t {ls})
(define version {git describe})
echo "is $version"   <- holds a job
(define jobs (list {a} {b}))
(for-each (lambda (job) job) jobs)   <- is not run here
(car jobs)   <- fetched
(define (all) (map (lambda (x) {echo $x}) '(1)))   <- map only builds
(all)
(define (job-for x) (cond ((= x 1) {a}) (else #f)))
(filter job-for '(1))   <- from job-for
""",
    "jobs that are not lost": """
(define (start) (let ((job {sleep 1})) (sh-start job) job))
(start)
(define a {ls}) (sh-begin a)
(define b {ls}) (sh-if b {echo}) (when b 1)
(define c {ls})
trap '(sh-run c)' EXIT
(define (job-for x) (and x {a}))
(sh-if (job-for 1) {echo}) (cond ((job-for 1) => sh-run)) (when (sh-job? (job-for 1)) 1)
(define (sure? x) (and x {a})) (define (command x) (if x {a} (sh-begin {b})))
(when (and (sure? 1) (command 1)) 1)
(sh-parallel (map (lambda (x) {echo $x}) '(1)))
(sh-for job (list {a}) job)
""",
}


def findings_in(text):
    return re.findall(r"^(\S+?):(\d+):(\d+): (.*)", text, re.M)


@pytest.mark.parametrize("script", SCRIPTS.values(), ids=SCRIPTS)
def test_it_finds_the_marked_mistakes_and_runs_nothing(consh, script):
    for name, text in FILES.items():
        consh.write(name, text)
    lines = [line.partition("   <- ") for line in script.splitlines()]
    consh.write("script", "".join(code + "\n" for code, _, _ in lines))
    result = consh.run("--check", "script")

    marked = [(str(number), words) for number, (_, _, words) in enumerate(lines, 1) if words]
    found = findings_in(result.err)
    assert [line for _, line, _, _ in found] == [line for line, _ in marked], result.err
    for (*_, message), (_, words) in zip(found, marked, strict=True):
        assert words in message
    assert (result.out, result.status) == ("", int(bool(marked))), result.err
    assert not (consh.work / "ran").exists()


def test_the_manual_shows_what_it_says(consh):
    blocks = re.findall(r"^```text\n(.*?)^```", (ROOT / "docs/checking.md").read_text(), re.M | re.S)
    assert blocks
    for script, shown in zip(blocks[::2], blocks[1::2], strict=True):
        consh.write("script", script)
        assert findings_in(consh.run("--check", "script").err) == findings_in(shown)


def check_each(consh, paths):
    assert paths
    command = ["xargs", "-0", "-n", "1", "-P", "2", CONSH, "--check"]
    result = consh.execute(command, "\0".join(map(str, paths)))
    assert (result.err, result.status) == ("", 0)


def test_it_says_nothing_about_the_examples_and_libraries(consh):
    patterns = "examples/**/*.consh", "examples/**/*.sld", "stdlib/**/*.sld"
    check_each(consh, [path for pattern in patterns for path in ROOT.glob(pattern)])


def test_it_says_nothing_about_the_manual(consh):
    paths = [
        consh.write(f"{page.stem}-{number}.{'scm' if language == 'scheme' else 'consh'}", script)
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
        for number, (language, script) in enumerate(
            re.findall(r"^```(consh|scheme)\n(.*?)^```", page.read_text(), re.M | re.S)
        )
    ]
    check_each(consh, paths)
