"""The standard procedures that are compiled to Python operators."""

from __future__ import annotations

from lisp.compile.emitter import BOOLEAN, CHAR, INTEGER, NATURAL, NUMBER, NUMERIC, covers
from lisp.compile.templates import ast, expression, name, statements
from lisp.expand.core import Const
from lisp.values.data import NIL, Char, Symbol

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.compile.emitter import Emitter
    from lisp.compile.templates import Hole
    from lisp.expand.core import Node

CLOSED = "closed"  # The result is a number, and an exact integer if all the operands are.
GROWING = "growing"  # The same, and it is not negative unless an operand is.
CHECK_NUMBER = """
if a.__class__ is not int and a.__class__ is not float and a.__class__ not in NUMBER_TYPES:
    raise not_a_number(who, a)
"""


class Inline:
    """`template` is any statements and then an expression.

    Its operands are `a`, `b` and `c`, with tests such as `a_is_int` and `b_is_Char`. It has the variable
    `spare`, and `primitive`, the procedure itself, for unusual cases. If it is `numeric` the operands
    are checked first. If it uses each `once` and in order, they need not be put in variables.
    """

    def __init__(
        self, template: str, gives: str | None = None, numeric: bool = False, once: bool = False
    ) -> None:
        self.template = template
        self.gives = gives
        self.numeric = numeric
        self.once = once or numeric

    def result_kind(self, operand_kinds: Sequence[str | None]) -> str | None:
        if self.gives not in (CLOSED, GROWING):
            return self.gives
        if self.gives == GROWING and all(kind == NATURAL for kind in operand_kinds):
            return NATURAL
        return INTEGER if all(covers(INTEGER, kind) for kind in operand_kinds) else NUMBER

    def apply(self, code: Emitter, primitive: str, key: str, operands: list[ast.expr], line: int) -> ast.expr:
        if self.numeric and (len(operands) > 2 or any(code.kind(value) not in NUMERIC for value in operands)):
            operands = [checked_number(code, code.atom(value), primitive, line) for value in operands]
        elif not self.once:
            operands = [code.atom(value) for value in operands]
        while self.numeric and len(operands) > 2:
            operands[:2] = [code.atom(self.apply(code, primitive, key, operands[:2], line))]
        holes: dict[str, Hole] = {"primitive": name(key, line), "spare": code.temporary()}
        for hole, value in zip("abc", operands, strict=False):
            holes[hole] = value
            for kind in (NATURAL, INTEGER, CHAR):
                if f"{hole}_is_{kind}" in self.template:
                    test = test_for(kind, code.kind(value))
                    holes[f"{hole}_is_{kind}"] = expression(test, line, value=value)
        *effects, last = statements(self.template, line, **holes)
        assert isinstance(last, ast.Expr)
        code.block += effects
        code.learn(last.value, self.result_kind([code.kind(value) for value in operands]))
        return last.value


class Negation(Inline):
    """Python compares and jumps in one step if it sees a plain `not`."""

    def apply(self, code: Emitter, primitive: str, key: str, operands: list[ast.expr], line: int) -> ast.expr:
        inline = predicate("not a" if code.kind(operands[0]) == BOOLEAN else self.template)
        return inline.apply(code, primitive, key, operands, line)


def test_for(kind: str, known: str | None) -> str:
    """Whether `value`, which is of the kind `known`, has the `kind`."""
    if covers(kind, known):
        return "True"
    return f"{test_for(INTEGER, known)} and value >= 0" if kind == NATURAL else f"value.__class__ is {kind}"


def checked_number(code: Emitter, value: ast.expr, who: str, line: int) -> ast.expr:
    if code.kind(value) not in NUMERIC:
        code.emit(CHECK_NUMBER, line, a=value, who=ast.Constant(who, lineno=line, col_offset=0))
        code.learn(value, NUMBER)
    return value


def arithmetic(template: str, gives: str = CLOSED) -> Inline:
    return Inline(template, gives, numeric=True)


def predicate(template: str) -> Inline:
    return Inline(template, BOOLEAN, once=True)


def usually(template: str, condition: str, gives: str | None, operands: str = "a, b") -> Inline:
    return Inline(f"{template} if {condition} else primitive({operands})", gives)


