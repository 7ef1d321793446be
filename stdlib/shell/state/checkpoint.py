"""Where the shell is in its work."""

from __future__ import annotations

from lisp.runtime.dynamic import dynamic

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell


class Checkpoint:
    """All that a trap, a stop or a hook must put back, so that what it interrupted can go on."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.position = shell.scope, shell.job, shell.task, shell.tested, shell.lexicals
        self.results = shell.status, shell.substituted, shell.background_pid
        self.dynamic, self.extent = dynamic.snapshot(), dynamic.extent

    def restore(self) -> None:
        shell = self.shell
        shell.scope, shell.job, shell.task, shell.tested, shell.lexicals = self.position
        dynamic.restore(self.dynamic)
        dynamic.extent = self.extent

    def restore_results(self) -> None:
        """Put back `$?` and `$!` too."""
        shell = self.shell
        shell.status, shell.substituted, shell.background_pid = self.results
