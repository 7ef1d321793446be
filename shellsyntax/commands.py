"""How commands combine, from the loosest operator to the tightest: ; & || && | ! and brackets."""

from __future__ import annotations

from lisp.text.reader import LIST_ENDS
from lisp.values.data import symbol
from shellsyntax.forms import form, name_of, operands_of
from shellsyntax.lexical import BLANKS, curable, skip_blanks, skip_lines
from shellsyntax.simple import at_command_end, at_stderr_pipe, read_redirections, read_simple_command

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Located, Reader
    from lisp.values.data import Pair, Value
    from lisp.values.source import Span

SCOPES = ("sh-list", "sh-group")
WRAPPERS = ("sh-redirect", "sh-prefix")


def at_list_end(reader: Reader, next_char: str) -> bool:
    return next_char in ("", ")", reader.closer)


def read_bracketed(reader: Reader, bracket: str) -> list[Pair]:
    """The jobs from `bracket`, which is next, to what closes it."""
    reader.open(bracket)
    jobs = read_jobs(reader)
    reader.close()
    return jobs


def read_jobs(reader: Reader) -> list[Pair]:
    jobs: list[Pair] = []
    while not at_list_end(reader, next_char := skip_lines(reader)):
        if next_char == "#":
            jobs += read_after_directive(reader)
        else:
            jobs.append(read_terminated(reader))
    if len(jobs) == 1 and name_of(jobs[0]) == "sh-value":
        jobs[0].car = symbol("sh-value-command")
    return jobs


def read_after_directive(reader: Reader) -> list[Pair]:
    """After `#!scheme`, each datum is a command of its own."""
    directive = reader.token()
    reader.take(len(directive), "directive")
    data: list[Located] = []
    if directive == "#!scheme":
        reader.in_lisp = True
        while (next_char := reader.skip()) not in LIST_ENDS and next_char != reader.closer:
            if next_char == "#" and reader.token() == "#!shell":
                break
            reader.add_datum(data)
        reader.in_lisp = not next_char
    return [form("sh-value", [datum], span) for datum, span in data]


def read_terminated(reader: Reader) -> Pair:
    """A job, and the `;`, `&` or newline after it."""
    start = reader.position
    job = read_stage(reader)
    next_char = reader.text[reader.position : reader.position + 1]
    if next_char != "\n":  # Most lines end after one stage, and need not go through every level.
        job = continue_or(reader, job, start)
        next_char = reader.text[reader.position : reader.position + 1]
    if next_char == "\n":
        reader.next_line()
    elif next_char == ";":
        reader.take(1, "operator")
    elif next_char == "&":
        reader.take(1, "operator")
        return form("sh-background", [job], reader.span_from(start))
    elif next_char == ")" and reader.closer != ")":
        raise reader.unexpected()
    return job


def combine(reader: Reader, name: str, parts: list[Value], start: int) -> Pair:
    """The form for jobs joined by an operator. Its span leaves out the blanks that follow it."""
    if len(parts) == 1:
        only: Pair = parts[0]
        return only
    return form(name, parts, span_to_end_of(reader, start, parts[-1]))


def span_to_end_of(reader: Reader, start: int, last: Value) -> Span:
    end = last.span[2]
    # Of a group that left no form.
    closing_braces = reader.text[end : reader.position].partition("#")[0].rstrip()
    return reader.source, start, end + len(closing_braces)


def continue_or(reader: Reader, first: Pair, start: int) -> Pair:
    jobs = [continue_and(reader, first, start)]
    while reader.text.startswith("||", reader.position):
        operand_start = skip_operator(reader, 2)
        jobs.append(continue_and(reader, read_stage(reader), operand_start))
    return combine(reader, "sh-or", jobs, start)


def continue_and(reader: Reader, first: Pair, start: int) -> Pair:
    jobs = [continue_pipeline(reader, first, start)]
    while reader.text.startswith("&&", reader.position):
        operand_start = skip_operator(reader, 2)
        jobs.append(continue_pipeline(reader, read_stage(reader), operand_start))
    return combine(reader, "sh-and", jobs, start)


