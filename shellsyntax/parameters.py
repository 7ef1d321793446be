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
CASES = ("^^", "^", ",,", ",", "~~", "~")
TRANSFORMS = ("@U", "@u", "@L", "@Q")
SLICE, SUBSCRIPT = ":", "["
SUBSCRIPTED = "PIPESTATUS"  # Only this list takes an index, as it is always written with one.
LIST_HINT = "$name gives every element of a list, ${name:1:1} the second, and ${#name} their number"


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
    if end == name_end(reader, hyphens=False):
        return False
    # Of the rarer operators, only the plainest uses count, or they would spoil a default such as host:$port.
    rest = reader.text[end : reader.next_of(end, "}")]
    return not rest or rest.startswith(OPERATORS) or rest in (*CASES, *TRANSFORMS) or is_plain_slice(rest)


def is_plain_slice(text: str) -> bool:
    before, *numbers = text.replace(": -", ":", 1).split(":") if text.startswith(": -") else text.split(":")
    are_plain = [n.isascii() and n.isdigit() and (n == "0" or n[0] != "0") for n in numbers]
    return not before and len(numbers) <= 2 and all(are_plain)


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
    subject = form(name, operands, reader.span_from(start))
    if text.startswith(SUBSCRIPT, end) and text[start:end] == SUBSCRIPTED:
        return read_subscript(reader, subject, opening)
    return subject


def read_subscript(reader: Reader, subject: Pair, opening: int) -> Pair:
    reader.take(1, "operator")
    index: Value = reader.text[reader.position : reader.position + 1]
    if index in ("@", "*"):
        reader.take(1, "operator")
    else:
        index = read_number(reader)
    if not reader.text.startswith("]", reader.position):
        raise bad_parameter(reader, opening)
    reader.take(1, "operator")
    return form("sh-param", [subject, SUBSCRIPT, index], reader.span_from(subject.span[1]))


def read_number(reader: Reader) -> Pair:
    """Arithmetic, up to a colon or a closing bracket. With nothing there, it is 0."""
    from shellsyntax.arithmetic import read_expression, skip_space

    start = reader.position
    expression = 0 if skip_space(reader) in (":", "}") else read_expression(reader)
    return form("sh-arith", [expression], reader.span_from(start))


def bad_parameter(reader: Reader, opening: int) -> ReadError:
    rest = reader.text[reader.position : reader.position + 2]
    if rest in ("", ":", ".", "@"):
        return reader.unclosed(opening, "${")
    hint = LIST_HINT if rest[0] == "[" else None
    if reader.text.startswith("${!", opening):
        hint = "for the variable that another one names, write (sh-env-ref #f name)"
    return reader.error(
        f"bad substitution: unexpected {rest[0]!r} in ${{ }}", opening, reader.position + 1, hint
    )


def read_operation(reader: Reader, subject: Pair, in_quotes: bool, splits_lines: bool) -> Pair:
    """What is done to `subject`, if anything."""
    known = (*OPERATORS, *CASES, *TRANSFORMS, SLICE)
    operator = next((text for text in known if reader.text.startswith(text, reader.position)), None)
    if operator is None or reader.text[reader.position : reader.position + 2] in (":", ":}"):
        return subject
    reader.take(len(operator), "operator")
    words: list[Value]
    if reader.text.startswith("}", reader.position) or operator in TRANSFORMS:
        words = []
    elif operator == SLICE:
        words = [read_number(reader)]
        if reader.text.startswith(":", reader.position):
            reader.take(1, "operator")
            words.append(read_number(reader))
    elif operator in TESTS:
        splits_lines &= operator[-1] in "-+"
        words = [
            read_quoted_operand(reader) if in_quotes else read_operand(reader, "}", splits_lines=splits_lines)
        ]
    elif operator in (*TRIMS, *CASES):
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
