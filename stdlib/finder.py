"""A short way to consh's own modules, which takes a third off the time that they need to load.

Python asks several finders for each module, and lists each folder. Ours are where their names say. Bytecode
is used on Python's own terms, and anything unusual is left to Python.
"""

from __future__ import annotations

import marshal
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence
    from importlib.machinery import ModuleSpec, SourceFileLoader
    from importlib.util import MAGIC_NUMBER
    from types import ModuleType
else:  # The same things, without the import of `importlib`.
    from _frozen_importlib import ModuleSpec
    from _frozen_importlib_external import MAGIC_NUMBER, SourceFileLoader

OWN = ("lisp.", "shellsyntax.", "stdlib.")


def install() -> None:
    if not (sys.pycache_prefix or sys.flags.optimize):  # Either gives bytecode another name.
        sys.meta_path.insert(0, Finder())


class Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not (path and name.startswith(OWN)):
            return None
        leaf = name.rpartition(".")[2]
        for folder, stem in ((path[0], leaf), (f"{path[0]}/{leaf}", "__init__")):
            try:
                loader = Loader(name, f"{folder}/{stem}.py")
            except OSError:
                continue
            spec = ModuleSpec(name, loader, origin=loader.path)
            spec.has_location = True
            spec.cached = loader.bytecode = f"{folder}/__pycache__/{stem}.{sys.implementation.cache_tag}.pyc"
            spec.submodule_search_locations = [folder] if stem == "__init__" else None
            return spec
        return None


class Loader(SourceFileLoader):
    bytecode: str

    def __init__(self, name: str, path: str) -> None:
        self.name, self.path = name, path
        status = os.stat(path)
        stamp = int(status.st_mtime) & 0xFFFFFFFF | status.st_size << 32
        self.header = MAGIC_NUMBER + bytes(4) + stamp.to_bytes(8, "little")

    def exec_module(self, module: ModuleType) -> None:
        try:
            with open(self.bytecode, "rb", buffering=0) as file:
                data = file.read()
        except OSError:
            data = b""
        if data.startswith(self.header):
            exec(marshal.loads(data[len(self.header) :]), vars(module))
        else:
            super().exec_module(module)
