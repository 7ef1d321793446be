"""What bash keeps to itself, held here as bash text between one run of it and the next.

No bash stays running. So a subshell, which has its own copy of this, leaves nothing behind, and each run gets
the descriptors and the terminal of its job as any program does.
"""

from __future__ import annotations

import os
import re
import zlib

from lisp.values.data import encode
from shellsyntax.quoting import always_quoted
from stdlib.sh.takeover import Surroundings, reporting_commands
from stdlib.shell.builtins.script_files import contents

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from stdlib.shell.state.variables import Text

# bash sets these itself, and most cannot be set back.
OWN_TO_BASH = frozenset(
    """_ BASH BASHOPTS BASHPID BASH_ALIASES BASH_ARGC BASH_ARGV BASH_ARGV0 BASH_CMDS BASH_COMMAND
    BASH_EXECUTION_STRING BASH_LINENO BASH_MONOSECONDS BASH_SOURCE BASH_REMATCH BASH_SUBSHELL BASH_VERSINFO
    BASH_VERSION DIRSTACK EPOCHREALTIME EPOCHSECONDS EUID FUNCNAME GROUPS HISTCMD LINENO OLDPWD PIPESTATUS
    POSIXLY_CORRECT PPID PWD RANDOM SECONDS SHELLOPTS SHLVL SRANDOM UID""".split()  # noqa: SIM905
)
PROMPTS = frozenset({"PS1", "PS2"})  # They are for bash alone, even if a file exports them.
# One command of a listing. A newline in quotes does not end it.
COMMAND = re.compile(r"""(?:[^\n"'\\$]++|\$'(?:[^'\\]|\\.)*+'|"(?:[^"\\]++|\\.)*+"|'[^']*'|\\.|\$)++""", re.S)
DECLARATION = re.compile(r"declare -(\S+) (\w+)(=)?")
MARK = re.compile(r"^declare -(\w*)t(\w*)")  # See __consh_drop_locals.
DOCUMENT_IN_TEST = re.compile(r"(<<.*; (?:then|do))\n")
OWN_FILE = re.compile(r"\$(\{?)BASH_SOURCE(?:\[0\]|(?![\w\[]))")
NO_FILE = ("environment", "main")  # Where bash says that a function came from, if it was not sourced.
FINISH = "__consh_finish"


class Report:
    """One answer of `__consh_report`. This raises StopIteration if it was cut short."""

    def __init__(self, fields: Iterator[str]) -> None:
        self.options = next(fields).splitlines()
        self.surroundings = Surroundings(fields)
        listing = [DECLARATION.match(MARK.sub(unmarked, text)) for text in COMMAND.findall(next(fields))]
        self.variables = {match[2]: match for match in listing if match and match[2] not in OWN_TO_BASH}
        self.directory = next(fields).removesuffix("\n")


class Definitions:
    """The answer of `__consh_report_definitions`."""

    def __init__(self, fields: Iterator[str], program_name: str) -> None:
        entries = [line.removeprefix("alias ").removeprefix("-- ") for line in COMMAND.findall(next(fields))]
        self.aliases = {name: unquoted(text) for name, _, text in (entry.partition("=") for entry in entries)}
        self.exit_trap = next(fields)
        self.directories: list[str] = []
        while directory := next(fields):
            self.directories.append(directory)
        self.functions: dict[str, str] = {}
        self.files: dict[str, str] = {}  # Of the functions that a file has just defined.
        while function := next(fields):
            place, _, text = function.partition("\n")
            name, line, file = place.split(" ", 2)
            if line != "0" and not name.startswith("__consh_"):  # One from the environment is on no line.
                is_sourced = file not in (*NO_FILE, program_name)
                self.functions[name] = with_file_fixed(text, file) if is_sourced else text
                self.files |= {name: file} if is_sourced else {}


