"""Where consh keeps things for a user. Each is None for a user with no home."""

from __future__ import annotations

import os

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell


def folder(shell: Shell, variable: str, default: str) -> str | None:
    chosen, home = shell.scope.text(variable) or "", shell.scope.text("HOME") or ""
    base = chosen if os.path.isabs(chosen) else os.path.join(home, default) if os.path.isabs(home) else None
    return base and os.path.join(base, "consh")


def configuration(shell: Shell) -> str | None:
    return folder(shell, "XDG_CONFIG_HOME", ".config")


def cache(shell: Shell) -> str | None:
    return folder(shell, "XDG_CACHE_HOME", ".cache")


def state(shell: Shell) -> str | None:
    return folder(shell, "XDG_STATE_HOME", ".local/state")


def library_path(shell: Shell) -> list[str]:
    listed, own = shell.scope.lookup("CONSH_PATH") or [], configuration(shell)
    folders = listed.split(":") if isinstance(listed, str) else listed
    return [*filter(None, folders), *([os.path.join(own, "lib")] if own else [])]
