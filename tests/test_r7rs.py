"""The report and the everyday libraries: each Scheme file in r7rs/ makes many checks in one process."""

import re

import pytest
from harness import ROOT

from stdlib import scheme, srfi

FOLDER = ROOT / "tests/r7rs"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.scm")), ids=lambda path: path.stem)
def test_checks(consh, path):
    result = consh.run(str(path))
    count = len(re.findall(r"^\(check", path.read_text(encoding="utf-8"), flags=re.M))
    assert (result.out, result.err, result.status) == (f"{count} checks\n", "", 0)


def reported_libraries():
    text = (FOLDER / "exports.txt").read_text(encoding="utf-8")
    return {name: names.split() for name, names in re.findall(r"^\((.*)\)\n([^(]*)", text, flags=re.M)}


def test_standard_libraries_export_what_the_report_lists():
    exported = {name: sorted(names.split()) for name, names in scheme.LIBRARIES.items()}
    assert exported == {name: sorted(names) for name, names in reported_libraries().items()}


def test_every_exported_name_is_bound(consh):
    libraries = scheme.LIBRARIES | srfi.LIBRARIES
    definitions = [
        f"(define-library (again {library}) (import ({library})) (export {names}))"
        for library, names in libraries.items()
    ]
    assert consh.output("#!scheme\n" + "\n".join(definitions) + '(display "bound")') == "bound"


def test_read_leaves_the_rest_of_standard_input(consh):
    script = "(write (read)) (write (read))\ncat"
    assert consh.output(script, stdin='(a ")"\n b) "c"rest\n') == '(a ")" b)"c"rest\n'


def test_bad_data_is_a_run_time_error_at_the_call(consh):
    result = consh.script('\n(read (open-input-string "(a"))')
    assert result.status == 1
    assert "script:2:1: read: this ( is never closed" in result.err


def test_long_and_deep_data(consh):
    script = """#!scheme
        (define (nest n) (do ((i 0 (+ i 1)) (x '() (list x))) ((= i n) x)))
        (define deep (nest 50000))
        (define text (call-with-output-string (lambda (port) (write deep port))))
        (write (equal? deep (read (open-input-string text))))
        (define long (iota 1100000))
        (write (list (length long) (car (reverse long)) (last (append long (reverse long)))))"""
    assert consh.output(script) == "#t(1100000 1099999 0)"
