"""A released name stays, and a new one never hides a user's own definition, library or program."""

import pytest
from harness import ROOT

import lisp
import repl

INDEXES = (lisp, *repl.INDEXES)
PARAGRAPHS = (ROOT / "tests/fixtures/released-names.txt").read_text().split("\n\n")[1:]
RELEASED = {kind: set(names) for kind, *names in map(str.split, PARAGRAPHS)}


def names_in(*titles):
    texts = [text for index in INDEXES for title in titles for text in getattr(index, title, {}).values()]
    return {name for name in " ".join(texts).split() if not name.startswith("%")}


OFFERED = {
    "names": names_in("PROVIDES"),
    "libraries": {name.replace(" ", "/") for index in INDEXES for name in getattr(index, "LIBRARIES", {})},
    "commands": names_in("BUILTINS", "COMMANDS"),
}
NEW = {kind: sorted(names - RELEASED[kind]) for kind, names in OFFERED.items()}


@pytest.mark.parametrize("kind", RELEASED)
def test_each_released_name_is_still_there(kind):
    assert RELEASED[kind] - OFFERED[kind] == set()


@pytest.mark.parametrize("kind", ["names", "libraries"])
def test_each_new_name_is_listed_as_added(kind):
    added = " ".join(getattr(index, "ADDED", {}).get(kind, "") for index in INDEXES).split()
    assert sorted(name for name in added if not name.startswith("%")) == NEW[kind]


def test_an_own_procedure_wins_even_before_it_is_defined(consh):
    """A form that defines names cannot wait to learn what it is, so such a name must be defined first."""
    names = NEW["names"]
    calls = [f"(define (call-{name}) ({name} 1))" for name in names]
    early = [f"(define ({name} x) '{name})" for name in names if name.startswith("define")]
    late = [f"(define ({name} x) '{name})" for name in names if not name.startswith("define")]
    uses = [f"(display (call-{name})) (newline)" for name in names]
    result = consh.script("\n".join([*early, *calls, *late, *uses]))
    assert (result.out.split(), result.err) == (names, "")


def test_an_own_program_wins(consh):
    for name in NEW["commands"]:
        consh.write(f"bin/{name}", f"#!/bin/sh\necho {name}\n")
        (consh.work / "bin" / name).chmod(0o755)
    result = consh.script("\n".join(["PATH=$PWD/bin", *NEW["commands"]]))
    assert (result.out.split(), result.err) == (NEW["commands"], "")
    kinds = consh.script(f"PATH=$PWD/bin; type -t {' '.join(NEW['commands'])}")
    assert set(kinds.out.split()) == {"file"}
