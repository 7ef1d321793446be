"""Times whole processes, taking turns so that each sees the same machine, and checks their outputs."""

import argparse
import shutil
import sys
import tempfile
from operator import sub, truediv
from pathlib import Path
from statistics import median

from bench import loops, prompt, records
from bench.running import run_once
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
# Scripts that use (consh control), each with the same work in other Lisp, and in none.
WITHOUT_CONTROL = {
    "(sh-if {true} {true})": ("(if (sh-run/ok? {true}) (sh-run {true}))", "true && true"),
    "(sh-for i '(1 2) {true $i})": ("(for-each (lambda (i) (sh-run {true $i})) '(1 2))", "true 1; true 2"),
}
SECONDS_EACH = 8.0
PEER_LIMIT = 30  # Seconds. xonsh needs many minutes to read the long script.


def take_turns(commands, folder):
    """The runs of each command. Peers are slow, so they get fewer."""
    # The first run fills the caches, and counts only for a peer that is too slow for more.
    first = {name: run_once(commands[name], folder, PEER_LIMIT if name in PEERS else 0) for name in commands}
    longest = max(run.seconds for name, run in first.items() if name not in PEERS)
    runs = {name: [] for name in commands}
    for turn in range(max(3, min(100, int(SECONDS_EACH / longest)))):
        for name, command in commands.items():
            if name not in PEERS or (turn < 3 and first[name].seconds < SECONDS_EACH):
                runs[name].append(run_once(command, folder))
    return {name: runs[name] or [first[name]] for name in commands}


def typical(compare, runs, others):
    """A machine's speed drifts, so each run is compared with its neighbour in time."""
    return median(compare(run.seconds, other.seconds) for run, other in zip(runs, others, strict=False))


def measure(workload, folder, peers):
    (folder / "many").mkdir()
    for number in range(workload.files):
        (folder / "many" / f"file{number}.txt").touch()
    for name, text in workload.inputs.items():
        (folder / name).write_text(text)
    commands = {}
    for name, text in workload.scripts.items():
        if shutil.which(COMMANDS[name][0]) and (peers or name not in PEERS):
            (folder / f"{name}.txt").write_text(text)
            commands[name] = [*COMMANDS[name], f"{name}.txt"]
    runs = take_turns(commands, folder)
    baseline, ours = runs.pop(workload.baseline), runs.pop("consh")
    expected, ratio = baseline[0].output, typical(truediv, ours, baseline)
    agrees = all(run.output == expected for run in ours)
    verdict = (
        "aim" if ratio <= workload.aim else "SHORT" if workload.must and ratio > workload.must else "must"
    )
    others = [
        f"{name} {typical(truediv, theirs, baseline):.2f}x{remark(theirs[0], expected)}"
        for name, theirs in runs.items()
    ]
    print(
        f"{workload.title:<48}{workload.baseline:>7} {median(run.seconds for run in baseline) * 1000:6.0f} ms"
        f"   consh {ratio:5.2f}x {max(run.megabytes for run in ours):4.0f} MB"
        f"   must {workload.must or '-':<5}aim {workload.aim:<4g} met: {verdict if agrees else 'WRONG OUTPUT':<6}"
        + ", ".join(others),
        flush=True,
    )
    return agrees


def remark(run, expected):
    return "" if run.output == expected else " (given up)" if run.seconds >= PEER_LIMIT else " (other output)"


def control_cost(folder):
    consh = COMMANDS["consh"]
    for script, (other_lisp, no_lisp) in WITHOUT_CONTROL.items():
        (folder / "control").write_text(script)
        (folder / "plain").write_text(no_lisp)
        commands = {text: [*consh, "-c", text] for text in (script, other_lisp, no_lisp)}
        runs = take_turns({**commands, "control": [*consh, "control"], "plain": [*consh, "plain"]}, folder)
        for way, ours, theirs, other in (
            ("in a file", "control", "plain", no_lisp),
            ("after -c", script, no_lisp, no_lisp),
            ("after -c", script, other_lisp, other_lisp),
        ):
            yield f"{script} {way} takes {typical(sub, runs[ours], runs[theirs]) * 1000:.1f} ms more than {other}"


def main():
    parser = argparse.ArgumentParser(prog="./dev bench")
    parser.add_argument(
        "names",
        nargs="*",
        help="workloads to run, or scripts, loops, control, prompt or records (default: all)",
    )
    parser.add_argument("--scale", type=int, default=1, help="multiply the size of the shell workloads")
    parser.add_argument("--no-peers", action="store_true", help="leave out xonsh and schemesh")
    options, agreed = parser.parse_args(), True
    groups = {"scripts": workloads(options.scale), "loops": loops.workloads(options.scale)}
    for group, workload in [(group, each) for group, members in groups.items() for each in members]:
        if {group, workload.name} & {*options.names} or not options.names:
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
