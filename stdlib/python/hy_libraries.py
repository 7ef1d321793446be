"""`(import (hy NAME))`."""

from __future__ import annotations

import os
import sys
from importlib.util import find_spec
from types import ModuleType

from lisp.load.library import missing_library, read_source
from stdlib.python.bridge import bridge_of
from stdlib.python.modules import exports_of, make_visible

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value


def exists(lisp: Interpreter, name: list[str], folders: list[str]) -> bool:
    return locate(name, folders) is not None


def load(lisp: Interpreter, name: list[str], folders: list[str]) -> dict[str, Value]:
    found = locate(name, folders)
    if found is None:
        raise missing_library(name, f"{relative_path(name)}.hy", folders)
    bridge = bridge_of(lisp)
    module = bridge.run(run_file, relative_path(name).replace("/", ".").replace("-", "_"), *found)
    exports = exports_of(bridge, module, sys.modules["hy"].unmangle)
    exports.pop("hy", None)  # Hy imports itself into each module.
    return exports


def relative_path(name: list[str]) -> str:
    return "/".join(name[1:]).replace(".", "/").lstrip("/")


def locate(name: list[str], folders: list[str]) -> tuple[str, str] | None:
    """The file and its folder of the search path. Hy itself would look for `my-lib` in my_lib.hy."""
    stem = relative_path(name)
    for folder in map(os.path.abspath, folders):
        for spelling in (stem, stem.replace("-", "_")):
            if os.path.isfile(path := os.path.join(folder, f"{spelling}.hy")):
                return path, folder
    return None


def run_file(name: str, path: str, folder: str) -> ModuleType:
    """It is compiled afresh, since Python's cache would miss a quick edit, or one to a macro that it uses."""
    import hy
    from hy.compiler import hy_compile

    make_visible(folder)
    if getattr(sys.modules.get(name), "__file__", None) == path:  # Another Hy library has imported it.
        return sys.modules[name]
    package = name.rpartition(".")[0]
    if is_taken(name, folder):
        name = f"hy_library_{name.replace('.', '_')}"
    text = read_source(path).text
    module = sys.modules[name] = ModuleType(name)
    module.__file__, module.__package__ = path, package
    try:
        tree = hy_compile(hy.read_many(text, path, skip_shebang=True), module, filename=path, source=text)
        exec(compile(tree, path, "exec", dont_inherit=True), vars(module))
    except BaseException:
        del sys.modules[name]
        raise
    return module


def is_taken(name: str, folder: str) -> bool:
    """Whether `name` means something else to Python, as `string` does."""
    top = name.partition(".")[0]
    if name in sys.modules:
        return True
    spec = find_spec(top)
    return bool(spec and spec.origin and not spec.origin.startswith(os.path.join(folder, top)))
