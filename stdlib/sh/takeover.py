"""Runs sh or bash, has it report its surroundings before and after, and makes the same changes here."""

from __future__ import annotations

import os
import resource
import sys

from lisp.values.data import decode, encode
from shellsyntax.quoting import always_quoted
from stdlib.shell.builtins.resources import LIMITS
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.jobs.job import Job
from stdlib.shell.system.naming import named_file
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Collection, Iterator, Sequence

    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status
    from stdlib.shell.system.streams import Stream

OWN_TO_SH = frozenset({"PWD", "OLDPWD", "SHLVL", "_"})
POSIX_BLOCK = 512
# For a system whose `env` has no -0.
PYTHON_ENV = r"import os, sys; sys.stdout.buffer.write(b''.join(b'%s=%s\0' % e for e in os.environb.items()))"


class Guest(Job):
    """Another shell, which can open the `files` by their names."""

    def __init__(self, words: list[str], files: Sequence[Stream], withheld: Collection[str] = ()) -> None:
        super().__init__(None)
        self.words = words
        self.files = files
        self.withheld = withheld  # Variables that it must not find as it starts.

    def perform(self, shell: Shell) -> Status:
        for file in self.files:
            shell.scope.connect(file.descriptor, file)
        program = programs.program_for(shell, self.words)
        program.environment = {
            name: value for name, value in program.environment.items() if name not in self.withheld
        }
        return run_program(shell, program)


class Files:
    """What we hand to a guest, and the report that it hands back. All are gone at the end of the `with`."""

    def __init__(self, shell: Shell) -> None:
        self.streams = shell.streams
        self.report = named_file(self.streams)
        self.all = [self.report]

    def __enter__(self) -> Files:
        return self

    def __exit__(self, *exception: object) -> None:
        for file in self.all:
            file.close()

    def add(self, text: str) -> str:
        self.all.append(named_file(self.streams, encode(text)))
        return self.all[-1].name

    def reported(self) -> Iterator[str]:
        """The fields of the report, each of which ends with NUL."""
        descriptor = self.report.descriptor
        return iter(decode(os.pread(descriptor, os.fstat(descriptor).st_size, 0)).split("\0")[:-1])


def reporting_commands(builtin: str) -> str:
    """sh text that prints what `Surroundings` reads. `builtin` is the word that goes past functions."""
    end = rf"{builtin} printf '\0'"

    def limit(side: str, letter: str) -> str:
        command = f"{builtin} ulimit -{side} -"
        # dash has -p for processes.
        return f"{command}u || {command}p" if letter == "u" else command + letter

    listing = f"/usr/bin/env -0 || {always_quoted(sys.executable)} -I -S -c {always_quoted(PYTHON_ENV)}"
    fields = [listing, f"{builtin} umask"]
    fields += [f"{limit('S', letter)}; {limit('H', letter)}; {builtin} :" for letter in LIMITS]
    return " && ".join(f"{{ {field}; }} && {end}" for field in fields)


class Surroundings:
    """What a process hands to its children. This raises StopIteration if the report was cut short."""

    def __init__(self, fields: Iterator[str]) -> None:
        self.environment: dict[str, str] = {}
        while entry := next(fields):
            name, _, self.environment[name] = entry.partition("=")
        self.umask = next(fields)
        self.limits = {letter: next(fields).split() for letter in LIMITS}


def take_over(
    shell: Shell, before: Surroundings, after: Surroundings, ignored: Collection[str], block: int
) -> None:
    """Variables change in the enclosing scope. `block` is the guest's unit for the sizes of files."""
    if after.umask != before.umask:
        os.umask(int(after.umask, 8))
    for letter, sides in after.limits.items():
        if sides != before.limits[letter] and len(sides) == len(before.limits[letter]):
            take_over_limit(shell, letter, before.limits[letter], sides, block)
    for name in before.environment:
        if name not in after.environment and name not in ignored:
            shell.scope.unset(name)
    for name, value in after.environment.items():
        if before.environment.get(name) != value and name not in ignored:
            shell.assign(name, value, exported=True)


def take_over_limit(shell: Shell, letter: str, before: list[str], after: list[str], block: int) -> None:
    limit, unit, title = LIMITS[letter]
    unit = block if unit == POSIX_BLOCK else unit
    soft, hard = [
        exact if new == old else int(new) * unit if new.isdigit() else resource.RLIM_INFINITY
        for exact, old, new in zip(resource.getrlimit(limit), before, after, strict=True)
    ]
    try:
        resource.setrlimit(limit, (soft, hard))
    except (ValueError, OverflowError, OSError) as error:
        shell.complain(CommandError(f"cannot take over the limit on {title}: {error}"))
