"""A procedure that is compiled to operators must act as the procedure itself does."""

from itertools import product

import pytest

from lisp.compile.inline import INLINES

PRELUDE = """#!scheme
(import (only (python warnings) simplefilter))
(simplefilter "error")
(define (via value) value)
(define (edited) (let ((text (make-string 2 #\\a))) (string-set! text 1 #\\b) text))
(define (show thunk) (write (guard (error (#t 'refused)) (thunk))) (newline))
"""
OPERANDS = ["0", "(+ 1 1)", "-1", "2.0", "#t", '"ab"', "(edited)", "#\\a", "'((1) 2)", "(vector 1 2 3)"]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_any_operands_give_the_same_result(consh, count):
    calls = [
        (name, operands)
        for name, arity in INLINES
        if arity == count
        for operands in product(*[OPERANDS] * min(count, 2), *[["'last"]] * (count - 2))
    ]

    def results(operator, operand):
        forms = [f"({operator.format(name)} {' '.join(map(operand.format, rest))})" for name, rest in calls]
        lines = consh.output(PRELUDE + "\n".join(f"(show (lambda () {form}))" for form in forms)).splitlines()
        return dict(zip(calls, lines, strict=True))

    called = results("(via {})", "{}")
    assert results("{}", "{}") == called
    assert results("{}", "(via {})") == called
