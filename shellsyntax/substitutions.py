"""Commands inside a word."""

from __future__ import annotations

from lisp.text.reader import Reader
from lisp.values.errors import ReadError
from lisp.values.source import Source
from shellsyntax.commands import read_bracketed, read_jobs
from shellsyntax.forms import form, name_of, operands_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Pair

FORM_NAMES = {"$[": "sh-capture", "$(": "sh-capture", "`": "sh-capture", "<[": "sh-from", ">[": "sh-into"}


def read_substitution(reader: Reader, in_quotes: bool, splits_lines: bool) -> Pair:
    text, start = reader.text, reader.position
    if text.startswith("$((", start):
        from shellsyntax.arithmetic import read_arithmetic

        return read_arithmetic(reader)
    bracket = "`" if text[start] == "`" else text[start : start + 2]
    # A newline in here does not start the here-documents of the command outside.
    waiting, reader.line_readers = reader.line_readers, []
    jobs = read_backquoted(reader, in_quotes) if bracket == "`" else read_bracketed(reader, bracket)
    reader.line_readers = waiting + reader.line_readers
    span = reader.span_from(start)
    if len(jobs) == 1 and FORM_NAMES[bracket] == "sh-capture" and is_only_input(jobs[0]):
        jobs = [form("sh-cmd", ["cat", *operands_of(jobs[0])], jobs[0].span)]
    name = "sh-capture-lines" if bracket == "$(" and splits_lines else FORM_NAMES[bracket]
    return form(name, [form("sh-subshell", jobs, span)], span)


def is_only_input(job: Pair) -> bool:
    """Whether this is the `< file` of `$(< file)`, which gives the file's text as in bash."""
    items = operands_of(job) if name_of(job) == "sh-cmd" else []
    return len(items) == 1 and name_of(items[0]) == "sh-io" and operands_of(items[0])[:2] == [False, "<"]


def read_backquoted(reader: Reader, in_quotes: bool) -> list[Pair]:
    """Backquotes take away one level of backslashes. Where there is none, the text is read in place."""
    text, start = reader.text, reader.position
    end = reader.next_of(start + 1, "`\\#")
    if text[end : end + 1] in "`":
        return read_bracketed(reader, "`")
    escapable, position = '$`\\"' if in_quotes else "$`\\", start + 1
    pieces: list[str] = []
    while text.startswith("\\", end := reader.next_of(position, "`\\")):
        escaped = text[end + 1 : end + 2]
        pieces += text[position:end], escaped if escaped in escapable else "\\" + escaped
        position = end + 1 + len(escaped)
    reader.take(min(end + 1, len(text)) - start, "string")
    if end == len(text):
        raise reader.unclosed(start, "`")
    return read_detached(reader, "".join([*pieces, text[position:end]]), start)


def read_detached(reader: Reader, text: str, start: int) -> list[Pair]:
    """The jobs in `text`, which is what the source from `start` comes to."""
    outer = reader.source
    inner = Reader(Source(outer.name, text, outer.path, outer.locate(start)[0], outer.builtin), reader.table)
    inner.max_nesting, inner.in_lisp = reader.max_nesting, False
    try:
        jobs = read_jobs(inner)
        if inner.position < len(text):
            raise inner.unexpected()
        inner.next_line()
    except ReadError as error:
        error.span, error.incomplete = reader.span_from(start), False
        raise
    return jobs
