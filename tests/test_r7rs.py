"""The report and the everyday libraries: each Scheme file in r7rs/ makes many checks in one process."""

import re

import pytest
from harness import ROOT

from stdlib import scheme, srfi, tools
from stdlib.srfi.text import classes

FOLDER = ROOT / "tests/r7rs"
IMPORTED = {  # The libraries that are files of their own.
    name: ROOT / index.__name__.replace(".", "/") / file
    for index in (srfi, tools)
    for name, file in index.LIBRARIES.items()
    if file.endswith(".sld")
}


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
        if library not in IMPORTED
    ]
    assert consh.output("#!scheme\n" + "\n".join(definitions) + '(display "bound")') == "bound"


def exports_of(library):
    exports = re.search(r"\(export (.*?)\)\s*\(import", IMPORTED[library].read_text(), re.S)[1]
    return set(re.sub(r"\(rename \S+ (\S+)\)", r"\1", exports).split())


@pytest.mark.parametrize("number", [13, 14, 27, 60, 64, 125, 128, 133, 151])
def test_each_name_of_a_srfi_is_checked(number):
    used = re.findall(r"[^\s()']+", (FOLDER / f"srfi-{number}.scm").read_text(encoding="utf-8"))
    assert exports_of(f"srfi {number}") - set(used) == set()


@pytest.mark.parametrize("library", [name for name in IMPORTED if not name.startswith("scheme ")])
def test_each_imported_name_has_help(consh, library):
    """Only SRFI 162's ready-made comparators have none: a record that is made in Scheme has no place for it."""
    names = [name for name in exports_of(library) if not re.fullmatch("(?!make-).*-comparator", name)]
    asked = " ".join(f'(help "{name}")' for name in sorted(names))
    lines = consh.output(f"(import ({library})) {asked}").splitlines()
    assert len(lines) >= 2 * len(names)
    assert [lines[index - 1] for index, line in enumerate(lines) if "has no help text" in line] == []


def test_r7rs_large_names(consh):
    assert exports_of("scheme list") == set(srfi.LIBRARIES["srfi 1"].split())
    script = """#!scheme
        (define-library (large)
          (import (scheme base) (scheme bitwise) (scheme charset) (scheme comparator) (scheme hash-table)
                  (scheme list) (scheme vector))
          (export results)
          (begin (define results
                   (list (bit-count 7) (char-set-size char-set:ascii) (fold + 0 (iota 4)) (vector-count odd? #(1))
                         (hash-table-ref (hash-table (make-default-comparator) 1 'one) 1.0)))))
        (define-library (plain) (import (only (scheme base) define) (consh)) (export fold))
        (import (large) (plain))
        (write results)"""
    assert consh.output(script) == "(3 128 6 1 one)"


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


def test_the_ranges_of_a_class_hold_just_what_its_test_does():
    for name in ("lower-case", "printing"):
        members = classes.exports.by_name[f"%char-set:{name}"].value
        listed = [code for codes in members.ranges() for code in codes]
        assert listed == [code for code in range(0x110000) if members.test(chr(code))], name
