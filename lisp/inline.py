"""The standard procedures that are compiled to Python operators.

The operands are `a`, `b` and `c`. `primitive` is the procedure itself, for the unusual cases.
"""

from __future__ import annotations

NUMBER, BOOLEAN = "number", "boolean"


class Inline:
    """`template` is any statements and then an expression. If `numeric`, the operands are checked first."""

    def __init__(
        self, template: str, gives: str | None = None, numeric: bool = False, once: bool = False
    ) -> None:
        self.template = template
        self.gives = gives
        self.numeric = numeric
        self.once = once or numeric  # Each operand is evaluated once and in order, so it need not be a name.


def _arithmetic(template: str, gives: str = NUMBER) -> Inline:
    return Inline(template, gives, numeric=True)


def _predicate(template: str) -> Inline:
    return Inline(template, BOOLEAN, once=True)


def _on_naturals(operator: str) -> Inline:
    return Inline(f"a {operator} b if type(a) is int is type(b) and a >= 0 < b else primitive(a, b)", NUMBER)


def _accessor(name: str) -> Inline:
    return Inline("a" + "".join(f".c{letter}r" for letter in reversed(name[1:-1])), once=True)


_IN_VECTOR = "type(a) is list and type(b) is int and 0 <= b < len(a)"
_SAME = Inline("a is b or type(a) is type(b) is not Symbol and primitive(a, b)", BOOLEAN)
IDENTICAL = _predicate("a is b")  # What eq? and eqv? come to if one operand is a symbol or the like.
FOLDED = ("+", "-", "*")  # With more than two operands, these work from the left.

INLINES = {
    **{(name, 2): _arithmetic(f"a {name} b") for name in FOLDED},
    **{(name, 2): _arithmetic(f"a {name} b", BOOLEAN) for name in ("<", ">", "<=", ">=")},
    **{
        (name, 1): _accessor(name)
        for name in ("car", "cdr", "caar", "cadr", "cdar", "cddr", "caddr", "cdddr")
    },
    ("=", 2): _arithmetic("a == b", BOOLEAN),
    ("-", 1): _arithmetic("-a"),
    ("zero?", 1): _arithmetic("a == 0", BOOLEAN),
    ("positive?", 1): _arithmetic("a > 0", BOOLEAN),
    ("negative?", 1): _arithmetic("a < 0", BOOLEAN),
    ("/", 2): Inline("a / b if type(a) is float is type(b) and b else primitive(a, b)", NUMBER),
    ("abs", 1): Inline("abs(a) if type(a) is int or type(a) is float else primitive(a)", NUMBER),
    ("quotient", 2): _on_naturals("//"),
    ("remainder", 2): _on_naturals("%"),
    ("modulo", 2): Inline("a % b if type(a) is int is type(b) and b else primitive(a, b)", NUMBER),
    ("even?", 1): Inline("a % 2 == 0 if type(a) is int else primitive(a)", BOOLEAN),
    ("odd?", 1): Inline("a % 2 == 1 if type(a) is int else primitive(a)", BOOLEAN),
    ("not", 1): _predicate("a is False"),
    ("null?", 1): _predicate("a is NIL"),
    ("pair?", 1): _predicate("type(a) is Pair"),
    ("symbol?", 1): _predicate("type(a) is Symbol"),
    ("vector?", 1): _predicate("type(a) is list"),
    ("eq?", 2): _SAME,
    ("eqv?", 2): _SAME,
    ("char=?", 2): Inline("a is b if type(a) is Char is type(b) else primitive(a, b)", BOOLEAN),
    ("cons", 2): Inline("result = Pair()\nresult.car = a\nresult.cdr = b\nresult"),
    ("vector-length", 1): Inline("len(a) if type(a) is list else primitive(a)", NUMBER),
    ("vector-ref", 2): Inline(f"a[b] if {_IN_VECTOR} else primitive(a, b)"),
    ("vector-set!", 3): Inline(f"if {_IN_VECTOR}: a[b] = c\nelse: primitive(a, b, c)\nNone"),
}
