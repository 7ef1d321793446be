"""`source-sh`: runs a file that is written in sh, and takes over what it exports."""

from __future__ import annotations

from shellsyntax.quoting import always_quoted
from stdlib.sh.takeover import (
    OWN_TO_SH,
    POSIX_BLOCK,
    Files,
    Guest,
    Surroundings,
    reporting_commands,
    take_over,
)
from stdlib.shell.builtins.script_files import Script, script_named
from stdlib.shell.state.commands import Builtins
from stdlib.shell.system.status import CommandError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

builtins = Builtins()


def source_sh(shell: Shell, script: Script, arguments: Sequence[str] = ()) -> Status:
    with Files(shell) as files:
        report = f"{reporting_commands('command')}; }} >>{always_quoted(files.report.name)} 2>/dev/null"
        lines = [
            f"consh_report() {{ {report}",
            "consh_report; trap consh_report EXIT",
            f". {always_quoted(script.path_for_sh if script.is_legible_to_sh else files.add(script.text))}",
            'set -- "$?"; consh_report; exit "$1"',  # The file may have set a trap in place of ours.
        ]
        status = shell.run_tested(Guest(["/bin/sh", "-c", "\n".join(lines), "sh", *arguments], files.all))
        reports = complete_reports(files.reported())
    if len(reports) > 1:
        take_over(shell, reports[0], reports[-1], OWN_TO_SH, POSIX_BLOCK)
    elif status.ok:
        raise CommandError(f"{script.path}: sh was replaced or ended before it could give its variables")
    return status


def complete_reports(fields: Iterator[str]) -> list[Surroundings]:
    reports = []
    try:
        while True:
            reports.append(Surroundings(fields))
    except StopIteration:
        return reports


@builtins.command("source-sh")
def source_sh_command(shell: Shell, arguments: list[str]) -> Status:
    """source-sh FILE [ARG ...]
    Run a file such as ~/.profile in /bin/sh, and take over its umask, its limits, and the variables that it
    exports or unsets. Its functions, aliases and directory stay behind: source-bash takes those too."""
    return source_sh(shell, *script_named(shell, arguments))
