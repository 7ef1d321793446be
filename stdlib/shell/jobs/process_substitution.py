"""`<[ ]` and `>[ ]`."""

from __future__ import annotations

from stdlib.shell.jobs.launching import launch
from stdlib.shell.system.naming import device_name
from stdlib.shell.system.processes import Group

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.jobs.job import Job
    from stdlib.shell.shell import Shell


def substitute_process(shell: Shell, subshell: Job, writing: bool) -> str:
    """Start `subshell` on one end of a pipe. The current job gets the other, under the name that is returned."""
    ours, theirs = shell.streams.pipe()[:: -1 if writing else 1]
    group = Group(is_separate=False, background=True)
    shell.scope.own(ours)
    try:
        launch(shell, subshell, group, {0 if writing else 1: theirs})
    finally:
        theirs.close()
    shell.session.substitutions = [*[other for other in shell.session.substitutions if other.live()], group]
    path = device_name(ours)
    if path is None:
        from stdlib.shell.system.fifos import named_pipe

        path, lease = named_pipe(shell.spawner, ours, writing)
        ours.close()
        ours = shell.scope.own(lease)
    shell.scope.connect(ours.descriptor, ours)
    return path
