"""Properties of words and patterns. Many examples share each run of the shell."""

import fnmatch
from itertools import product

from hypothesis import given, settings
from hypothesis import strategies as st
from shell_text import JOBS, WORDS

from lisp.values.data import decode
from shellsyntax import quote
from stdlib.shell.words.patterns import compiled, matches


def examples(strategy, count):
    found = []

    @settings(max_examples=count)
    @given(strategy)
    def collect(example):
        found.append(example)

    collect()
    return found


def printed(consh, texts):
    """How each job prints. None of them is run."""
    lines = [f"(display (sh-job->string {{[ {text};]}})) (write-char #\\null)" for text in texts]
    return [text[1:-1] for text in consh.output("\n".join(lines)).split("\0")[:-1]]


def test_a_printed_job_reads_back_as_the_same_job(consh):
    once = printed(consh, examples(JOBS, 200))
    assert [pair for pair in zip(once, printed(consh, once), strict=True) if pair[0] != pair[1]] == []


def test_printed_words_expand_as_the_words_did(consh):
    for name in ("a.c", "b", "-", "7"):
        consh.write(name, "")
    texts = ["cmd " + word for word in examples(WORDS.filter(lambda word: "(f" not in word), 300)]

    def expansions(commands):
        lines = [
            f"x=12 y='p/a q.r' a=0 c=3; (write (shell-glob {{{command}}})) (newline)" for command in commands
        ]
        return consh.output("\n".join(lines), "one", "t wo").replace(str(consh.home), "~").splitlines()

    rows = zip(texts, expansions(texts), expansions(printed(consh, texts)), strict=True)
    assert [row for row in rows if row[1] != row[2]] == []


def test_any_bytes_survive_quoting_variables_and_capture(consh):
    texts = [decode(data.replace(b"\0", b"")) + "." for data in examples(st.binary(), 60)]
    script = "".join(f"v={quote(text)}; w=$[printf %s \"$v\"]; printf '%s\\0' ${{w%.}}.\n" for text in texts)
    assert consh.output(script).split("\0")[:-1] == texts


PATTERNS = st.lists(st.sampled_from(["a", "b", "*", "?", "[ab]", "[!a]", "[b-c]", "."]), max_size=5).map(
    "".join
)


@given(PATTERNS, st.text("abc.\n", max_size=6))
def test_patterns_agree_with_fnmatch(pattern, text):
    def fits(part):
        return fnmatch.fnmatchcase(part, pattern)

    ends = [end for end in range(len(text) + 1) if fits(text[:end])]
    starts = [start for start in range(len(text) + 1) if fits(text[start:])]
    ours = compiled(pattern)
    assert matches(pattern, text) == fits(text) == bool(ours.select([text]))
    assert ours.match_end(text, 0, longest=False) == min(ends, default=None)
    assert ours.match_end(text, 0, longest=True) == max(ends, default=None)
    assert ours.suffix_start(text, longest=False) == max(starts, default=None)
    assert ours.suffix_start(text, longest=True) == min(starts, default=None)


def test_the_parts_between_stars_never_overlap():
    names = ["".join(letters) for length in range(6) for letters in product("abc", repeat=length)]
    for parts in product(["", "a", "b", "ab"], repeat=3):
        pattern = "*".join(parts)
        assert compiled(pattern).select(names) == fnmatch.filter(names, pattern)


def test_no_pattern_takes_exponential_time():
    for pattern in ("*a" * 60 + "b", "*[ab]?" * 60 + "b"):
        assert not matches(pattern, "a" * 250)
        assert compiled(pattern).select(["a" * 250]) == []
