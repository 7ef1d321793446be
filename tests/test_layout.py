"""Imports run one way, and the indexes of stdlib say what the files define."""

import ast
import graphlib
import re
from collections import Counter

import pytest
from harness import ROOT

import lisp
import repl
from lisp.load.standard import python_module

LAYERS = ["lisp", "shellsyntax", "stdlib", "repl"]
INDEXES = (lisp, *repl.INDEXES)
MOST_FILES_IN_A_FOLDER = 20
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for layer in LAYERS
    for path in (ROOT / layer).rglob("*.py")
}


def run_time_imports(node):
    """Those inside functions count, and those that only the type checker sees do not."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.ImportFrom):
            names = [f"{child.module}.{alias.name}" for alias in child.names]
            yield from (name if name in MODULES else child.module for name in names)
        elif isinstance(child, ast.Import):
            yield from (alias.name for alias in child.names)
        elif not (isinstance(child, ast.If) and getattr(child.test, "id", "") == "TYPE_CHECKING"):
            yield from run_time_imports(child)


IMPORTS = {name: set(run_time_imports(ast.parse(path.read_text()))) for name, path in MODULES.items()}


def test_no_imports_run_in_a_circle():
    """The parts of the shell reader call each other, as its grammar does."""
    graph = {name: used for name, used in IMPORTS.items() if not name.startswith("shellsyntax")}
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(graph)


@pytest.mark.parametrize("package", ["lisp", "stdlib.shell"])
def test_each_folder_uses_only_those_before_it(package):
    order = ast.get_docstring(ast.parse(MODULES[package].read_text())).split("\n\n")[1].strip().split(", ")
    assert sorted(order) == sorted(path.parent.name for path in MODULES[package].parent.glob("*/__init__.py"))

    def rank(name):
        folder = name.removeprefix(package + ".").partition(".")[0]
        return order.index(folder) if name.startswith(package + ".") and folder in order else None

    ranked = [(name, used) for name, imports in IMPORTS.items() for used in imports if rank(name) is not None]
    assert [(name, used) for name, used in ranked if (rank(used) or 0) > rank(name)] == []


def test_no_folder_is_a_heap():
    sizes = Counter(path.parent for path in MODULES.values() if path.name != "__init__.py")
    assert [folder for folder, size in sizes.items() if size > MOST_FILES_IN_A_FOLDER] == []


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


def listed(title):
    return [
        (f"{index.__name__.replace('.', '/')}/{file}", names.split())
        for index in INDEXES
        for file, names in getattr(index, title, {}).items()
    ]


def test_each_index_lists_what_its_files_define():
    for title, table in (("PROVIDES", "exports"), ("BUILTINS", "builtins")):
        for home, names in listed(title):
            if home.endswith(".py"):
                defined = getattr(python_module(home), table).by_name
            else:
                exports = re.search(r"\(export (.*?)\)\s*\(import", (ROOT / home).read_text(), re.S)[1]
                defined = re.sub(r"\(rename \S+ (\S+)\)", r"\1", exports).split()
            assert sorted(names) == sorted(defined), home


def test_each_name_has_one_home():
    for titles in (["PROVIDES"], ["BUILTINS", "COMMANDS"]):
        names = [name for title in titles for _, names in listed(title) for name in names]
        assert [name for name in set(names) if names.count(name) > 1] == []
