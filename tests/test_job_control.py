"""Ctrl-C, Ctrl-Z, fg, bg and their kin, on a real pty."""

import os
import signal
import sys
import termios
import time

import psutil
import pytest
from harness import CONSH, needs
from terminal import CTRL_C, CTRL_D, CTRL_Z, ENTER, SECONDS, Terminal

BUSY = '(let loop ((n 0)) (when (= n 1000) (display "busy\\n")) (loop (+ n 1)))'
UNTIL_GO = '(let loop ((n 0)) (when (= n 0) (display "busy\\n")) (unless (file-exists? "go") (loop 1)))'
WAYS_TO_RUN = {
    "command": "cat",
    "pipeline": "cat | tr a b",
    "group": "{cat; echo late}",
    "list": "cat && echo late",
    "line": "cat; echo late",
    "subshell": "[cat; echo late]",
    "forked subshell": "[(values 1); cat; echo late]",
    "Lisp job": '$(begin (sh-run {cat}) (display "late\\n"))',
    "inside sh-run": '(begin (sh-run {cat}) (display "late\\n"))',
    "substitution": "echo $[cat > /dev/null]late",
    "defined command": "(define-command (slow) {cat; echo late}); slow",
    "loop": "(sh-for n '(1) {cat; echo late})",
}


@pytest.fixture
def terminal(consh):
    with Terminal(consh, columns=160) as terminal:
        yield terminal


def stop(terminal, line, program):
    terminal.enter(line)
    process = terminal.wait_for_program(program)
    output = terminal.finish(CTRL_Z)
    assert "Stopped" in output[-1]
    assert "late" not in output
    terminal.wait_until(lambda: process.status() == psutil.STATUS_STOPPED)
    return process


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def ends(process):
    """For when the terminal has closed, and so cannot wait for us."""
    deadline = time.monotonic() + SECONDS
    while not is_gone(process) and time.monotonic() < deadline:
        time.sleep(0.01)
    return is_gone(process)


@pytest.mark.parametrize("line", WAYS_TO_RUN.values(), ids=WAYS_TO_RUN)
def test_a_job_stops_resumes_and_is_interrupted_as_a_whole(terminal, line):
    process = stop(terminal, line, "cat")
    assert terminal.run("echo $?") == ["148"]
    for keys in (CTRL_Z, CTRL_D):
        terminal.enter("fg")
        terminal.wait_for_program("cat")
        output = terminal.finish(keys)
        terminal.wait_until(lambda: is_gone(process) or process.status() == psutil.STATUS_STOPPED)
    assert ("late" in output) == ("late" in line)
    assert terminal.run("echo $?; jobs") == ["0"]

    terminal.enter(line)
    terminal.wait_for_program("cat")
    assert "late" not in terminal.finish(CTRL_C)
    assert terminal.run("echo $?; jobs") == ["130"]
    terminal.wait_until(lambda: not psutil.Process(terminal.pid).children())


def test_a_resumed_job_still_changes_the_shell(terminal, consh):
    consh.write("sub/file", "")
    stop(terminal, "(define n 1); cat && cd sub && X=1 && (set! n 2)", "cat")
    terminal.enter("fg")
    terminal.wait_for_program("cat")
    terminal.finish(CTRL_D)
    assert terminal.run("echo $X $n *") == ["1 2 file"]


def test_a_stopped_group_keeps_its_directory_and_redirections(terminal, consh):
    consh.write("sub/file", "")
    stop(terminal, "{cd sub; cat; echo *} > out", "cat")
    assert terminal.run("echo *; cd /") == ["out sub"]
    terminal.enter("fg")
    terminal.wait_for_program("cat")
    terminal.finish(CTRL_D)
    assert terminal.run("pwd") == ["/"]
    assert (consh.work / "out").read_text() == "file\n"


