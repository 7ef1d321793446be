"""`$(( ))`: the integer arithmetic of C, without overflow."""

from __future__ import annotations

from shellsyntax.arithmetic import ASSIGNMENTS, octal_hint, parse_integer
from stdlib.shell.words.base import Word, as_text, expand_piece
from stdlib.shell.words.variables import Parameter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias

    from lisp.values.errors import LispError
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell

    Term: TypeAlias = int | str | Word

MAX_BITS = 4_000_000  # Of a shift or a power. Far past this, one would seem to hang the shell.


def quotient(a: int, b: int) -> int:
    """Rounded towards zero."""
    return a // b if (a < 0) == (b < 0) else -(-a // b)


UNARY: dict[str, Callable[[int], int]] = {
    "+": lambda a: a,
    "-": lambda a: -a,
    "~": lambda a: ~a,
    "!": lambda a: int(not a),
}
BINARY: dict[str, Callable[[int, int], int]] = {
    "+": int.__add__,
    "-": int.__sub__,
    "*": int.__mul__,
    "/": quotient,
    "%": lambda a, b: a - b * quotient(a, b),
    "**": int.__pow__,
    "<<": int.__lshift__,
    ">>": int.__rshift__,
    "&": int.__and__,
    "|": int.__or__,
    "^": int.__xor__,
    "<": int.__lt__,
    "<=": int.__le__,
    ">": int.__gt__,
    ">=": int.__ge__,
    "==": int.__eq__,
    "!=": int.__ne__,
    ",": lambda a, b: b,
}
OPERATORS_BY_COUNT = {1: (*UNARY, "++", "--"), 2: (*BINARY, *ASSIGNMENTS, "&&", "||"), 3: ("?",)}


class Arithmetic(Word):
    """An operator and its terms. A whole `$(( ))` that has no operator is a unary plus."""

    def __init__(self, span: Span | None, operator: str, *terms: Term) -> None:
        self.span = span
        self.operator = operator
        self.terms = terms
        for term in terms:
            self.runs_lisp |= isinstance(term, Word) and term.runs_lisp

    def expand(self, shell: Shell) -> str:
        return str(self.compute(shell))

    def compute(self, shell: Shell) -> int:
        operator, terms = self.operator, self.terms
        if operator == "=":
            return self.store(self.number(terms[1], shell), shell)
        first = self.number(terms[0], shell)
        if operator in ("++", "--"):
            self.store(first + 1 if operator == "++" else first - 1, shell)
            return first
        if len(terms) == 1:
            return UNARY[operator](first)
        if operator == "?":
            return self.number(terms[1 if first else 2], shell)
        if operator in ("&&", "||"):
            is_decided = bool(first) == (operator == "||")
            return int(bool(first if is_decided else self.number(terms[1], shell)))
        second = self.number(terms[1], shell)
        if operator in BINARY:
            return self.apply(operator, first, second)
        return self.store(self.apply(operator[:-1], first, second), shell)

    def apply(self, operator: str, a: int, b: int) -> int:
        if b == 0 and operator in ("/", "%"):
            raise self.failure("division by zero")
        if b < 0 and operator in ("**", "<<", ">>"):
            raise self.failure(f"the right side of {operator} is negative")
        bits = b * (abs(a).bit_length() - 1) if operator == "**" else b if a and operator == "<<" else 0
        if bits > MAX_BITS:
            raise self.failure(f"the result of {operator} would have more than {MAX_BITS:,} bits")
        return int(BINARY[operator](a, b))

    def store(self, number: int, shell: Shell) -> int:
        target = self.terms[0]
        if not isinstance(target, Word):
            raise self.failure("only a variable can be assigned")
        target.assign(str(number), shell)
        return number

    def number(self, term: Term, shell: Shell) -> int:
        """The text of a word must be one integer: it is not parsed as an expression. Empty, it is 0."""
        if isinstance(term, int):
            return term
        if isinstance(term, Arithmetic):
            return term.compute(shell)
        text = as_text(expand_piece(term, shell), shell).strip(" \t\n") or "0"
        digits = text[1:] if text[0] in "+-" else text
        number = (
            int(digits)
            if digits.isascii() and digits.isdigit() and digits[0] != "0"
            else parse_integer(digits)
        )
        if number is None:
            from lisp.text.printer import abbreviated

            subject = (
                f"{term.name} is {abbreviated(text)}, which"
                if isinstance(term, Parameter)
                else abbreviated(text)
            )
            raise self.failure(f"{subject} is not an integer", octal_hint(digits))
        return -number if text[0] == "-" else number

    def failure(self, problem: str, hint: str | None = None) -> LispError:
        return self.error(f"arithmetic: {problem}", hint)
