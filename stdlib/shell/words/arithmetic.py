"""`$(( ))`: the integer arithmetic of C, without overflow."""

from __future__ import annotations

from _operator import add, mul, sub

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
    from stdlib.shell.words.base import Expansion

    Reader: TypeAlias = Callable[[Shell], int]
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
    "+": add,
    "-": sub,
    "*": mul,
    "/": quotient,
    "%": lambda a, b: a % b if a >= 0 < b else a - b * quotient(a, b),
    "**": lambda a, b: int(a**b),
    "<<": lambda a, b: a << b,
    ">>": lambda a, b: a >> b,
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
MAY_FAIL = ("/", "%", "**", "<<", ">>")
OPERATORS_BY_COUNT = {1: (*UNARY, "++", "--"), 2: (*BINARY, *ASSIGNMENTS, "&&", "||"), 3: ("?",)}
UNARY_LEVEL = max(PRECEDENCE.values()) + 1


class Arithmetic(Word):
    """An operator and its terms. A whole `$(( ))` that has no operator is a unary plus."""

    def __init__(self, span: Span | None, operator: str, *terms: Term) -> None:
        self.span = span
        self.operator = operator
        self.terms = terms
        self.contain(terms)
        self.compute = self.prepare(*[self.reader(term) for term in terms])

    def expand(self, shell: Shell) -> str:
        return f"{self.compute(shell)}"

    def prepare(self, first: Reader, *others: Reader) -> Reader:
        """A function that computes its value, from those that compute its terms."""
        operator = self.operator
        if operator in ("++", "--"):
            step = 1 if operator == "++" else -1
            return lambda shell: self.store(first(shell) + step, shell) - step
        if not others:
            change = UNARY[operator]
            return lambda shell: change(first(shell))
        second, last = others[0], others[-1]
        if operator == "=":
            return lambda shell: self.store(second(shell), shell)
        if operator == "?":
            return lambda shell: second(shell) if first(shell) else last(shell)
        if operator == "&&":
            return lambda shell: 1 if first(shell) and second(shell) else 0
        if operator == "||":
            return lambda shell: 1 if first(shell) or second(shell) else 0
        combine = self.checked(operator if operator in BINARY else operator[:-1])
        if operator in BINARY and type(constant := self.terms[1]) is int:
            return lambda shell: combine(first(shell), constant)
        if operator in BINARY:
            return lambda shell: combine(first(shell), second(shell))
        return lambda shell: self.store(combine(first(shell), second(shell)), shell)

    def checked(self, operator: str) -> Callable[[int, int], int]:
        combine, can_be_huge = BINARY[operator], operator in ("**", "<<")

        def check_and_combine(a: int, b: int) -> int:
            if b <= 0 or can_be_huge:
                self.check(operator, a, b)
            return combine(a, b)

        return check_and_combine if operator in MAY_FAIL else combine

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

    def reader(self, term: Term) -> Reader:
        if isinstance(term, int):
            return lambda shell: term
        if isinstance(term, Arithmetic):
            return term.compute
        if isinstance(term, str):
            return lambda shell: self.number(term, term, shell)
        expand = term.expand

        def read(shell: Shell) -> int:
            value = expand(shell)
            if type(value) is str and value.isdigit() and value.isascii() and value[0] != "0":
                return int(value)
            return self.number(term, value, shell)

        return read

    def number(self, term: Term, value: Expansion, shell: Shell) -> int:
        """The text of a word must be one integer: it is not parsed as an expression. Empty, it is 0."""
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