@pytest.mark.parametrize("resume", ["fg", "bg", "kill %1"])
def test_a_stopped_loop_stays_in_its_directory(terminal, consh, resume):
    consh.write("elsewhere/file", "")
    os.mkfifo(gate := consh.work / "gate")
    stop(terminal, "(dynamic-wind list (lambda () {cat gate}) (lambda () {echo $PWD > done}))", "cat")
    terminal.run("cd elsewhere")
    seen = terminal.prompts
    terminal.enter(resume)
    if resume != "kill %1":
        gate.write_text("")
    done = consh.work / "done"
    terminal.wait_until(lambda: done.exists() and done.read_text() == f"{consh.work}\n")
    terminal.wait_for_prompt(seen)
    assert terminal.run("wait; echo * ${PWD##*/}")[0] == "file elsewhere"


@pytest.mark.parametrize("change", ["mv ../home ../moved", "rmdir ../home"])
def test_a_stopped_program_outlives_its_directory(terminal, consh, change):
    terminal.run("mkdir home away; cd home")
    stop(terminal, "cat && echo ended", "cat")
    terminal.run(f"cd ../away; {change}")
    terminal.enter("fg")
    terminal.wait_for_program("cat")
    assert terminal.finish(CTRL_D)[-1] == "ended"
    assert terminal.run("echo ${PWD##*/}") == ["away"]


def test_time_reports_once_after_bg(terminal, consh):
    os.mkfifo(gate := consh.work / "gate")
    stop(terminal, "time cat gate", "cat")
    terminal.run("bg")
    gate.write_text("")
    terminal.run("wait")
    assert (terminal.text.count("real"), "-1m" in terminal.text) == (1, False)


@pytest.mark.parametrize("shell_is_busy", [False, True])
def test_bg_lets_a_stopped_list_go_on_by_itself(terminal, consh, shell_is_busy):
    os.mkfifo(consh.work / "gate")
    stop(terminal, "{X=$[cat gate]; echo $X > go; status 3}", "cat")
    terminal.run("bg")
    assert "Running" in terminal.run("jobs")[0]
    seen = terminal.prompts
    if shell_is_busy:
        terminal.enter(UNTIL_GO)
        terminal.wait_for_line("busy")
    (consh.work / "gate").write_text("through")
    terminal.wait_until(
        lambda: (consh.work / "go").exists() and (consh.work / "go").read_text() == "through\n"
    )
    terminal.wait_until(lambda: not psutil.Process(terminal.pid).children())
    terminal.wait_for_prompt(seen if shell_is_busy else seen - 1)
    terminal.run("true")
    assert terminal.text.count("Exit 3") == 1


@pytest.mark.parametrize("form", ["(sh-with {cat gate} {cat > out})", "(sh-parallel (list {cat gate}))"])
def test_bg_on_jobs_that_run_side_by_side(terminal, consh, form):
    os.mkfifo(consh.work / "gate")
    terminal.enter(f"{form} > out; mv out done")
    with open(consh.work / "gate", "w") as gate:
        terminal.finish(CTRL_Z)
        terminal.run("bg")
        gate.write("through")
    terminal.wait_until((consh.work / "done").exists)
    assert (consh.work / "done").read_text().startswith("through")


def test_a_job_comes_back_from_the_background(terminal):
    stop(terminal, "{cat; echo late; cat}", "cat")
    terminal.run("bg; wait")
    assert "Stopped" in terminal.run("jobs")[0]  # It wanted the terminal.
    terminal.enter("fg")
    terminal.wait_for_program("cat")
    terminal.send(CTRL_D)
    terminal.wait_for_line("late")
    terminal.wait_for_program("cat")
    terminal.finish(CTRL_C)
    assert terminal.run("echo $?; jobs") == ["130"]


def test_a_busy_lisp_loop_is_interrupted_and_definitions_stay(terminal):
    terminal.enter(f"(define kept 7) (dynamic-wind list (lambda () {BUSY}) (lambda () (set! kept 8)))")
    terminal.wait_for_line("busy")
    terminal.finish(CTRL_C)
    assert terminal.run("echo $? $kept") == ["130 8"]


