"""How Scheme values look in Python.

    boolean  bool          exact integer  int         inexact real  float
    vector   list          bytevector     bytearray   the void value  None
    string   str (constant) or MutableString          procedure  any callable

The other numbers are in `tower`. A tuple is never a value: see `lisp.runtime.calls`.
"""

from __future__ import annotations

TYPE_CHECKING = False  # Importing `typing` would double the start-up time.
if TYPE_CHECKING:
    from collections.abc import Callable, Reversible
    from typing import Any, TypeAlias

    from lisp.values.source import Span

    Value: TypeAlias = Any
    Procedure: TypeAlias = Callable[..., Any]

# `tower` adds its own types when it is first needed.
NUMBER_TYPES: set[type] = {int, float}


class Opaque:
    """A value with no written form of its own. The printer shows its `repr`."""

    __slots__ = ()


class Plain:
    """An object that is no more than its class and attributes, so that the cache can keep it."""


class Tagged(Opaque):
    """Two of these are `equal?` if their kinds and their values are."""

    __slots__ = ("kind", "value")
    kind: str
    value: Value


class Marker(Opaque):
    """A value of which there is only one."""

    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text

    def __repr__(self) -> str:
        return self.text


NIL = Marker("()")
EOF = Marker("#<eof>")
MISSING: Value = Marker("#<missing>")  # The default of an optional argument.


class Symbol:
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class Keyword:
    """`#:name`, which evaluates to itself."""

    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name


class Char:
    __slots__ = ("text",)

    def __init__(self, text: str) -> None:
        self.text = text


_symbols: dict[str, Symbol] = {}
_keywords: dict[str, Keyword] = {}
CHARS: dict[str, Char] = {}


def symbol(name: str) -> Symbol:
    return _symbols.get(name) or _symbols.setdefault(name, Symbol(name))


def keyword(name: str) -> Keyword:
    return _keywords.get(name) or _keywords.setdefault(name, Keyword(name))


def char(text: str) -> Char:
    return CHARS.get(text) or CHARS.setdefault(text, Char(text))


class MutableString:
    """A newly allocated string. While it is being changed it is a list, so a change takes constant time."""

    __slots__ = ("joined", "chars")
    joined: str | None
    chars: list[str]

    @property
    def text(self) -> str:
        if self.joined is None:
            self.joined = "".join(self.chars)
        return self.joined

    def edit(self) -> list[str]:
        """The characters, for the caller to change in place."""
        if self.joined is not None:
            if not hasattr(self, "chars"):
                self.chars = list(self.joined)
            self.joined = None
        return self.chars


def new_string(text: str) -> MutableString:
    string = MutableString()
    string.joined = text
    return string


def is_string(value: Value) -> bool:
    return type(value) is str or type(value) is MutableString


def encode(text: str) -> bytes:
    """Text is UTF-8, and bytes that are not travel through it as lone surrogates."""
    return text.encode("utf-8", "surrogateescape")


def decode(data: bytes | bytearray) -> str:
    return data.decode("utf-8", "surrogateescape")


class Pair:
    """Made by `cons`, which is twice as fast as an `__init__`.

    Only the first pair of a list in source code has a span, which covers the whole list.
    """

    __slots__ = ("car", "cdr", "span")
    car: Value
    cdr: Value
    span: Span


def cons(car: Value, cdr: Value) -> Pair:
    pair = Pair()
    pair.car = car
    pair.cdr = cdr
    return pair


def span_of(form: Value) -> Span | None:
    return getattr(form, "span", None) if type(form) is Pair else None


def make_list(items: Reversible[Value], tail: Value = NIL) -> Value:
    for item in reversed(items):
        pair = Pair()
        pair.car = item
        pair.cdr = tail
        tail = pair
    return tail


def split_list(value: Value) -> tuple[list[Value], Value]:
    """The elements of a list and what ends it: NIL if it is proper, and a pair if it is circular."""
    items = []
    landmark, count, next_landmark = None, 0, 64
    while type(value) is Pair and value is not landmark:
        items.append(value.car)
        if (count := count + 1) == next_landmark:
            landmark, next_landmark = value, 2 * next_landmark
        value = value.cdr
    return items, value


class Values:
    """Any number of results but one."""

    __slots__ = ("items",)

    def __init__(self, items: tuple[Value, ...]) -> None:
        self.items = items


def values(*items: Value) -> Value:
    return items[0] if len(items) == 1 else Values(items)


class RecordType(Opaque):
    __slots__ = ("name", "field_names")

    def __init__(self, name: str, field_names: list[str]) -> None:
        self.name = name
        self.field_names = field_names

    def __repr__(self) -> str:
        return f"#<record-type {self.name}>"


class Record:
    __slots__ = ("kind", "fields")
    kind: RecordType
    fields: list[Value]


INFINITY = float("inf")


def to_float(real: Value) -> float:
    try:
        return float(real)
    except OverflowError:
        return INFINITY if real > 0 else -INFINITY
