"""Simple commands as sh text. A builtin that sh lacks, or has otherwise, is rewritten or refused."""

from __future__ import annotations

import re

from shellsyntax.lexical import SH_KEYWORDS
from stdlib.parallel.posix.redirections import Redirections
from stdlib.parallel.posix.script import quote
from stdlib.parallel.posix.words import Literal, Spliced, arguments, assigned, literal
from stdlib.shell.builtins.variables import set_options
from stdlib.shell.jobs.command import Assignment
from stdlib.shell.jobs.redirections import Redirection
from stdlib.shell.state.commands import apply_aliases
from stdlib.shell.state.options import OPTION_LETTERS
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.parallel.posix.script import Script
    from stdlib.shell.jobs.command import Command

SETTERS = ("export", "readonly", "unset", "read")
SHARED = (
    *(":", "true", "false", "cd", "pwd", "exit", "shift", "test", "printf", *SETTERS),
    *("umask", "ulimit", "wait", "kill", "exec", "type", "times", "getopts", "hash"),
)
OPTIONS = {
    "cd": "LP",
    "export": "p",
    "readonly": "p",
    "unset": "vf",
    "read": "r",
    "wait": "",
    "exec": "",
    "hash": "r",
}
OWN_ESCAPE = re.compile(r"\\[xeEuU]")
OWN_FORMAT = re.compile(r"^-v|%[-+ #\d.]*[qQ(]")
KEYWORDS = {*SH_KEYWORDS, "in", "time", "select", "coproc"}


def value_of(text: str) -> str | None:
    return text.value if isinstance(text, Literal) else None


def simple_command(script: Script, command: Command) -> tuple[str, str | None]:
    """Its text, and the name of the builtin that it runs."""
    assignments, words, redirections = list[Assignment](), list[str](), Redirections(script)
    for item in (*command.items, *command.redirections):
        if isinstance(item, Assignment):
            assignments.append(item)
        else:
            words += redirections.add(item) if isinstance(item, Redirection) else arguments(script, item)
    script.beforehand = None  # An assignment may use the one before it.
    prefix = []
    for assignment in assignments:
        prefix.append(f"{assignment.name.name}={assigned(script, assignment.value)}")
        if not words:
            script.assign(assignment.name.name)
    builtin, words = resolved(script, words)
    parts = [*prefix, *words] or ["true"]
    if any(isinstance(part, Spliced) for part in parts):
        parts = ["eval", *[part if isinstance(part, Spliced) else quote(part) for part in parts]]
    return redirections.around(" ".join(parts)), builtin


def resolved(script: Script, words: list[str]) -> tuple[str | None, list[str]]:
    commands, name = script.shell.commands, value_of(words[0]) if words else None
    if name is None:
        return None, words
    expansion, alias = apply_aliases(script.shell, [name])
    if alias:
        raise script.refuse(f"the alias {alias.name} is more than words", hint="write out what it stands for")
    name, words = expansion[0], [*map(literal, expansion), *words[1:]]
    handler = commands.find(name)
    if handler and handler.kind != "builtin" and not handler.is_displaced(script.shell):
        hint = f"for a program of that name, write `command {name}`"
        raise script.refuse(f"{name} is defined in Lisp, which sh cannot run", hint=hint)
    if name in ("command", "builtin") and words[1:] and commands.builtin(value_of(words[1]) or ""):
        name, words = value_of(words[1]) or "", words[1:]
    builtin = commands.builtin(name)
    if not builtin or name == "command" or builtin.is_displaced(script.shell):
        is_syntax = words[0] == name and (name in KEYWORDS or "=" in name)
        return None, [f"'{name}'" if is_syntax else words[0], *words[1:]]
    if name in REWRITES:
        return name, REWRITES[name](script, words[1:])
    if name not in SHARED:
        raise script.refuse(f"the builtin {name} has no faithful form in sh")
    check_options(script, name, [value_of(word) or "" for word in words[1:]])
    note_effects(script, name, words[1:])
    return name, words


def check_options(script: Script, name: str, values: list[str]) -> None:
    foreign = [value for value in values[1:-1] if name == "test" and value in ("==", "=~")]
    if name == "printf" and values and (found := OWN_FORMAT.search(values[0].replace("%%", ""))):
        foreign.append(found[0])
    if name == "printf" and values and (found := OWN_ESCAPE.search(values[0].replace("\\\\", ""))):
        foreign.append(found[0])
    if name == "test" and len(values) == 2 and values[0] == "-v":
        foreign.append(values[0])
    for value in values if name in OPTIONS else ():
        if not value.startswith("-") or value in ("-", "--"):
            break
        foreign += ["-" + letter for letter in value[1:] if letter not in OPTIONS[name]]
    if values[:1] == ["--help"] and name not in (":", "true", "false", "test"):
        foreign = values
    if foreign:
        raise script.refuse(f"the {name} of sh has no {foreign[0]}")


