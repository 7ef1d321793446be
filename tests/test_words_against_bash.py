"""Seeded words, expanded by both shells. The grammar keeps to what means the same in each."""

import random
import shlex

import pytest
from harness import needs

VALUES = {"a": "dir/a.tar.gz", "b": "aXbXc", "s": " two  words* ", "e": "", "q": "it's \"[x]\\", "n": "7"}
SETUP = "".join(f"{name}={shlex.quote(value)}\n" for name, value in VALUES.items())
SETUP += "u8=aéB; m=-3; set -- one 'two 2' ''\n"
FILES = [
    "a.c",
    "ab.c",
    "B.h",
    ".dot",
    "a b",
    "x[1]",
    "-",
    "]",
    "é",
    "d/a.c",
    "d/.e/f",
    "d/g/a.c",
    "d-/h",
    "d/g/i/7",
]
NAMES = ["a", "b", "s", "e", "q", "u8", "unset", "1", "3", "4"]
PATTERN_ATOMS = [
    "*",
    "*",
    "?",
    "a",
    "X",
    ".",
    "r",
    "\\/",
    "[a-c]",
    "[!a-c]",
    "[[:upper:]]",
    "'*'",
    "\\[",
    '"$n"',
    "é",
]
GLOB_ATOMS = [
    "*",
    "*",
    "?",
    "a",
    ".c",
    "[a-c]",
    "[!a]",
    "[]-]",
    "[[:alpha:]]",
    "[[:digit:]]",
    "'['",
    "\\ ",
    "{a,B}",
]
BINARY = "+ - * < <= > >= == != & | ^ && || ,".split()  # noqa: SIM905


def several(rng, choices, most):
    return "".join(rng.choices(choices, k=rng.randint(1, most)))


def quoting(rng):
    pieces = [
        "a",
        "'$a \\'",
        '"$s"',
        '"\\a\\$\\"\\\\"',
        "\\ ",
        "\\'",
        "''",
        '""',
        "$a",
        "${b}",
        "$'\\t\\101\\x41\\e'",
    ]
    pieces += [
        '"$@"',
        '"x$@"',
        '"$*"',
        "$#",
        '"$(echo "$s")"',
        '"`echo \\"a  b\\"`"',
        '"$"',
        "=",
        '"\'"',
        "%",
    ]
    return several(rng, pieces, 4)


def parameter(rng):
    name, pattern = rng.choice(NAMES), several(rng, PATTERN_ATOMS, 3)
    word = rng.choice(["", "w", "a b", "$b", "'q'", '"$s"', "\\}", "${unset:-z}", "x/y", "x%*"])
    operation = rng.choice(
        [
            rng.choice(["-", ":-", "+", ":+"]) + word,
            rng.choice(["#", "##", "%", "%%"]) + pattern,
            rng.choice(["/", "//", "/#", "/%"])
            + pattern
            + rng.choice(["", "/", "/R", "/$n", "/'a b'", "/x/y"]),
        ]
    )
    return rng.choice([f'"${{{name}{operation}}}"'] * 9 + [f"${{#{name}}}"])


def glob(rng):
    folders = rng.choices(["*/", "d/", "**/", "./", "?/", ".*/"], k=rng.randint(0, 2))
    name = several(rng, GLOB_ATOMS, 3)
    if name == "**":  # After another wildcard, bash repeats some of its matches.
        return rng.choice(["**", "d/**", "**/"])
    return "".join(dict.fromkeys(folders)) + rng.choice([name] * 5 + ["*/", ".*"])


def braces(rng):
    pieces = [
        "x",
        "{a,b}",
        "{1..3}",
        "{3..-1..2}",
        "{08..10}",
        "{a..e..2}",
        "{a,{b,c}d}",
        "{a}",
        "{}",
        "{1..}",
        ",",
    ]
    return "_" + several(rng, [*pieces, "{,y}", "{a','b}", "{${n},'p q'}", "\\{a,b\\}", "{-01..1}"], 3)


def term(rng, depth):
    if depth == 0:
        return rng.choice(["0", "1", "5", "017", "0x1F", "2#101", "n", "$n", "m", "e", "unset", "v++", "--v"])
    a, b, c = (term(rng, rng.randrange(depth)) for _ in range(3))
    shapes = [f"{a} {rng.choice(BINARY)} {b}"] * 4 + [
        f"({a})",
        f"{rng.choice('-+!~')} ({a})",
        f"{a} ? {b} : {c}",
    ]
    shapes += [
        f"{a} {rng.choice('/%')} {rng.choice(['3', '-2'])}",
        f"({a} {rng.choice(['<<', '>>', '**'])} 2)",
    ]
    return rng.choice([*shapes, f"(v {rng.choice(['=', '+=', '-=', '&=', '|=', '^='])} {a})"])


def arithmetic(rng):
    return f"$((v = 2)) $(({term(rng, 3)})) $v"


@needs("bash")
@pytest.mark.parametrize("make_word", [quoting, parameter, glob, braces, arithmetic])
def test_words_agree_with_bash(consh, make_word):
    rng = random.Random(1)
    for name in FILES:
        consh.write(name, "")
    words = [make_word(rng) for _ in range(500)]
    script = SETUP + "".join(f"printf '<%s>' {word}; echo\n" for word in words)
    ours = consh.output(script).splitlines()
    bash = consh.execute(["bash", "-O", "globstar", "-s"], stdin=script)
    assert bash.err == ""
    assert [row for row in zip(words, ours, bash.out.splitlines(), strict=True) if row[1] != row[2]] == []


@needs("bash")
def test_splitting_agrees_with_bash(consh):
    rng = random.Random(1)
    settings = [
        f"IFS='{rng.choice(['', ' ', ':', ' :', ':,', ' :,'])}'; v='{several(rng, 'ab :,', 7)}'"
        for _ in range(300)
    ]
    script = "".join(f"{setting}; printf '<%s>' . WORD; echo\n" for setting in settings)
    bash = consh.execute(["bash", "-c", script.replace("WORD", "$v")])
    ours = consh.output(script.replace("WORD", "${=v}"))
    rows = zip(settings, ours.splitlines(), bash.out.splitlines(), strict=True)
    assert [row for row in rows if row[1] != row[2]] == []
