"""Users' libraries: where they are found, what goes wrong with them, and their cache."""

import os
import shutil
import signal
import subprocess
import sys

import pytest
from harness import CONSH, ROOT

from lisp.load.storage import MOST_FILES


@pytest.fixture
def cache(consh):
    consh.env["XDG_CACHE_HOME"] = str(consh.home / "cache")
    return consh.home / "cache/consh/compiled"


def library(name, exports, body, imports=""):
    return f"(define-library ({name}) (export {exports}) (import (scheme base) {imports})\n(begin\n{body}))\n"


def value(name, number):
    return library(name, "x", f"(define x {number})")


def lisp(consh, text):
    result = consh.run("-e", text)
    assert (result.err, result.status) == ("", 0)
    return result.out


def edit_unnoticeably(path, old, new):
    before = path.stat()
    path.write_text(path.read_text().replace(old, new))
    os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert path.stat().st_size == before.st_size


def files_in(cache):
    return {path.name: path.stat().st_ino for path in cache.iterdir()}


def test_search_order(consh):
    folders = ["real", "first", "second", "../.config/consh/lib"]
    files = [consh.write(f"{folder}/my/lib.sld", value("my lib", n)) for n, folder in enumerate(folders)]
    (consh.work / "bin").mkdir()
    (consh.work / "bin/tool").symlink_to(consh.write("real/tool", "(import (my lib)) (write x)"))
    consh.env["CONSH_PATH"] = "first::second"
    for number, file in enumerate(files):
        assert consh.run("bin/tool").out == str(number)
        file.unlink()
    consh.write("my/lib.sld", value("my lib", 9))
    assert "no library named (my lib)" in consh.run("bin/tool").err


def test_everything_is_the_same_cold_and_cached(consh, cache):
    consh.write("lib/base.sld", library("lib base", "(rename inner outer)", "(define inner 'base)"))
    consh.write("lib/parts/exports.scm", "(export included folded)")
    consh.write("lib/parts/code.scm", '(include "more.scm")')
    consh.write("lib/parts/more.scm", "(define included 'included)")
    consh.write("lib/parts/old.scm", "(DEFINE FOLDED 'Folded)")
    consh.write(
        "lib/all.sld",
        """(define-library (lib all)
          (export data outer bump! count walk fail was-macro point-x make-point (rename car first))
          (import (scheme base) (consh) (lib base) (only (python math) isqrt))
          (include-library-declarations "parts/exports.scm")
          (include "parts/code.scm")
          (include-ci "parts/old.scm")
          (cond-expand ((and consh (not windows) (library (scheme char))) (begin (define start (isqrt 4))))
                       (else (begin (define start 0))))
          (begin
            (define data '(1/2 +i 1.5 #u8(1) #\\a #:k (a . b) #(() "s") #t))
            (define-record-type point (make-point x) point? (x point-x))
            (define counter start)
            (define (count) counter)
            (define-syntax bump! (syntax-rules () ((_) (set! counter (+ counter 1)))))
            (define-syntax was-macro (syntax-rules () ((_) 1)))
            (define was-macro 'variable)
            (define-command (greet name) {echo hello $name})
            (define (walk receiver) (list 'got (call/cc receiver)))
            (define (fail x)
              (+ 1 (car x)))))""",
    )
    program = """(import (prefix (except (rename (lib all) (outer base)) fail) a:) (only (lib all) fail))
        (a:bump!)
        (write (list a:data a:base a:included a:folded (a:count) a:was-macro (a:point-x (a:make-point 7))))
        (let* ((again #f) (got (a:walk (lambda (k) (set! again k) 0))))
          (write got)
          (when (< (cadr got) 2) (again (+ (cadr got) 1))))
        {greet you}
        (fail (a:first '(5)))"""
    cold = consh.run("-e", program)
    assert cold.out == (
        '((1/2 +i 1.5 #u8(1) #\\a #:k (a . b) #(() "s") #t) base included folded 3 variable 7)'
        "(got 0)(got 1)(got 2)hello you\n"
    )
    assert "lib/all.sld:20:20: car: expected a pair, got 5" in cold.err
    written = files_in(cache)
    assert any(b"was-macro" in (cache / name).read_bytes() for name in written)
    assert consh.run("-e", program) == cold
    assert files_in(cache) == written


