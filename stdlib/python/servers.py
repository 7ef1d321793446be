"""`multiprocessing` starts servers that last as long as the shell. They must not keep one job's descriptors.

If they did, nobody would ever see the end of that job's pipe, and later workers would write into its file.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.python.stdio import Stdio

FIRST_MODULE = "multiprocessing.resource_tracker"  # It is imported before anything is spawned.
WORKER_FLAG = "--multiprocessing-fork"


def watch_spawning(stdio: Stdio) -> None:
    """Python tells of no such start, so wrap the one function that makes them all."""
    from multiprocessing import util

    spawn = util.spawnv_passfds

    def spawn_aware(path: Value, arguments: Value, descriptors: Value) -> int:
        if WORKER_FLAG in arguments:
            stdio.share()
            return spawn(path, arguments, descriptors)
        with stdio.as_inherited():
            return spawn(path, arguments, descriptors)

    vars(util).update(spawnv_passfds=spawn_aware)
