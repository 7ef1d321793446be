"""Constants, macros and core forms as data that `marshal` can keep, and back.

What has an identity gets a number and a row in a table, so one object stays one and cycles work.
The rows are kept in chunks, and a chunk is loaded only when one of its objects is wanted.
"""

from __future__ import annotations

import marshal
import sys

from lisp.expand.environment import Alias, Global, Module
from lisp.values.data import NIL, NUMBER_TYPES, Char, Keyword, Pair, Plain, Symbol, char, keyword, symbol
from lisp.values.source import Source

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value

LITERAL = (type(None), bool, int, float, str, bytes)
MAKERS: dict[str, Value] = {"Symbol": symbol, "Keyword": keyword, "Char": char}


class CannotFreeze(Exception):
    pass


class World:
    """What one table can point to outside itself."""

    def __init__(self, modules: dict[str, Module], load: Callable[[str], None]) -> None:
        self.load = load  # A standard file, which code from the cache may never have needed.
        self.modules = modules
        self.sources: dict[bytes, Source] = {}  # By the digest of their path and text.
        self.tables: dict[bytes, Table] = {}
        # A macro hands its own renamed names and bytevectors to later forms. By id, where each is kept.
        self.owners: dict[int, tuple[Table, int]] = {}


class Table:
    def __init__(
        self, world: World, digest: bytes, source: Source, home: str | None, chunks: list[tuple[int, bytes]]
    ) -> None:
        self.home = home
        self.world = world
        self.digest = digest
        self.source = source
        self.chunks = chunks  # Each with the number that follows its last row's.
        self.rows: dict[int, Value] = {}
        self.objects: dict[int, Value] = {}
        self.numbers: dict[int, int] = {}  # By id, while freezing.

    def remember(self, number: int, value: Value) -> Value:
        self.objects[number] = value
        if type(value) in (Alias, bytearray):
            self.world.owners[id(value)] = self, number
            self.world.tables[self.digest] = self
        return value

    def disown(self) -> None:
        """Freezing has failed, so nothing may point here."""
        for key in self.numbers:
            self.world.owners.pop(key, None)

    def end_chunk(self) -> None:
        self.chunks.append((len(self.objects), marshal.dumps(self.rows)))
        self.rows = {}

    def keep_apart(self, value: Value) -> int:
        """Freeze `value` in a chunk of its own, and give the number to `fetch` it by."""
        number: int = self.freeze([value])[1]
        self.end_chunk()
        return number

    def fetch(self, number: int) -> Value:
        return self.object(number)[0]

    def freeze(self, value: Value) -> Value:
        kind = type(value)
        if kind in LITERAL:
            return value
        if kind is tuple:
            if len(value) == 3 and value[0] is self.source:
                return "span", value[1], value[2]
            return ("tuple", *[self.freeze(part) for part in value])
        if kind not in (Pair, list, bytearray, Alias) and not isinstance(value, Plain):
            return self.freeze_atom(value)
        if id(value) not in self.numbers:
            if id(value) in self.world.owners:
                owner, number = self.world.owners[id(value)]
                return "kept", owner.digest, number, owner.home
            number = self.numbers[id(value)] = len(self.objects)
            self.rows[number] = self.row_of(self.remember(number, value))
        return "row", self.numbers[id(value)]

    def row_of(self, value: Value) -> Value:
        kind, freeze = type(value), self.freeze
        if kind is Pair:
            return "pair", freeze(value.car), freeze(value.cdr), freeze(getattr(value, "span", None))
        if kind is list:
            return "list", [freeze(item) for item in value]
        if kind is bytearray:
            return "bytevector", bytes(value)
        if kind is Alias:
            return "alias", freeze(value.original), freeze(value.environment)
        return "object", {key: freeze(field) for key, field in vars(value).items()}, freeze(kind)

    def freeze_atom(self, value: Value) -> Value:
        kind = type(value)
        if value is NIL:
            return ("nil",)
        if kind in (Symbol, Keyword, Char):
            return kind.__name__, value.text if kind is Char else value.name
        if kind in NUMBER_TYPES:
            from lisp.text.numerals import format_number

            return "number", format_number(value)
        if kind is Global:
            return "global", self.freeze(value.module), value.name, value.key
        if isinstance(value, Module) and value in self.world.modules.values():
            return "module", value.name, value.home
        if kind is Source:
            known = [digest for digest, source in self.world.sources.items() if source is value]
            fields = value.name, value.text, value.path, value.first_line, value.builtin
            return ("source", known[0]) if known else ("text", *fields)
        module, name = getattr(value, "__module__", ""), getattr(value, "__name__", "")
        if getattr(sys.modules.get(module), name, None) is value:
            return "python", module, name
        raise CannotFreeze

    def thaw(self, frozen: Value) -> Value:
        if type(frozen) is not tuple:
            return frozen
        tag = frozen[0]
        if tag == "span":
            return self.source, frozen[1], frozen[2]
        if tag == "tuple":
            return tuple([self.thaw(part) for part in frozen[1:]])
        if tag == "row":
            return self.object(frozen[1])
        return MAKERS[tag](frozen[1]) if tag in MAKERS else self.thaw_atom(frozen)

    def thaw_atom(self, frozen: Value) -> Value:
        match frozen:
            case "python", module, name:
                __import__(module)
                return getattr(sys.modules[module], name)
            case "kept" | "module", key, *_, str(home) if not (
                key in self.world.tables or key in self.world.modules
            ):
                self.world.load(home)
                return self.thaw_atom((*frozen[:-1], None))
            case "kept", digest, number, _:
                return self.world.tables[digest].object(number)
            case "global", module, name, key:
                return self.thaw(module).variable_at(name, key)
            case "module", name, _:
                return self.world.modules[name]
            case "source", digest:
                return self.world.sources[digest]
            case "text", *fields:
                return Source(*fields)
            case "number", text:
                from lisp.text.numerals import parse_number

                return parse_number(text)
        return NIL

    def object(self, number: int) -> Value:
        if number in self.objects:
            return self.objects[number]
        if number not in self.rows:
            self.rows |= marshal.loads(next(data for end, data in self.chunks if number < end))
        tag, first, *rest = self.rows[number]
        if tag == "pair":
            pair = self.objects[number] = Pair()
            pair.car, pair.cdr = self.thaw(first), self.thaw(rest[0])
            if rest[1]:
                pair.span = self.thaw(rest[1])
        elif tag == "list":
            items = self.objects[number] = []
            items += [self.thaw(item) for item in first]
        elif tag == "object":
            made = self.objects[number] = object.__new__(self.thaw(rest[0]))
            for key, field in first.items():
                setattr(made, key, self.thaw(field))
        else:
            self.remember(number, Alias(self.thaw(first), self.thaw(rest[0])) if rest else bytearray(first))
        return self.objects[number]
