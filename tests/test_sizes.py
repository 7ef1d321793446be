"""Python's own limits never show, and past consh's there is a clear error. All under a cap on memory."""

import resource

import pytest

GIGABYTE = 2**30


def nest(opening, core, closing, depth):
    return opening * depth + core + closing * depth


def capped():
    resource.setrlimit(resource.RLIMIT_AS, (2 * GIGABYTE, 2 * GIGABYTE))


CLAUSES = " ".join(f"((= n {i}) {i})" for i in range(1000))
NAMES = " ".join(f"a{i}" for i in range(300))
LARGE = {
    "cond": (f"(define (f n) (+ 1 (cond {CLAUSES}))) (display (f 999))", "1000"),
    "cond in a loop": (f"(display (let loop ((n 200000)) (cond {CLAUSES} (else (loop (- n 9999))))))", "20"),
    "case": ("(display (case 999 " + " ".join(f"(({i}) {i})" for i in range(1000)) + "))", "999"),
    "and, or": (f"(display (and {'1 ' * 3000} (or {'#f ' * 3000} 2)))", "2"),
    "lets": ("(define x 0) (display " + nest("(let ((x (+ x 1))) ", "x", ")", 2000) + ")", "2000"),
    "loops": ("(display " + nest("(let l ((i 0)) (if (< i 1) (l 1) (+ i ", "0", ")))", 200) + ")", "200"),
    "lambdas": (
        "(display " + nest("(", "(let ((x 1)) " + nest("(lambda () ", "x", ")", 500) + ")", ")", 500) + ")",
        "1",
    ),
    "calls": ("(display " + nest("(+ 1 ", "0", ")", 5000) + ")", "5000"),
    "arguments": (
        f"(define (f {NAMES}) a299) (define (g) (apply f (iota 300))) (display (+ (g) {'1 ' * 5000}))",
        "5299",
    ),
    "digits": (f"(display (string-length (number->string (* 10 {'9' * 20000}))))", "20001"),
    "&&": ("true && " * 5000 + "echo (+ 1 2)", "3\n"),
    "||": ("false || " * 5000 + "echo yes", "yes\n"),
    "groups": (nest("{true; ", "echo (+ 1 2)", "}", 3000), "3\n"),
    "substitutions": (nest("echo $[", "echo in", "]", 500), "in\n"),
    "recursion": ("(define (d n) (if (= n 0) 0 (+ 1 (d (- n 1))))) (display (d 1000000))", "1000000"),
    "through map and apply": (
        "(define (d n) (if (= n 0) 0 (+ 1 (car (apply map d (list (list (- n 1)))))))) (display (d 200000))",
        "200000",
    ),
    "through sort": (
        "(define (d n) (sort '(1 2) (lambda (a b) (when (> n 0) (d (- n 1))) (set! n 0) (< a b)))) (display (d 50000))",
        "(1 2)",
    ),
    "list procedures inside each other": (
        "(display (length " + nest("(map - (reverse ", "(iota 3)", "))", 1000) + "))",
        "3",
    ),
    "a long let*": (f"(display (let* ((x '(1)) {'(x (map - x)) ' * 1000}) (apply + x)))", "1"),
    "through commands": ("(define-command (d n) {test $n = 0 || d $((n - 1))}); d 1000; echo $?", "0\n"),
    "equal? and write": (
        """(define (deep) (do ((i 0 (+ i 1)) (x '() (list x))) ((= i 200000) x)))
           (display (list (equal? (deep) (deep)) (string-length (format #f "~s" (deep)))))""",
        "(#t 400002)",
    ),
    "here-document": ("wc -c << END\n" + "123456789\n" * 100_000 + "END\n", "1000000\n"),
    "glob": (f"touch {'a' * 200}; echo {'*a' * 60}b | wc -c", "122\n"),
}
TOO_LARGE = {
    "recursion": ("(define (f) (+ 1 (f))) (f)", "recursion is too deep"),
    "commands": ("(define-command (f) {f}); f", "recursion is too deep"),
    "eval": ("X='eval $X'; eval $X", "recursion is too deep"),
    "wide calls": ("(define (f . xs) (+ 1 (apply f xs))) (apply f (iota 40))", "recursion is too deep"),
    "macro": ("(define-syntax m (syntax-rules () ((_) (list (m))))) (m)", "12,000 deep"),
    "growing macro": ("(define-syntax m (syntax-rules () ((_ x ...) (m x ... x ...)))) (m 1)", "grows past"),
    "lists": (nest("(list ", "", ")", 100_000), "10,000 deep"),
    "braces": (nest("{ ", "true", " }", 100_000), "10,000 deep"),
    "brace expansion": ("echo {1..1000}{1..1000}{1..1000}", "1,000,000 words"),
    "memory": ("(make-vector 1000000000 0)", "out of memory"),
}


@pytest.mark.parametrize(("script", "output"), LARGE.values(), ids=LARGE)
def test_large_programs_work(consh, script, output):
    assert consh.output(script, preexec_fn=capped) == output


@pytest.mark.parametrize(("script", "message"), TOO_LARGE.values(), ids=TOO_LARGE)
def test_past_a_limit_the_error_is_clear(consh, script, message):
    result = consh.script(script, preexec_fn=capped)
    assert message in result.err
    assert result.status in (1, 2)
    assert len(result.err) < 2000
