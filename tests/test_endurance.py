"""Long runs leave nothing behind, and signals may come at any moment."""

import random
import signal
import subprocess
import time

import pytest
from harness import CONSH, SECONDS

CENSUS = """
(define (census)
  (list (length (directory-list "/proc/self/fd"))
        (length (string-split (sh-run/string {cat /proc/$$/task/$$/children})))
        (string->number (cadr (string-split (sh-run/string {grep VmRSS /proc/$$/status}))))))
"""


@pytest.mark.parametrize(
    ("count", "body"),
    [
        (10_000, "/bin/true | /bin/true"),
        (10_000, "X=$[echo hi]; cat < missing 2> /dev/null; echo a 3> /dev/null 2> /dev/null > missing/f"),
        (200, "X=$[/bin/echo hi]; $(values 1) | cat <[echo a] > /dev/null; /bin/true & wait; read x <<< a"),
        (1_000, "{cd /; exec 3< /dev/null}; (guard (e (#t #t)) (sh-run {/bin/true | echo (car 1)}))"),
    ],
    ids=["pipelines", "captures and failed redirections", "forks", "errors"],
)
def test_nothing_is_left_behind(consh, count, body):
    script = f"""{CENSUS}
        (define (work count) (sh-for i (iota count) {{{{{body}}} 2> /dev/null}}))
        (census) (work {count // 5}); sleep 0.1; wait; (define before (census)) (work {count - count // 5}); sleep 0.1; wait
        (define after (census)); echo (map - after before)"""
    # Ten thousand pipelines can take over a minute while other tests share the cores.
    descriptors, children, kilobytes = map(int, consh.output(script, seconds=150).split())
    assert (descriptors, children) == (0, 0)
    assert kilobytes < 3000


def test_signals_at_any_moment_leave_directory_and_descriptors_right(consh):
    """Each signal's trap raises an error wherever the shell happens to be."""
    consh.write("sub/file", "text\n")
    script = """
        (define (descriptors) (length (directory-list "/proc/self/fd")))
        (define (work) (sh-run {cd sub; read x < file; X=$[echo a; cat file] 3> /dev/null; (+ 1 2) > /dev/null}))
        (define armed #f) (define caught 0)
        (work); (define before (descriptors))
        trap '(when armed (set! armed #f) (raise 1))' USR1; echo ready
        (let loop ()
          (guard (e ((eqv? e 1) (set! caught (+ caught 1)))) (set! armed #t) (work) (set! armed #f))
          (unless (and (file-exists? "sub") (= before (descriptors))) (error "left behind" (sh-cwd) (descriptors)))
          (when (< caught 300) (loop)))
        trap '' USR1; echo done; ls"""
    process = consh.start(
        [CONSH, consh.write("../script", script)], stdout=subprocess.PIPE, stderr=subprocess.STDOUT
    )
    pauses, deadline = random.Random(1), time.monotonic() + SECONDS
    assert process.stdout.readline() == b"ready\n"
    while process.poll() is None and time.monotonic() < deadline:
        process.send_signal(signal.SIGUSR1)
        time.sleep(pauses.random() / 500)
    process.kill()
    assert process.communicate()[0] == b"done\nsub\n"


def test_a_trap_never_finds_a_module_half_loaded(consh):
    consh.env["PYTHONPATH"] = str(consh.work)
    consh.write("slow.py", "import os, signal\nos.kill(os.getpid(), signal.SIGUSR1)\nlate = 'whole'\n")
    script = """
        trap '(begin (import (python slow)) (display late))' USR1
        (begin (import (python importlib)) (import-module "slow") (display " after"))"""
    assert consh.output(script) == "whole after"
