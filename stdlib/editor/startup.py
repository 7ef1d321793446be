"""What happens before the first command of an interactive or login shell."""

from __future__ import annotations

from stdlib.shell.interactive import become_interactive
from stdlib.shell.shell import Shell


def start_up(shell: Shell, interactive: bool, login: bool, reads_init: bool) -> None:
    if interactive:
        become_interactive(shell)
