"""`$(( ))`: the integer arithmetic of C, without overflow."""

from __future__ import annotations

from shellsyntax.arithmetic import ASSIGNMENTS, GROUPS_RIGHTWARD, PRECEDENCE, octal_hint, parse_integer
from stdlib.shell.words.base import Word, as_text
from stdlib.shell.words.printing import piece_text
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
SAFE_BINARY: dict[str, Callable[[int, int], int]] = {  # These take any two integers.
    "+": lambda a, b: a + b,
    "-": lambda a, b: a - b,
    "*": lambda a, b: a * b,
    "&": lambda a, b: a & b,
    "|": lambda a, b: a | b,
    "^": lambda a, b: a ^ b,
    "<": lambda a, b: 1 if a < b else 0,
    "<=": lambda a, b: 1 if a <= b else 0,
    ">": lambda a, b: 1 if a > b else 0,
    ">=": lambda a, b: 1 if a >= b else 0,
    "==": lambda a, b: 1 if a == b else 0,
    "!=": lambda a, b: 1 if a != b else 0,
    ",": lambda a, b: b,
}
BINARY: dict[str, Callable[[int, int], int]] = {
    **SAFE_BINARY,
    "/": quotient,
    "%": lambda a, b: a - b * quotient(a, b),
    "**": lambda a, b: int(a**b),
    "<<": lambda a, b: a << b,
    ">>": lambda a, b: a >> b,
}
OPERATORS_BY_COUNT = {1: (*UNARY, "++", "--"), 2: (*BINARY, *ASSIGNMENTS, "&&", "||"), 3: ("?",)}
UNARY_LEVEL = max(PRECEDENCE.values()) + 1


class Arithmetic(Word):
    """An operator and its terms. A whole `$(( ))` that has no operator is a unary plus."""

    def __init__(self, span: Span | None, operator: str, *terms: Term) -> None:
        self.span = span
        self.operator = operator
        self.terms = terms
        self.safe = SAFE_BINARY.get(operator) if len(terms) == 2 else None
        self.contain(terms)

    def expand(self, shell: Shell) -> str:
        return str(self.compute(shell))

    def compute(self, shell: Shell) -> int:
        operator, terms = self.operator, self.terms
        if self.safe:
            a, b = terms
            return self.safe(
                a if type(a) is int else self.number(a, shell), b if type(b) is int else self.number(b, shell)
            )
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
        if b <= 0 or operator in ("**", "<<"):
            self.check(operator, a, b)
        return BINARY[operator](a, b)

    def check(self, operator: str, a: int, b: int) -> None:
        if b == 0 and operator in ("/", "%"):
            raise self.failure("division by zero")
        if b < 0 and operator in ("**", "<<", ">>"):
            raise self.failure(f"the right side of {operator} is negative")
        bits = b * (abs(a).bit_length() - 1) if operator == "**" else b if a and operator == "<<" else 0
        if bits > MAX_BITS:
            raise self.failure(f"the result of {operator} would have more than {MAX_BITS:,} bits")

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
        if type(term) is Arithmetic:
            return term.compute(shell)
        value = term if isinstance(term, str) else term.expand(shell)
        if type(value) is str and value.isdigit() and value.isascii() and value[0] != "0":
            return int(value)
        text = as_text(value, shell).strip(" \t\n") or "0"
        digits = text[1:] if text[0] in "+-" else text
        number = parse_integer(digits)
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

    def written(self, special: str = "") -> str:
        is_bare = self.operator == "+" and len(self.terms) == 1
        return f"$(({term_text(self.terms[0] if is_bare else self, 0)}))"

    def written_in_quotes(self) -> str:
        return self.written()

    def written_as_term(self, loosest: int) -> str:
        operator, terms = self.operator, self.terms
        if len(terms) == 1:
            level, operand = UNARY_LEVEL, term_text(terms[0], UNARY_LEVEL + 1)
            text = operand + operator if operator in ("++", "--") else operator + operand
        else:
            level, rightward = PRECEDENCE[operator], operator in GROUPS_RIGHTWARD
            middle = f"? {term_text(terms[1], 0)} :" if operator == "?" else operator
            left, right = (
                term_text(terms[0], level + rightward),
                term_text(terms[-1], level + (not rightward)),
            )
            text = f"{left} {middle} {right}"
        return f"({text})" if level < loosest else text


def term_text(term: Term, loosest: int) -> str:
    if isinstance(term, Word):
        return term.written_as_term(loosest)
    return str(term) if isinstance(term, int) else piece_text(term)
