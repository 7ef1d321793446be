"""All that there is to say about a script."""

from __future__ import annotations

from shellsyntax.check import differences

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.errors import LispError
    from lisp.values.source import Source
    from stdlib.shell.shell import Shell


def findings(shell: Shell, source: Source, lisp_mode: bool) -> list[LispError]:
    """In the order of the text. A syntax error is raised."""
    return differences(source, lisp_mode)
