"""`(import (python MODULE))`."""

from __future__ import annotations

import importlib
import os
import sys
from importlib.machinery import PathFinder

from lisp.load.library import show
from lisp.values.errors import LispError
from stdlib.python.bridge import bridge_of
from stdlib.python.installing import install_command

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from types import ModuleType

    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from stdlib.python.bridge import Bridge


def exists(lisp: Interpreter, name: list[str], folders: list[str]) -> bool:
    return bridge_of(lisp).run(find_module, name[1:], folders) is not None


def load(lisp: Interpreter, name: list[str], folders: list[str]) -> dict[str, Value]:
    bridge = bridge_of(lisp)
    module = bridge.run(require_module, name[1:], folders)
    return exports_of(bridge, module, lambda name: name.replace("_", "-"))


def require_module(parts: list[str], folders: list[str]) -> ModuleType:
    if module := find_module(parts, folders):
        return module
    hint = f"add its folder to PYTHONPATH, or install it: {install_command('PACKAGE')}"
    raise LispError(f"no library named {show(['python', *parts])}", hint=hint)


def find_module(parts: list[str], folders: list[str]) -> ModuleType | None:
    """What Python has comes first, and then the job's PYTHONPATH and the library path."""
    name = ".".join(parts).replace("-", "_")
    if not all(name.split(".")):
        return None
    importlib.invalidate_caches()  # The script may just have written or installed it.
    if module := import_if_there(name):
        return module
    for folder in map(
        os.path.abspath, filter(None, [*os.environ.get("PYTHONPATH", "").split(":"), *folders])
    ):
        if PathFinder.find_spec(name.partition(".")[0], [folder]):
            make_visible(folder)
            if module := import_if_there(name):
                return module
    return None


def import_if_there(name: str) -> ModuleType | None:
    try:
        return importlib.import_module(name)
    except ModuleNotFoundError as error:
        if f"{name}.".startswith(f"{error.name}."):
            return None
        raise


def make_visible(folder: str) -> None:
    """Let a library import its neighbours. They come last, so that they hide nothing."""
    if folder not in sys.path:
        sys.path.append(folder)


def exports_of(bridge: Bridge, module: ModuleType, scheme_name: Callable[[str], str]) -> dict[str, Value]:
    values = bridge.run(public_values, module)
    return {scheme_name(name): bridge.to_scheme(value) for name, value in values.items()}


def public_values(module: ModuleType) -> dict[str, Value]:
    """What `from module import *` would bring."""
    names = getattr(module, "__all__", None)
    if names is None:
        return {name: value for name, value in vars(module).items() if not name.startswith("_")}
    __import__(module.__name__, fromlist=["*"])  # Some may be submodules.
    return {name: getattr(module, name) for name in names if hasattr(module, name)}
