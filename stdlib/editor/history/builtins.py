"""`history`."""

from __future__ import annotations

import time

from lisp.text.report import visible
from stdlib.editor.history.records import Entry
from stdlib.editor.history.store import history_of, numbered_entries
from stdlib.shell.builtins.arguments import optional_integer, parse_options
from stdlib.shell.shell import Shell
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError

builtins = Builtins()


@builtins.command("history")
def history(shell: Shell, arguments: list[str]) -> None:
    """history [-l] [COUNT] | history -c
    List the commands that were typed in any shell, or the last COUNT of them, oldest first.
    -l adds the time, the exit code and the directory. -c erases them all."""
    options, operands = parse_options(arguments, "cl")
    if "c" in options:
        if operands:
            raise CommandError("-c takes no count", USAGE)
        history_of(shell).clear()
        return
    count = optional_integer(operands, 0)
    if count < 0:
        raise CommandError(f"expected a count, got {count}", USAGE)
    wanted = numbered_entries(shell, count if operands else None)
    shell.write("".join(listing(number, entry, "l" in options) for number, entry in wanted))


def listing(number: int, entry: Entry, is_long: bool) -> str:
    head = f"{number:5}  "
    if is_long:
        started = time.strftime("%Y-%m-%d %H:%M:%S", time.localtime(entry.time))
        head += f"{started}  {'-' if entry.status is None else entry.status:>3}  {visible(entry.directory)}  "
    return head + ("\n" + " " * len(head)).join(map(visible, entry.text.split("\n"))) + "\n"
