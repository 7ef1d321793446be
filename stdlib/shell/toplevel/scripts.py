"""Runs program text: files, strings and standard input."""

from __future__ import annotations

from _weakref import ref

from lisp.runtime.uses import DROPPED
from lisp.values.errors import LispError, ReadError
from lisp.values.source import Source, decode_source, text_at
from shellsyntax import ProgramReader
from stdlib.shell.jobs.job import Job
from stdlib.shell.syntax.direct import direct_job
from stdlib.shell.system.status import NEW, SUCCESS, Status, failure_in

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.ports import InputPort
    from stdlib.shell.shell import Shell

    Forms = list[tuple[Value, Span]]

LISP_SUFFIXES = (".scm", ".ss", ".sld", ".sls", ".sps")
LONG_FORM = 8  # In lines.


def read_forms(source: Source, lisp_mode: bool) -> tuple[Forms, bool]:
    """All the top-level forms, and the mode at the end."""
    reader = ProgramReader(source, lisp_mode)
    return list(iter(reader.read, None)), reader.lisp_mode


def is_command(form: Value) -> bool:
    return getattr(getattr(form, "car", None), "name", None) == "sh-do"


def run_forms(
    shell: Shell, forms: Forms, show: Callable[[Value], None] | None = None, dialect: str = ""
) -> Status:
    """Call this shielded from signals. `show` is given the value of each form that is plain Lisp.

    With a `dialect`, which tells apart the ways to read one text, they are all the forms of a file and are cached.
    """
    try:
        for index, (form, span) in enumerate(forms):
            if job := direct_job(form, shell.lisp.program):
                if shell.task:
                    shell.task.claim(job)
                else:
                    job.share()  # Nobody will hold it, so it may do without a scope.
                shell.run(job)
            else:
                run_lisp(shell, form, span, dialect and (dialect, index), show)
    finally:
        if dialect and forms:
            shell.lisp.save_cache(forms[0][1][0])
    return shell.status if forms else SUCCESS


def run_lisp(shell: Shell, form: Value, span: Span, key: Value, show: Callable[[Value], None] | None) -> None:
    with shell.signals.expose():
        value = shell.lisp.evaluate(form, span, key, ("shown", *DROPPED) if show else DROPPED)
    shell.status = value if type(value) is Status else failure_in(value) or SUCCESS
    if show and not is_command(form) and not (type(value) is Status and value.is_quiet):
        show(value)
    elif is_untested_failure(shell, shell.status):
        raise Job(span).failure(shell.status, text_at(span))
    elif isinstance(value, Job) and value.status is NEW:
        holder, value = ref(value), None
        if holder() is None:
            shell.report(LispError("warning: this job is never run", span=span, hint="give it to sh-run"))


def is_untested_failure(shell: Shell, status: Status) -> bool:
    """Whether the value of a top-level form, such as `(sh-wait job)`, must end the script."""
    return not status.ok and status.finished and not status.judged and "errexit" in shell.scope.options


def run_source(shell: Shell, source: Source, lisp_mode: bool = False) -> Status:
    return run_forms(shell, read_forms(source, lisp_mode)[0], dialect="lisp" if lisp_mode else "shell")


def run_script(shell: Shell, source: Source, lisp_mode: bool) -> Status:
    """Run the program that the shell was started for."""
    shell.lisp.fix_cache_directory()  # Before the script can change $HOME.
    return run_source(shell, source, lisp_mode)


def run_text(shell: Shell, text: str, name: str) -> Status:
    return run_source(shell, Source(name, text))


def read_file(path: str) -> Source:
    import os

    with open(path, "rb") as file:
        text = decode_source(file.read())
    # A library is looked for beside the real file, even if the script was reached by a link.
    return Source(path, text, os.path.realpath(path) if os.path.isfile(path) else None)


def run_standard_input(shell: Shell) -> Status:
    """Each command is read only when its turn has come, so that commands can read the lines after them."""
    text, first_line, lisp_mode = "", 1, False
    while 0 in shell.scope.streams:
        port = shell.stream(0).input()
        # UTF-16 has no lines of bytes.
        if first_line == 1 and not text and port.peek_bytes(1) in (b"\xff", b"\xfe"):
            return run_source(shell, Source("stdin", decode_source(port.read_all())))
        count = lines_to_end_of_form(port, text, lisp_mode) if text.count("\n") > LONG_FORM else 1
        more = b"".join([port.read_through() for _ in range(count)])
        text += decode_source(more) if first_line == 1 and not text else as_text(more)
        try:
            forms, lisp_mode = read_forms(Source("stdin", text, first_line=first_line), lisp_mode)
        except ReadError as error:
            if error.incomplete and more:
                continue
            raise
        run_forms(shell, forms)
        if not more:
            break
        text, first_line = "", first_line + text.count("\n")
    return shell.status


def as_text(data: bytes) -> str:
    return decode_source(b" " + data)[1:]  # Only the start of the input can have a byte-order mark.


def lines_to_end_of_form(port: InputPort, text: str, lisp_mode: bool) -> int:
    """Trying a long form again after each line would take quadratic time, so look at what has arrived."""
    port.peek_bytes(1)
    ahead = as_text(port.buffer[port.position :])
    ahead = ahead[: ahead.rfind("\n") + 1]
    try:
        first = ProgramReader(Source("stdin", text + ahead), lisp_mode).read()
    except ReadError as error:
        return max(1, ahead.count("\n")) if error.incomplete else 1
    return max(1, ahead.count("\n", 0, max(0, first[1][2] - len(text)))) if first else 1
