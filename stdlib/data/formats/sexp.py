"""S-expressions as data. A symbol is read as text, and a property or association list as a record."""

from __future__ import annotations

import re

import sexpdata

from stdlib.data.batches import collected, values_of
from stdlib.data.comparing.numbers import STAMP
from stdlib.data.formats.json import scan_json
from stdlib.data.values import MAX_DEPTH, DataError, Numeral, to_json

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

OPEN_STRING = r'(?:[^"\\]++|\\.)*+(?P<closed>")?'
TOKEN = re.compile(rf'''[][()']|;.*|"{OPEN_STRING}|(?:[^][()"; \t-\r\\]++|\\.?)++''', re.DOTALL)
REST_OF_STRING = re.compile(OPEN_STRING, re.DOTALL)
JSON_NUMBER = re.compile(r"(?!-0$)-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?")
PLAIN_NAME = re.compile(r"[-\w]+")
CONSTANTS = {"nil": None, "t": True, "#t": True, "#f": False}
CLOSERS = {"(": ")", "[": "]"}
DOT = sexpdata.Symbol(".")


class Parser(sexpdata.Parser):  # type: ignore[misc]
    def atom(self, token: str) -> Value:
        """sexpdata would make numbers of 007, 1_000 and nan."""
        if JSON_NUMBER.fullmatch(token) and not STAMP.fullmatch(token):
            return scan_json(token)[0]
        return CONSTANTS[token] if token in CONSTANTS else sexpdata.Symbol(token)


def expressions(text: Text) -> Iterator[tuple[str, int] | None]:
    """The text and line of each top-level expression. sexpdata neither streams nor tells where a fault is."""
    parts, awaited, start, in_string = list[str](), list[str](), 0, False
    for numbered in text.lines():
        if numbered is None:
            yield None
            continue
        line, number, position = numbered[0] + "\n", numbered[1], 0
        while token := REST_OF_STRING.match(line) if in_string else TOKEN.search(line, position):
            position, word = token.end(), token[0]
            if word.startswith(";") and not in_string:
                break
            start = start if parts else number
            parts.append(word if in_string else " " + word)
            if in_string or word.startswith('"'):
                if in_string := not token["closed"]:
                    break
            elif word in CLOSERS:
                awaited.append(CLOSERS[word])
            elif word in (")", "]") and (not awaited or awaited.pop() != word):
                raise DataError(f"unexpected {word}", number)
            if len(awaited) > MAX_DEPTH:
                raise DataError(f"the data nests more than {MAX_DEPTH:,} levels deep", number)
            if not awaited and word != "'":
                yield "".join(parts), start
                parts = []
    if parts:
        raise DataError(f"the input ends inside this {'string' if in_string else 'expression'}", start)


def read(text: Text, options: Options) -> Rows:
    return collected(found and parsed(*found) for found in expressions(text))


def parsed(source: str, line: int) -> tuple[Value, int]:
    try:
        return from_sexp(Parser(source).parse()[0]), line
    except (sexpdata.ExpectSExp, IndexError):
        raise DataError("a quote or a backslash has nothing after it", line) from None


def from_sexp(sexp: Value) -> Value:
    if isinstance(sexp, sexpdata.Quoted):
        return from_sexp(sexp.x)
    if isinstance(sexp, sexpdata.Delimiters):
        return [from_sexp(part) for part in sexp.I]
    if type(sexp) is not list:
        return sexp.value() if isinstance(sexp, sexpdata.Symbol) else sexp
    if len(sexp) % 2 == 0 and all(isinstance(key, sexpdata.Symbol) and key[0] == ":" for key in sexp[::2]):
        entries = [(key[1:], part) for key, part in zip(sexp[::2], sexp[1::2], strict=True)]
    elif all(
        type(part) is list and len(part) == 3 and type(part[0]) in (str, sexpdata.Symbol) and part[1] == DOT
        for part in sexp
    ):
        entries = [(key[:], part) for key, _, part in sexp]
    else:
        entries = []
    if entries and len(dict(entries)) == len(entries):
        return {from_sexp(name): from_sexp(part) for name, part in entries}
    return [from_sexp(part) for part in sexp]


def to_sexp(value: Value) -> str:
    if type(value) is dict and all(map(PLAIN_NAME.fullmatch, value)):
        return "(" + " ".join([f":{name} {to_sexp(part)}" for name, part in value.items()]) + ")"
    if type(value) is dict:
        return "(" + " ".join([f"({to_sexp(name)} . {to_sexp(part)})" for name, part in value.items()]) + ")"
    if type(value) is list:
        return "(" + " ".join([to_sexp(part) for part in value]) + ")"
    if type(value) in (int, float, Numeral):
        text = to_json(value)
        return text.lower().replace("e", "e+") if STAMP.fullmatch(text) else text
    return str(sexpdata.dumps(value, true_as="#t", false_as="#f", none_as="nil"))


def write(rows: Rows, output: Output, options: Options) -> None:
    for value in values_of(rows):
        output.write(to_sexp(value) + "\n")