def test_a_busy_lisp_loop_stops_and_resumes(terminal):
    terminal.enter(f"{UNTIL_GO} (define finished 1)")
    terminal.wait_for_line("busy")
    assert "Stopped" in terminal.finish(CTRL_Z)[-1]
    terminal.run("touch go; fg")
    assert terminal.run("echo $finished; jobs") == ["1"]


@pytest.mark.parametrize("body", ["sleep 9", "true", "X=$[sleep 9]", "sleep 9 | cat", "read line"])
def test_ctrl_c_ends_a_loop_of_commands(terminal, body):
    terminal.enter(f"echo begun; (sh-while #t {{{body}}}); echo late")
    terminal.wait_for_line("begun")
    if "sleep" in body:
        terminal.wait_for_program("sleep")
    assert "late" not in terminal.finish(CTRL_C)
    assert terminal.run("echo $?") == ["130"]


def test_ctrl_z_at_any_moment_stops_a_loop_of_short_programs(terminal, consh):
    count = consh.write("count", "")

    def wait_for_rounds(rounds, seen):
        enough = count.stat().st_size + rounds
        terminal.wait_until(lambda: terminal.prompts > seen or count.stat().st_size > enough)

    terminal.enter("(sh-while #t {/bin/echo >> count})")
    for _ in range(20):
        seen = terminal.prompts
        wait_for_rounds(1, seen)
        while terminal.prompts == seen:  # The key can reach a program that has just ended, as in any shell.
            terminal.send(CTRL_Z)
            wait_for_rounds(200, seen)
        assert terminal.output[-1].startswith("[1]+  Stopped")
        terminal.enter("fg")


def test_kill_ends_a_stopped_job_with_its_clean_up(terminal):
    line = '(dynamic-wind list (lambda () (sh-run {cat; echo late})) (lambda () (display "cleaned\\n")))'
    process = stop(terminal, line, "cat")
    output = terminal.run("kill %1")
    assert output[0] == "cleaned"
    assert "Terminated" in output[1]
    terminal.wait_until(lambda: is_gone(process))
    assert terminal.run("jobs") == []


def test_jobs_are_listed_named_and_announced(terminal):
    assert terminal.run("sleep 98 &")[0].startswith("[1] ")
    terminal.run("{sleep 99; echo late} &")
    assert [" ".join(line.split()) for line in terminal.run("jobs")] == [
        "[1]- Running sleep 98",
        "[2]+ Running {sleep 99; echo late}",
    ]
    assert terminal.run("kill %?late; wait %2; echo $?") == ["143"]
    (process,) = psutil.Process(terminal.pid).children()
    process.kill()
    terminal.wait_until(lambda: not psutil.Process(terminal.pid).children(), "it to be reaped at the prompt")
    assert " ".join(terminal.run("true")[0].split()) == "[1]+ Killed sleep 98"


def test_the_lisp_twins(terminal):
    terminal.enter("(define j {cat; echo late}) (status->kind (sh-run/i j))")
    terminal.wait_for_program("cat")
    assert any(line.endswith("stopped") for line in terminal.finish(CTRL_Z))
    assert terminal.run("(list (sh-job-id j) (eq? j (car (sh-jobs))))") == ["(1 #t)"]
    terminal.enter("(ok? (sh-fg 1))")
    terminal.wait_for_program("cat")
    assert terminal.finish(CTRL_D) == ["late", "#t"]

    stop(terminal, "sleep 99", "sleep")
    assert terminal.run("(status->kind (sh-bg 1))") == ["running"]
    assert terminal.run("(begin (sh-kill 1 'sigint) (status->value (sh-wait 1)))") == ["sigint"]


def test_ctrl_c_ends_a_wait_but_not_the_job(terminal):
    terminal.enter("sleep 99 & echo begun; wait")
    terminal.wait_for_line("begun")
    terminal.finish(CTRL_C)
    assert "Running" in terminal.run("jobs")[0]


def test_the_first_exit_with_a_stopped_job_only_warns(terminal):
    process = stop(terminal, "{sleep 99; touch late}", "sleep")
    assert "stopped" in terminal.run("exit")[0]
    terminal.send("exit 3" + ENTER)
    assert terminal.wait_for_exit() == 3
    assert ends(process)


