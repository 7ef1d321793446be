"""A list that is only passed on gets no pairs. Results and errors stay the same."""

from itertools import product

import pytest

from lisp.expand.chains import TAKERS

# A name that is assigned is no longer standard, so each chain is also run the plain way.
NO_TWINS = "".join(f"(set! {name} {name})" for name in TAKERS)
PRELUDE = """#!scheme
(define (via items) items)
(define log '())
(define (note tag value) (set! log (cons (list tag value) log)) value)
(define (noting tag procedure) (note 'operand tag) (lambda arguments (apply procedure (note tag arguments))))
(define (show thunk)
  (set! log '())
  (write (guard (error (#t (error-object-message error))) (thunk)))
  (write (reverse log))
  (newline))
"""
SOURCES = ["(iota 4)", "(iota 3 5 -2)", "(iota 2 1.0)", "(iota 2 7 0)", "(iota 0)", "(note 'source '(1 2 3))"]
STEPS = [
    "(map (noting 'map -) {})",
    "(filter (noting 'filter odd?) {})",
    "(remove (noting 'remove odd?) {})",
    "(reverse {})",
]
ENDS = [
    "(fold (noting 'fold cons) (note 'seed '()) {})",
    "(fold-left (noting 'fold-left vector) (note 'seed #()) {})",
    "(for-each (noting 'for-each -) {})",
    "(apply (noting 'apply list) {})",
    "(length {})",
    "(apply list 0 {})",
    "(map + '(1 2) {})",
]


def nested(chain):
    step, *inner = chain
    return step.format(nested(inner)) if inner else step


def named(chain):
    last, *inner = [step.format("items") for step in chain]
    return f"(let* ({' '.join(f'(items {step})' for step in reversed(inner))}) {last})"


def called(chain):
    step, *inner = chain
    return f"((via (lambda (items) {step.format('items')})) {called(inner)})" if inner else step


each_style = pytest.mark.parametrize("link", [nested, named, called])


def both_ways(consh, link, chains, form="(show (lambda () {}))", prelude=PRELUDE):
    text = "\n".join(form.format(link(chain)) for chain in chains)
    fused, plain = (consh.output(prelude + extra + text).splitlines() for extra in ("", NO_TWINS))
    assert fused == plain
    assert len(fused) == len(chains)
    return fused


@each_style
def test_values_and_the_order_of_calls(consh, link):
    both_ways(consh, link, [*product(STEPS + ENDS, STEPS, SOURCES[-1:]), *product(STEPS + ENDS, SOURCES)])


@each_style
def test_errors(consh, link):
    messages = {
        ("(length {})", "(map - {})", "5"): "map: expected a list, got 5",
        ("(length {})", "(filter odd? {})", "#(1)"): "filter: expected a list, got #(1)",
        ("(length {})", "(remove odd? {})", "'(1 . 2)"): "remove: expected a list, got (1 . 2)",
        ("(length {})", "(reverse {})", "'a"): "reverse: expected a list, got a",
        ("(length {})", "(iota -1)"): "iota: expected an exact integer that is not negative, got -1",
        ("(length {})", "(iota #t)"): "iota: expected an exact integer that is not negative, got #t",
        ("(length {})", "(iota 1 2 3 4)"): "iota: expected 1 to 3 arguments, got 4",
        ("(map car {})", "(iota 1)"): "car: expected a pair, got 0",
        ("(map cons {})", "(iota 1)"): "cons: expected 2 arguments, got 1",
        ("(map 5 {})", "(iota 1)"): "cannot call a value that is not a procedure: it is a number",
        ("(apply 5 {})", "(iota 1)"): "apply: expected a procedure, got 5",
        ("(list-tabulate 1 {})", "car"): "car: expected a pair, got 0",
        ("(delete 1 {})", "5"): "delete: expected a list, got 5",
        ("(fold-right + 0 {})", "5"): "fold-right: expected a list, got 5",
    }
    assert both_ways(consh, link, list(messages)) == [f'"{message}"()' for message in messages.values()]


def test_an_error_names_its_own_step(consh):
    result = consh.script("#!scheme\n(length\n (map car\n  (iota 1)))")
    assert "script:3:2: car: expected a pair, got 0" in result.err


# Each `fork` returns twice more, with its second answer. The oldest or the newest goes first.
FORKS = """#!scheme
(define (via items) items)
(define waiting '())
(define (fork first second)
  (call/cc (lambda (k) (set! waiting (%s (make-list 2 (lambda () (k second))))) first)))
(define (every-way thunk)
  (let ((results '()))
    (let ((result (thunk)))
      (set! results (cons result results))
      (when (pair? waiting)
        (let ((next (car waiting)))
          (set! waiting (cdr waiting))
          (next))))
    (write results)
    (newline)))
"""


@pytest.mark.parametrize("order", ["append waiting", "(cut append <> waiting)"])
@each_style
def test_continuations_come_back_into_any_step(consh, link, order):
    steps = [
        "(map (lambda (n) (fork n (+ n 10))) {})",
        "(filter (lambda (n) (not (fork #t #f))) {})",
        "(remove (lambda (n) (fork #f #t)) {})",
        "(reverse {})",
    ]
    ends = [
        "(fold (lambda (n all) (cons (fork n 'other) all)) '() {})",
        "(fold-left (lambda (all n) (vector all (fork n 'other))) #(1) {})",
        "(let ((seen '())) (for-each (lambda (n) (set! seen (cons (fork n 'other) seen))) {}) seen)",
    ]
    chains = list(product(steps + ends, steps, ["(iota 2)", "(fork '(1 2) '(3))"]))
    results = both_ways(consh, link, chains, "(every-way (lambda () {}))", FORKS % order)
    assert results[0].count("(") == 1 + 3**4