def test_cached_macros_keep_their_meanings_and_help(consh, cache):
    body = """(define-syntax twice (syntax-rules () ((_ x) (list x x))))
              (define-syntax first-twice twice)
              (define-syntax twice (syntax-rules () "(twice x)\nA pair of X." ((_ x) (pair-of x))))
              (define-syntax pair-of (syntax-rules () ((_ x) (cons x x))))
              (define-syntax when-else if)"""
    consh.write("macros.sld", library("macros", "twice first-twice when-else", body))
    program = (
        "(import (macros)) {help twice} (write (list (first-twice 1) (twice 2) (when-else #f 3 4))) (twice)"
    )
    cold = consh.run("-e", program)
    assert "A pair of X." in cold.out
    assert cold.out.endswith("((1 1) (2 . 2) 4)")
    assert "twice: bad syntax" in cold.err
    assert "usage: (twice x)" in cold.err
    written = files_in(cache)
    assert any(b"first-twice" in (cache / name).read_bytes() for name in written)
    assert consh.run("-e", program) == cold
    assert files_in(cache) == written


def test_no_edit_goes_unnoticed(consh, cache):
    consh.env["CONSH_PATH"] = "near:far"
    macro = "(define-syntax m (syntax-rules () ((_) 100)))"
    deep = consh.write("far/deep.sld", library("deep", "m", macro))
    middle = consh.write("far/middle.sld", library("middle", "m", "", "(deep)"))
    included = consh.write("far/part.scm", "(define part 20)")
    body = '(include "part.scm") (define x (+ (m) part 3))'
    top = consh.write(
        "own/top.sld", library("own top", "x", body.replace("part.scm", "../far/part.scm"), "(middle)")
    )
    program = "(import (own top)) (write x)"
    assert lisp(consh, program) == "123"
    for file, old, new, result in [
        (top, " 3)", " 4)", "124"),
        (included, "20", "30", "134"),
        (deep, "100", "200", "234"),
    ]:
        edit_unnoticeably(file, old, new)
        assert lisp(consh, program) == result
    consh.write("near/middle.sld", library("middle", "m", macro.replace("100", "500")))
    assert middle.exists() and lisp(consh, program) == "534"


def test_an_upgrade_of_consh_is_noticed(consh, cache):
    copy = consh.home / "copy"
    for package in ("lisp", "shellsyntax", "stdlib"):
        shutil.copytree(ROOT / package, copy / package)
    shutil.copy(ROOT / "repl.py", copy)
    consh.write("lib.sld", library("lib", "x", "(define x (sh-if (zero? 0) 'yes 'no))", "(consh control)"))
    command = [sys.executable, copy / "repl.py", "-e", "(import (lib)) (write x)"]
    assert consh.execute(command).out == "yes"
    filled = files_in(cache)
    assert (consh.execute(command).out, files_in(cache)) == ("yes", filled)
    for name, old, new, result in [
        ("lisp/compile/inline.py", '"a == 0"', '"a == 10"', "no"),
        ("stdlib/shell/syntax/control.sld", "(%operand no)", "'never", "never"),
    ]:
        (copy / name).write_text((copy / name).read_text().replace(old, new))
        assert consh.execute(command).out == result


def test_what_depends_on_more_than_files_is_not_kept(consh, cache):
    transformer = '(er-macro-transformer (lambda (form rename compare) (sh-env-ref #f "WHEN")))'
    consh.write(
        "moody.sld", library("moody", "x", f"(define-syntax m {transformer}) (define x (m))", "(consh)")
    )
    consh.write("probe.sld", library("probe", "y", "(define y (cond-expand ((library (new)) 1) (else 0)))"))
    program = "(import (moody) (probe)) (write (list x y))"
    consh.env["WHEN"] = "early"
    assert lisp(consh, program) == '("early" 0)'
    consh.env["WHEN"] = "late"
    consh.write("new.sld", value("new", 0))
    assert lisp(consh, program) == '("late" 1)'


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("(car '(#0=(a) #0#))", "'#0#"),
        ("'#0=#(a)", "(car '(#0#))"),
        ("'#0=#u8(1)", "'#0#"),
        ("(cdr '(a . #0=(b)))", "'#0#"),
        ("'#0=(a . #0#)", "(cdr '#0#)"),
    ],
)
def test_constants_that_were_one_stay_one(consh, cache, one, other):
    consh.write("shared.sld", library("shared", "same?", f"(define same? (eq? {one} {other}))"))
    assert [lisp(consh, "(import (shared)) (write same?)") for _ in range(2)] == ["#t", "#t"]
    assert cache.exists()


def test_a_cached_library_keeps_its_name(consh, cache):
    consh.write("my/lib.sld", value("my lib", 1))
    assert lisp(consh, "(import (my lib)) (write x)") == "1"
    assert "it defines (my lib)" in consh.run("-c", "cd my; (import (lib))").err


def test_an_edit_to_hy_is_noticed(consh):
    file = consh.write("number.hy", "\ufeff(setv x 1)\n")
    assert lisp(consh, "(import (hy number)) (write x)") == "1"
    edit_unnoticeably(file, "1", "2")
    assert lisp(consh, "(import (hy number)) (write x)") == "2"


