"""Simple commands: assignments, words and redirections."""

from __future__ import annotations

from lisp.values.data import symbol
from shellsyntax.forms import form, name_of
from shellsyntax.lexical import (
    BLANKS,
    DIGITS,
    NAME_CHARS,
    SH_KEYWORDS,
    at_word_end,
    curable,
    is_name,
    skip_blanks,
)
from shellsyntax.words import read_value, read_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value

REDIRECTIONS = frozenset(["<", "<>", "<&", "<<", "<<-", "<<<", ">", ">>", ">|", ">&", "&>", "&>>"])
REDIRECTION_STARTS = DIGITS | frozenset("<>&")
MAY_END_COMMAND = frozenset(["", *"\n;&|)]}`#2"])
DECLARING_BUILTINS = ("export", "readonly")
PREFIX_BUILTINS = ("global", "parent", "builtin", "command")
NOT_WORDS = ("sh-assign", "sh-io")
MAX_DESCRIPTOR_DIGITS = 9


def at_stderr_pipe(reader: Reader) -> bool:
    text, position = reader.text, reader.position
    return (
        text.startswith("2|", position)
        and text[position - 1 : position] in BLANKS
        and text[position + 2 : position + 3] in " \t\n"
    )


def at_command_end(reader: Reader, next_char: str) -> bool:
    """`next_char` is what `skip_blanks` gave, so a # can only be that of a directive."""
    if next_char == "&":
        return not reader.text.startswith("&>", reader.position)
    if next_char == "2":
        return at_stderr_pipe(reader)
    return next_char in "\n;|)#" or next_char == reader.closer


def read_simple_command(reader: Reader, is_timed: bool = False) -> Pair:
    """A command that is not in brackets, or the assignments before one that is, and the blanks after it."""
    text, source, start = reader.text, reader.source, reader.position
    items: list[Value] = []
    words: list[Value] = []
    ends = [start]  # Of the items.
    assignment: str | None = "sh-assign"  # The form for NAME=value, while that is special.
    next_char = text[start]
    while next_char not in MAY_END_COMMAND or not at_command_end(reader, next_char):
        item: Value = read_redirection(reader) if next_char in REDIRECTION_STARTS else None
        if item is None and assignment:
            item = read_assignment(reader, assignment)
        if item is None:
            if next_char in "[{" and all(name_of(earlier) == "sh-assign" for earlier in items):
                break
            item = read_argument(reader) if words else read_command_name(reader, items, is_timed)
            if type(item) is str or name_of(item) != "sh-io":
                words.append(item)
                if item in DECLARING_BUILTINS and all(word in PREFIX_BUILTINS for word in words[:-1]):
                    assignment = "sh-assignment"
                elif len(words) == 1:
                    assignment = None
        items.append(item)
        ends.append(reader.position)
        next_char = skip_blanks(reader)
    if not items:
        raise curable(reader, reader.unexpected(), "&")
    command = form("sh-cmd", items, (source, start, ends[-1]))
    if words and type(words[0]) is not str:
        return lisp_command(reader, command, items, ends, words[0])
    return command


def lisp_command(reader: Reader, command: Pair, items: list[Value], ends: list[int], job: Pair) -> Pair:
    """What `command` really is, if its first word is a Lisp job or its only word an expression."""
    prefix = [item for item in items if name_of(item) == "sh-assign"]
    redirections = [item for item in items if name_of(item) == "sh-io"]
    strays = [
        ends[i : i + 2] for i, item in enumerate(items) if item is not job and name_of(item) not in NOT_WORDS
    ]
    stray = strays[0] if strays else None
    if name_of(job) == "sh-lisp-job" and stray:
        hint = "$(...) as a first word is Lisp; to run the command that another one prints, write $[...]"
        raise reader.bad_token(
            "a Lisp job takes no arguments", reader.run_end(stray[0], BLANKS), stray[1], hint
        )
    if name_of(job) == "sh-lisp" and not stray:
        job.car = symbol("sh-value-command" if prefix else "sh-value")
    elif name_of(job) != "sh-lisp-job":
        return command
    job = form("sh-redirect", [job, *redirections], command.span) if redirections else job
    return form("sh-prefix", [job, *prefix], command.span) if prefix else job


