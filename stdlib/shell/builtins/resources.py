"""Builtins for what the shell's process may use, and has used."""

from __future__ import annotations

import os
import resource

from stdlib.shell.builtins.arguments import natural, parse_options
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()

# For each option that this system has: the limit, its unit, and its title.
LIMITS: dict[str, tuple[int, int, str]] = {
    letter: (getattr(resource, "RLIMIT_" + name), unit, title)
    for letter, name, unit, title in (
        ("c", "CORE", 512, "core file size (blocks)"),
        ("d", "DATA", 1024, "data segment size (KiB)"),
        ("e", "NICE", 1, "scheduling priority"),
        ("f", "FSIZE", 512, "file size (blocks)"),
        ("i", "SIGPENDING", 1, "pending signals"),
        ("l", "MEMLOCK", 1024, "locked memory (KiB)"),
        ("m", "RSS", 1024, "resident memory (KiB)"),
        ("n", "NOFILE", 1, "open files"),
        ("q", "MSGQUEUE", 1, "message queues (bytes)"),
        ("r", "RTPRIO", 1, "real-time priority"),
        ("s", "STACK", 1024, "stack size (KiB)"),
        ("t", "CPU", 1, "cpu time (seconds)"),
        ("u", "NPROC", 1, "processes"),
        ("v", "AS", 1024, "virtual memory (KiB)"),
    )
    if hasattr(resource, "RLIMIT_" + name)
}
CLASSES = {"u": 0o700, "g": 0o070, "o": 0o007, "a": 0o777}
PERMISSIONS = {"r": 0o444, "w": 0o222, "x": 0o111}


@builtins.command("times")
def times(shell: Shell, arguments: list[str]) -> None:
    """times
    Print the user and system time that the shell has used, and then those of its children that have ended."""
    for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN):
        spans = [divmod(round(seconds, 3), 60) for seconds in resource.getrusage(who)[:2]]
        shell.write(" ".join(f"{minutes:.0f}m{seconds:.3f}s" for minutes, seconds in spans) + "\n")


@builtins.command("ulimit")
def ulimit(shell: Shell, arguments: list[str]) -> None:
    """ulimit [-H | -S] [-a | -cdefilmnqrstuv] [LIMIT]
    Print or set a limit on the shell and the programs that it starts. -a lists them all, with their letters.
    The default is -f, the size of a file in blocks of 512 bytes. LIMIT is a number, unlimited, hard or soft.
    -H means the hard limit and -S the soft one. With neither, the soft one is printed, and both are set."""
    options, operands = parse_options(arguments, "HSa" + "".join(LIMITS))
    letters = [*LIMITS] if "a" in options else [letter for letter in options if letter in LIMITS] or ["f"]
    if len(operands) > (len(letters) == 1):
        raise CommandError("too many arguments", USAGE)
    for letter in letters:
        limit, unit, title = LIMITS[letter]
        if operands:
            set_limit(letter, operands[0], options.keys() & {"H", "S"} or {"H", "S"})
            continue
        value = resource.getrlimit(limit)["H" in options and "S" not in options]
        label = f"-{letter}  {title:<26}" if len(letters) > 1 else ""
        shell.write(f"{label}{'unlimited' if value == resource.RLIM_INFINITY else value // unit}\n")


def set_limit(letter: str, text: str, sides: set[str]) -> None:
    limit, unit, title = LIMITS[letter]
    soft, hard = resource.getrlimit(limit)
    named = {"unlimited": resource.RLIM_INFINITY, "soft": soft, "hard": hard}
    value = named[text] if text in named else natural(text) * unit
    try:
        resource.setrlimit(limit, (value if "S" in sides else soft, value if "H" in sides else hard))
    except (ValueError, OverflowError, OSError):
        cause = (
            "it would be below the soft limit" if sides == {"H"} and 0 <= value <= soft else "it is too high"
        )
        raise CommandError(f"cannot limit {title} to {text}: {cause}") from None


@builtins.command("umask")
def umask(shell: Shell, arguments: list[str]) -> None:
    """umask [-S] [-p] [MASK]
    Print or set the permissions that new files do not get. MASK is octal, as 022, or says what they may get,
    as u=rwx,go=rx or g-w. -S prints it in that form, and -p as a command."""
    options, operands = parse_options(arguments, "Sp")
    if len(operands) > 1:
        raise CommandError("too many arguments", USAGE)
    os.umask(mask := os.umask(0o777))  # Only setting it tells what it was.
    if operands:
        os.umask(parse_mask(operands[0], mask))
        return
    clauses = [
        who + "=" + "".join(letter for letter, bits in PERMISSIONS.items() if bits & CLASSES[who] & ~mask)
        for who in "ugo"
    ]
    command = "umask " if "p" in options else ""
    shell.write(command + (",".join(clauses) if "S" in options else f"{mask:04o}") + "\n")


def parse_mask(text: str, mask: int) -> int:
    if text and not text.strip("01234567") and int(text, 8) <= 0o7777:
        return int(text, 8) & 0o777
    allowed = 0o777 & ~mask
    for clause in text.split(","):
        actions = clause.lstrip("ugoa")
        if not actions.startswith(("+", "-", "=")) or actions.strip("+-=rwxXstugo"):
            raise CommandError(f"expected a mask such as 022 or u=rwx,go=rx, got {text or 'nothing'}")
        affected = 0
        for who in clause.removesuffix(actions) or "a":
            affected |= CLASSES[who]
        before = allowed
        for letter in actions:
            if letter in "+-=":
                operator, before = letter, allowed
                allowed &= ~affected if letter == "=" else 0o777
            else:
                bits = affected & permissions_named(letter, before)
                allowed = allowed & ~bits if operator == "-" else allowed | bits
    return 0o777 & ~allowed


def permissions_named(letter: str, allowed: int) -> int:
    """As chmod has it: u, g and o copy those of a class, and X is x if any class has that."""
    if letter in "ugo":
        return sum(bits for bits in PERMISSIONS.values() if bits & CLASSES[letter] & allowed)
    return PERMISSIONS.get("x" if letter == "X" and allowed & PERMISSIONS["x"] else letter, 0)
