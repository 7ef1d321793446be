"""Values as text."""

from __future__ import annotations

from lisp.text.numerals import NOT_FINITE, format_number, parse_number
from lisp.values.data import (
    NIL,
    NUMBER_TYPES,
    Char,
    Keyword,
    MutableString,
    Opaque,
    Pair,
    Record,
    Symbol,
    Values,
)
from lisp.values.errors import LispError
from lisp.values.labels import procedure_name

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value

ABBREVIATED_WIDTH = 60
ESCAPES = {"\a": "\\a", "\b": "\\b", "\t": "\\t", "\n": "\\n", "\r": "\\r"}
NOT_IN_BARE_SYMBOLS = frozenset(" ()[]{}\"';`,|\\")


def written(value: Value) -> str:
    """Text that reads back as `value`, with labels only for cycles."""
    return _Printer(_repeated_parts(value, only_cycles=True)).text(value)


def written_shared(value: Value) -> str:
    return _Printer(_repeated_parts(value, only_cycles=False)).text(value)


def written_simple(value: Value) -> str:
    return _Printer(set()).text(value)


def displayed(value: Value) -> str:
    if type(value) is str:
        return value
    if type(value) is MutableString:
        return value.text
    if type(value) is int or type(value) is float:
        return format_number(value)
    if type(value) is Symbol:
        return value.name
    if type(value) is Char:
        return value.text
    return _Displayer(_repeated_parts(value, only_cycles=True)).text(value)


def abbreviated(value: Value) -> str:
    """The start of the written form, at a cost that does not depend on the size of `value`."""
    printer = _Abbreviator(set())
    try:
        return printer.text(value)
    except _Full:
        return "".join(printer.pieces)[: ABBREVIATED_WIDTH - 3] + "..."


def _parts(value: Value) -> Sequence[Value] | None:
    """What is printed inside a value, if it is a container other than a pair."""
    if type(value) is list:
        return value
    if type(value) is Record:
        return value.fields
    if type(value) is Values:
        return value.items
    return (value.message, *value.irritants) if isinstance(value, LispError) else None


def _repeated_parts(root: Value, only_cycles: bool) -> set[int]:
    """The ids of the containers that need a label."""
    repeated: set[int] = set()
    is_open: dict[int, bool] = {}

    def visit(value: Value) -> None:
        entered = []
        while type(value) is Pair or _parts(value):
            key = id(value)
            if key in is_open:
                if is_open[key] or not only_cycles:
                    repeated.add(key)
                break
            is_open[key] = True
            entered.append(key)
            if type(value) is not Pair:
                for part in _parts(value) or ():
                    visit(part)
                break
            if type(value.car) not in (int, str, Symbol):
                visit(value.car)
            value = value.cdr
        for key in entered:
            is_open[key] = False

    visit(root)
    return repeated


class _Printer:
    def __init__(self, repeated: set[int]) -> None:
        self.repeated = repeated
        self.labels: dict[int, int] = {}
        self.pieces: list[str] = []

    def text(self, value: Value) -> str:
        self.show(value)
        return "".join(self.pieces)

    def emit(self, piece: str) -> None:
        self.pieces.append(piece)

    def show(self, value: Value) -> None:
        if id(value) in self.repeated:
            if id(value) in self.labels:
                self.emit(f"#{self.labels[id(value)]}#")
                return
            self.emit(f"#{self.labels.setdefault(id(value), len(self.labels))}=")
        kind = type(value)
        if kind is Pair:
            self.show_list(value)
        elif kind is list:
            self.show_all("#(", value, ")")
        elif kind is bytearray:
            self.show_all("#u8(", value, ")")
        elif kind is Values:
            self.show_all("", value.items, "")
        elif kind is Record:
            self.show_record(value)
        elif isinstance(value, LispError):
            self.show_all("#<error ", (value.message, *value.irritants), ">")
        else:
            self.emit(self.atom(value))

    def show_list(self, pair: Value) -> None:
        self.emit("(")
        self.show(pair.car)
        rest = pair.cdr
        while type(rest) is Pair and id(rest) not in self.repeated:
            self.emit(" ")
            self.show(rest.car)
            rest = rest.cdr
        if rest is not NIL:
            self.emit(" . ")
            self.show(rest)
        self.emit(")")

    def show_all(self, opening: str, items: Sequence[Value], closing: str) -> None:
        self.emit(opening)
        for index, item in enumerate(items):
            if index:
                self.emit(" ")
            self.show(item)
        self.emit(closing)

    def show_record(self, record: Record) -> None:
        self.emit(f"#<{record.kind.name.strip('<>')}")
        for name, field in zip(record.kind.field_names, record.fields, strict=True):
            self.emit(f" {name}: ")
            self.show(field)
        self.emit(">")

    def atom(self, value: Value) -> str:
        kind = type(value)
        if kind is Symbol:
            return value.name if _is_bare_symbol(value.name) else _quoted(value.name, "|")
        if kind in NUMBER_TYPES:
            return format_number(value)
        if kind is str or kind is MutableString:
            return _quoted(displayed(value), '"')
        if kind is bool:
            return "#t" if value else "#f"
        if kind is Char:
            return "#\\" + _char_name(value.text)
        if kind is Keyword:
            return f"#:{value.name}"
        if value is None:
            return "#<void>"
        if isinstance(value, Opaque):
            return repr(value)
        if callable(value):
            name = procedure_name(value)
            return f"#<procedure {name}>" if name else "#<procedure>"
        return f"#<python {value!r}>"


class _Displayer(_Printer):
    def atom(self, value: Value) -> str:
        return displayed(value) if type(value) in (str, MutableString, Symbol, Char) else super().atom(value)


class _Full(Exception):
    pass


class _Abbreviator(_Printer):
    width = 0

    def emit(self, piece: str) -> None:
        self.pieces.append(piece)
        self.width += len(piece)
        if self.width > ABBREVIATED_WIDTH:
            raise _Full

    def atom(self, value: Value) -> str:
        if type(value) is str or type(value) is MutableString:
            value = displayed(value)[:ABBREVIATED_WIDTH]
        elif type(value) is int and value.bit_length() > 10_000:  # Finding its digits takes quadratic time.
            return f"#<integer of {value.bit_length()} bits>"
        return super().atom(value)


def _quoted(text: str, quote: str) -> str:
    text = text.replace("\\", "\\\\").replace(quote, "\\" + quote)
    if not text.isprintable():
        text = "".join([c if c.isprintable() else ESCAPES.get(c) or f"\\x{ord(c):x};" for c in text])
    return quote + text + quote


def _is_bare_symbol(name: str) -> bool:
    if (
        name in ("", ".")
        or name[0] == "#"
        or not name.isprintable()
        or not NOT_IN_BARE_SYMBOLS.isdisjoint(name)
    ):
        return False
    starts_as_number = name.lstrip("+-").removeprefix(".")[:1].isdigit() or name[:6].lower() in NOT_FINITE
    return not starts_as_number and parse_number(name) is None


def _char_name(text: str) -> str:
    if text.isprintable() and text != " ":
        return text
    from lisp.text.lexical import CHAR_NAMES

    return next((name for name, named in CHAR_NAMES.items() if named == text), f"x{ord(text):x}")