def read_command_name(reader: Reader, earlier: list[Value], is_timed: bool) -> Value:
    text, start = reader.text, reader.position
    has_prefix = earlier and any(name_of(item) == "sh-assign" for item in earlier)
    if text.startswith("$(", start):
        from shellsyntax.lispjobs import read_job_or_word, read_prefixed_job

        return read_prefixed_job(reader) if has_prefix or is_timed else read_job_or_word(reader)
    word = read_word(reader, "command")
    if has_prefix or text[start] == "(":
        return word
    end = reader.position
    if type(word) is str and word in SH_KEYWORDS and end - start == len(word):
        from shellsyntax.pasted import keyword_error

        raise keyword_error(reader, word, start)
    if type(word) is not str or text.startswith(("(", " (", "  ", "\t", " \t"), end):
        from shellsyntax.pasted import refuse_function

        refuse_function(reader, start)
    return word


def read_argument(reader: Reader) -> Value:
    """A word, or a redirection whose descriptor is an expression."""
    start = reader.position
    word = read_word(reader)
    if (
        type(word) is not str
        and name_of(word) == "sh-lisp"
        and reader.text.startswith(("<", ">"), reader.position)
    ):
        return read_operator_and_target(reader, word, start)
    return word


def read_assignment(reader: Reader, name: str) -> Pair | None:
    text, start = reader.text, reader.position
    end = reader.run_end(start, NAME_CHARS)
    if not text.startswith(("=", "+="), end) or not is_name(variable := text[start:end]):
        return None
    appends = text[end] == "+"
    reader.take(end + appends + 1 - start, "variable")
    value = read_value(reader)
    span = reader.source, start, reader.position
    if appends:
        value = form("sh-append", [symbol(variable), value], span)
    return form(name, [symbol(variable), value], span)


def read_redirections(reader: Reader) -> list[Pair]:
    """Those that follow a closing bracket, and the blanks after them."""
    redirections = []
    while not at_command_end(reader, skip_blanks(reader)):
        start = reader.position
        item = read_redirection(reader) or read_argument(reader)
        if name_of(item) != "sh-io":
            hint = "put ; between two commands, or quote a bracket that is only text"
            raise reader.bad_token(
                "only redirections may follow a closing bracket", start, reader.position, hint
            )
        redirections.append(item)
    return redirections


def read_redirection(reader: Reader) -> Pair | None:
    text, start = reader.text, reader.position
    end = reader.run_end(start, DIGITS)
    if text.startswith(("<[", ">["), end):
        return None
    if end == start and text.startswith(("<", ">", "&>"), start):
        return read_operator_and_target(reader, False, start)
    if end - start > MAX_DESCRIPTOR_DIGITS or not text.startswith(("<", ">"), end):
        return None
    reader.take(end - start, "redirect")
    return read_operator_and_target(reader, int(text[start:end]), start)


def read_operator_and_target(reader: Reader, descriptor: Value, start: int) -> Pair:
    operator_start = reader.position
    operator = reader.text[operator_start : operator_start + 3]
    while operator not in REDIRECTIONS:
        operator = operator[:-1]
    reader.take(len(operator), "redirect")
    if skip_blanks(reader) == "#" or at_word_end(reader):
        raise curable(
            reader, reader.missing("a word", operator_start, operator_start + len(operator)), "<", ">"
        )
    if operator in ("<<", "<<-"):
        from shellsyntax.heredocs import read_here_document

        return read_here_document(reader, descriptor, operator, start)
    target_start = reader.position
    target = read_value(reader) if operator == "<<<" else read_word(reader)
    if operator in ("<&", ">&") and type(target) is str:
        target = descriptor_named(reader, target, operator, target_start)
    return form("sh-io", [descriptor, operator, target], reader.span_from(start))


def descriptor_named(reader: Reader, word: str, operator: str, start: int) -> int:
    if word in ("-", "-1"):
        return -1
    if word and DIGITS.issuperset(word):
        return int(word)
    name = reader.text[start : reader.position]
    hint = f"to send both streams to a file, write > {name} 2>&1" if operator == ">&" else f"write < {name}"
    raise reader.bad_token(f"{operator} needs a descriptor number, not a file", start, reader.position, hint)
