"""Runs the transcripts in cases/. A case is a script under a line "=== name", and then any of:

--- out           the lines of standard output (default: none; final newlines are ignored)
--- err [TEXT]    standard error is not empty and contains TEXT (default: it is empty); may be repeated
--- status N      the exit status, or "fail" for any but 0 (default: 0)
--- args WORDS    the script's arguments
--- file PATH     the lines of a file to create first, beside those of FIXTURE
"""

import re
import shlex

import pytest
from harness import ROOT

FIXTURE = {
    "a.txt": "alpha\n",
    "b.txt": "beta\n",
    "c d.txt": "gamma\n",
    ".hidden": "",
    "sub/x.py": "",
    "sub/deep/y.py": "",
}


def cases():
    for path in sorted((ROOT / "tests/cases").rglob("*.cases")):
        for block in re.split(r"^=== ", path.read_text(encoding="utf-8"), flags=re.M)[1:]:
            head, *rest = re.split(r"^--- ", block, flags=re.M)
            name, _, script = head.partition("\n")
            sections = {"out": [], "err": [], "status": [], "args": [], "file": []}
            for section in rest:
                line, _, body = section.partition("\n")
                kind, _, argument = line.partition(" ")
                sections[kind].append((argument, body))
            yield pytest.param(script, sections, id=f"{path.stem}: {name}")


@pytest.mark.parametrize(("script", "sections"), list(cases()))
def test_case(consh, script, sections):
    check(consh, script, sections)
    if "(" in script:  # Its Lisp now comes from the cache.
        consh.work.rename(consh.home / "first run")
        consh.work.mkdir()
        check(consh, script, sections)


def check(consh, script, sections):
    for name, text in FIXTURE.items():
        consh.write(name, text)
    for name, text in sections["file"]:
        consh.write(name, text.rstrip("\n") + "\n")
    result = consh.script(script, *(word for line, _ in sections["args"] for word in shlex.split(line)))

    assert result.out.rstrip("\n") == "".join(body for _, body in sections["out"]).rstrip("\n"), result.err
    assert bool(result.err) == bool(sections["err"]), result.err
    for text, _ in sections["err"]:
        assert text in result.err
    status = sections["status"][0][0] if sections["status"] else "0"
    assert result.status != 0 if status == "fail" else result.status == int(status), result.err
