"""The same work, written for each shell. `n` is the size, which `--scale` multiplies."""

from dataclasses import dataclass, field
from pathlib import Path

PROGRAMS = Path(__file__).parent / "programs"


@dataclass
class Workload:
    name: str
    title: str
    baseline: str
    must: float | None
    aim: float
    scripts: dict[str, str]
    inputs: dict[str, str] = field(default_factory=dict)  # Files to write first.
    files: int = 0  # Empty ones to make first, in the folder "many".


def loop(name, title, must, aim, n, body, then="", files=0, **others):
    """`body` and `then` are consh text. `others` has the pair for each shell where they differ."""
    bodies = {shell: others.get(shell, (body, then)) for shell in ("consh", "bash", "xonsh", "schemesh")}
    layouts = {
        "consh": "(sh-for i (iota {n}) {{{0}}})\n{1}\n",
        "bash": "for ((i = 0; i < {n}; i++)); do {0}; done\n{1}\n",
        "xonsh": "for i in range({n}):\n    {0}\n{1}\n",
        "schemesh": "(do ((i 0 (+ i 1))) ((= i {n})) (sh-run {{{0}}}))\n{1}\n",
    }
    scripts = {shell: layouts[shell].format(*bodies[shell], n=n) for shell in layouts}
    return Workload(name, title, "bash", must, aim, scripts, files=files)


def long_script(lines):
    def text(assign):
        block = [assign("A{i}", "value{i}"), assign("B", "$A{i}"), "true", "echo line {i} $B", "test -n $B"]
        return "".join(line.format(i=i) + "\n" for i in range(lines // len(block)) for line in block)

    plain = text(lambda name, value: f"{name}={value}")
    in_xonsh = text(lambda name, value: f"${name} = {value if value[0] == '$' else repr(value)}")
    scripts = {"consh": plain, "bash": plain, "xonsh": in_xonsh, "schemesh": plain}
    return Workload("script", f"{lines:,} lines of assignments and builtins", "bash", 15, 4, scripts)


def scheme(name, must=None):
    scripts = {"consh": "#!scheme\n" + (PROGRAMS / f"{name}.scm").read_text()}
    scripts["python"] = scripts["xonsh"] = (PROGRAMS / f"{name}.py").read_text()
    return Workload(name, f"Scheme: {name}", "python", must, 1.5, scripts)


def workloads(scale):
    start = {"python": "pass\n", **dict.fromkeys(("consh", "bash", "xonsh", "schemesh"), "true\n")}
    big = f"head -c {50_000_000 * scale} /dev/zero | tr '\\0' x"
    glob = "echo many/*7*.txt > matches"
    return [
        Workload("start", "start, run `true`, exit", "python", 2.5, 1.5, start),
        loop("spawn", f"{1000 * scale:,} runs of /bin/true", 1.0, 0.8, 1000 * scale, "/bin/true"),
        loop(
            "pipes",
            f"{400 * scale:,} pipelines of two programs",
            1.25,
            0.9,
            400 * scale,
            "/bin/echo hi | cat",
        ),
        loop(
            *(
                "substitute",
                f"{1500 * scale:,} of X=$[echo hi]",
                0.33,
                0.1,
                1500 * scale,
                "X=$[echo hi]",
                "echo $X",
            ),
            bash=("X=$(echo hi)", "echo $X"),
            xonsh=("$X = $(echo hi)", "echo $X"),
        ),
        loop(
            *("capture", f"capture {50 * scale} MB", 1.0, 0.3, 1, f"X=$[{big}]", "echo ${#X}"),
            bash=(f"X=$({big})", "echo ${#X}"),
            xonsh=(f"X = $({big.replace(chr(92), chr(92) * 2)})", "print(len(X))"),
            schemesh=(
                f"global set X $[{big}]",
                '(begin (display (string-length (sh-env-ref #t "X"))) (newline))',
            ),
        ),
        loop(
            "globs",
            f"ten globs over {20_000 * scale:,} files",
            1.5,
            1.0,
            10,
            glob,
            "cksum matches",
            20_000 * scale,
        ),
        long_script(3000 * scale),
        *[scheme(name, must=3) for name in ("queens", "calls", "strings", "tables", "floats", "pairs")],
        *map(scheme, ("lists", "equal", "primes", "characters", "bytevectors", "recursion")),
    ]
