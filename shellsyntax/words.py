"""Unquoted words: where they end, and their globs, tildes and braces."""

from __future__ import annotations

from lisp.values.data import Pair, symbol
from shellsyntax.forms import form
from shellsyntax.lexical import NAME_CHARS, NAME_STARTS, NOT_PLAIN, WORD_ENDS, at_word_end
from shellsyntax.pieces import merged, read_lisp, read_piece

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Value
    from lisp.values.source import Span

RUN_ENDS = NOT_PLAIN - frozenset("*?~") | {","}
USER_CHARS = NAME_CHARS | frozenset("-+.@")


class Bare(str):
    """Text that was not quoted, so that it may yet be a glob or a tilde."""

    __slots__ = ()


def read_word(reader: Reader, kind: str = "argument", is_value: bool = False) -> Value:
    """`kind` is how its plain text is marked. Most words are only that, or only a variable."""
    text, start = reader.text, reader.position
    end = reader.next_of(start, NOT_PLAIN)
    if text[end : end + 1] in WORD_ENDS:
        reader.take(end - start, kind)
        return text[start:end]
    if text[start] == "$" and text[start + 1 : start + 2] in NAME_STARTS:
        end = reader.run_end(start + 1, NAME_CHARS)
        if text[end : end + 1] in WORD_ENDS:
            reader.take(end - start, "variable")
            return form("sh-var", [symbol(text[start + 1 : end])], (reader.source, start, end))
    parts = read_parts(reader, kind, is_value)
    return assemble(parts, reader.span_from(start), globs=not is_value, tildes_after_colons=is_value)


def read_value(reader: Reader) -> Value:
    """An assigned value, which has no globs or brace choices, and may be empty."""
    return read_word(reader, "argument", True)


def read_parts(reader: Reader, kind: str, is_value: bool) -> list[Value]:
    text = reader.text
    parts: list[Value] = []
    brackets = 0
    # For each open brace: its offset, then its index and its commas' in `parts`.
    braces: list[list[int]] = []
    while True:
        start = reader.position
        next_char = text[start : start + 1]
        if next_char in WORD_ENDS:
            return parts
        if next_char not in RUN_ENDS:
            run = text[start : reader.next_of(start, RUN_ENDS)]
            reader.take(len(run), "glob" if not is_value and ("*" in run or "?" in run) else kind)
            parts.append(Bare(run))
        elif next_char == "]" and brackets:
            brackets -= 1
            parts.append(take_bare(reader, kind))
        elif next_char == "}" and braces:
            parts.append(take_bare(reader, kind))
            offset, *indexes = braces.pop()
            if not is_value:
                close_braces(parts, indexes, reader.span_from(offset))
        elif next_char in "]}`<>" and at_word_end(reader):
            return parts
        elif next_char == "(":
            parts.append(read_lisp(reader))
        elif next_char in "[]{},":
            if next_char == "[":
                brackets += 1
            elif next_char == "{":
                braces.append([start, len(parts)])
            elif next_char == "," and braces:
                braces[-1].append(len(parts))
            parts.append(take_bare(reader, kind))
        elif (piece := read_piece(reader, splits_lines=not is_value)) is not None:
            parts.append(piece)


def take_bare(reader: Reader, kind: str) -> Bare:
    reader.take(1, kind)
    return Bare(reader.text[reader.position - 1])


def close_braces(parts: list[Value], indexes: list[int], span: Span) -> None:
    """Replace the braces that end `parts` with a form, if they hold choices or a range."""
    opening = indexes[0]
    if len(indexes) > 1:
        bounds = zip(indexes, [*indexes[1:], len(parts) - 1], strict=True)
        choices = [
            assemble(parts[low + 1 : high], span, globs=True, tilde=opening == 0) for low, high in bounds
        ]
        parts[opening:] = [form("sh-braces", choices, span)]
    elif (
        len(parts) == opening + 3
        and type(parts[-2]) is Bare
        and is_range(bounds_text := parts[-2].split(".."))
    ):
        parts[opening:] = [form("sh-range", bounds_text, span)]


def is_range(bounds: list[str]) -> bool:
    """Whether these are two integers or two letters, and perhaps a step."""
    if len(bounds) not in (2, 3) or not all(map(is_integer, bounds[2:])):
        return False
    are_letters = all(len(bound) == 1 and bound.isascii() and bound.isalpha() for bound in bounds[:2])
    return are_letters or all(map(is_integer, bounds[:2]))


def is_integer(text: str) -> bool:
    return text.isascii() and (text[1:] if text.startswith(("-", "+")) else text).isdigit()


def assemble(
    parts: list[Value], span: Span, globs: bool = False, tilde: bool = True, tildes_after_colons: bool = False
) -> Value:
    """The form of a word."""
    if len(parts) == 1 and type(parts[0]) is not Bare:
        return parts[0]
    parts = merged(parts, Bare)
    bare = "".join([part for part in parts if type(part) is Bare])
    if tilde and "~" in bare:
        parts = with_tildes(parts, span, tildes_after_colons)
    if globs and ("*" in bare or "?" in bare or 0 <= bare.find("[") < bare.rfind("]")):
        parts = [form("sh-glob", [str(part)], span) if type(part) is Bare else part for part in parts]
    pieces = merged([part if type(part) is Pair else str(part) for part in parts], str)
    return form("sh-word", pieces, span) if len(pieces) > 1 else pieces[0] if pieces else ""


def with_tildes(parts: list[Value], span: Span, after_colons: bool) -> list[Value]:
    """A user name must be unquoted, and reach a slash or the end of the word."""
    result: list[Value] = []
    for index, part in enumerate(parts):
        if type(part) is not Bare:
            result.append(part)
            continue
        fields = part.split(":") if after_colons else [part]
        for number, field in enumerate(fields):
            user, slash, rest = field[1:].partition("/")
            is_whole = slash or number < len(fields) - 1 or index == len(parts) - 1
            result.append(Bare(":" if number else ""))
            if field.startswith("~") and (number or not index) and is_whole and USER_CHARS.issuperset(user):
                result += form("sh-tilde", [user], span), Bare(slash + rest)
            else:
                result.append(Bare(field))
    return merged([part for part in result if part or type(part) is not Bare], Bare)
