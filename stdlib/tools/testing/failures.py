"""A failed test fails the script."""

from __future__ import annotations

from mmap import mmap

from lisp.expand.exports import Exports
from lisp.values.errors import Exit

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

exports = Exports()
# Forked children share this byte, so a test counts even in a pipeline or under a time limit.
has_failed = mmap(-1, 1)


@exports.procedure("%heed-failed-tests!", needs="shell")
def heed_failed_tests(shell: Shell) -> None:
    """If a test has failed by the time that this script or subshell ends, it fails. A prompt is left alone."""
    hooks = shell.session.exit_hooks

    def fail() -> None:
        if has_failed[0] and shell.status.ok:
            raise Exit(1)

    if not shell.session.interactive:
        hooks.append(lambda: hooks.append(fail))  # It must come last, since it skips the rest.


@exports.procedure("%fail-at-exit!", needs="shell")
def fail_at_exit(shell: Shell) -> None:
    """Let the script go on to its end, and then fail."""
    has_failed[0] = 1
    heed_failed_tests(shell)
