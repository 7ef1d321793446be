"""Text to s-expressions: the lexical syntax of R7RS, with `[ ]` and `#:keyword`.

Other syntax comes from a read table, which maps the text that opens it to a function. The function
is called with the reader at that text. It gives a datum, or `Values` to stand for any number of them.
"""

from __future__ import annotations

from lisp.text.lexical import BOOLEANS, DELIMITERS, DIGITS
from lisp.text.scanner import Scanner
from lisp.values.data import EOF, NIL, Values, char, keyword, make_list, symbol
from lisp.values.errors import ArgumentError

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from typing import TypeAlias

    from lisp.values.data import Value
    from lisp.values.errors import ReadError
    from lisp.values.source import Source, Span

    ReadTable: TypeAlias = "dict[str, Callable[[Reader], Value]]"
    Located: TypeAlias = tuple[Value, Span]

ABBREVIATIONS = {"'": "quote", "`": "quasiquote", ",": "unquote", ",@": "unquote-splicing"}
LIST_ENDS = frozenset([")", "]", "}", ""])
SIGNED_NUMBER_STARTS = frozenset("0123456789.iInN")


def located_list(items: Sequence[Value], span: Span, tail: Value = NIL) -> Value:
    form = make_list(items, tail)
    if items:
        form.span = span
    return form


