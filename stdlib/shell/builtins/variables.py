"""Builtins that change variables, arguments and options."""

from __future__ import annotations

from lisp.values.data import MISSING
from shellsyntax.quoting import always_quoted
from stdlib.shell.builtins.arguments import each_operand, optional_integer, parse_options, variable_name
from stdlib.shell.state.commands import Builtins
from stdlib.shell.state.options import KEY_MODES, OPTION_LETTERS, OPTIONS, STRICT
from stdlib.shell.state.variables import Variable, joined, spread
from stdlib.shell.system.status import USAGE, CommandError
from stdlib.shell.words.expressions import expansion_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.variables import Text

builtins = Builtins()

# Scripts for other shells often set these, and here they would change nothing.
MOOT_OPTIONS = frozenset({"-E", "+E", "errtrace", "-h", "+h", "hashall", "+H", "+b", "+n", "+v"})
ALTERNATIVES = {
    "-n": "consh --check FILE reads a script without running it",
    "-v": "set -x shows each command",
    "-m": "job control is on at the prompt, and off in scripts",
}


@builtins.command("set", contained=True, is_scopeless=True, takes_variables=True)
def set_(shell: Shell, arguments: list[Value]) -> None:
    """set NAME [=] [WORD ...] | set [-aefuxC] [-o OPTION] [--] [ARG ...]
    Set a variable, to a list unless there is just one word; or set options and $1 onward.
    -e (errexit) stops at an untested failure, -u (nounset) at an unset variable, and -x (xtrace) shows
    each command. -o strict is -eu with pipefail and failglob. -a is allexport, -f noglob and -C noclobber.
    -o vi and -o emacs choose the keys of the prompt, and with -o ignoreeof Ctrl-D does not end it.
    A + turns an option off. `set` alone lists the variables, and `set -o` the options."""
    if is_extension(arguments):
        name, (start, *rest) = arguments[0], arguments[2 if arguments[1] == "=" else 1 :]
        if words := spread(rest):
            return shell.extend(variable_name(name), start, words)
    arguments = spread(arguments)
    if not arguments:
        list_variables(shell, "", lambda variable: variable.value is not None)
    elif arguments[0].startswith(("-", "+")):
        set_options(shell, list(arguments))
    else:
        words = arguments[2:] if arguments[1:2] == ["="] else arguments[1:]
        shell.assign(variable_name(arguments[0]), words[0] if len(words) == 1 else words)
    return None


def is_extension(arguments: list[Value]) -> bool:
    """Whether they are like those of `set list = $list more`, which need not copy the list."""
    if len(arguments) < 3 or type(arguments[0]) is not str or arguments[0].startswith(("-", "+")):
        return False
    start = arguments[2 if arguments[1] == "=" else 1]
    # Without its own =, the command would take one from the front of the list.
    return isinstance(start, Variable) and (arguments[1] == "=" or start.first() != "=")


def options_named(name: str) -> frozenset[str]:
    if name == "strict":
        return STRICT
    if name in OPTIONS:
        return frozenset({name})
    if name in MOOT_OPTIONS:
        return frozenset()
    hint = ALTERNATIVES.get(name, f"there are {', '.join(sorted(OPTIONS))} and strict")
    raise CommandError(f"unknown option {name}", USAGE, hint=hint)


def set_options(shell: Shell, rest: list[str]) -> None:
    """Each takes effect at once, so that the mistake in `set -euo pipefial` stops the script."""
    by_letter = {letter: name for name, letter in OPTION_LETTERS.items()}
    while rest and rest[0].startswith(("-", "+")) and rest[0] not in ("--", "-"):
        sign, *letters = list(rest.pop(0))
        for letter in letters:
            options = shell.scope.options
            if letter == "o" and not rest:
                shell.write("".join([option_line(name, name in options, sign) for name in sorted(OPTIONS)]))
                continue
            named = options_named(rest.pop(0) if letter == "o" else by_letter.get(letter, sign + letter))
            if sign == "-" and named & KEY_MODES:
                options -= KEY_MODES
            shell.scope.set_options(options | named if sign == "-" else options - named)
    if rest and rest != ["-"]:
        shell.scope.set_arguments(rest[1:] if rest[0] in ("--", "-") else rest)


def option_line(name: str, is_on: bool, sign: str) -> str:
    return (
        f"{name:<15} {'on' if is_on else 'off'}\n"
        if sign == "-"
        else f"set {'-' if is_on else '+'}o {name}\n"
    )


