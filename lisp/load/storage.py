"""The files of the cache: one for each source file. A missing, damaged or unwritable one costs only time."""

from __future__ import annotations

import marshal
import os
import sys
from _imp import source_hash

from lisp import STARTED
from lisp.load.standard import ROOT
from lisp.values.data import decode, encode

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from lisp.values.source import Source

DIGEST_SIZE = 8
MOST_FILES = 800

_states: dict[str, str] = {}


def digest(*parts: bytes) -> bytes:
    return source_hash(0, b"\0".join(parts))


class CacheFile:
    """Its `content` lasts while the source's text, Python, and the files of consh that shaped it are unchanged."""

    def __init__(self, folder: str | None, source: Source) -> None:
        self.source = source
        self.text_digest = digest(encode(source.text))
        name = f"{digest(encode(ROOT), encode(source.path or '')).hex()}.{sys.implementation.cache_tag}"
        self.path = os.path.join(folder, "compiled", name) if folder and source.path else None
        self.own_files: set[str] = set()
        self.content: dict[Value, Value] = {}
        self.has_news = False
        try:
            with open(self.path or "", "rb") as file:
                # Under sudo it may be another user's, and it is code that we would run.
                if os.fstat(file.fileno()).st_uid == os.geteuid():
                    seal, names, data = file.read(DIGEST_SIZE), decode(file.readline()).split(), file.read()
                    if seal == self.seal(names, data):
                        self.content, self.own_files = marshal.loads(data), set(names)
        except (OSError, ValueError):
            pass

    def seal(self, own_files: list[str], data: bytes) -> bytes:
        return digest(encode(sys.version), self.text_digest, state_of(own_files), data)

    def save(self, own_files: Callable[[], list[str]]) -> None:
        """Only the files of consh that are loaded can have shaped the code, and to look at the rest takes time."""
        if not (self.path and self.has_news):
            return
        self.has_news = False
        self.own_files.update(own_files())
        names, data = sorted(self.own_files), marshal.dumps(self.content)
        folder, draft = os.path.dirname(self.path), f"{self.path}.{os.getpid()}"
        try:
            make_private_folders(folder)
            with open(draft, "wb") as file:
                file.write(self.seal(names, data) + encode(" ".join(names)) + b"\n" + data)
            os.replace(draft, self.path)
            prune(folder)
        except OSError:
            try:
                os.unlink(draft)
            except OSError:
                pass


def loaded_modules(packages: set[str]) -> list[str]:
    return [
        name.replace(".", "/") + ("/__init__.py" if hasattr(module, "__path__") else ".py")
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] in packages
    ]


def state_of(names: list[str]) -> bytes:
    """Like Python's own cache, this knows a file of consh by its size and time."""
    for name in names:
        if name not in _states:
            status = os.stat(f"{ROOT}/{name}")
            if status.st_ctime_ns >= STARTED:
                raise OSError("consh was upgraded while it ran")
            _states[name] = f"{name} {status.st_size} {status.st_mtime_ns}"
    return encode(" ".join([_states[name] for name in names]))


def make_private_folders(path: str) -> None:
    """`os.makedirs` gives its mode only to the last one."""
    if not os.path.isdir(path):
        make_private_folders(os.path.dirname(path))
        os.makedirs(path, 0o700, exist_ok=True)


def prune(folder: str) -> None:
    """Drop the files written longest ago, and with them any drafts that a killed process left."""
    with os.scandir(folder) as listing:
        files = list(listing)
    if len(files) > MOST_FILES:
        files.sort(key=lambda file: file.stat(follow_symlinks=False).st_mtime_ns)
        for file in files[: -MOST_FILES * 3 // 4]:
            os.unlink(file.path)
