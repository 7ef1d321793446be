"""Times whole processes, taking turns so that each sees the same machine, and checks their outputs."""

import argparse
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from bench import prompt, records
from bench.workloads import workloads

BIN = Path(sys.executable).parent
COMMANDS = {
    "consh": [str(BIN / "consh")],
    "python": [sys.executable],
    "bash": ["bash"],
    "xonsh": [str(BIN / "xonsh"), "--no-rc"],
    "schemesh": ["schemesh"],
}
PEERS = ("xonsh", "schemesh")
SECONDS_EACH = 5.0
PEER_LIMIT = 30  # Seconds. xonsh needs many minutes to read the long script.


def run_once(command, folder, limit=0):
    """Seconds, peak megabytes and output. The command is killed after `limit` seconds, if that is not 0."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8"}
    with tempfile.TemporaryFile() as output:
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, env=environment, stdin=subprocess.DEVNULL, stdout=output
        )
        signal.signal(signal.SIGALRM, lambda *_: os.kill(process.pid, signal.SIGKILL))
        signal.alarm(limit)
        _, status, usage = os.wait4(process.pid, 0)
        signal.alarm(0)
        seconds, process.returncode = time.perf_counter() - start, status
        output.seek(0)
        return seconds, usage.ru_maxrss / 1024, output.read() if status == 0 else f"status {status}"


def best_of_turns(commands, folder):
    """The least time of each command, with its memory and output. Peers are slow, so they get two runs."""
    # The first run also fills the caches.
    best = {name: run_once(commands[name], folder, PEER_LIMIT if name in PEERS else 0) for name in commands}
    rounds = max(3, min(40, int(SECONDS_EACH / max(best[name][0] for name in best if name not in PEERS))))
    for turn in range(rounds):
        for name, command in commands.items():
            if name not in PEERS or (turn == 0 and best[name][0] < SECONDS_EACH):
                best[name] = min(best[name], run_once(command, folder), key=lambda result: result[0])
    return best


def measure(workload, folder, peers):
    (folder / "many").mkdir()
    for number in range(workload.files):
        (folder / "many" / f"file{number}.txt").touch()
    commands = {}
    for name, text in workload.scripts.items():
        if shutil.which(COMMANDS[name][0]) and (peers or name not in PEERS):
            (folder / f"{name}.txt").write_text(text)
            commands[name] = [*COMMANDS[name], f"{name}.txt"]
    results = best_of_turns(commands, folder)
    base, _, expected = results[workload.baseline]
    seconds, megabytes, output = results["consh"]
    ratio = seconds / base
    verdict = "WRONG OUTPUT" if output != expected else "aim" if ratio <= workload.aim else "must"
    verdict = "SHORT" if verdict == "must" and ratio > workload.must else verdict
    others = [
        f"{name} {taken / base:.2f}x"
        + ("" if printed == expected else " (given up)" if taken >= PEER_LIMIT else " (other output)")
        for name, (taken, _, printed) in results.items()
        if name not in ("consh", workload.baseline)
    ]
    print(
        f"{workload.title:<42}{workload.baseline:>7} {base * 1000:6.0f} ms   consh {ratio:5.2f}x {megabytes:4.0f} MB"
        f"   must {workload.must:<5g}aim {workload.aim:<4g} met: {verdict:<6}{', '.join(others)}",
        flush=True,
    )
    return output == expected


def control_cost(folder):
    consh = COMMANDS["consh"]
    scripts = {"no Lisp": "true", "other Lisp": "(sh-run {true})", "control": "(sh-if {true} {true})"}
    results = best_of_turns({name: [*consh, "-c", text] for name, text in scripts.items()}, folder)
    control = results.pop("control")[0]
    return [
        f"(consh control) starts {(control - seconds) * 1000:.1f} ms later than a script with {name}"
        for name, (seconds, _, _) in results.items()
    ]


def main():
    parser = argparse.ArgumentParser(prog="./dev bench")
    parser.add_argument(
        "names", nargs="*", help="workloads to run, or control, prompt or records (default: all)"
    )
    parser.add_argument("--scale", type=int, default=1, help="multiply the size of the shell workloads")
    parser.add_argument("--no-peers", action="store_true", help="leave out xonsh and schemesh")
    options, agreed = parser.parse_args(), True
    for workload in workloads(options.scale):
        if workload.name in options.names or not options.names:
            with tempfile.TemporaryDirectory() as folder:
                agreed &= measure(workload, Path(folder), not options.no_peers)
    with tempfile.TemporaryDirectory() as folder:
        extras = {
            "control": lambda: control_cost(Path(folder)),
            "prompt": prompt.rows,
            "records": lambda: records.rows(options.scale),
        }
        for name, rows in extras.items():
            if name in options.names or not options.names:
                print("\n".join(rows()), flush=True)
    return 0 if agreed else 1


sys.exit(main())