def test_a_list_that_the_program_can_see_is_a_list(consh):
    bodies = {
        "(list (length items) items)": "(2 (0 1))",
        "(set-car! items 5) (apply + items)": "6",
        "(set! items (list 7)) (length items)": "1",
        "((lambda () (list (reverse items))))": "((1 0))",
        "(define (later) (reverse items)) (list (length items) (later))": "(2 (1 0))",
        "(let ((same items)) (length items) (pair? same))": "#t",
        "(fold cons items items)": "(1 0 0 1)",
        "(map + items items)": "(0 2)",
        "(sh-run/string {echo -n $items})": '"0 1"',
        "(do ((i 0 (+ i 1)) (all '() (append all (reverse items)))) ((= i (length items)) all))": "(1 0 1 0)",
    }
    script = "".join(f"(write (let ((items (iota 2))) {body})) (newline)" for body in bodies)
    assert consh.output("#!scheme\n" + script).splitlines() == list(bodies.values())


def test_a_list_stays_one_list_once_it_has_pairs(consh):
    script = """#!scheme
        (define kept '())
        (define (keep! items) (set-car! items 10) (set! kept (cons items kept)))
        (define (total items) (apply + items))
        (define (use items)
          (let ((before (total items)))
            (keep! items)
            (keep! items)
            (list before (total items) (length items) (reverse items) (map - items) (fold + 0 items))))
        (write (list (use (iota 3)) (apply eq? kept)))"""
    assert consh.output(script) == "((3 13 3 (2 1 10) (-10 -1 -2) 13) #t)"


def test_any_kind_of_procedure_gets_a_real_list(consh):
    calls = {
        "((lambda all all) (iota 2))": "((0 1))",
        "((via (lambda (first . rest) (via first))) (iota 2))": "(0 1)",
        "((case-lambda ((one) (via one))) (iota 2))": "(0 1)",
        "((via cdr) (iota 2))": "(1)",
        "((via sum) (iota 4))": "6",
        "(call/cc (lambda (k) (k (iota 2))))": "(0 1)",
        "(call-with-values (lambda () (iota 2)) list)": "((0 1))",
        "(apply iota '(2))": "(0 1)",
        "(map iota (iota 3))": "(() (0) (0 1))",
        "(let loop ((n 2) (items (iota 2))) (if (= n 0) (via items) (loop (- n 1) (reverse items))))": "(0 1)",
        "(again 2 (iota 2))": "(0 -1)",
    }
    prelude = """(import (only (python builtins) sum))
        (define (via items) items)
        (define (again n items) (if (= n 0) (map - items) (again (- n 1) items)))"""
    script = "".join(f"(write {call}) (newline)" for call in calls)
    assert consh.output(f"#!scheme\n{prelude}\n{script}").splitlines() == list(calls.values())


def test_a_procedure_may_be_replaced_while_its_argument_is_made(consh):
    script = """#!scheme
        (define (use items) (length items))
        (define (make) (eval '(define (use items) (car items)) (interaction-environment)) (iota 2 5))
        (write (use (make)))"""
    assert consh.output(script) == "5"


def test_a_list_that_is_only_passed_on_takes_no_memory(consh):
    script = """(define (size items) (length items))
        (define (backwards items) (reverse items))
        (write (let ((items (backwards (iota 1000000000)))) (size items)))"""
    assert consh.output(f"ulimit -v 2000000\n#!scheme\n{script}") == "1000000000"


def test_a_later_definition_reaches_a_chain(consh):
    script = """#!scheme
        (define (make step)
          (lambda () (let ((items (reverse (iota 3)))) (fold + 0 (map (lambda (n) (* n step)) items)))))
        (define total (make 2))
        (write (total))
        (define (reverse items) (cons 10 items))
        (write (total))
        (set! map (lambda (procedure items) items))
        (write (total))
        (define (fold . all) 'mine)
        (write (total))"""
    assert consh.output(script) == "62613mine"


def test_only_the_standard_procedures_are_chained(consh):
    script = """#!scheme
        (define-library (own) (export map) (import (only (scheme base) define quote))
          (begin (define (map procedure items) '(own))))
        (import (own) (rename (only (srfi 1) remove) (remove filter)))
        (write (list (reverse (map - (iota 2))) (reverse (filter odd? (iota 4)))))"""
    assert consh.output(script) == "((own) (2 0))"


def test_a_cached_library_keeps_its_chains(consh):
    consh.write(
        "../sums.sld",
        """(define-library (sums) (export total) (import (scheme base) (srfi 1))
             (begin (define (total n) (apply + (map square (filter odd? (reverse (iota n 1.0))))))))""",
    )
    assert [consh.output("(import (sums))\n(write (total 3))") for _ in range(2)] == ["10.0", "10.0"]


def test_recursion_through_a_chain_goes_deep(consh):
    script = """#!scheme
        (define (depth n) (if (= n 0) 0 (fold + 1 (map depth (iota 1 (- n 1))))))
        (write (depth 200000))"""
    assert consh.output(script) == "200000"
