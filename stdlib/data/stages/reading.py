"""Where a stage's rows come from: stdin, files, or any port."""

from __future__ import annotations

import os

from lisp.text.report import visible
from stdlib.data.batches import having
from stdlib.data.formats import choice, detection
from stdlib.data.formats.options import Options
from stdlib.data.sources import BUILTIN_ROWS
from stdlib.data.stages import neighbours
from stdlib.data.text import Text
from stdlib.data.values import DataError
from stdlib.shell.jobs.redirections import real_path

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.data.batches import Rows
    from stdlib.ports import InputPort
    from stdlib.shell.shell import Shell


def read_port(
    shell: Shell,
    port: InputPort,
    options: Options,
    name: str,
    has_passed_stage: bool = False,
    path: str | None = None,
) -> Rows:
    text = Text(
        port, options.encoding, lambda warning: shell.tell(visible(f"{name}: {warning}") + "\n"), path
    )
    return detection.read(text, options, has_passed_stage)


def read_stdin(shell: Shell, options: Options) -> Rows:
    port, earlier = shell.stream(0).input(), neighbours.earlier_stages(shell)
    if (
        earlier
        and not options.format
        and (name := neighbours.bare_builtin(shell, earlier[0])) in BUILTIN_ROWS
    ):
        port.read_all()  # Its text is for people and for grep. This copy of the shell has the facts behind it.
        yield from BUILTIN_ROWS[name](shell)
    elif port.is_file and not port.stream.is_inherited:
        yield from named(port.name, read_port(shell, port, options, port.name))
    else:
        has_passed_stage = neighbours.has_passed_stage(shell, earlier)
        for batch in read_port(shell, port, options, "stdin", has_passed_stage):
            if has_passed_stage:  # These are not the lines of the file that the rows first came from.
                batch.origin = "row"
            yield batch


def read_files(shell: Shell, paths: list[str], given: dict[str, str], fields: Sequence[str] = ()) -> Rows:
    """A path of "-" is stdin. It is an error if a file lacks one of `fields`."""
    for path in paths:
        options = Options(given.get("--format"), given)
        options.format = options.format or choice.format_of_file(path)
        if path == "-":
            yield from read_stdin(shell, options)
        else:
            yield from named(path, having(read_file(shell, path, options), fields))


def named(path: str, rows: Rows) -> Rows:
    """The same rows, such that a message about them names their file."""
    try:
        for batch in rows:
            batch.origin = f"{path}: {batch.origin}"
            yield batch
    except OSError as error:
        raise DataError(f"{path}: {error.strerror}") from None
    except DataError as error:
        raise error.at(path) from None


def read_file(shell: Shell, path: str, options: Options) -> Rows:
    if "\0" in path:
        raise DataError("a file name cannot contain NUL")
    with shell.signals.shield():
        stream = shell.scope.own(shell.streams.file(real_path(shell, path), os.O_RDONLY))
    port = stream.input()
    is_ordinary = port.is_file and real_path(shell, path) == path
    yield from read_port(shell, port, options, path, path=path if is_ordinary else None)
    with shell.signals.shield():
        stream.close()
