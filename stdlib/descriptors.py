"""File descriptors, as both Scheme's file ports and the shell's streams use them."""

from __future__ import annotations

import os

from lisp.values.ports import BLOCK, flush_output

HIGH = 64


def hold_high(descriptor: int) -> int:
    """Move a descriptor of our own out of the way of the numbers that scripts use."""
    try:
        return copy_high(descriptor)
    finally:
        os.close(descriptor)


def copy_high(descriptor: int, lowest: int = HIGH) -> int:
    import fcntl

    try:
        return fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, lowest)
    except OSError:  # The limit on descriptors is low.
        return fcntl.fcntl(descriptor, fcntl.F_DUPFD_CLOEXEC, 3)


def write_all(descriptor: int, data: bytes | bytearray) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            is_ready(descriptor, writing=True, wait=True)


def read_block(descriptor: int, most: int = BLOCK) -> bytes:
    flush_output()
    while True:
        try:
            return os.read(descriptor, most)
        except BlockingIOError:
            is_ready(descriptor, wait=True)


def is_ready(descriptor: int, writing: bool = False, wait: bool = False) -> bool:
    import select

    poll = select.poll()
    poll.register(descriptor, select.POLLOUT if writing else select.POLLIN)
    return bool(poll.poll(None if wait else 0))
