"""`test`."""

from __future__ import annotations

import os
import stat
from _operator import eq, ge, gt, le, lt, ne

from lisp.values.data import encode
from stdlib.shell.builtins.arguments import integer
from stdlib.shell.jobs.redirections import real_path
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.shell.shell import Shell

builtins = Builtins()

FILE_TESTS: dict[str, Callable[[os.stat_result], object]] = {
    "-e": lambda file: True,
    "-a": lambda file: True,
    "-f": lambda file: stat.S_ISREG(file.st_mode),
    "-d": lambda file: stat.S_ISDIR(file.st_mode),
    "-b": lambda file: stat.S_ISBLK(file.st_mode),
    "-c": lambda file: stat.S_ISCHR(file.st_mode),
    "-p": lambda file: stat.S_ISFIFO(file.st_mode),
    "-S": lambda file: stat.S_ISSOCK(file.st_mode),
    "-u": lambda file: file.st_mode & stat.S_ISUID,
    "-g": lambda file: file.st_mode & stat.S_ISGID,
    "-k": lambda file: file.st_mode & stat.S_ISVTX,
    "-s": lambda file: file.st_size,
    "-O": lambda file: file.st_uid == os.geteuid(),
    "-G": lambda file: file.st_gid == os.getegid(),
    "-N": lambda file: file.st_mtime_ns > file.st_atime_ns,
}
PERMISSIONS = {"-r": os.R_OK, "-w": os.W_OK, "-x": os.X_OK}
WORD_TESTS: dict[str, Callable[[Shell, str], object]] = {
    "-n": lambda shell, word: word,
    "-z": lambda shell, word: not word,
    "-h": lambda shell, word: os.path.islink(word),
    "-L": lambda shell, word: os.path.islink(word),
    "-t": lambda shell, word: is_terminal(shell, word),
    "-v": lambda shell, word: shell.scope.lookup(word) is not None,
    "-o": lambda shell, word: word in shell.scope.options,
}
COMPARISONS: dict[str, Callable[[str, str], bool]] = {
    "=": lambda left, right: left == right,
    "==": lambda left, right: left == right,
    "!=": lambda left, right: left != right,
    "<": lambda left, right: encode(left) < encode(right),
    ">": lambda left, right: encode(left) > encode(right),
}
INTEGER_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "-eq": eq,
    "-ne": ne,
    "-lt": lt,
    "-le": le,
    "-gt": gt,
    "-ge": ge,
}
UNARY = {*FILE_TESTS, *PERMISSIONS, *WORD_TESTS}
BINARY = {*COMPARISONS, *INTEGER_COMPARISONS, "-nt", "-ot", "-ef"}


@builtins.command("test", contained=True, is_scopeless=True, keeps_empty=True)
def test(shell: Shell, arguments: list[str]) -> int:
    """test EXPRESSION
    Succeed if the condition holds, and end with status 2 if it makes no sense. `[ ]` is a subshell, not a test.
      text      WORD or -n WORD (not empty), -z WORD (empty), A = B, A != B, A '<' B, A '>' B
      integers  A -eq B, and likewise -ne -lt -le -gt -ge
      files     -e FILE (exists), -f (regular), -d (directory), -L or -h (link), -s (not empty), -r -w -x
                (permitted), -b -c -p -S (device, pipe, socket), -u -g -k (mode bits), -O -G (ours),
                -N (changed since read), A -nt B (newer), A -ot B (older), A -ef B (the same file)
      others    -t DESCRIPTOR (a terminal), -v NAME (a set variable), -o OPTION (on)
      joined    ! E, E -a E, E -o E, '(' E ')'"""
    if len(arguments) == 3:
        left, operator, right = arguments
        if operator in COMPARISONS:
            return 0 if COMPARISONS[operator](left, right) else 1
        if (
            operator in INTEGER_COMPARISONS
            and left.isdigit()
            and right.isdigit()
            and (left + right).isascii()
        ):
            return 0 if INTEGER_COMPARISONS[operator](int(left), int(right)) else 1
    return 0 if holds(shell, arguments) else 1


def holds(shell: Shell, words: list[str]) -> bool:
    """Up to four words are told apart by their number, as POSIX says, so an operand may look like an operator."""
    count = len(words)
    if count == 3 and words[1] in BINARY:
        return binary(shell, *words)
    if count < 2:
        return any(words)
    if count == 3 and words[1] in ("-a", "-o"):
        return all(words[::2]) if words[1] == "-a" else any(words[::2])
    if count <= 4 and words[0] == "!":
        return not holds(shell, words[1:])
    if count == 2 and words[0] in UNARY:
        return unary(shell, *words)
    if count in (3, 4) and (words[0], words[-1]) == ("(", ")"):
        return holds(shell, words[1:-1])
    if count < 4:
        raise CommandError(f"expected an operator, got {words[count - 2] or 'nothing'}", USAGE)
    expression = Condition(shell, words)
    result = expression.alternatives()
    if expression.rest:
        raise CommandError(f"expected -a or -o, got {expression.rest[-1] or 'nothing'}", USAGE)
    return result


class Condition:
    """A longer condition. Every part is evaluated, so that no mistake in it goes unseen."""

    def __init__(self, shell: Shell, words: list[str]) -> None:
        self.shell = shell
        self.rest = words[::-1]

    def skip(self, word: str) -> bool:
        return self.rest[-1:] == [word] and bool(self.rest.pop())

    def alternatives(self) -> bool:
        result = self.conjunction()
        while self.skip("-o"):
            result |= self.conjunction()
        return result

    def conjunction(self) -> bool:
        result = self.term()
        while self.skip("-a"):
            result &= self.term()
        return result

    def term(self) -> bool:
        if not self.rest:
            raise CommandError("the condition ends too soon", USAGE)
        word = self.rest.pop()
        if word == "!":
            return not self.term()
        if word == "(":
            result = self.alternatives()
            if not self.skip(")"):
                raise CommandError("expected )", USAGE)
            return result
        if len(self.rest) >= 2 and self.rest[-1] in BINARY:
            return binary(self.shell, word, self.rest.pop(), self.rest.pop())
        return unary(self.shell, word, self.rest.pop()) if word in UNARY and self.rest else bool(word)


def unary(shell: Shell, operator: str, word: str) -> bool:
    if operator in WORD_TESTS:
        return bool(WORD_TESTS[operator](shell, word))
    if (file := file_named(shell, word)) is None:
        return False
    if operator in PERMISSIONS:
        return os.access(real_path(shell, word), PERMISSIONS[operator])
    return bool(FILE_TESTS[operator](file))


def binary(shell: Shell, left: str, operator: str, right: str) -> bool:
    if operator in COMPARISONS:
        return COMPARISONS[operator](left, right)
    if operator in INTEGER_COMPARISONS:
        return INTEGER_COMPARISONS[operator](integer(left), integer(right))
    one, other = file_named(shell, left), file_named(shell, right)
    if operator == "-ef":
        return bool(one and other and os.path.samestat(one, other))
    newer, older = (one, other) if operator == "-nt" else (other, one)
    return newer is not None and (older is None or newer.st_mtime_ns > older.st_mtime_ns)


def file_named(shell: Shell, path: str) -> os.stat_result | None:
    try:
        return os.stat(real_path(shell, path))
    except (OSError, ValueError, CommandError):
        return None


def is_terminal(shell: Shell, word: str) -> bool:
    stream = shell.scope.streams.get(integer(word))
    return stream is not None and stream.is_terminal()
