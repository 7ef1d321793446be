"""Seeded random uses of printf, echo, test, read and umask give the same output and status as in bash."""

import os
import random
from shlex import join, quote

import pytest
from harness import needs

pytestmark = needs("bash")

COUNT = 1500
END = "@@end"
INTEGERS = [
    *("0", "1", "-1", "+7", "42", "255", "010", "0x1F", "-0X10", " 12", "'a", '"é', "'", ""),
    *("9223372036854775807", "-9223372036854775808", "12abc", "x", "1.5", "08", "0x", "3 ", "--1"),
]
# bash has wider floats, so these are exact in binary.
FLOATS = [
    *INTEGERS[:14],
    "2.5",
    "-.125",
    "1e3",
    "1.",
    "0x1.8p1",
    "-0.0",
    "inf",
    "-Infinity",
    "1e",
    "1_0",
    "1048576.5",
]
ESCAPES = [
    *(r"\n", r"\t", r"\\", r"\a", r"\e", r"\101", r"\0101", r"\0", r"\8", r"\400", r"\x41", r"\xfff", r"\xg"),
    *(r"\u00e9", r"\U0001F600", r"\q", r"\"", r"\'", r"\?"),
]
TEXTS = [
    "",
    "a",
    "two words",
    "-n",
    "é漢",
    "*",
    "%d",
    "~",
    "#a#",
    "a=~b",
    "$(x)",
    "it's",
    "{a,b}",
    "[]",
    "\\",
]


def conversion(rng):
    """A directive, and the arguments for it."""
    letter = rng.choice("ssbbqcddiouxXfFeEgG")
    flags = "".join(rng.sample("-+ #0", rng.choice([0, 0, 1, 2])))
    width, precision = rng.choice(["", "", "1", "9", "*"]), rng.choice(["", "", "", ".", ".0", ".3", ".*"])
    sizes = [rng.choice(["0", "2", "7", "-6"]) for _ in range((width + precision).count("*"))]
    pool = TEXTS + ESCAPES if letter in "sbqc" else INTEGERS if letter in "diouxX" else FLOATS
    return f"%{flags}{width}{precision}{letter}", [*sizes, rng.choice(pool)]


def printf(rng):
    conversions = [conversion(rng) for _ in range(rng.randint(0, 3))]
    template = "".join(text + rng.choice(["", "|", "%%", *rng.sample(ESCAPES, 2)]) for text, _ in conversions)
    arguments = [word for _, words in conversions for word in words] * rng.choice([1, 1, 2])
    return join(["printf", "--", template, *arguments[: rng.choice([None, None, -1])]])


def echo(rng):
    options = rng.choices(["-n", "-e", "-e", "-E", "-ne", "-eE", "--", "-", "-x"], k=rng.randint(0, 2))
    return join(["echo", *options, *rng.choices([*TEXTS, *ESCAPES, r"a\cb"], k=rng.randint(0, 3))])


FILES = ["old", "new", "folder", "link", "broken", "fifo", "missing", "/dev/null", ""]
OPERANDS = ["", "a", "b", "=", "-n", "!", "(", ")", "-a", "-o", "-z", "1"]


def condition(rng, depth):
    match rng.randrange(9 if depth else 5):
        case 0:
            return ["-" + rng.choice("edfbcpSsLhrwxugkOG"), rng.choice(FILES)]
        case 1:
            return [rng.choice(FILES), rng.choice(["-nt", "-ot", "-ef"]), rng.choice(FILES)]
        case 2:
            left, right = rng.choices(["0", "1", "-1", "+1", " 1 ", "010", "10", "", "0x1", "1.0"], k=2)
            return [left, rng.choice(["-eq", "-ne", "-lt", "-le", "-gt", "-ge"]), right]
        case 3:
            return [rng.choice(TEXTS), rng.choice(["=", "==", "!=", "<", ">"]), rng.choice(TEXTS)]
        case 4:
            return [*rng.choice([[], ["-n"], ["-z"]]), rng.choice(TEXTS)]
        case 5:
            return ["!", *condition(rng, depth - 1)]
        case 6:
            return ["(", *condition(rng, depth - 1), ")"]
    return [*condition(rng, depth - 1), rng.choice(["-a", "-o"]), *condition(rng, depth - 1)]


def conditions(rng):
    words = condition(rng, 3) if rng.random() < 0.7 else rng.choices(OPERANDS, k=rng.randint(0, 3))
    return "test " + " ".join(
        f"'{word}'" if word.isascii() and "'" not in word else quote(word) for word in words
    )


def read(rng):
    text = "".join(
        rng.choices(["a", "bc", "é", " ", " ", "\t", ":", ":", ",", "\n", "\\x", "\\:"], k=rng.randint(0, 9))
    )
    separators = rng.choice([" \t\n", " \t\n", "", ":", ": ", ":,", "\t"])
    options = rng.choice(["", "", "-r", "-r", "-d ,", "-r -d ''", "-n 3", "-r -N 4", "-n 0"])
    names = rng.choice(["", "a", "a b", "a b c"])
    return (
        f"{{ a= b= c= REPLY=; IFS={quote(separators)} read {options} {names}; echo $?; read -r -d '' rest;"
        f' printf "<%s>" "$a" "$b" "$c" "$REPLY" "$rest"; }} <<< {quote(text)}'
    )


def umask(rng):
    clauses = [
        rng.choice(["", "u", "go", "a"]) + rng.choice("+-=") + rng.choice(["", "r", "wx", "rwx"])
        for _ in range(2)
    ]
    mask = rng.choice([",".join(clauses), clauses[0], "27", "0", "8", "u", "u=z"])
    return f"umask {rng.randrange(512):o}; umask -- {mask}; echo $?; umask; umask -S"


@pytest.mark.parametrize("generate", [printf, echo, conditions, read, umask])
def test_same_as_bash(consh, generate):
    os.utime(consh.write("old", ""), (0, 0))
    consh.write("new", "text").chmod(0o4755)
    consh.write("folder/inside", "")
    (consh.work / "link").symlink_to("new")
    (consh.work / "broken").symlink_to("missing")
    os.mkfifo(consh.work / "fifo")
    rng = random.Random(1)
    commands = [generate(rng) for _ in range(COUNT if generate in (printf, conditions) else COUNT // 4)]
    script = consh.write("../script", "".join(f"{command}; echo ' '$?{END}\n" for command in commands))

    ours, theirs = consh.run(str(script)), consh.execute(["bash", str(script)])
    results = zip(commands, ours.out.split(END)[:-1], theirs.out.split(END)[:-1], strict=True)
    assert [result for result in results if result[1] != result[2]] == []
