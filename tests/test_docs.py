"""Runs each example in the docs that shows its output, and follows their links."""

import re

import pytest
from harness import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLE = re.compile(r"^```(consh|scheme)\n((?:(?!^```).)*)^```\n\s*^```output\n(.*?)^```", re.M | re.S)


def examples():
    for page in PAGES:
        text = page.read_text()
        for match in EXAMPLE.finditer(text):
            line = text.count("\n", 0, match.start()) + 1
            yield pytest.param(*match.groups(), id=f"{page.name}:{line}")


@pytest.mark.parametrize(("language", "script", "output"), list(examples()))
def test_example(consh, language, script, output):
    result = consh.script(("#!scheme\n" if language == "scheme" else "") + script)
    assert result.out.rstrip("\n") == output.rstrip("\n"), result.err


def test_no_shown_output_goes_unchecked():
    assert sum(page.read_text().count("```output") for page in PAGES) == len(list(examples()))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(), flags=re.S)
    for name, anchor in re.findall(r"\]\(([^)#\s]*)#?([^)\s]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [
                re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
            ]


def test_the_tour(consh):
    assert consh.run(ROOT / "examples/tour.consh").out.splitlines() == [
        "The first act has 6 words.",
        "first act.txt does not ask",
        "second.txt asks",
        "There is no third act.",
        "THAT IS THE QUESTION",
        '{printenv WHO | tr a-z A-Z} gives ("HAMLET")',
        '(sh-pipe (sh-cmd "ls") (sh-cmd "wc" "-l"))',
        "name,size",
        "second.txt,21",
        "An act has 5 words on average.",
    ]
