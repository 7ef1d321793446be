"""Where consh keeps things for a user. Each is None for a user with no home."""

from __future__ import annotations

import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

PYTHON_PATH = sys.path[:]  # As it is before any library adds to it.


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
    return [*filter(None, folders), *([os.path.join(own, "lib")] if own else []), *package_folders()]


def package_folders() -> list[str]:
    """Where pip installs, and what PYTHONPATH and editable installs add: Python's path, less its own library."""
    standard = os.path.dirname(os.__file__)
    unwanted = (
        standard,
        os.path.join(standard, "lib-dynload"),
        os.path.dirname(os.path.realpath(sys.argv[0])),
    )
    return [entry for entry in PYTHON_PATH if os.path.isdir(entry) and entry not in unwanted]
