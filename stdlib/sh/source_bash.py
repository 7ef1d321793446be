"""`source-bash`, and the commands that it makes of bash's functions and aliases."""

from __future__ import annotations

import os
import re
from functools import cache

from lisp.values.errors import LispError
from shellsyntax.quoting import always_quoted
from stdlib.sh.bash_state import (
    CLOSING_COMMAND,
    FINISH,
    PROMPTS,
    BashState,
    Definitions,
    Report,
    opening_commands,
    with_file_fixed,
)
from stdlib.sh.takeover import OWN_TO_SH, Files, Guest, take_over
from stdlib.shell.builtins.lookup import GivingWay
from stdlib.shell.builtins.script_files import Script, script_named
from stdlib.shell.jobs.programs import NOT_FOUND, find_program
from stdlib.shell.state.commands import Builtins, Handler
from stdlib.shell.state.variables import joined
from stdlib.shell.system.status import CommandError
from stdlib.shell.toplevel.aliases import CommandAlias

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.variables import Text, Variable
    from stdlib.shell.system.status import Status

builtins = Builtins()

BASH_BLOCK = 1024
STARTUP_FILE = "BASH_ENV"  # bash would run that file again for each call.
# How a ~/.bashrc usually starts.
INTERACTIVE_GUARD = re.compile(
    r"^(case \"?\$-\"? in\s+\*i\*\)\s*;;\s*\*\)|\[.*\$(-|\{?PS1).*(&&|\|\|))\s*return", re.M
)
EXPORT_ALL = "set -o allexport"


class BashFunction(Handler):
    kind = "function"

    def __init__(self, name: str, file: str | None, hidden: Handler | None) -> None:
        self.name = name
        self.doc = f"{name} [ARG ...]\nA bash function{f', from {file}' if file else ''}."
        self.hidden: Handler | None = hidden.hidden if isinstance(hidden, BashFunction) else hidden

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        return bash_of(shell).call(self.name, always_quoted(self.name), arguments)


class BashAlias(CommandAlias):
    def __init__(self, name: str, text: str) -> None:
        super().__init__(name, text)
        self.words = None  # However plain its text, it may name a builtin of bash.

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        return bash_of(shell).call(self.name, self.name, arguments)


