"""What belongs to one process of the shell, and is not handed to a forked child."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.shell.state.scope import Scope
    from stdlib.shell.system.processes import Group
    from stdlib.shell.system.terminal import Terminal


class Session:
    """A child starts a new one, and keeps only `expects_stops`: it has job control, or its parent has."""

    def __init__(self, expects_stops: bool = False) -> None:
        self.expects_stops = expects_stops
        self.interactive = False
        self.terminal: Terminal | None = None  # Only a shell with job control has one.
        self.substitutions: list[Group] = []  # Of processes, while they run.
        self.trap_scopes: dict[int, Scope] = {}  # Where each trap was set.
        self.directory_hooks: list[Callable[[], None]] = []
        self.warnings: set[object] = set()  # Those that are given only once.
        self.exit_hooks: list[Callable[[], None]] = []
