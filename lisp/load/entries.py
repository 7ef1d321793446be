"""The files of the cache of compiled code. A missing, damaged or unwritable one costs only time."""

from __future__ import annotations

import marshal
import os
import sys
from _imp import source_hash

from lisp import STARTED
from lisp.load.freezing import Freezer
from lisp.load.library import read_source
from lisp.load.standard import ROOT
from lisp.values.data import decode, encode
from lisp.values.errors import FileError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.load.interpreter import Interpreter
    from lisp.values.data import Value
    from lisp.values.source import Source

DIGEST_SIZE = 8
MOST_ENTRIES = 400  # On each shelf.
_states: dict[str, str] = {}


def digest(*parts: bytes) -> bytes:
    return source_hash(0, b"\0".join(parts))


def files_in_use(interpreter: Interpreter) -> bytes:
    """Those of consh that can have shaped compiled code: all that are loaded. To look at the rest takes time."""
    names = [
        name.replace(".", "/") + ("/__init__.py" if hasattr(module, "__path__") else ".py")
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] in ("lisp", "shellsyntax", "stdlib")
    ]
    return encode(" ".join([*names, *interpreter.libraries.standard_files]))


def state_of(files: bytes) -> bytes:
    """Like Python's own cache, this knows a file of consh by its size and time."""
    names = decode(files).split()
    for name in names:
        if name not in _states:
            status = os.stat(f"{ROOT}/{name}")
            if status.st_ctime_ns >= STARTED:
                raise OSError("consh was upgraded while it ran")
            _states[name] = f"{status.st_size} {status.st_mtime_ns}"
    return encode(" ".join([_states[name] for name in names]))


class Entry:
    """What is kept for one source file. It lasts while consh and the texts that it points into are unchanged."""

    def __init__(self, interpreter: Interpreter, folder: str | None, shelf: str, source: Source) -> None:
        self.interpreter = interpreter
        self.source = source
        self.freezer = Freezer([source])
        name = f"{digest(encode(ROOT), encode(source.path or '')).hex()}.{sys.implementation.cache_tag}"
        self.path = os.path.join(folder, shelf, name) if folder else None

    def read(self) -> Value:
        """The content, or None. `freezer` can then thaw it."""
        try:
            with open(self.path or "", "rb") as file:
                if os.fstat(file.fileno()).st_uid != os.geteuid():  # As under sudo. It is code that we run.
                    return None
                check, files, data = file.read(DIGEST_SIZE), file.readline(), file.read()
            if check != self.seal(files, data):
                return None
            paths, texts, content = marshal.loads(data)
            sources = [self.source, *map(read_source, paths)]
        except (OSError, ValueError, FileError):
            return None
        if texts != texts_digest(sources):
            return None
        self.freezer = Freezer(sources)
        return content

    def write(self, content: Value) -> None:
        if not self.path:
            return
        sources = self.freezer.sources
        data = marshal.dumps(([source.path for source in sources[1:]], texts_digest(sources), content))
        draft, files = f"{self.path}.{os.getpid()}", files_in_use(self.interpreter) + b"\n"
        try:
            os.makedirs(os.path.dirname(self.path), 0o700, exist_ok=True)
            with open(draft, "wb") as file:
                file.write(self.seal(files, data) + files + data)
            os.replace(draft, self.path)
            prune(os.path.dirname(self.path))
        except OSError:
            try:
                os.unlink(draft)
            except OSError:
                pass

    def seal(self, files: bytes, data: bytes) -> bytes:
        return digest(encode(sys.version), files, state_of(files), data)


def texts_digest(sources: list[Source]) -> bytes:
    return digest(*[encode(source.text) for source in sources])


def prune(folder: str) -> None:
    """Drop the entries written longest ago, and with them any drafts that a killed shell left."""
    with os.scandir(folder) as listing:
        entries = list(listing)
    if len(entries) > MOST_ENTRIES:
        entries.sort(key=lambda entry: entry.stat(follow_symlinks=False).st_mtime_ns)
        for entry in entries[: -MOST_ENTRIES * 3 // 4]:
            os.unlink(entry.path)
