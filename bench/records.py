"""`parse | where | count` over a large CSV file, beside the same pipeline as plain Python processes."""

import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROWS = 1_000_000
MOST_RATIO, MOST_MEGABYTES = 2, 60
CITIES = ("Oslo", "Lima", "São Paulo", '"Washington, DC"', "Pune")
PYTHON_STAGES = (
    "import csv, json, sys\n"
    "for row in csv.DictReader(open('rows.csv', newline='')): sys.stdout.write(json.dumps(row) + '\\n')",
    "import json, sys\nfor line in sys.stdin:\n    if int(json.loads(line)['age']) > 40: sys.stdout.write(line)",
    "import sys\nprint(sum(1 for line in sys.stdin))",
)
COMMANDS = {
    "python": ["sh", "-c", " | ".join(shlex.join([sys.executable, "-c", stage]) for stage in PYTHON_STAGES)],
    "consh": [
        str(Path(sys.executable).with_name("consh")),
        "-c",
        "parse rows.csv | where age -gt 40 | count",
    ],
}


def write_csv(path, count):
    with path.open("w", encoding="utf-8") as file:
        file.write("id,name,age,zip,city,price\n")
        file.writelines(
            f"{n},user{n},{n * 7 % 90},{n * 31 % 99999:05},{CITIES[n % 5]},{n % 9973 / 100:.2f}\n"
            for n in range(count)
        )


def run(command, folder):
    """Seconds, seconds of CPU, the peak megabytes of the largest process, and the output."""
    environment = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8"}
    start = time.perf_counter()
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.PIPE) as process:
        output = process.stdout.read()
        _, process.returncode, usage = os.wait4(process.pid, 0)
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output


def rows(scale=1):
    """Lines to print. With a `scale` of 10 the file has ten million rows."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_csv(folder / "rows.csv", 10)
        run(COMMANDS["consh"], folder)  # This fills the cache of compiled libraries.
        write_csv(folder / "rows.csv", ROWS * scale)
        base, base_cpu, _, expected = run(COMMANDS["python"], folder)
        seconds, cpu, megabytes, output = run(COMMANDS["consh"], folder)
    is_met = seconds <= MOST_RATIO * base and megabytes < MOST_MEGABYTES
    verdict = "WRONG OUTPUT" if output != expected or not output else "must" if is_met else "SHORT"
    return [
        f"{f'parse | where | count, {ROWS * scale:,} rows':<42} python {base * 1000:6.0f} ms"
        f"   consh {seconds / base:5.2f}x {megabytes:4.0f} MB ({cpu / base_cpu:.2f}x the CPU)"
        f"   must {MOST_RATIO}, under {MOST_MEGABYTES} MB a process   met: {verdict}"
    ]
