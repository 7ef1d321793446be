"""`parse | where | count` over a large CSV file, beside the same pipeline as plain Python processes."""

import shlex
import sys
import tempfile
from pathlib import Path

from bench.running import run_once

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


def rows(scale=1):
    """Lines to print. With a `scale` of 10 the file has ten million rows."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_csv(folder / "rows.csv", 10)
        run_once(COMMANDS["consh"], folder)  # This fills the cache of compiled libraries.
        write_csv(folder / "rows.csv", ROWS * scale)
        base, ours = run_once(COMMANDS["python"], folder), run_once(COMMANDS["consh"], folder)
    ratio = ours.seconds / base.seconds
    verdict = "must" if ratio <= MOST_RATIO and ours.megabytes < MOST_MEGABYTES else "SHORT"
    return [
        f"{f'parse | where | count, {ROWS * scale:,} rows':<42} python {base.seconds * 1000:6.0f} ms"
        f"   consh {ratio:5.2f}x {ours.megabytes:4.0f} MB   must {MOST_RATIO}, under {MOST_MEGABYTES} MB a process"
        f"   met: {verdict if ours.output and ours.output == base.output else 'WRONG OUTPUT'}"
    ]
