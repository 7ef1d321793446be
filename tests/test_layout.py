"""Imports run one way, and the indexes of stdlib say what the files define."""

import ast
import re

import pytest
from harness import ROOT

import lisp
import repl
from lisp.load.standard import python_module

LAYERS = ["lisp", "shellsyntax", "stdlib", "repl"]
INDEXES = (lisp, *repl.INDEXES)


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text())):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module


def offenders(folder, is_forbidden):
    paths = (ROOT / folder).rglob("*.py")
    return [f"{path.name}: {name}" for path in paths for name in imports_of(path) if is_forbidden(name)]


@pytest.mark.parametrize("layer", LAYERS[:-1])
def test_imports_run_one_way(layer):
    above = LAYERS[LAYERS.index(layer) + 1 :]
    assert offenders(layer, lambda name: name.split(".")[0] in above) == []


def test_the_shell_reader_is_pure():
    assert offenders("shellsyntax", lambda name: name in ("os", "sys", "subprocess", "io")) == []


@pytest.mark.parametrize("subject", ["scheme", "srfi"])
def test_the_standard_libraries_know_no_shell(subject):
    assert offenders(f"stdlib/{subject}", lambda name: name.startswith(("stdlib.shell", "shellsyntax"))) == []


def entries(title):
    return [
        (f"{index.__name__.replace('.', '/')}/{file}", names.split())
        for index in INDEXES
        for file, names in getattr(index, title, {}).items()
    ]


def test_each_index_lists_what_its_files_define():
    for title, table in (("PROVIDES", "exports"), ("BUILTINS", "builtins")):
        for home, names in entries(title):
            if home.endswith(".py"):
                defined = getattr(python_module(home), table).entries
            else:
                exports = re.search(r"\(export (.*?)\)\s*\(import", (ROOT / home).read_text(), re.S)[1]
                defined = re.sub(r"\(rename \S+ (\S+)\)", r"\1", exports).split()
            assert sorted(names) == sorted(defined), home


def test_each_name_has_one_home():
    for titles in (["PROVIDES"], ["BUILTINS", "COMMANDS"]):
        names = [name for title in titles for _, names in entries(title) for name in names]
        assert [name for name in set(names) if names.count(name) > 1] == []