class Bash:
    """All the files that one shell has sourced, and all calls of their functions, share this."""

    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.state = BashState()
        self.last_seen: dict[str, Variable] = {}  # consh's variables when bash last read a file.
        self.exit_trap = ""  # The `trap` command. It waits for consh's own end.
        program = find_program("bash", shell.scope.text("PATH")) or find_program("bash", None)
        if program is None:
            raise CommandError("bash is not installed", NOT_FOUND, hint="source-sh needs only /bin/sh")
        self.program = os.path.abspath(program)

    def source(self, script: Script, arguments: Sequence[str]) -> Status:
        known = self.state.functions | self.state.aliases
        self.prefer_newer_variables()
        with Files(self.shell) as files:
            path = script.path_for_sh
            if not script.is_legible_to_sh:
                self.state.remember_file(path)
                path = files.add(with_file_fixed(script.text, path) if script.is_file else script.text)
            command = rf"\builtin source {always_quoted(path)}{self.quoted(script.path, arguments)}"
            status, has_reported = self.run(files, command, {path: script.path if script.is_file else ""})
        has_defined = known != self.state.functions | self.state.aliases
        if self.shell.session.interactive and not has_defined and INTERACTIVE_GUARD.search(script.text):
            hint = "move what you want from it to a file of its own, and source that"
            message = f"warning: {script.path} does little unless bash is interactive, which it is not here"
            self.shell.report(LispError(message, span=self.shell.job.span, hint=hint))
        if status.ok and not has_reported:
            raise CommandError(
                f"{script.path}: bash was replaced or ended before it could give its variables"
            )
        return status

    def prefer_newer_variables(self) -> None:
        """A file sees what consh has set since the last one, even if bash had a variable of that name."""
        former, self.last_seen = self.last_seen, self.shell.scope.all_variables()
        for name, variable in self.last_seen.items():
            if not variable.exported and variable.value is not None and variable is not former.get(name):
                self.state.variables.pop(name, None)

    def call(self, name: str, command: str, arguments: Sequence[str]) -> Status:
        with Files(self.shell) as files:
            return self.run(files, command + self.quoted(name, arguments), {})[0]

    def quoted(self, name: str, arguments: Sequence[str]) -> str:
        if "\0" in "".join(arguments):
            raise LispError(f"{name}: an argument for bash cannot contain NUL", span=self.shell.job.span)
        return "".join(f" {always_quoted(word)}" for word in arguments)

    def run(self, files: Files, command: str, titles: dict[str, str]) -> tuple[Status, bool]:
        """Also says whether bash lived to report. `titles` has the user's names for the files that it reads."""
        self.forget_removed_commands()
        shell, start = self.shell, self.state.copy()
        exported, program_name = shell.scope.environment(), shell.scope.arguments[0]
        exports_all = "allexport" in shell.scope.options and EXPORT_ALL not in start.options
        lines = [
            *opening_commands(files.report.name, self.lent_variables()),
            *([rf"\builtin export {STARTUP_FILE}"] if STARTUP_FILE in exported else []),
            *start.restoring_commands(exported),
            *([rf"\builtin {EXPORT_ALL}"] if exports_all else []),
            command,
            CLOSING_COMMAND,
        ]
        driver = always_quoted(files.add("\n".join(lines)))
        words = [self.program, "--norc", "-c", f'eval "$(<{driver})"', program_name]
        status = shell.run_tested(Guest(words, files.all, withheld={STARTUP_FILE}))
        fields = files.reported()
        try:
            before, after, definitions = Report(fields), Report(fields), Definitions(fields, program_name)
        except StopIteration:
            return status, False
        before.options += [EXPORT_ALL] if exports_all else []
        self.state.update(start, before, after, definitions)
        self.define_commands(start, definitions, titles)
        self.defer(definitions.exit_trap)
        take_over(shell, before.surroundings, after.surroundings, OWN_TO_SH | PROMPTS, BASH_BLOCK)
        if after.directory not in (before.directory, ""):
            shell.change_directory(shell.scope.enclosing(), after.directory)
        return status, True

    def forget_removed_commands(self) -> None:
        """consh's `unset -f` and `unalias` hold for bash too."""
        state, commands = self.state, self.shell.commands
        state.functions = {name: text for name, text in state.functions.items() if name in commands.defined}
        state.aliases = {name: text for name, text in state.aliases.items() if name in commands.aliases}

    def lent_variables(self) -> dict[str, Text]:
        """Those of consh that bash would not inherit. It sees each, until it has its own of that name."""
        return {
            name: variable.value
            for name, variable in self.shell.scope.all_variables().items()
            if variable.value is not None
            and (not variable.exported or name in (*PROMPTS, STARTUP_FILE))
            and (name.isascii() and name.isidentifier() and name != "IFS")
            and name not in self.state.variables
            and "\0" not in joined(variable.value)
        }

    def define_commands(self, start: BashState, definitions: Definitions, titles: dict[str, str]) -> None:
        defined, aliases = self.shell.commands.defined, self.shell.commands.aliases
        for name in start.functions.keys() - definitions.functions.keys():
            if isinstance(function := defined.get(name), BashFunction):
                del defined[name]
                defined |= {name: function.hidden} if function.hidden else {}
        for name, text in definitions.functions.items():
            if name in definitions.files or start.functions.get(name) != text:
                file = definitions.files.get(name, "")
                defined[name] = BashFunction(name, titles.get(file, file), defined.get(name))
        for name in start.aliases.keys() - definitions.aliases.keys():
            if isinstance(aliases.get(name), BashAlias):
                del aliases[name]
        for name, text in definitions.aliases.items():
            if start.aliases.get(name) != text:
                aliases[name] = BashAlias(name, text)

    def defer(self, exit_trap: str) -> None:
        if exit_trap.startswith(f"trap -- '{{ {FINISH} "):  # It is still our own.
            return
        self.exit_trap, hooks = exit_trap, self.shell.session.exit_hooks
        if self.run_exit_trap not in hooks:
            hooks.insert(0, self.run_exit_trap)

    def run_exit_trap(self) -> None:
        if self.exit_trap:
            self.call("trap", rf"\builtin {self.exit_trap}\builtin exit", [])

    def syntax_error(self, script: Script) -> str | None:
        """What bash has against the file, which it does not run."""
        import subprocess

        from lisp.values.data import decode, encode

        words = [self.program, "--norc", "-n", "-O", "extglob"]
        result = subprocess.run(words, input=encode(script.text), capture_output=True, env={}, check=False)
        return decode(result.stderr).partition("\n")[0].partition(": ")[2] if result.returncode else None


@cache
def bash_of(shell: Shell) -> Bash:
    return Bash(shell)


@builtins.command("source-bash", kind=GivingWay)
def source_bash(shell: Shell, arguments: list[str]) -> Status:
    """source-bash [FILE [ARG ...]]
    Run a file, or standard input, in bash. Take over the variables that it exports or unsets, its directory, umask
    and limits, and make each of its functions and aliases a command. Such a command runs in bash, with the private
    variables that files and earlier calls have left there, and its changes come back in the same way."""
    bash = bash_of(shell)
    if arguments[:1] in ([], ["-"]):
        return bash.source(Script(shell, "/dev/stdin"), arguments[1:])
    return bash.source(*script_named(shell, arguments))
