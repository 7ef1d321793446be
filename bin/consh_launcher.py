"""What the installed `consh` command calls. Its name is one that no folder on PYTHONPATH is likely to hide."""

import gc
import os
import sys

SYSTEM_FOLDERS = ("/bin", "/usr/bin")  # A package manager checks that the files there are unchanged.


def main() -> None:
    put_pythonpath_last()
    gc.disable()  # Loading makes no garbage to speak of. `repl.main` turns it on again.
    if hasattr(sys.modules["__main__"], "re"):
        try:
            trim_wrapper(os.path.realpath(sys.argv[0]))
        except OSError:  # It is not ours to change, so each start stays a little slower.
            pass
    from stdlib import finder

    finder.install()
    import repl

    repl.main()


def put_pythonpath_last() -> None:
    """Python's library and consh itself come ahead of all that PYTHONPATH names."""
    if not sys.flags.ignore_environment and os.environ.get("PYTHONPATH"):
        users = {os.path.abspath(entry) for entry in os.environ["PYTHONPATH"].split(os.pathsep)}
        own = (os.path.join(sys.prefix, "lib", ""), os.path.join(sys.base_prefix, "lib", ""))
        sys.path.sort(key=lambda entry: entry in users and not entry.startswith(own))


def trim_wrapper(path: str) -> None:
    """Take `re` out of the command that the installer wrote, once.

    Only an installer can write a #! line that works in any folder. But the command that an older pip writes
    imports `re`, just to drop ".exe" from its own name, and that would add a third to each start.
    """
    folder, status = os.path.dirname(path), os.stat(path)
    if folder in SYSTEM_FOLDERS or status.st_uid != os.geteuid():
        return
    with open(path, "rb") as file:
        lines = file.readlines()
    kept = [line for line in lines if not line.strip().startswith((b"import re", b"sys.argv[0] = re.sub("))]
    if len(kept) != len(lines) - 2 or b"from consh_launcher import main\n" not in kept:
        return
    draft = os.path.join(folder, f".consh.{os.getpid()}")
    try:
        with open(draft, "xb") as file:
            file.writelines(kept)
            file.flush()
            os.fchmod(file.fileno(), status.st_mode)
            os.fsync(file.fileno())
        os.replace(draft, path)  # In one step, as others may be starting it.
    except OSError:
        os.unlink(draft)
        raise