def hopefully(template: str, condition: str, gives: str | None, operands: str = "a, b") -> Inline:
    """Python checks an index anyway, and a `try` costs nothing."""
    attempt = usually(template, condition, gives, operands).template
    return Inline(f"try: spare = {attempt}\nexcept MISHAPS: spare = primitive({operands})\nspare", gives)


def accessor(letters: str) -> Inline:
    """Only a pair has these attributes. `lisp.runtime.diagnosis` puts the AttributeError into words."""
    return Inline("a" + "".join(f".c{letter}r" for letter in reversed(letters)), once=True)


FOLDED = ("+", "-", "*")  # With more than two operands, these work from the left.
DIVISIBLE = "a_is_natural and b_is_natural and b"
CHARACTERS = "(a.joined or a.chars if a.__class__ is MutableString else a if a.__class__ is str else None)"
SAME = Inline("a is b or a.__class__ is b.__class__ is not Symbol and primitive(a, b)", BOOLEAN)
IDENTICAL = predicate("a is b")  # What eq? and eqv? come to if one operand is a symbol or the like.

INLINES = {
    **{(sign, 2): arithmetic(f"a {sign} b", CLOSED if sign == "-" else GROWING) for sign in FOLDED},
    **{(sign, 2): arithmetic(f"a {sign} b", BOOLEAN) for sign in ("<", ">", "<=", ">=")},
    **{
        (f"c{letters}r", 1): accessor(letters) for letters in ("a", "d", "aa", "ad", "da", "dd", "add", "ddd")
    },
    ("=", 2): arithmetic("a == b", BOOLEAN),
    ("-", 1): arithmetic("-a"),
    ("zero?", 1): arithmetic("a == 0", BOOLEAN),
    ("positive?", 1): arithmetic("a > 0", BOOLEAN),
    ("negative?", 1): arithmetic("a < 0", BOOLEAN),
    ("/", 2): usually("a / b", "a.__class__ is float and (b.__class__ is float or b_is_int) and b", NUMBER),
    ("abs", 1): usually("(-a if a < 0 else a)", "a_is_int", CLOSED, "a"),
    ("quotient", 2): usually("a // b", DIVISIBLE, GROWING),
    ("remainder", 2): usually("a % b", DIVISIBLE, GROWING),
    ("modulo", 2): usually("a % b", "a_is_int and b_is_int and b", GROWING),
    ("even?", 1): usually("a % 2 == 0", "a_is_int", BOOLEAN, "a"),
    ("odd?", 1): usually("a % 2 == 1", "a_is_int", BOOLEAN, "a"),
    ("not", 1): Negation("a is False", BOOLEAN),
    ("null?", 1): predicate("a is NIL"),
    ("pair?", 1): predicate("a.__class__ is Pair"),
    ("symbol?", 1): predicate("a.__class__ is Symbol"),
    ("vector?", 1): predicate("a.__class__ is list"),
    ("eof-object?", 1): usually("False", "a_is_Char", BOOLEAN, "a"),
    ("eq?", 2): SAME,
    ("eqv?", 2): SAME,
    ("char=?", 2): usually("a is b", "a_is_Char and b_is_Char", BOOLEAN),
    ("cons", 2): Inline("spare = Pair()\nspare.car = a\nspare.cdr = b\nspare"),
    ("string-length", 1): hopefully(f"len({CHARACTERS})", "True", NATURAL, "a"),
    ("string-ref", 2): hopefully(f"CHARS[{CHARACTERS}[b]]", "b_is_natural", CHAR),
    ("number->string", 1): Inline(
        "spare = MutableString()\nspare.joined = f'{a}' if a_is_int else primitive(a).text\nspare"
    ),
    ("vector-length", 1): usually("len(a)", "a.__class__ is list", NATURAL, "a"),
    ("vector-ref", 2): hopefully("a[b]", "a.__class__ is list and b_is_natural", None),
    ("vector-set!", 3): Inline(
        "if a.__class__ is list and b_is_natural and b < len(a): a[b] = c\nelse: primitive(a, b, c)\nNone"
    ),
}


def find_inline(procedure: str, operands: list[Node]) -> Inline | None:
    inline = INLINES.get((procedure, min(len(operands), 2) if procedure in FOLDED else len(operands)))
    constants = [node.value for node in operands if type(node) is Const]
    if inline is SAME and any(value is NIL or type(value) in (Symbol, Char) for value in constants):
        return IDENTICAL
    return inline
