"""Hostile and broken surroundings, and what children inherit."""

import os
import resource
import signal
import subprocess

import pytest
from harness import CONSH, default_signals

WORKOUT = "(sh-for n '(1 2) {echo $n $[/bin/echo x] | cat}); (display (map - '(1/2)))"
WORKOUT_OUTPUT = "1 x\n2 x\n(-1/2)"
GLIBC_SIGNALS = 0b11 << 31  # Its `posix_spawn` ignores the two signals that it keeps for itself.


def limited(kind, value):
    return lambda: (default_signals(), resource.setrlimit(kind, (value, value)))


def test_a_hostile_pythonpath_changes_nothing_and_is_handed_on(consh):
    for name in (
        "signal",
        "lisp",
        "repl",
        "stdlib",
        "fractions",
        "select",
        "fcntl",
        "pickle",
        "warnings",
        "re",
    ):
        consh.write(f"{name}.py", "raise SystemExit('hijacked')")
    for path in (str(consh.work), ".:", f"{consh.work}/"):
        consh.env["PYTHONPATH"] = path
        assert consh.output(f"printenv PYTHONPATH; {WORKOUT}") == f"{path}\n{WORKOUT_OUTPUT}"


@pytest.mark.parametrize(
    "environment",
    [
        {},
        {"LANG": "C"},
        {"LC_CTYPE": "POSIX"},
        {"LC_ALL": "C"},
        {"a b": "1", "x.y": "\n", "9": "", "f%%": "\udcff"},
    ],
)
def test_children_get_exactly_the_environment(consh, environment):
    result = consh.run("-c", "env -0 -u PWD; env -0 -u PWD | cat; exec env -0 -u PWD", env=environment)
    given = "".join(f"{name}={value}\0" for name, value in environment.items())
    assert result.out == "".join(f"{given}SHLVL={level}\0" for level in (1, 1, 0))


def test_no_home_and_no_path(consh):
    assert consh.output(WORKOUT, env={}) == WORKOUT_OUTPUT


@pytest.mark.parametrize("ignored", [[], [signal.SIGINT, signal.SIGHUP, signal.SIGUSR1, signal.NSIG - 1]])
def test_children_get_the_signals_that_the_shell_got(consh, ignored):
    def ignore():
        default_signals()
        for number in ignored:
            signal.signal(number, signal.SIG_IGN)

    show = "grep -E '^Sig(Ign|Blk)' /proc/self/status"
    output = consh.output(
        f"trap 'echo no' USR1; {show}; [(values 1); {show}] | cat; exec {show}", preexec_fn=ignore
    )
    expected = consh.execute(["sh", "-c", f"exec {show}"], preexec_fn=ignore).out

    def masks(text):
        return [int(line.split()[1], 16) & ~GLIBC_SIGNALS for line in text.splitlines()]

    assert masks(output) == masks(expected) * 3


def test_a_trap_on_a_signal_that_glibc_keeps_is_refused(consh):
    result = consh.script("trap 'echo no' 32; echo $?")
    assert result.out == "1\n"
    assert "Invalid argument" in result.err


def test_statuses_arrive_even_if_sigchld_was_ignored(consh):
    ignore = lambda: signal.signal(signal.SIGCHLD, signal.SIG_IGN)  # noqa: E731
    assert consh.output("sh -c 'exit 3'; echo $?", preexec_fn=ignore) == "3\n"


def test_children_get_only_their_descriptors(consh):
    show = "sh -c 'ls -m /proc/$$/fd; :'"
    with open(consh.write("given", "")) as given:
        number = given.fileno()
        script = f"""(define p (open-input-file "given")) (define ports (sh-start/ports {{cat}}))
            {show}; echo $[{show}]; {show} {number}<&- 64< given; exec {number}<&-; exec {show}"""
        lines = consh.output(script, pass_fds=[number]).splitlines()
    assert [{int(word) for word in line.split(", ")} - {0, 1, 2} for line in lines] == [
        {number},
        {number},
        {64},
        set(),
    ]


