"""`getopts`."""

from __future__ import annotations

from stdlib.shell.builtins.arguments import variable_name
from stdlib.shell.builtins.lookup import GivingWay
from stdlib.shell.state.commands import Builtins
from stdlib.shell.state.variables import Variable
from stdlib.shell.system.status import USAGE, CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()


class PlaceInCluster(Variable):
    """$OPTIND in the middle of a word such as -abc. Setting $OPTIND replaces this, and so starts afresh."""

    __slots__ = ("offset",)

    def __init__(self, plain: Variable, offset: int) -> None:
        super().__init__(plain.value, plain.exported)
        self.offset = offset


@builtins.command("getopts", contained=True, kind=GivingWay)
def getopts(shell: Shell, arguments: list[str]) -> int:
    """getopts LETTERS NAME [ARG ...]
    Put the next option from the ARGs, or from $1 onward, in the variable NAME. It fails when there are no more.
    A letter before : takes a value, which goes in $OPTARG. $OPTIND numbers the next argument, and 1 starts again.
    A bad option gives ? and a message. If LETTERS starts with :, there is no message, $OPTARG has the letter, and
    a missing value gives : instead."""
    arguments = arguments[1:] if arguments[:1] == ["--"] else arguments
    if len(arguments) < 2:
        raise CommandError("expected option letters and a variable name", USAGE)
    letters, name, words = (
        arguments[0],
        variable_name(arguments[1]),
        arguments[2:] or shell.scope.arguments[1:],
    )
    index, offset = place(shell, words)
    word = words[index] if index < len(words) else ""
    if not word.startswith("-") or word in ("-", "--"):
        give(shell, name, "?", None, index + (word == "--"))
        return 1
    letter, rest, value = word[offset], word[offset + 1 :], None
    if letter == ":" or letter not in letters:
        letter, value = refuse(shell, letters, letter, "?", "illegal option")
    elif letter + ":" in letters and rest:
        value, rest = rest, ""
    elif letter + ":" in letters and index + 1 < len(words):
        value, index = words[index + 1], index + 1
    elif letter + ":" in letters:
        letter, value = refuse(shell, letters, letter, ":", "option requires an argument")
    give(shell, name, letter, value, index if rest else index + 1)
    if rest:
        shell.scope.replace("OPTIND", PlaceInCluster(shell.scope.variable("OPTIND"), offset + 1))
    return 0


def place(shell: Shell, words: list[str]) -> tuple[int, int]:
    """The index of the next word, and that of the next letter in it."""
    variable, text = shell.scope.variable("OPTIND"), shell.scope.text("OPTIND") or ""
    index = min(max(int(text) - 1, 0), len(words)) if text.isascii() and text.isdigit() else 0
    offset = variable.offset if isinstance(variable, PlaceInCluster) else 1
    return index, offset if index < len(words) and offset < len(words[index]) else 1


def refuse(shell: Shell, letters: str, letter: str, sign: str, problem: str) -> tuple[str, str | None]:
    """The fault is that of the script's user, so the message names the script, and no place in it."""
    if letters.startswith(":"):
        return sign, letter
    if shell.scope.text("OPTERR") != "0":
        shell.tell(f"{shell.scope.arguments[0]}: {problem} -- {letter}\n")
    return "?", None


def give(shell: Shell, name: str, letter: str, value: str | None, index: int) -> None:
    shell.assign("OPTIND", str(index + 1))
    shell.assign(name, letter)
    if value is None:
        shell.scope.unset("OPTARG")
    else:
        shell.assign("OPTARG", value)
