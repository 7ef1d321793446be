"""A job's output and errors follow Lisp's current ports. Its input does not: it could eat a loop's lines."""

from __future__ import annotations

from stdlib.descriptors import copy_high
from stdlib.parameters import STANDARD_PORTS
from stdlib.ports import OutputPort
from stdlib.shell.system.streams import Stream, StreamOutput

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from stdlib.shell.shell import Shell

    Result = TypeVar("Result")


def following_ports(shell: Shell, run: Callable[[], Result], waits: bool = True) -> Result:
    """Unless `run` `waits` for its job, a port that is only in memory cannot be followed."""
    chosen = {
        number: port for number in (1, 2) if isinstance(port := STANDARD_PORTS[number].chosen(), OutputPort)
    }
    chosen = {number: port for number, port in chosen.items() if waits or leads_outside(port)}
    if not chosen:
        return run()
    port = next(iter(chosen.values()))
    numbers = [number for number in chosen if chosen[number] is port]
    if not port.is_open:
        raise port.closed_error()
    connect = into_device if leads_outside(port) else into_memory
    return connect(shell, port, numbers, lambda: following_ports(shell, run, waits))


def leads_outside(port: OutputPort) -> bool:
    return isinstance(port, StreamOutput) or hasattr(port, "descriptor")


def into_device(shell: Shell, port: OutputPort, numbers: list[int], run: Callable[[], Result]) -> Result:
    port.flush()
    stream = port.stream if isinstance(port, StreamOutput) else None
    own = stream or Stream(shell.streams, copy_high(vars(port)["descriptor"]), port.name)
    try:
        with shell.redirected(dict.fromkeys(numbers, own)):
            return run()
    finally:
        if own is not stream:
            own.close()


def into_memory(shell: Shell, port: OutputPort, numbers: list[int], run: Callable[[], Result]) -> Result:
    results: list[Result] = []
    shell.capture(lambda: results.append(run()), numbers, port.write_bytes)
    return results[0]