class Reader(Scanner):
    def __init__(self, source: Source, table: ReadTable | None = None, position: int = 0) -> None:
        super().__init__(source, position)
        self.table = table or {}
        self.table_starts = {opening[0] for opening in self.table}
        self.fold_case = False
        self.is_quoted = False  # What is being read is known to be data.
        self.in_lisp = True  # A function of the read table clears this while it reads its own syntax.
        self.dead_ends: dict[
            int, ReadError | None
        ] = {}  # Where such a function has had to turn back, and why.
        self.labels: dict[int, Value] = {}
        self.ahead: list[Value] = []  # Data that were read along with an earlier one, last first.

    def read(self) -> Value:
        """The next datum, or EOF."""
        if not self.ahead:
            items: list[Located] = []
            while (not items or self.line_readers) and self.skip():
                if items and not self.line_readers:
                    break
                self.labels.clear()
                self.add_datum(items)
            if self.line_readers:
                self.next_line()
            self.ahead = [datum for datum, _ in reversed(items)]
        return self.ahead.pop() if self.ahead else EOF

    def skip(self) -> str:
        """Step over blanks and comments. Give the next character, or "" at the end."""
        text = self.text
        while True:
            position = self.position
            next_char = text[position : position + 1]
            while next_char == " ":
                position += 1
                next_char = text[position : position + 1]
            self.position = position
            if next_char == "\n":
                self.next_line()
            elif next_char == ";":
                self.skip_comment()
            elif next_char and next_char in "\t\r\f\v":
                self.position += 1
            elif next_char != "#" or not self.skip_hash_comment():
                return next_char

    def skip_hash_comment(self) -> bool:
        text, start = self.text, self.position
        if text.startswith("#|", start):
            from lisp.text.literals import skip_block_comment

            skip_block_comment(self)
        elif text.startswith("#;", start):
            marks, self.marks = self.marks, None
            try:
                self.operand("#;")
            finally:
                self.marks = marks
                self.mark(start, "comment")
        elif start == 0 and text.startswith(("#!/", "#! ")):
            self.skip_comment()
        elif text.startswith("#!", start) and (token := self.token()) in ("#!fold-case", "#!no-fold-case"):
            self.fold_case = token == "#!fold-case"
            self.take(len(token), "directive")
        else:
            return False
        return True

    def token(self) -> str:
        """The text from here to the next delimiter."""
        return self.text[self.position : self.next_of(self.position + 1, DELIMITERS)]

    def add_datum(self, items: list[Located]) -> None:
        start = self.position
        datum = self.datum()
        if type(datum) is Values:
            items += [(item, getattr(item, "span", self.span_from(start))) for item in datum.items]
        else:
            items.append((datum, (self.source, start, self.position)))

    def operand(self, prefix: str) -> Located:
        """Step over `prefix`, and read the datum that it applies to."""
        start = self.position
        self.take(len(prefix), "operator")
        items: list[Located] = []
        while not items and self.skip() not in LIST_ENDS:
            self.add_datum(items)
        if len(items) != 1:
            raise self.missing("one datum", start, start + len(prefix))
        return items[0]

    def datum(self) -> Value:
        """The datum that starts right here."""
        text, start = self.text, self.position
        first = text[start]
        if first in self.table_starts:
            for opening, read_syntax in self.table.items():
                if text.startswith(opening, start) and (not opening[-1].isalpha() or self.token() == opening):
                    return read_syntax(self)
        if first in "([":
            return self.parenthesized(first)
        if first == '"':
            return self.quoted_text("string")
        if first in ABBREVIATIONS:
            return self.abbreviation(",@" if text.startswith(",@", start) else first)
        if first == "#":
            return self.hash_datum()
        if first == "|":
            return symbol(self.quoted_text("symbol"))
        if first in DELIMITERS:
            raise self.unexpected()
        return self.atom()

    def parenthesized(self, bracket: str, may_be_dotted: bool = True) -> Value:
        start, tail = self.position, NIL
        self.open(bracket)
        items: list[Located] = []
        while (next_char := self.skip()) not in LIST_ENDS:
            if next_char == "." and items and may_be_dotted and self.token() == ".":
                tail = self.dotted_tail()
            else:
                self.add_datum(items)
        self.close()
        return located_list([item for item, _ in items], (self.source, start, self.position), tail)

    def dotted_tail(self) -> Value:
        tail, _ = self.operand(".")
        if self.skip() not in LIST_ENDS:
            start = self.position
            self.datum()
            raise self.error("only one datum may follow a dot", start, self.position)
        return tail

    def abbreviation(self, prefix: str) -> Value:
        start, outside = self.position, (self.max_nesting, self.is_quoted)
        if prefix == "'":  # Data is never compiled, so it may go deeper than code.
            self.max_nesting, self.is_quoted = None, True
        elif prefix != "`":
            self.is_quoted = False
        operand, _ = self.operand(prefix)
        self.max_nesting, self.is_quoted = outside
        return located_list([symbol(ABBREVIATIONS[prefix]), operand], self.span_from(start))

    def quoted_text(self, kind: str) -> str:
        text, start = self.text, self.position
        end = text.find(text[start], start + 1)
        if end < 0 or "\\" in (content := text[start + 1 : end]):
            from lisp.text.literals import read_escaped_text

            return read_escaped_text(self, kind)
        self.take(end + 1 - start, kind)
        return content

    def atom(self) -> Value:
        token = self.token()
        first = token[0]
        if first in DIGITS or (first in "+-." and token[1:2] in SIGNED_NUMBER_STARTS):
            number = self.number_in(token)
            if number is not None:
                self.take(len(token), "number")
                return number
        if token == ".":
            raise self.bad_token(
                "a dot may only stand before the last datum of a list", self.position, self.position + 1
            )
        is_head = self.marks is not None and self.text.endswith("(", 0, self.position)
        self.take(len(token), "head" if is_head else "symbol")
        return symbol(token.casefold() if self.fold_case else token)

    def hash_datum(self) -> Value:
        token = self.token()
        if token in BOOLEANS:
            self.take(len(token), "constant")
            return BOOLEANS[token]
        if token.startswith("#:") and len(token) > 2:
            self.take(len(token), "constant")
            return keyword(token[2:].casefold() if self.fold_case else token[2:])
        if token.startswith("#\\") and len(token) == 3:
            self.take(3, "constant")
            return char(token[2])
        from lisp.text.literals import read_hash_literal

        return read_hash_literal(self, token)

    def number_in(self, token: str) -> Value:
        """The number that `token`, which is next, spells; or None."""
        if token.isascii() and token.removeprefix("-").isdigit():
            return int(token)
        from lisp.text.numerals import parse_number

        try:
            return parse_number(token)
        except ArgumentError as error:
            raise self.error(error.message, self.position, self.position + len(token)) from None
