"""Every public name has help, and the reference is that same text."""

import sys

from harness import ROOT


def reference(consh):
    result = consh.execute([sys.executable, str(ROOT / "docs/reference.py")])
    assert (result.err, result.status) == ("", 0)
    return result.out


def test_every_public_name_has_help(consh):
    lines = reference(consh).splitlines()
    assert "(car pair)" in lines
    assert [lines[index - 1] for index, line in enumerate(lines) if "has no help text" in line] == []


def test_reference_is_current(consh):
    assert (ROOT / "docs/reference.md").read_text(encoding="utf-8") == reference(consh), "run ./dev reference"
