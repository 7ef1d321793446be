"""Pipelines of rows: over a large CSV file beside Miller, and in a small folder beside an empty script."""

import json
import shutil
import sys
import tempfile
from collections import namedtuple
from math import isclose
from pathlib import Path
from statistics import median

from bench.running import run_once

CONSH = [str(Path(sys.executable).with_name("consh")), "-c"]
MILLER = ["mlr", "--icsv", "--ojsonl"]
ROWS = 300_000
MOST_MEGABYTES = 60
CITIES = ("Oslo", "Lima", "São Paulo", '"Washington, DC"', "Pune")

Work = namedtuple("Work", "title script verbs must aim")
LARGE = (
    Work(
        "parse | where | count",
        "parse rows.csv | where age -gt 40 | count",
        ["filter", "$age > 40", "then", "count"],
        must=1.5,
        aim=1,
    ),
    Work(
        "a sum by group",
        "parse rows.csv | summarize --by city sum:price",
        ["stats1", "-a", "sum", "-f", "price", "-g", "city"],
        must=2,
        aim=1,
    ),
)
SMALL = Work("dir | where | sort-by | first", "dir | where size -gt 1K | sort-by size | first 3", None, 2, 2)


def write_csv(path, count):
    with path.open("w", encoding="utf-8") as file:
        file.write("id,name,age,zip,city,price\n")
        file.writelines(
            f"{n},user{n},{n * 7 % 90},{n * 31 % 99999:05},{CITIES[n % 5]},{n % 9973 / 100:.2f}\n"
            for n in range(count)
        )


def in_turns(ours, theirs, folder, turns):
    """Pairs of runs. The first pair only fills the caches."""
    return [(run_once(ours, folder), run_once(theirs, folder)) for _ in range(turns + 1)][1:]


def values_in(output):
    """Miller names its fields otherwise, so only the values are compared."""
    rows = [json.loads(line) for line in output.splitlines()] if isinstance(output, bytes) else []
    return [value for row in rows for value in (row.values() if isinstance(row, dict) else [row])]


def agree(ours, theirs):
    """Miller's sums are of floats, and so not exact."""
    pairs = list(zip(ours, theirs, strict=False))
    is_same = all(a == b or (isinstance(b, float) and isclose(a, b)) for a, b in pairs)
    return is_same and len(ours) == len(theirs) > 0


def line(title, work, baseline, pairs, is_right):
    ratio = median(ours.seconds / theirs.seconds for ours, theirs in pairs)
    megabytes = max(ours.megabytes for ours, _ in pairs)
    is_short = ratio > work.must or megabytes > MOST_MEGABYTES
    verdict = (
        "WRONG OUTPUT" if not is_right else "SHORT" if is_short else "aim" if ratio <= work.aim else "must"
    )
    return (
        f"{title:<42}{baseline:>7} {median(theirs.seconds for _, theirs in pairs) * 1000:6.0f} ms"
        f"   consh {ratio:5.2f}x {megabytes:4.0f} MB   must {work.must:<5g}aim {work.aim:<4g} met: {verdict}"
    )


def beside_miller(folder, scale):
    if not shutil.which(MILLER[0]):
        yield "the rows beside Miller need mlr, which Debian has in the package miller"
        return
    write_csv(folder / "rows.csv", ROWS * scale)
    for work in LARGE:
        turns = 5 if scale == 1 else 2
        pairs = in_turns([*CONSH, work.script], [*MILLER, *work.verbs, "rows.csv"], folder, turns)
        is_right = all(agree(values_in(ours.output), values_in(theirs.output)) for ours, theirs in pairs)
        yield line(f"{work.title}, {ROWS * scale:,} rows", work, "miller", pairs, is_right)


def in_small_folder(folder):
    sizes = [700 * (number * 7 % 20) for number in range(20)]
    for number, size in enumerate(sizes):
        (folder / f"file{number}").write_bytes(bytes(size))
    pairs = in_turns([*CONSH, SMALL.script], [*CONSH, "true"], folder, 30)
    expected = sorted(size for size in sizes if size > 1024)[:3]
    is_right = all(values_in(ours.output)[2::4] == expected for ours, _ in pairs)
    return line(SMALL.title, SMALL, "true", pairs, is_right)


def rows(scale=1):
    """Lines to print. `scale` multiplies the rows of the CSV file."""
    with tempfile.TemporaryDirectory() as large, tempfile.TemporaryDirectory() as small:
        return [*beside_miller(Path(large), scale), in_small_folder(Path(small))]
