"""Braces nested in Scheme's own forms must run the same commands as when each says how it is to run."""

import random
from itertools import count

import pytest

RUN, TEST, TAKE = "run", "test", "take"
PRELUDE = """#!scheme
(define p (make-parameter 0))
(define (take value) (write (if (sh-job? value) 'job (and value 'value))) (newline))
(define (show truth) (write (and truth #t)) (newline))
(define-syntax via-macro (syntax-rules () ((_ form) (let () form))))
(define (via-call thunk) (thunk))
;; This returns twice, so whatever waits for it runs from a copy of its frames.
(define (resumed)
  (let ((k (call/cc (lambda (k) k))))
    (when (procedure? k) (k #f))))
"""

# The use of each hole: one of the three, "same" as the form's, or "or" for an operand of `or` but the last.
FORMS = [
    ("(begin {} {})", RUN, "same"),
    ("(let ((x 1)) {} {})", RUN, "same"),
    ("(if {} {} {})", TEST, "same", "same"),
    ("(when {} {} {})", TEST, RUN, "same"),
    ("(unless {} {})", TEST, "same"),
    ("(cond ({} {}) ({}) (else {}))", TEST, "same", "or", "same"),
    ("(case 1 ((1) {}) (else #f))", "same"),
    ("(and {} {})", TEST, "same"),
    ("(or {} {})", "or", "same"),
    ("(not {})", TEST),
    ("(do ((i 0 (+ i 1))) ((= i 2) {}) {})", "same", RUN),
    ("(let loop ((i 0)) (if (< i 2) (begin {} (loop (+ i 1))) {}))", RUN, "same"),
    ("(begin (take {}) {})", TAKE, "same"),
    ("(let ((job {})) (take job) {})", TAKE, "same"),
    ("(begin (for-each (lambda (x) {}) '(1 2)) {})", RUN, "same"),
    ("(pair? (filter (lambda (x) {}) '(1 2)))", TEST),
    ("(positive? (count (lambda (x) {}) '(1 2)))", TEST),
    ("(begin (for-each take (map (lambda (x) {}) '(1 2))) #t)", TAKE),
    ("(any (lambda (x) (if (= x 1) {} {})) '(1 2))", "or", "same"),
    ("(guard (e (#t #f)) {})", "same"),
    ("(guard (e ({} {}) (else #f)) (raise 1))", TEST, "same"),
    ("(parameterize ((p 1)) {})", "same"),
    ("(dynamic-wind (lambda () {}) (lambda () {}) (lambda () {}))", RUN, "same", RUN),
    ("(call/cc (lambda (k) {}))", "same"),
    ("(call-with-values (lambda () 1) (lambda (x) {}))", "same"),
    ('(with-input-from-string "" (lambda () {}))', "same"),
    ('(call-with-port (open-input-string "") (lambda (port) {}))', "same"),
    ("(begin (display (with-output-to-string (lambda () {}))) {})", RUN, "same"),
    ("(apply (lambda () {}) '())", "same"),
    ("(via-macro {})", "same"),
    ("(via-call (lambda () {}))", "same"),
    ("(begin (resumed) {})", "same"),
    ("(let () (define (inner?) {}) (inner?))", "same"),
    ("(and-let* (({}) (job {})) (take job) {})", TEST, TAKE, "same"),
]


class Programs:
    """Each method gives its text twice: leaving it to the braces, and saying how they are to run."""

    def __init__(self, seed):
        self.random = random.Random(seed)
        self.numbers = count()
        self.definitions = []

    def braces(self, use):
        job = f"{{echo {next(self.numbers)}; {self.random.choice(['true', 'false'])}}}"
        return job, {RUN: f"(sh-run/here {job})", TEST: f"(sh-run/here/ok? {job})", TAKE: f"(values {job})"}[
            use
        ]

    def expression(self, use, depth):
        if depth == 0 or self.random.random() < 0.1:
            return self.braces(use)
        if self.random.random() < 0.2:
            name = f"f{next(self.numbers)}?"
            self.definitions.append([f"(define ({name}) {body})" for body in self.expression(use, depth - 1)])
            return f"({name})", f"({name})"
        template, *holes = self.random.choice(FORMS)
        meanings = {"same": use, "or": TAKE if use == TAKE else TEST}
        parts = [self.expression(meanings.get(hole, hole), depth - 1) for hole in holes]
        return [template.format(*[part[way] for part in parts]) for way in (0, 1)]

    def whole(self):
        forms = []
        for use, template in [(RUN, "(begin {})"), (TEST, "(show (if {} #t #f))"), (TAKE, "(take {})")] * 4:
            forms.append([template.format(text) for text in self.expression(use, depth=4)])
        return [
            PRELUDE + "\n".join(form[way] for form in [*self.definitions, *forms]) + "\n(exit 0)"
            for way in (0, 1)
        ]


@pytest.mark.parametrize("seed", range(12))
def test_braces_run_as_if_they_had_been_told(consh, seed):
    implicit, explicit = Programs(seed).whole()
    expected = consh.run(consh.write("explicit", explicit))
    assert (expected.err, expected.status) == ("", 0)
    assert expected.out.count("\n") > 20
    assert [consh.output(implicit), consh.output(implicit)] == [expected.out] * 2
