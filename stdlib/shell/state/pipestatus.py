"""$PIPESTATUS. Only a pipeline makes a record, which holds for as long as its very status is the shell's."""

from __future__ import annotations

from stdlib.shell.state.variables import Variable
from stdlib.shell.system.status import Status

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.state.scope import Scope

KEY = "=stages"  # No variable can have this name.


class StageCodes(Variable):
    """As a variable it is unset, so nothing lists or exports it."""

    __slots__ = ("status", "codes")

    def __init__(self, status: Status, codes: list[int]) -> None:
        super().__init__(None)
        self.status = status
        self.codes = codes


def with_stages(scope: Scope, status: Status, codes: list[int]) -> Status:
    """A copy of `status` that stands for these exit codes, up to the end of the command or subshell around it."""
    copy = Status(status.kind, status.value, status.exit_code, status.cause)
    while not scope.owns_arguments and scope.parent:
        scope = scope.parent
    scope.variables[KEY] = StageCodes(copy, codes)
    return copy


def stage_codes(scope: Scope, status: Status) -> list[int]:
    record = scope.variable(KEY)
    return record.codes if isinstance(record, StageCodes) and record.status is status else [status.exit_code]