class BashState:
    def __init__(self) -> None:
        self.variables: dict[str, str] = {}  # Each as its `declare` command.
        self.attributes: dict[str, str] = {}  # Likewise, for the exported ones, whose values consh has.
        self.functions: dict[str, str] = {}
        self.aliases: dict[str, str] = {}
        self.options: list[str] = []  # The commands for those that are not as bash starts with them.
        self.directories: list[str] = []

    def copy(self) -> BashState:
        copy = BashState()
        vars(copy).update({name: part.copy() for name, part in vars(self).items()})
        return copy

    def remember_file(self, file: str) -> None:
        self.variables[file_variable(file)] = f"declare -- {file_variable(file)}={always_quoted(file)}"

    def restoring_commands(self, exported: dict[str, str]) -> list[str]:
        return [
            *[text for name, text in self.variables.items() if name not in exported or name in PROMPTS],
            *[text for name, text in self.attributes.items() if name in exported],
            *[f"pushd -n -- {always_quoted(path)} >/dev/null" for path in reversed(self.directories)],
            "shopt -s extglob",  # A function may have been read while it was on.
            *map(defining_command, self.functions.values()),
            "builtin shopt -u extglob",
            *[rf"\builtin alias -- {always_quoted(f'{name}={text}')}" for name, text in self.aliases.items()],
            "{ " + "".join(rf"\builtin {option}; " for option in self.options) + r"\builtin :; } 2>/dev/null",
        ]

    def update(self, start: BashState, before: Report, after: Report, definitions: Definitions) -> None:
        """Make the changes of a run that began at `start`. Others may have run while it was stopped."""
        variables, attributes = {}, {}
        for name, match in after.variables.items():
            flags, text = match[1], match.string
            if name in after.surroundings.environment and name not in PROMPTS:
                if flags != "x":
                    attributes[name] = f"declare -{flags} {name}"
                if name in start.variables and name in before.surroundings.environment:
                    variables[name] = start.variables[name]  # It was only hidden, as by `x=1 command`.
            elif (
                name in start.variables
                or name not in before.variables
                or before.variables[name].string != text
            ):
                variables[name] = text
        merge(self.variables, start.variables, variables)
        merge(self.attributes, start.attributes, attributes)
        merge(self.functions, start.functions, definitions.functions)
        merge(self.aliases, start.aliases, definitions.aliases)
        self.options = [option for option in after.options if option not in before.options]
        self.directories = definitions.directories
        for name, file in definitions.files.items():
            if file_variable(file) in definitions.functions[name]:
                self.remember_file(file)


def defining_command(listing: str) -> str:
    """bash 5.2 lists the command after `if cat <<END; then` ahead of the document, and cannot read that back."""
    text = "function " + listing.removeprefix("function ")
    command, mended = f"builtin eval {always_quoted(text)}", DOCUMENT_IN_TEST.sub(r"\1 ", text)
    return command if mended == text else f"{command} 2>/dev/null || builtin eval {always_quoted(mended)}"


def merge(current: dict[str, str], start: dict[str, str], end: dict[str, str]) -> None:
    for name in start.keys() - end.keys():
        current.pop(name, None)
    current |= {name: text for name, text in end.items() if start.get(name) != text}


def opening_commands(report_path: str, lent: dict[str, Text]) -> list[str]:
    """They define the reporting functions, set the `lent` variables, and make the first report."""
    to_report = f">>{always_quoted(report_path)} 2>/dev/null"
    return [
        contents(os.path.join(os.path.dirname(__file__), "report.bash")).decode(),
        f"__consh_surroundings() {{ {reporting_commands('builtin')}; }}",
        f'{FINISH}() {{ __consh_report "$@" && __consh_report_definitions; builtin trap - EXIT; }} {to_report}',
        *[f"{name}={literal(value)}" for name, value in lent.items() if name not in OWN_TO_BASH],
        "shopt -s expand_aliases",
        f"__consh_report {to_report}",
        f"trap '{{ {FINISH} early; }} 2>/dev/null' EXIT",
    ]


CLOSING_COMMAND = rf'{{ \builtin set -- "$?"; {FINISH}; \builtin exit "$1"; }} 2>/dev/null'


def literal(value: Text) -> str:
    return always_quoted(value) if isinstance(value, str) else f"({' '.join(map(always_quoted, value))})"


def unmarked(match: re.Match[str]) -> str:
    return f"declare -{match[1] + match[2] or '-'}"


def unquoted(text: str) -> str:
    """bash lists an alias in single quotes."""
    return "'" if text == r"\'" else text[1:-1].replace(r"'\''", "'")


def file_variable(file: str) -> str:
    return f"__consh_file_{zlib.crc32(encode(file))}"


def with_file_fixed(text: str, file: str) -> str:
    """bash will not read `text` from its own file, so $BASH_SOURCE becomes a variable that names that file."""
    return OWN_FILE.sub(lambda match: f"${match[1]}{file_variable(file)}", text)
