"""File descriptors, as both Scheme's file ports and the shell's streams use them."""

from __future__ import annotations

import os

from stdlib.ports import BLOCK, flush_output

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
    return is_ready_within(descriptor, None if wait else 0, writing)


def is_ready_within(descriptor: int, seconds: float | None, writing: bool = False) -> bool:
    """Whether a read or write would not block. `poll` comes first, as `select` takes no high descriptor."""
    import select

    poll = select.poll()
    poll.register(descriptor, select.POLLOUT if writing else select.POLLIN)
    events = poll.poll(seconds and seconds * 1000)
    if not events or not events[0][1] & select.POLLNVAL:
        return bool(events)
    try:  # macOS cannot poll a device such as /dev/tty.
        return any(
            select.select([] if writing else [descriptor], [descriptor] if writing else [], [], seconds)
        )
    except (OSError, ValueError):  # It is closed after all, which using it will show.
        return True
