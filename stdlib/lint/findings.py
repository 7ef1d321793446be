"""All that there is to say about a script."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lisp.text.report import place
from lisp.values.errors import LispError, ReadError
from shellsyntax.check import differences
from stdlib.lint.comments import swallowed_commands
from stdlib.lint.counts import wrong_calls, wrong_commands
from stdlib.lint.hiding import hidden_assignments
from stdlib.lint.jobs import lost_jobs
from stdlib.lint.names import doubtful_sites, faults, unbound_names
from stdlib.lint.reading import read_program
from stdlib.lint.scopes import lost_assignments
from stdlib.lint.variables import Variables

if TYPE_CHECKING:
    from lisp.values.source import Source
    from stdlib.shell.shell import Shell


def findings(shell: Shell, source: Source, lisp_mode: bool) -> list[LispError]:
    """In the order of the text. A syntax error is raised."""
    return shell.signals.interruptible(search, shell, source, lisp_mode)


def search(shell: Shell, source: Source, lisp_mode: bool) -> list[LispError]:
    comments = swallowed_commands(source, lisp_mode)
    try:
        found = differences(source, lisp_mode) + comments
    except ReadError:
        for comment in comments:  # It may have taken a closing bracket with it.
            with shell.signals.shield():
                shell.report(comment)
        raise
    variables = Variables(read_program(shell, source, lisp_mode))
    doubtful = doubtful_sites(shell, variables)
    sites = [site for site in variables.sites if site not in doubtful]
    found += faults(sites)  # Even one in another file would stop the script.
    sites = [site for site in sites if site.form.is_checked]
    found += unbound_names(shell, variables, sites)
    for check in (wrong_calls, wrong_commands, hidden_assignments, lost_jobs):
        found += check(variables, sites)
    found += lost_assignments(variables, set(shell.commands.builtin_homes), source)
    return in_order(found, source)


def in_order(found: list[LispError], source: Source) -> list[LispError]:
    """A macro may repeat a form, and a procedure may be called twice, but each mistake is given once."""
    once: dict[tuple[str, str], LispError] = {}
    for error in found:
        problem = str(error.message).partition(" is lost before")[0]
        once.setdefault((place(error.span) if error.span else "", problem), error)

    def position(error: LispError) -> tuple[bool, str, int]:
        file, start, _ = error.span or (source, 0, 0)
        return file is source, file.name, start

    return sorted(once.values(), key=position)
