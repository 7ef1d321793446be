"""`${ }`."""

from __future__ import annotations

from lisp.values.data import symbol
from shellsyntax.forms import form
from shellsyntax.lexical import DIGITS, NAME_CHARS, NAME_STARTS
from shellsyntax.pieces import (
    SPECIAL_PARAMETERS,
    hyphenated_end,
    merged,
    read_double_quoted,
    read_piece,
    read_quoted_pieces,
)
from shellsyntax.words import Bare, assemble

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value
    from lisp.values.errors import ReadError

TESTS = (":-", ":=", ":+", ":?", "-", "=", "+", "?")
TRIMS = ("##", "#", "%%", "%")
REPLACEMENTS = ("//", "/#", "/%", "/")
OPERATORS = (*TESTS, *TRIMS, *REPLACEMENTS)
BASH_ONLY = {
    ":": "for part of a string, write (substring text start end)",
    "^": "to change case, write (string-upcase text)",
    ",": "to change case, write (string-downcase text)",
    "[": "$name gives every element of a list, and ${#name} their number",
}


def read_braced_parameter(reader: Reader, in_quotes: bool, splits_lines: bool) -> Pair:
    text, start = reader.text, reader.position
    reader.open("${")
    prefix = text[start + 2 : start + 3]
    if prefix == "=" or (prefix == "#" and is_length(reader)):
        reader.take(1, "operator")
        subject = read_subject(reader, start, hyphens=True)
        parameter = form("sh-length" if prefix == "#" else "sh-split", [subject], subject.span)
    elif prefix in NAME_STARTS and is_hyphenated(reader):
        end = reader.run_end(reader.position, NAME_CHARS)
        short = form("sh-var", [symbol(text[reader.position : end])], (reader.source, reader.position, end))
        subject = read_subject(reader, start, hyphens=True)
        operands = [
            short,
            text[end + 1 : reader.position],
            read_operation(reader, subject, in_quotes, splits_lines),
        ]
        parameter = form("sh-hyphenated", operands, reader.span_from(start))
    else:
        parameter = read_operation(reader, read_subject(reader, start), in_quotes, splits_lines)
    if text[reader.position : reader.position + 1] not in "}":
        raise bad_parameter(reader, start)
    reader.close()
    parameter.span = reader.span_from(start)
    return parameter


def is_length(reader: Reader) -> bool:
    """Whether the # that is next is that of `${#name}`, and not the parameter of `${#}` or `${#-0}`."""
    second, third = (reader.text[at : at + 1] for at in (reader.position + 1, reader.position + 2))
    return second in NAME_CHARS or (second in SPECIAL_PARAMETERS and third in "}")


def name_end(reader: Reader, hyphens: bool) -> int:
    end = reader.run_end(reader.position, NAME_CHARS)
    while hyphens and (longer := hyphenated_end(reader, end)) > end:
        end = longer
    return end


def is_hyphenated(reader: Reader) -> bool:
    """Whether this could be the Lisp name of `${build-dir}`, as well as `build` with a default."""
    end = name_end(reader, hyphens=True)
    return end > name_end(reader, hyphens=False) and reader.text.startswith(("}", *OPERATORS), end)


def read_subject(reader: Reader, opening: int, hyphens: bool = False) -> Pair:
    text, start = reader.text, reader.position
    first = text[start : start + 1]
    operands: list[Value]
    if first in NAME_STARTS:
        end = name_end(reader, hyphens)
        name, operands = "sh-var", [symbol(text[start:end])]
    elif first in DIGITS and text.startswith("..", dots := reader.run_end(start, DIGITS)):
        end = reader.run_end(dots + 2, DIGITS)
        name, operands = "sh-arguments", [int(text[start:dots]), end > dots + 2 and int(text[dots + 2 : end])]
    elif first in SPECIAL_PARAMETERS:
        end = max(reader.run_end(start, DIGITS), start + 1)
        name, operands = "sh-special", [text[start:end]]
    else:
        raise bad_parameter(reader, opening)
    reader.take(end - start, "variable")
    return form(name, operands, reader.span_from(start))


def bad_parameter(reader: Reader, opening: int) -> ReadError:
    rest = reader.text[reader.position : reader.position + 2]
    if rest in ("", ":", "."):
        return reader.unclosed(opening, "${")
    hint = BASH_ONLY.get(rest[0])
    if reader.text.startswith("${!", opening):
        hint = "for the variable that another one names, write (sh-env-ref #f name)"
    elif reader.text.startswith(("${@:", "${*:"), opening):
        hint = "for some of the arguments, write ${2..} or ${1..3}"
    return reader.error(
        f"bad substitution: unexpected {rest[0]!r} in ${{ }}", opening, reader.position + 1, hint
    )


def read_operation(reader: Reader, subject: Pair, in_quotes: bool, splits_lines: bool) -> Pair:
    """What is done to `subject`, if anything."""
    operator = next((text for text in OPERATORS if reader.text.startswith(text, reader.position)), None)
    if operator is None:
        return subject
    reader.take(len(operator), "operator")
    if reader.text.startswith("}", reader.position):
        words = []
    elif operator in TESTS:
        splits_lines &= operator[-1] in "-+"
        words = [
            read_quoted_operand(reader) if in_quotes else read_operand(reader, "}", splits_lines=splits_lines)
        ]
    elif operator in TRIMS:
        words = [read_operand(reader, "}", globs=True)]
    else:
        words = [read_operand(reader, "/}", globs=True, keeps_first=operator == "//")]
        if reader.text.startswith("/", reader.position):
            reader.take(1, "operator")
            words.append(read_operand(reader, "}"))
    return form("sh-param", [subject, operator, *words], reader.span_from(subject.span[1]))


def read_operand(
    reader: Reader, ends: str, globs: bool = False, splits_lines: bool = False, keeps_first: bool = False
) -> Value:
    """A word in which blanks and operators are text. With `keeps_first`, so is a slash at its start."""
    text, start = reader.text, reader.position
    parts: list[Value] = []
    if keeps_first and text.startswith("/", start):
        reader.take(1, "argument")
        parts.append(Bare("/"))
    while text[reader.position : reader.position + 1] not in ends:
        run = text[reader.position : reader.next_of(reader.position, ends + "'\"\\$`")]
        reader.take(len(run), "argument")
        if (part := Bare(run) if run else read_piece(reader, splits_lines)) is not None:
            parts.append(part)
    return assemble(parts, reader.span_from(start), globs=globs)


def read_quoted_operand(reader: Reader) -> Value:
    """Inside double quotes, a single quote is text, and double quotes nest."""
    start = reader.position
    pieces = read_quoted_pieces(reader, '"}', escapable='"}')
    while reader.text.startswith('"', reader.position):
        pieces.append(read_double_quoted(reader))
        pieces += read_quoted_pieces(reader, '"}', escapable='"}')
    return assemble(merged(pieces, str), reader.span_from(start))