def note_effects(script: Script, name: str, operands: list[str]) -> None:
    script.effects.exits |= name == "exit" or (name == "exec" and bool(operands))
    script.effects.changes |= name in ("cd", "shift", "exec", *SETTERS)
    if name == "shift":
        script.carry_arguments()
        script.has_new_arguments = True
    if name == "getopts":
        script.carry_arguments()
        for variable in ("OPTIND", "OPTARG", *filter(None, map(value_of, operands[1:2]))):
            script.assign(variable)
    if name == "read":
        script.carry("IFS")
        if all(word.startswith("-") for word in operands):
            raise script.refuse("the read of sh needs the name of a variable")
    if name == "export" and [value_of(word) for word in operands[1:2]] == ["="]:
        raise script.refuse("sh has no `export NAME = WORD`", hint="write export NAME=WORD")
    for variable in filter(None, map(value_of, operands)) if name in SETTERS else ():
        if variable.isidentifier():
            script.carry(variable)
            script.assign(variable)


def echo(script: Script, operands: list[str]) -> list[str]:
    """Each sh has an echo of its own, so this uses printf."""
    letters = ""
    while operands and re.fullmatch("-[neE]+", value_of(operands[0]) or ""):
        letters, operands = letters + operands[0], operands[1:]
    has_escapes = letters.rfind("e") > letters.rfind("E")
    values = [value for word in operands if (value := value_of(word)) is not None]
    if has_escapes and (found := OWN_ESCAPE.search(" ".join(values).replace("\\\\", ""))):
        raise script.refuse(f"the escapes of sh have no {found[0]}", hint="write it inside $'...'")
    template = quote(("%b" if has_escapes else "%s") + ("" if "n" in letters else "\\n"))
    if len(values) == len(operands):
        return ["printf", template, quote(" ".join(values))]
    return [script.function("consh_print"), template, *operands]


def echo0(script: Script, operands: list[str]) -> list[str]:
    return [script.function("consh_print0"), *operands]


def status(script: Script, operands: list[str]) -> list[str]:
    return [script.function("consh_status"), *(operands or ['"$?"'])]


def set_(script: Script, operands: list[str]) -> list[str]:
    script.effects.changes = True
    first = value_of(operands[0]) or "" if operands else ""
    if first == "--":
        script.has_new_arguments = True
        return ["set", *operands]
    if first.isascii() and first.isidentifier():
        values = operands[2:] if operands[1:2] == ["="] else operands[1:]
        if len(values) != 1 or not isinstance(values[0], Literal):
            raise script.refuse(f"set may make {first} a list, and sh has none", hint=f"write {first}=WORD")
        script.assign(first)
        return [f"{first}={values[0]}"]
    scope = script.shell.scope
    options, former, values = scope.options, scope.arguments, [value_of(word) or "" for word in operands]
    if first[:1] in ("-", "+") and all(values) and not values[-1].endswith("o"):
        try:
            set_options(script.shell, values)
        except CommandError as error:
            raise script.refuse(f"set: {error.message}") from None
        if scope.arguments is former:
            return option_changes(options, scope.options) or [":"]
    raise script.refuse("this use of set has no faithful form in sh")


def option_changes(old: frozenset[str], new: frozenset[str]) -> list[str]:
    """errexit and pipefail mean something else in sh, and so they are written out where they matter."""
    changed = [name for name in OPTION_LETTERS if name in old ^ new and name != "errexit"]
    flags = [("-" if name in new else "+") + OPTION_LETTERS[name] for name in changed]
    return ["set", *flags] if flags else []


def source_sh(script: Script, operands: list[str]) -> list[str]:
    script.effects.changes = True
    if len(operands) != 1:
        raise script.refuse("sh cannot pass arguments to a file that it sources")
    return [script.function("consh_source"), *operands]


REWRITES: dict[str, Callable[[Script, list[str]], list[str]]] = {
    "echo": echo,
    "echo0": echo0,
    "status": status,
    "set": set_,
    "source-sh": source_sh,
}
