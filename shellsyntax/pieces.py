"""The pieces of a word that quotes, `$` and parentheses introduce.

The rarer ones have modules of their own, loaded when they are met.
"""

from __future__ import annotations

from lisp.values.data import symbol
from lisp.values.errors import ReadError
from shellsyntax.forms import form
from shellsyntax.lexical import NAME_CHARS, NAME_STARTS, skip_continuation

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value
    from lisp.values.source import Span

SPECIAL_PARAMETERS = frozenset("0123456789#*@?$!-")
MAX_HYPHENS = 8  # How far past $name to look for a longer Lisp name.


def merged(parts: list[Value], kind: type[str]) -> list[Value]:
    """`parts` with each run of texts of this `kind` joined into one."""
    if len(parts) < 2:
        return parts
    result: list[Value] = []
    run: list[str] = []
    for part in parts:
        if type(part) is kind:
            run.append(part)
            continue
        if run:
            result.append(kind("".join(run)))
            run = []
        result.append(part)
    if run:
        result.append(kind("".join(run)))
    return result


def read_piece(reader: Reader, splits_lines: bool) -> Value:
    """What a quote, a backslash, a $, <[ or >[ starts outside quotes. A continued line gives None."""
    text, start = reader.text, reader.position
    first = text[start]
    if first == '"':
        return read_double_quoted(reader)
    if first == "'":
        return read_single_quoted(reader)
    if first == "\\":
        if text[start + 1 : start + 2] in "\n":
            skip_continuation(reader)
            return None
        reader.take(2, "string")
        return text[start + 1]
    if text.startswith(("$'", '$"'), start):
        from shellsyntax.escapes import read_escaped

        return read_escaped(reader)
    return read_expansion(reader, splits_lines=splits_lines)


def read_single_quoted(reader: Reader) -> str:
    text, start = reader.text, reader.position
    end = text.find("'", start + 1)
    reader.take((len(text) if end < 0 else end + 1) - start, "string")
    if end < 0:
        raise reader.unclosed(start, "'")
    return text[start + 1 : end]


def read_double_quoted(reader: Reader) -> Value:
    start = reader.position
    reader.take(1, "string")
    pieces = read_quoted_pieces(reader, '"', escapable='"')
    if reader.position == len(reader.text):
        raise reader.unclosed(start, '"')
    reader.take(1, "string")
    return quoted(pieces, reader.span_from(start))


def quoted(pieces: list[Value], span: Span) -> Value:
    pieces = merged(pieces, str)
    if len(pieces) == 1 and type(pieces[0]) is str:
        return pieces[0]
    return form("sh-quoted", pieces, span) if pieces else ""


def read_quoted_pieces(reader: Reader, ends: str, escapable: str) -> list[Value]:
    """Text in which only $, backquotes and some backslashes are special, up to one of `ends`."""
    text, stops = reader.text, ends + "$`\\"
    pieces: list[Value] = []
    while True:
        start = reader.position
        stop = reader.next_of(start, stops)
        if stop > start:
            pieces.append(text[start:stop])
            reader.take(stop - start, "string")
        if text[stop : stop + 1] in ends:
            return pieces
        if text[stop] != "\\":
            pieces.append(read_expansion(reader, in_quotes=True))
            continue
        escaped = text[stop + 1 : stop + 2]
        reader.take(1 + len(escaped), "string")
        if escaped != "\n":
            pieces.append(escaped if escaped in "$`\\" + escapable else "\\" + escaped)


def read_expansion(reader: Reader, in_quotes: bool = False, splits_lines: bool = False) -> Value:
    """What a $, a backquote, <[ or >[ starts. A $ that starts nothing is text."""
    text, start = reader.text, reader.position
    second = text[start + 1 : start + 2]
    if text[start] != "$" or second in ("[", "("):
        from shellsyntax.substitutions import read_substitution

        return read_substitution(reader, in_quotes, splits_lines)
    if second in NAME_STARTS:
        return read_variable(reader)
    if second == "{":
        from shellsyntax.parameters import read_braced_parameter

        return read_braced_parameter(reader, in_quotes, splits_lines)
    if second in SPECIAL_PARAMETERS:
        reader.take(2, "variable")
        return form("sh-special", [second], reader.span_from(start))
    reader.take(1, "string")
    return "$"


def read_variable(reader: Reader) -> Pair:
    """`$name`, with the hyphenated Lisp names that the writer may have meant instead."""
    text, start = reader.text, reader.position
    end = reader.run_end(start + 1, NAME_CHARS)
    names = [symbol(text[start + 1 : end])]
    reader.take(end - start, "variable")
    while (longer := hyphenated_end(reader, end)) > end and len(names) <= MAX_HYPHENS:
        names.append(symbol(text[start + 1 : longer]))
        end = longer
    return form("sh-var", names, (reader.source, start, reader.position))


def hyphenated_end(reader: Reader, end: int) -> int:
    """Where the name that ends at `end` would end if it took in one more hyphen."""
    if reader.text.startswith("-", end) and (longer := reader.run_end(end + 1, NAME_CHARS)) > end + 1:
        return longer
    return end


def read_lisp(reader: Reader) -> Pair:
    start = reader.position
    return form("sh-lisp", [read_lisp_list(reader, "(")], reader.span_from(start))


def read_lisp_list(reader: Reader, bracket: str) -> Value:
    start, outer_mode = reader.position, reader.in_lisp
    reader.in_lisp = True
    try:
        expression = reader.parenthesized(bracket)
    except ReadError as error:
        if not outer_mode:
            from shellsyntax.pasted import explain_parentheses

            explain_parentheses(reader, error, start, bracket)
        raise
    reader.in_lisp = outer_mode
    return expression
