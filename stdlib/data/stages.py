"""The two ends of a stage, for the commands in commands.sld: where its rows come from, and where they go."""

from __future__ import annotations

import os

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, text_of
from lisp.runtime.extents import call
from lisp.text.report import visible
from lisp.values.data import NIL, make_list
from lisp.values.errors import FileError
from lisp.values.ports import flush_output
from stdlib.data import neighbours
from stdlib.data.formats import choice
from stdlib.data.formats.options import Options
from stdlib.data.formats.output import Output
from stdlib.data.rows import DataError
from stdlib.data.sources import BUILTIN_ROWS
from stdlib.data.text import Text
from stdlib.shell.builtins.arguments import USAGE
from stdlib.shell.jobs.redirections import real_path
from stdlib.shell.words import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from lisp.values.ports import InputPort
    from stdlib.data.rows import Rows
    from stdlib.shell.shell import Shell

exports = Exports()


@exports.procedure("%run-stage", needs="shell")
def run_stage(shell: Shell, name: Value, thunk: Procedure) -> Value:
    """Call THUNK as the command NAME, whose faults then bear that name."""
    try:
        return call(thunk)
    except DataError as error:
        error.message = f"{text_of(name)}: {error.message}"
        raise


@exports.procedure("%misused")
def misused(problem: Value, help_text: Value) -> None:
    """Fail the stage for a PROBLEM with its arguments. The first line of HELP-TEXT is its usage."""
    raise DataError(text_of(problem), hint="usage: " + text_of(help_text).partition("\n")[0], exit_code=USAGE)


@exports.procedure("%stage-words", needs="shell")
def stage_words(shell: Shell, arguments: Value) -> Value:
    """ARGUMENTS as words, but for the closures among them."""
    groups = [[item] if callable(item) else as_words(shell, item) for item in items_of(arguments)]
    return make_list([word for group in groups for word in group])


def as_words(shell: Shell, value: Value) -> list[str]:
    if type(value) is bool:
        return ["true" if value else "false"]
    return value_words(value, shell, None)


def options_of(format: Value, given: Value) -> Options:
    texts = {text_of(pair.car): "" if pair.cdr is True else text_of(pair.cdr) for pair in items_of(given)}
    return Options(None if format is False else text_of(format), texts)


def read_port(
    shell: Shell, port: InputPort, options: Options, name: str, has_passed_stage: bool = False
) -> Rows:
    text = Text(port, options.encoding, lambda warning: shell.tell(visible(f"{name}: {warning}") + "\n"))
    return choice.read(text, options, has_passed_stage)


@exports.procedure("%read-rows", needs="shell")
def read_rows(shell: Shell, format: Value = False, given: Value = NIL) -> Rows:
    """The rows on stdin. FORMAT is #f to detect it, and GIVEN an association list of options."""
    options, port, earlier = (
        options_of(format, given),
        shell.stream(0).input(),
        neighbours.earlier_stages(shell),
    )
    if (
        earlier
        and not options.format
        and (name := neighbours.bare_builtin(shell, earlier[0])) in BUILTIN_ROWS
    ):
        port.read_all()  # Its text is for people and for grep. This copy of the shell has the facts behind it.
        return BUILTIN_ROWS[name](shell)
    return read_port(shell, port, options, "stdin", neighbours.has_passed_stage(earlier))


@exports.procedure("%read-files", needs="shell")
def read_files(shell: Shell, paths: Value, format: Value, given: Value) -> Rows:
    """The rows of the files at PATHS, where "-" is stdin."""
    for path in map(text_of, items_of(paths)):
        options = options_of(format or choice.format_of_file(path) or False, given)
        options.is_guessed = format is False
        try:
            yield from read_rows(shell, format, given) if path == "-" else read_file(shell, path, options)
        except OSError as error:
            raise DataError(f"{path}: {error.strerror}") from None
        except DataError as error:
            error.message = f"{path}: {error.message}"
            raise


def read_file(shell: Shell, path: str, options: Options) -> Rows:
    if "\0" in path:
        raise DataError("a file name cannot contain NUL")
    with shell.signals.shield():
        stream = shell.scope.own(shell.streams.file(real_path(shell, path), os.O_RDONLY))
    yield from read_port(shell, stream.input(), options, path)
    with shell.signals.shield():
        stream.close()


@exports.procedure("%write-rows", needs="shell")
def write_rows(shell: Shell, rows: Rows, format: Value = False, given: Value = NIL) -> None:
    """Write ROWS to stdout in FORMAT. If that is #f, a terminal gets a table, and all else JSON Lines."""
    output = Output(shell.stream(1).output(), shell.scope.text("COLUMNS"))
    try:
        choice.write(rows, output, options_of(format, given))
        flush_output()
    except FileError as error:
        raise error if error.unhandled else DataError(error.message) from None  # Unless a closure raised it.


@exports.procedure("%argument-room")
def argument_room() -> int:
    """The bytes that a program's arguments can safely take, beside its variables."""
    return min(os.sysconf("SC_ARG_MAX"), 2**21) // 2