def test_a_damaged_cache_costs_only_time(consh, cache):
    consh.write("lib.sld", value("lib", 12345))
    program = "(import (lib)) (write x)"
    lisp(consh, program)
    (entry,) = cache.iterdir()
    sound = entry.read_bytes()
    for damaged in (b"", sound[:-9], sound[:99] + bytes([sound[99] ^ 1]) + sound[100:]):
        entry.write_bytes(damaged)
        assert lisp(consh, program) == "12345"
        assert entry.read_bytes() != damaged
    entry.unlink()
    entry.mkdir()
    assert lisp(consh, program) == "12345"
    assert list(cache.iterdir()) == [entry]
    shutil.rmtree(cache.parent)
    cache.parent.write_text("Not even root can make a folder here.")
    assert lisp(consh, program) == "12345"


def test_many_shells_fill_a_cold_cache(consh, cache):
    consh.write("lib.sld", value("lib", 7))
    shells = [
        consh.start([CONSH, "-e", "(import (lib)) (write x)"], stdout=subprocess.PIPE) for _ in range(8)
    ]
    assert [shell.communicate()[0] for shell in shells] == [b"7"] * 8
    assert len(files_in(cache)) == 1


def test_the_cache_is_bounded(consh, cache):
    cache.mkdir(parents=True)
    for number in range(MOST_FILES):
        (cache / f"old {number}").touch()
        os.utime(cache / f"old {number}", (number, number))
    consh.write("lib.sld", value("lib", 7))
    lisp(consh, "(import (lib))")
    kept = files_in(cache)
    assert len(kept) < MOST_FILES and "old 0" not in kept
    assert any(not name.startswith("old") for name in kept)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (library("lib", "", "", "(other)"), "import cycle: (lib) -> (other) -> (lib)"),
        (library("lib", "y", ""), "lib.sld:1:23: (lib) exports y, but does not define it"),
        (library("lib", "x (rename y x)", ""), "x is exported with two meanings"),
        ("(define-library (lib) (export x) (begin (define x 1)))", "define needs (import (scheme base))"),
        (library("lib", "", "(display 1)"), "display needs (import (scheme write))"),
        (library("lib", "", '(include "absent")'), "lib.sld:3:1: cannot include"),
        (library("lib", "", "", "(only (scheme char) char-upcas)"), "did you mean char-upcase?"),
        ('(define-library (lib) (include-library-declarations "loop.scm"))', "include each other"),
        ("(define x 1)", "lib.sld:1:1: a library file may hold only define-library forms"),
        ("", "lib.sld does not define (lib)"),
    ],
)
def test_mistakes(consh, text, message):
    consh.write("lib.sld", text)
    consh.write("other.sld", library("other", "", "", "(lib)"))
    consh.write("loop.scm", '(include-library-declarations "loop.scm")')
    result = consh.run("-e", "(import (lib))")
    assert message in result.err
    assert result.status == 1


def test_pythonpath_adds_packages_and_hides_nothing(consh):
    consh.write("mine/own_package/__init__.py", "import json\nshown = json.dumps([1])")
    consh.write("mine/json.py", "raise SystemExit('hidden')")
    consh.env["PYTHONPATH"] = str(consh.work / "mine")
    assert lisp(consh, "(import (python own-package)) (display shown)") == "[1]"


def test_ctrl_c_in_python_ends_the_script_after_its_clean_ups(consh):
    consh.write("nap.py", "import time\ndef nap():\n    print('asleep', flush=True)\n    time.sleep(60)")
    program = """(import (python nap))
        (dynamic-wind void (lambda () (guard (e (#t 0)) (nap))) (lambda () (display "out")))"""
    with consh.start([CONSH, "-e", program], stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as shell:
        assert shell.stdout.readline() == b"asleep\n"
        shell.send_signal(signal.SIGINT)
        assert shell.stdout.read() == b"out"
    assert shell.returncode == -signal.SIGINT


def test_the_scheme_example(consh):
    assert consh.run(str(ROOT / "examples/attempts.consh")).out.splitlines() == [
        *("try 1", "try 2", "try 3", "no luck", "no luck", "gave up"),
        r"3 from printf '%s\n' b a b",
        r"2 from printf '%s\n' b a b | sort -u",
        r"1 from printf '%s\n' b a b | sort -u | grep a",
    ]


def test_the_hy_example(consh):
    result = consh.run(
        str(ROOT / "examples/prose.consh"), stdin="The level river, the LEVEL road, a river level"
    )
    assert result.out == "3 level\n2 river\npalindromes: level a\n"
