"""A named pipe that stands in for /dev/fd/N, on a system without that."""

from __future__ import annotations

import os
import threading

from stdlib.descriptors import write_all
from stdlib.ports import BLOCK
from stdlib.shell.system import signal
from stdlib.shell.system.naming import TemporaryName
from stdlib.shell.system.processes import Group

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import NoReturn

    from stdlib.shell.system.spawning import Spawner
    from stdlib.shell.system.streams import Stream


def named_pipe(spawner: Spawner, end: Stream, writing: bool) -> tuple[str, Stream]:
    """A path that leads to one `end` of a pipe, and a lease: the path lasts while any process has that open.

    Opening a named pipe blocks until its other side is opened, so a child does it, and copies between the two.
    """
    name = TemporaryName()
    expiry, lease = spawner.streams.pipe()
    try:
        os.mkfifo(name.path, 0o600)
        group = Group(is_separate=False, background=True)
        spawner.fork(group, lambda: relay(name, end, expiry, writing))
    except OSError:
        name.remove()
        lease.close()
        raise
    finally:
        expiry.close()
    return name.path, lease


def relay(name: TemporaryName, end: Stream, expiry: Stream, writing: bool) -> NoReturn:
    for number in (signal.SIGINT, signal.SIGQUIT, signal.SIGHUP, signal.SIGTERM, signal.SIGPIPE):
        signal.signal(number, signal.SIG_IGN)  # It ends with the lease, and must live to remove the name.
    for stream in end.streams.open - {end, expiry}:
        stream.release()
    for capture in list(end.streams.captures):
        capture.stop_reading()
    is_open = threading.Event()

    def remove_on_expiry() -> None:
        os.read(expiry.descriptor, 1)
        stand_in = os.open(name.path, os.O_RDWR | os.O_NONBLOCK)  # In case the job never opened it.
        is_open.wait()
        os.close(stand_in)
        name.remove()

    remover = threading.Thread(target=remove_on_expiry)
    remover.start()
    fifo = os.open(name.path, os.O_RDONLY if writing else os.O_WRONLY)
    is_open.set()
    source, target = (fifo, end.descriptor) if writing else (end.descriptor, fifo)
    try:
        while data := os.read(source, BLOCK):
            write_all(target, data)
    except BrokenPipeError:
        pass
    os.close(source)
    os.close(target)
    remover.join()
    os._exit(0)