def continue_pipeline(reader: Reader, first: Pair, start: int) -> Pair:
    parts: list[Value] = [first]
    while True:
        operator = reader.text[reader.position : reader.position + 2]
        if operator in ("|&", "&|") or at_stderr_pipe(reader):
            parts.append("|&" if operator == "&|" else operator)
            skip_operator(reader, 2)
        elif operator.startswith("|") and operator != "||":
            skip_operator(reader, 1)
        else:
            return combine(reader, "sh-pipe", parts, start)
        parts.append(read_stage(reader, is_first=False))


def skip_operator(reader: Reader, length: int) -> int:
    """Step over an operator, and give the start of the command that must follow it."""
    start = reader.position
    reader.take(length, "operator")
    if at_command_end(reader, skip_lines(reader)):
        raise curable(reader, reader.missing("a command", start, start + length), "&")
    return reader.position


def read_stage(reader: Reader, is_timed: bool = False, is_first: bool = True) -> Pair:
    """One stage of a pipeline, and the blanks after it. `time` takes the stages that follow it too."""
    start = reader.position
    first = reader.text[start]
    if first == "!":
        skip_operator(reader, 1)
        job = read_stage(reader, is_first=is_first)
        return form("sh-not", [job], (reader.source, start, job.span[2]))
    may_be_time = first == "t" and is_first and reader.text.startswith(("time ", "time\t"), start)
    if may_be_time and (timed := read_timed(reader)):
        return timed
    if first not in "[{":
        job = read_simple_command(reader, is_timed)
        if not reader.text.startswith(("[", "{"), reader.position):
            return job
        bracketed = read_stage(reader)
        return form("sh-prefix", [bracketed, *operands_of(job)], (reader.source, start, bracketed.span[2]))
    job = read_subshell(reader) if first == "[" else read_braces(reader)
    skip_blanks(reader)
    redirections = read_redirections(reader)
    if not redirections:
        return job
    if name_of(job) in ("sh-cmd", *WRAPPERS):
        job = form("sh-and", [job], job.span)  # So that the outer redirections apply first.
    return form("sh-redirect", [job, *redirections], (reader.source, start, redirections[-1].span[2]))


def read_timed(reader: Reader) -> Pair | None:
    """`time`, and the rest of the pipeline after it."""
    from shellsyntax.timing import read_time

    start, options = reader.position, read_time(reader)
    if options is None:
        return None
    job_start = reader.position
    job = continue_pipeline(reader, read_stage(reader, is_timed=True), job_start)
    if name_of(job) == "sh-value":
        job.car = symbol("sh-value-command")
    return form("sh-time", [job, *options], span_to_end_of(reader, start, job))


def read_subshell(reader: Reader) -> Pair:
    text, start = reader.text, reader.position
    if text.startswith(("[[ ", "[[\t", "[[\n"), start):
        from shellsyntax.pasted import keyword_error

        raise keyword_error(reader, "[[", start)
    jobs = read_bracketed(reader, "[")
    if len(jobs) == 1 and text[start + 1] in BLANKS and text[reader.position - 2] in BLANKS:
        from shellsyntax.pasted import refuse_test

        refuse_test(reader, jobs[0], start)
    return form("sh-subshell", jobs, reader.span_from(start))


def read_braces(reader: Reader) -> Pair:
    start = reader.position
    jobs = read_bracketed(reader, "{")
    if len(jobs) == 1:
        name = name_of(jobs[0])
        if name in ("sh-and", "sh-or", "sh-not"):
            return form("sh-group", jobs, reader.span_from(start))
        inner = jobs[0]
        while name_of(inner) in WRAPPERS:
            inner = inner.cdr.car
        if name_of(inner) not in SCOPES and name != "sh-background":
            return jobs[0]
    return form("sh-list", jobs, reader.span_from(start))