def list_variables(shell: Shell, command: str, is_wanted: Callable[[Variable], bool]) -> None:
    """Print text that would set them again."""
    from shellsyntax import quote

    def quoted(text: str) -> str:  # sh can read it too, unless there is a control character to hide.
        return always_quoted(text) if text.replace("\n", "").replace("\t", "").isprintable() else quote(text)

    lines = []
    for name, variable in sorted(shell.scope.all_variables().items()):
        if not (is_wanted(variable) and name.isascii() and name.isidentifier()):
            continue
        if isinstance(variable.value, list) and not command:
            lines.append(" ".join(["set", name, "=", *map(quoted, variable.value)]))
        else:
            lines.append(
                command + name + ("" if variable.value is None else f"={quoted(joined(variable.value))}")
            )
    shell.write("".join([line + "\n" for line in lines]))


def declare(
    shell: Shell, who: str, operands: list[Value], exported: bool | None, readonly: bool = False
) -> int:
    """Mark the variables in the arguments of `export` or `readonly`, and set those that have a value there."""
    if operands[1:2] == ["="] and type(operands[0]) is str:
        words = [word if type(word) is str else f"{word[0]}={joined(word[1])}" for word in operands[2:]]
        operands = [(operands[0], " ".join(words))]

    def mark(operand: str | tuple[str, Text]) -> None:
        name, equals, value = (
            operand.partition("=") if isinstance(operand, str) else (operand[0], "=", operand[1])
        )
        lisp_name = shell.job.lisp_name(variable_name(name))
        if exported and not equals and lisp_name and (datum := lisp_name.value(shell)) is not MISSING:
            shell.scope.assign(name, expansion_of(datum, shell, shell.job.span), exported)
        else:
            shell.assign(name, value if equals else None, exported, readonly)

    return each_operand(shell, who, operands, mark)


@builtins.command("export", contained=True, is_scopeless=True, takes_assignments=True)
def export(shell: Shell, arguments: list[Value]) -> int:
    """export [-n | -p] [NAME[=VALUE] ...] | export NAME = WORD ...
    Pass variables on to programs. A Lisp variable goes with the value that it has now.
    -n makes them private again. With no name, list those that are exported."""
    options, operands = parse_options(arguments, "np")
    if not operands:
        list_variables(shell, "export ", lambda variable: variable.exported)
    return declare(shell, "export", operands, exported="n" not in options)


@builtins.command("unexport", contained=True, is_scopeless=True)
def unexport(shell: Shell, arguments: list[str]) -> int:
    """unexport NAME ...
    Make variables private, and keep their values."""
    _, names = parse_options(arguments, "")
    return each_operand(shell, "unexport", names, lambda name: shell.assign(variable_name(name), None, False))


@builtins.command("readonly", contained=True, takes_assignments=True)
def readonly(shell: Shell, arguments: list[Value]) -> int:
    """readonly [-p] [NAME[=VALUE] ...]
    Make any later change to the variables an error. With no name, list those that are read-only."""
    _, operands = parse_options(arguments, "p")
    if not operands:
        list_variables(shell, "readonly ", lambda variable: variable.readonly)
    return declare(shell, "readonly", operands, exported=None, readonly=True)


@builtins.command("unset", is_scopeless=True)
def unset(shell: Shell, arguments: list[str]) -> int:
    """unset [-v | -f] NAME ...
    Remove variables from the enclosing scope, or with -f commands that were made by define-command."""
    options, names = parse_options(arguments, "vf")

    def remove(name: str) -> None:
        if "f" in options:
            shell.commands.defined.pop(name, None)
        elif not name or "=" in name:  # An inherited variable may have any other name.
            raise CommandError(f"{name or 'empty text'} is not a variable name")
        else:
            shell.scope.unset(name)

    return each_operand(shell, "unset", names, remove)


@builtins.command("shift", contained=True, is_scopeless=True)
def shift(shell: Shell, arguments: list[str]) -> int:
    """shift [N]
    Drop the first argument, or the first N. It fails if there are too few."""
    count, present = optional_integer(arguments, 1), shell.scope.arguments[1:]
    if count > len(present) and shell.tested:
        return 1
    if not 0 <= count <= len(present):
        raise CommandError(f"cannot drop {count} of {len(present)} arguments")
    shell.scope.set_arguments(present[count:], enclosed=False)
    return 0