@pytest.mark.parametrize("closed", [(0,), (1,), (2,), (0, 1, 2)])
def test_closed_standard_streams(consh, closed):
    script = "sh -c 'echo $(ls /proc/$$/fd) > seen'; echo a > f; echo $[cat f] >> f; no-such-command; echo b | cat >> f"
    result = consh.script(script, preexec_fn=lambda: [os.close(number) for number in closed])
    assert (result.status, (consh.work / "f").read_text()) == (0, "a\na\nb\n")
    assert consh.script("test -e /dev/stdin", preexec_fn=lambda: os.close(0)).status == 1


def test_writing_to_a_closed_or_full_stream_fails(consh):
    result = consh.script(
        'echo a >&-; echo $?; echo a > /dev/full; echo $?; $(display "a") > /dev/full; echo $?'
    )
    assert result.out.startswith("1\n1\n")
    assert result.err.count("No space left") == 2
    with open("/dev/full", "w") as full:
        ended = subprocess.run(
            [CONSH, "-e", '(display "lost")'], stdout=full, stderr=subprocess.PIPE, env=consh.env
        )
    assert (ended.returncode, b"No space left" in ended.stderr) == (1, True)


def test_a_file_size_limit_is_an_error_and_spares_the_cache(consh):
    consh.env["XDG_CACHE_HOME"] = str(consh.home / "cold")
    result = consh.run("-c", f"{WORKOUT}; printf %999s x > f", preexec_fn=limited(resource.RLIMIT_FSIZE, 500))
    assert (result.out, result.status) == (WORKOUT_OUTPUT, 1)
    assert "too large" in result.err


def test_a_deleted_directory(consh):
    script = f'mkdir gone; cd gone; rmdir ../gone; {{cd /; pwd}}; ls -a | wc -l; {CONSH} -c "{WORKOUT.replace("$", chr(92) + "$")}; cd ..; ls -d ../work"'
    assert consh.output(script) == f"/\n0\n{WORKOUT_OUTPUT}../work\n"


def test_a_scope_comes_back_to_a_renamed_directory(consh):
    assert consh.output("mkdir a; cd a; touch here; {cd ..; mv a b; mkdir a}; ls") == "here\n"


@pytest.mark.parametrize("limit", [6, 8, 12])
def test_descriptors_running_out(consh, limit):
    many = " ".join(f"{number}> /dev/null" for number in [3, 4, 5] * 5)
    script = f"true {many}; echo $?; echo a | cat | cat > /dev/null; echo end"
    result = consh.script(script, preexec_fn=limited(resource.RLIMIT_NOFILE, limit))
    assert result.out == "1\nend\n"
    assert "Too many open files" in result.err


def test_processes_running_out(consh):
    """Root is exempt from the limit, so the shell gives up its privileges once it has loaded its code."""
    script = """(import (prefix (only (python os) setuid getuid) os:) (prefix (python resource) r:))
        (define (try) (sh-run {/bin/true; echo $?; echo a | cat > /dev/null; echo $?; [(values 1)]; echo $?}))
        (try) no-such-command 2> /dev/null
        (when (zero? (os:getuid)) (os:setuid 65534)) (r:setrlimit r:RLIMIT-NPROC '(1 1))
        (try); echo end"""
    result = consh.script(script.replace("(try) no", "(try); no"))
    assert result.out == "0\n0\n0\n126\n126\n1\nend\n"
    assert "Resource temporarily unavailable" in result.err


@pytest.mark.parametrize("damage", [b"", b"\0" * 100, None])
def test_a_damaged_or_unusable_cache(consh, damage):
    cache = consh.home / "cache"
    consh.env["XDG_CACHE_HOME"] = str(cache)
    if damage is None:
        cache.write_text("a file is in the way")
    assert consh.output(WORKOUT) == WORKOUT_OUTPUT
    entries = [path for path in cache.rglob("*") if path.is_file()] if cache.is_dir() else []
    assert entries or damage is None
    for entry in entries:
        entry.write_bytes(entry.read_bytes()[:40] + damage)
    assert consh.output(WORKOUT) == WORKOUT_OUTPUT


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_scripts_as_other_editors_save_them(consh, encoding, newline):
    text = '#!/usr/bin/env consh\necho é \\\n  b\ncat << END\none\nEND\n(display "x\\\n  y\n")\n'
    data = (("\ufeff" if encoding == "utf-16-be" else "") + text.replace("\n", newline)).encode(encoding)
    assert consh.output(data) == consh.run(stdin=data).out == "é b\none\nxy\n"