def test_a_hang_up_ends_jobs_that_were_not_disowned(terminal):
    terminal.run("sleep 98 & first=$!; disown; sleep 99 &")
    kept, ended = [psutil.Process(int(pid)) for pid in terminal.run("echo $first $!")[0].split()]
    os.kill(terminal.pid, signal.SIGHUP)
    assert terminal.wait_for_exit() == -signal.SIGHUP
    assert ends(ended)
    assert not is_gone(kept)


@needs("vi", "less")
def test_full_screen_programs_suspend_and_resume(terminal, consh):
    consh.write("text", "first words\n")

    def wait_for_screen(name):
        """A signal that comes between a program's drawing and its reading can go unnoticed by it."""
        terminal.wait_for("first words")
        process = terminal.wait_for_program(name)
        terminal.wait_until(lambda: process.status() == psutil.STATUS_SLEEPING)

    for name, keys in (("less", "q"), ("vi", "Amore\x1b:wq\r")):
        terminal.run("printf '\\e[H\\e[2J'")
        terminal.enter(f"TERM=vt100 {name} text")
        wait_for_screen(name)
        terminal.finish(CTRL_Z)
        assert terminal.run("printf '\\e[H\\e[2J'; stty -a | grep -o -- -icanon") == []
        terminal.enter("fg")
        wait_for_screen(name)
        terminal.finish(keys)
    assert (consh.work / "text").read_text() == "first wordsmore\n"


def test_python_suspends_and_resumes(terminal):
    terminal.enter(f"PYTHON_BASIC_REPL=1 {sys.executable} -q")
    terminal.wait_for_input(">>>")
    terminal.send("x = 6; print(x * 2)\r")
    terminal.wait_for_line("12")
    terminal.wait_for_input(">>>")
    terminal.finish(CTRL_Z)
    terminal.enter("fg")
    terminal.wait_until(lambda: os.tcgetpgrp(terminal.child.child_fd) != terminal.pid)
    assert "42" in terminal.finish("print(x * 7); exit()\r")[-1]


@pytest.mark.parametrize("ending", ["os.kill(os.getpid(), 9)", "os._exit(0)"])
def test_the_terminal_is_restored_after_a_careless_program(terminal, consh, ending):
    consh.write("careless.py", f"import os, tty\ntty.setraw(0)\nos.set_blocking(0, False)\n{ending}")
    terminal.enter(f"{sys.executable} careless.py; cat")
    terminal.wait_for_program("cat")
    assert termios.tcgetattr(terminal.child.child_fd)[3] & termios.ICANON
    assert terminal.finish("typed\r" + CTRL_D)[-2:] == ["typed", "typed"]


def test_stty_lasts(terminal):
    terminal.run("stty -echo")
    assert terminal.run("stty -a | grep -ow -- -echo") == ["-echo"]


def test_a_script_survives_a_ctrl_c_that_its_program_handles(terminal, consh):
    consh.write("calm", "sh -c 'trap \"sleep 0.3; exit 0\" INT; cat; true'\necho survived\ncat\necho late")
    terminal.enter(f"{CONSH} calm")
    terminal.wait_for_program("cat")
    terminal.send(CTRL_C)
    terminal.wait_until(lambda: any(line.endswith("survived") for line in terminal.lines))
    terminal.wait_for_program("cat")
    assert "late" not in terminal.finish(CTRL_C)


def test_ctrl_z_waits_for_a_module_to_finish_loading(consh):
    consh.env["PYTHONPATH"] = str(consh.work)
    consh.write("slow.py", "import os, signal\nos.kill(os.getpid(), signal.SIGTSTP)\nlate = 'whole'\n")
    with Terminal(consh) as terminal:
        assert "Stopped" in terminal.run('(begin (import (python slow)) (display "after\\n"))')[-1]
        assert terminal.run("(import (python slow)); echo (values late)") == ["whole"]
        assert terminal.run("fg")[-1] == "after"
