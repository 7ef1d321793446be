"""sh-parallel. The jobs meet through FIFOs and files, so nothing here depends on timing."""

import os
import signal
import subprocess

import psutil
from harness import CONSH
from terminal import CTRL_C, CTRL_Z, Terminal


def test_output_is_whole_and_in_order_though_jobs_end_in_reverse(consh):
    result = consh.script("""
        mkfifo gate
        (define jobs (list {echo a1; cat gate; echo a2; echo a3 >&2} {echo b1 >&2; seq 50000 | tail -n 1; : > gate}))
        (write (sh-parallel jobs 2))
    """)
    assert (result.out, result.err) == ("a1\na2\n50000\n((ok 0) (ok 0))", "a3\nb1\n")


def test_the_limit_holds_and_a_slow_job_does_not_block_the_others(consh):
    script = """
        mkfifo gate
        (define (quick n) {mkdir lock && echo $n && rmdir lock})
        (sh-parallel (append (list {cat gate}) (map quick (iota 20)) (list {echo last > gate})) 2)
    """
    assert consh.output(script).split() == ["last", *map(str, range(20))]


def test_any_kind_of_job_and_any_amount_of_output(consh):
    script = """
        (define big {seq 100000})
        (define jobs (vector big $(+ 2 3) {exit 3} {sh -c 'kill $$'} {cd /} {cat} big))
        $(write (sh-parallel jobs) (current-error-port)) 2> statuses | wc -l
        cat statuses; echo; jobs; basename $PWD
    """
    statuses = "((ok 0) (ok 5) (failed 3) (killed sigterm) (ok 0) (ok 0) (ok 0))"
    assert consh.output(script, stdin="not for the jobs") == f"200000\n{statuses}\nwork\n"


def test_descriptors_do_not_pile_up_behind_a_slow_job(consh):
    script = """
        mkfifo gate; ulimit -n 100
        (define jobs (append (list {cat gate}) (make-list 150 {/bin/true}) (list {: > gate})))
        (display (count ok? (sh-parallel jobs 3)))
    """
    assert consh.output(script) == "152"


def test_strict_mode_starts_no_job_after_a_failure(consh):
    result = consh.script("""
        set -o strict
        (sh-parallel (list {echo a} {sh -c 'echo b; exit 3'} {touch started}) 1)
        echo never
    """)
    assert (result.out, result.status) == ("a\nb\n", 3)
    assert "exit 3" in result.err and not (consh.work / "started").exists()


def test_an_interrupt_ends_every_descendant_and_keeps_the_output(consh):
    os.mkfifo(consh.work / "pids")
    job = "{sh -c 'echo begun; sleep 600 & echo $! > pids; wait'}"
    command = [CONSH, "-e", f"(sh-parallel (list {job} {{touch started}}) 1)"]
    with consh.start(command, stdout=subprocess.PIPE) as shell:
        grandchild = psutil.Process(int((consh.work / "pids").read_text()))
        shell.send_signal(signal.SIGINT)
        assert (shell.stdout.read(), shell.wait()) == (b"begun\n", -signal.SIGINT)
    assert not holds_on(grandchild) and not (consh.work / "started").exists()


def holds_on(process):
    try:
        return process.status() not in (psutil.STATUS_ZOMBIE, psutil.STATUS_RUNNING, psutil.STATUS_DEAD)
    except psutil.NoSuchProcess:
        return False


def test_progress_ctrl_z_and_ctrl_c_at_the_prompt(consh):
    with Terminal(consh) as terminal:
        terminal.enter("(sh-parallel (list {echo first} {false} {sleep 600} {sleep 601; echo late}) 4)")
        terminal.wait_for("2/4 done, 1 failed")

        def sleepers():
            below = psutil.Process(terminal.pid).children(recursive=True)
            return [process for process in below if process.name() == "sleep"]

        def all_are(status):
            return [process.status() for process in sleepers()] == [status] * 2

        terminal.wait_until(lambda: all_are(psutil.STATUS_SLEEPING))
        terminal.finish(CTRL_Z)
        terminal.wait_until(lambda: all_are(psutil.STATUS_STOPPED))
        terminal.enter("fg")
        terminal.wait_until(lambda: all_are(psutil.STATUS_SLEEPING))
        terminal.finish(CTRL_C)
        assert psutil.Process(terminal.pid).children(recursive=True) == []
        assert terminal.run("(sh-parallel (list {echo a} {echo b}))") == ["a", "b", "((ok 0) (ok 0))"]
        assert "cannot use the terminal" in "".join(terminal.run("(sh-parallel (list {cat /dev/tty}))"))
