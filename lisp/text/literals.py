"""The rarer parts of the lexical syntax, which the reader loads when it meets one."""

from __future__ import annotations

from lisp.text.lexical import BOOLEANS, CHAR_NAMES, DELIMITERS, DIGITS, FOREIGN_SYNTAX
from lisp.values.data import Pair, char, split_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Value

ESCAPES = {"a": "\a", "b": "\b", "t": "\t", "n": "\n", "r": "\r", '"': '"', "\\": "\\", "|": "|"}
HEX_DIGITS = frozenset("0123456789abcdefABCDEF")


def skip_block_comment(reader: Reader) -> None:
    text, start = reader.text, reader.position
    position, depth = start + 2, 1
    while depth:
        position = reader.next_of(position, "#|")
        if position == len(text):
            reader.take(position - start, "comment")
            raise reader.unclosed(start, "#|")
        change = {"#|": 1, "|#": -1}.get(text[position : position + 2], 0)
        depth += change
        position += 2 if change else 1
    reader.take(position - start, "comment")


def character_numbered(digits: str) -> str | None:
    """The surrogates from DC80 to DCFF are allowed, because they stand for bytes that are not UTF-8."""
    if not digits or not HEX_DIGITS.issuperset(digits):
        return None
    code = int(digits, 16)
    return chr(code) if code < 0xD800 or 0xDC80 <= code <= 0xDCFF or 0xE000 <= code <= 0x10FFFF else None


def read_escaped_text(reader: Reader, kind: str) -> str:
    """The content of a string or a |symbol|."""
    text, start = reader.text, reader.position
    quote, pieces, position = text[start], [], start + 1
    while True:
        stop = reader.next_of(position, quote + "\\")
        pieces.append(text[position:stop])
        if text.startswith(quote, stop):
            reader.take(stop + 1 - start, kind)
            return "".join(pieces)
        if stop + 1 >= len(text):
            reader.take(len(text) - start, kind)
            raise reader.unclosed(start, quote)
        piece, position = read_escape(reader, stop)
        pieces.append(piece)


def read_escape(reader: Reader, start: int) -> tuple[str, int]:
    """What the escape at `start` stands for, and where it ends."""
    text, letter = reader.text, reader.text[start + 1]
    if letter in ESCAPES:
        return ESCAPES[letter], start + 2
    if letter in "xX":
        end = reader.run_end(start + 2, HEX_DIGITS)
        character = character_numbered(text[start + 2 : end])
        if character is None or not text.startswith(";", end):
            raise reader.bad_token("bad \\x escape", start, end, "a character is written as in \\x3bb;")
        return character, end + 1
    end = reader.run_end(start + 1, " \t\r")
    if text.startswith("\n", end) or end == len(text):
        return "", reader.run_end(min(end + 1, len(text)), " \t")
    raise reader.error(f"unknown escape \\{letter}", start, start + 2, "a backslash is written \\\\")


def read_hash_literal(reader: Reader, token: str) -> Value:
    start, lowered = reader.position, token.lower()
    if token.startswith("#\\"):
        return read_character(reader)
    if lowered in ("#", "#u8") and reader.text.startswith("(", start + len(token)):
        items, _ = split_list(reader.parenthesized(token + "(", may_be_dotted=False))
        return items if token == "#" else bytevector_of(reader, items, start)
    if token[1:2] in DIGITS:
        return read_label(reader)
    if lowered in BOOLEANS:
        reader.take(len(token), "constant")
        return BOOLEANS[lowered]
    if lowered.startswith(("#b", "#o", "#d", "#x", "#e", "#i")):
        number = reader.number_in(token)
        if number is None:
            raise reader.bad_token(f"bad number {token}", start, start + len(token))
        reader.take(len(token), "number")
        return number
    if token in FOREIGN_SYNTAX:
        raise reader.error(FOREIGN_SYNTAX[token], start, start + len(token))
    hint = "in Lisp, a comment starts with ;" if token == "#" else None
    raise reader.bad_token(f"unknown syntax {token}", start, start + len(token), hint)


def read_character(reader: Reader) -> Value:
    start = reader.position
    name = reader.text[start + 2 : start + 3]
    if name not in DELIMITERS:
        name = reader.text[start + 2 : reader.next_of(start + 3, DELIMITERS)]
    end = start + 2 + len(name)
    character = name if len(name) == 1 else CHAR_NAMES.get(name.lower() if reader.fold_case else name)
    if character is None and name.startswith(("x", "X")):
        character = character_numbered(name[1:])
    if character is None:
        hint = "the names are " + ", ".join(CHAR_NAMES)
        raise reader.bad_token(f"unknown character #\\{name}", start, end, hint)
    reader.take(end - start, "constant")
    return char(character)


def bytevector_of(reader: Reader, items: list[Value], start: int) -> bytearray:
    if not all(type(item) is int and 0 <= item <= 255 for item in items):
        raise reader.error("a bytevector holds only integers from 0 to 255", start, reader.position)
    return bytearray(items)


def read_label(reader: Reader) -> Value:
    """`#n=datum` or `#n#`."""
    text, start = reader.text, reader.position
    end = reader.run_end(start + 1, DIGITS)
    number = int(text[start + 1 : end])
    if text.startswith("=", end):
        return read_labelled(reader, number, text[start : end + 1])
    if not text.startswith("#", end):
        raise reader.bad_token("a datum label is written #n= or #n#", start, end)
    if number not in reader.labels:
        raise reader.error(f"no datum has the label #{number}=", start, end + 1)
    reader.take(end + 1 - start, "constant")
    datum = reader.labels[number]
    if type(datum) is Unfinished:
        datum.is_used = True
    return datum


class Unfinished:
    """Stands for a labelled datum inside that same datum."""

    is_used = False


def read_labelled(reader: Reader, number: int, label: str) -> Value:
    start = reader.position
    stand_in = reader.labels[number] = Unfinished()
    datum, _ = reader.operand(label)
    if datum is stand_in:
        raise reader.error("a label cannot stand for only itself", start, reader.position)
    reader.labels[number] = datum
    if stand_in.is_used:
        replace(stand_in, datum)
        reader.labels = {key: datum if value is stand_in else value for key, value in reader.labels.items()}
    return datum


def replace(stand_in: Unfinished, datum: Value) -> None:
    """Tie the cycles of `datum`."""
    seen, pending = set(), [datum]
    while pending:
        part = pending.pop()
        if id(part) in seen:
            continue
        seen.add(id(part))
        if type(part) is Pair:
            part.car = datum if part.car is stand_in else part.car
            part.cdr = datum if part.cdr is stand_in else part.cdr
            pending += part.car, part.cdr
        elif type(part) is list:
            part[:] = [datum if item is stand_in else item for item in part]
            pending += part
