"""The tools that a transcript cannot show: at a terminal, under signals, and installed by pip."""

import shutil
import signal
import subprocess
import sysconfig
import venv

import pytest
from harness import CONSH, ROOT, SECONDS
from terminal import CTRL_C, CTRL_Z, Terminal, write_init

INIT = """
(sh-set-prompt! "$ ")
(define-command/options (ship (mode "--mode MODE" "How to go" #:choices '(fast slow)) (log "--log FILE"))
  (subcommand (deploy (force "--force" "Ask nothing") (stage "STAGE" #:choices '("testing" "live"))) "Put it up." #t)
  (subcommand (destroy) "Take it down." #t))
"""


@pytest.fixture
def terminal(consh):
    write_init(consh, INIT)
    with Terminal(consh) as terminal:
        yield terminal


def test_a_command_line_gives_tab_its_choices(consh, terminal):
    consh.write("notes.txt", "")
    for typed, completed in [
        ("ship dep", "ship deploy"),
        ("ship --m", "ship --mode"),
        ("ship --mode f", "ship --mode fast"),
        ("ship --mode=s", "ship --mode=slow"),
        ("ship --log no", "ship --log notes.txt"),
        ("ship --mode fast deploy --f", "ship --mode fast deploy --force"),
        ("ship deploy --force l", "ship deploy --force live"),
    ]:
        terminal.send(f"\x0c{typed}\t")
        terminal.wait_for_line(f"$ {completed}")
        terminal.drop_line()
    terminal.send("ship de\t")
    terminal.wait_for("Take it down.")


def test_a_usage_error_does_not_end_the_prompt(terminal):
    assert "define-command/options" in terminal.run('(define-options (name "NAME"))')[-1]
    assert terminal.run("echo alive") == ["alive"]


def test_a_job_with_a_time_limit_has_the_terminal(terminal):
    terminal.enter("(sh-timeout 60 {cat | tr a-z A-Z})")
    terminal.wait_for_program("cat")
    terminal.finish(CTRL_Z)
    terminal.enter("fg")
    terminal.wait_for_program("cat")
    terminal.finish("typed\r\x04")
    assert "TYPED" in terminal.text
    terminal.enter("(sh-retry 3 (sh-timeout 60 {sleep 100}))")
    terminal.wait_for_program("sleep")
    terminal.finish(CTRL_C)
    assert terminal.run("echo $?") == ["130"]


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
@pytest.mark.parametrize(
    "script",
    [
        "(sh-timeout 100 {sh -c '(setsid sleep 100 &); echo ready; sleep 100'}); echo never",
        '(call-with-file-lock "l" (lambda () (display "ready\\n") (call-with-file-lock "l" void #:timeout 100)))',
    ],
    ids=["timeout", "lock"],
)
def test_a_signal_ends_a_wait_and_all_that_was_started(consh, script, number):
    """Any process that was left would hold the pipe open."""
    with consh.start([CONSH, "-c", script], stdout=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"ready\n"
        process.send_signal(number)
        assert process.communicate(timeout=SECONDS)[0] == b""
    assert process.returncode == -number


def test_locks_keep_parallel_jobs_apart(consh):
    script = """
        echo 0 > n
        (define (add) (call-with-file-lock "lock" (lambda () (sh-run {x=$[cat n]; sleep 0.01; echo $((x + 1)) > n}))))
        (sh-parallel (map (lambda (i) {$(add)}) (iota 8)) 8)
        cat n"""
    assert consh.output(script) == "8\n"


def test_pip_installs_a_library(consh, tmp_path):
    """The virtualenv is a new one, which borrows consh and the build tools so that it needs no network."""
    target, source = tmp_path / "venv", shutil.copytree(ROOT / "examples/sizes", tmp_path / "source")
    venv.create(target, symlinks=True)
    (site,) = target.glob("lib/*/site-packages")
    (site / "borrowed.pth").write_text(f"{sysconfig.get_path('purelib')}\n{ROOT}\n")
    python = target / "bin/python"
    command = [
        python,
        CONSH,
        "-c",
        "(import (sizes human)); echo (size->string 1536); human-size 2048",
    ]
    assert "no library named (sizes human)" in consh.execute(command).err

    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    installed = consh.execute([python, "-m", "pip", "install", *offline, source])
    assert installed.status == 0, installed.err
    assert consh.execute(command).out == "1.5 KiB\n2 KiB\n"

    consh.write(
        "../.config/consh/lib/sizes/human.sld",
        '(define-library (sizes human) (import (consh)) (begin (printf "own")))',
    )
    assert consh.execute(command).out == "own"


def test_libraries_are_found_wherever_modules_are(consh):
    consh.env["PYTHONPATH"] = str(ROOT / "examples/sizes")
    assert consh.output("(import (sizes human)); human-size 1 1048576") == "1 B\n1 MiB\n"
