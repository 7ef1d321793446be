"""How to add a package to the Python that runs consh, which depends on what installed consh."""

from __future__ import annotations

import os
import sys
from importlib.util import find_spec

from shellsyntax import quote


def install_command(package: str) -> str:
    python = quote(sys.executable)
    if os.path.exists(os.path.join(sys.prefix, "pipx_metadata.json")):
        return f"pipx inject {quote(os.path.basename(sys.prefix))} {package}"
    if find_spec("pip"):
        return f"{python} -m pip install {package}"
    if is_made_by_uv():
        return f"uv pip install --python {python} {package}"
    return f"{python} -m ensurepip && {python} -m pip install {package}"


def is_made_by_uv() -> bool:
    if os.path.exists(os.path.join(sys.prefix, "uv-receipt.toml")):
        return True
    try:
        with open(os.path.join(sys.prefix, "pyvenv.cfg"), errors="replace") as file:
            return any(line.partition("=")[0].strip() == "uv" for line in file)
    except OSError:
        return False
