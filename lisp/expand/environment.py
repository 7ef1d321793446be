"""What identifiers mean while a program is being expanded.

Hygiene is by renaming. An identifier that a macro inserts is an Alias, which means what its
name means where the macro was defined, unless the same expansion also binds it.
"""

from __future__ import annotations

from lisp.values.data import Opaque, Pair, Symbol, cons

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeAlias, TypeGuard

    from lisp.expand.core import Node
    from lisp.expand.exports import Macro, Primitive, Special
    from lisp.values.data import Value

    Identifier: TypeAlias = "Symbol | Alias"
    Exported: TypeAlias = "Global | Special | Macro"
    Binding: TypeAlias = "Local | Exported"
    # A string is a standard name that may not be loaded yet.
    Imports: TypeAlias = "dict[str, Exported | str]"


class Alias(Opaque):
    __slots__ = ("original", "environment", "name")

    def __init__(self, original: Identifier, environment: Environment) -> None:
        self.original = original
        self.environment = environment
        self.name: str = original.name

    def __repr__(self) -> str:
        return self.name


def is_identifier(form: Value) -> TypeGuard[Identifier]:
    return type(form) is Symbol or type(form) is Alias


def strip(form: Value) -> Value:
    """`form` as plain data, with a symbol for each alias."""
    seen, pending = set(), [form]
    while pending:
        part = pending.pop()
        if type(part) is Alias:
            return _stripped(form, {})
        if type(part) in (Pair, list) and id(part) not in seen:
            seen.add(id(part))
            pending += (part.car, part.cdr) if type(part) is Pair else part
    return form


def _stripped(form: Value, copies: dict[int, Value]) -> Value:
    while type(form) is Alias:
        form = form.original
    if id(form) in copies:
        return copies[id(form)]
    if type(form) is Pair:
        pair = copies[id(form)] = cons(None, None)
        pair.car, pair.cdr = _stripped(form.car, copies), _stripped(form.cdr, copies)
        return pair
    if type(form) is list:
        vector = copies[id(form)] = []
        vector += [_stripped(item, copies) for item in form]
        return vector
    return form


class Local:
    """A variable that changes lives in a box, so that closures and continuations can copy any other."""

    __slots__ = ("name", "references", "passes", "boxed")

    def __init__(self, name: str) -> None:
        self.name = name
        self.references = 0
        self.passes = 0  # The references that could pass it on as a row: see `lisp.chains`.
        self.boxed = False


class Global:
    """A top-level variable, whose value is in the interpreter's namespace under `key`.

    A module has one for each name that it uses. Until the module defines the name, the variable
    stands for its imported `origin`.
    """

    __slots__ = (
        "name",
        "key",
        "origin",
        "primitive",
        "home",
        "is_standard",
        "is_defined",
        "definition",
        "assigned",
        "relied_on",
    )

    def __init__(
        self, name: str, key: str, home: str | None = None, primitive: Primitive | None = None
    ) -> None:
        self.name = name
        self.key = key
        self.home = home  # The standard file that must be loaded for it to have a value.
        self.primitive = primitive
        self.is_standard = primitive is not None  # It is what its name means in a new program.
        self.origin: Global | None = None
        self.is_defined = False
        self.definition: Node | None = None  # The latest.
        self.assigned = False
        self.relied_on = False  # Some code was compiled in the belief that it keeps its meaning.


def meaning(binding: Binding) -> Binding:
    return binding.origin or binding if type(binding) is Global else binding


class Environment:
    """A lexical scope."""

    def __init__(self, parent: Environment) -> None:
        self.table: dict[Identifier, Binding] = {}
        self.parent: Environment | None = parent
        self.module: Module = parent.module

    def lookup(self, identifier: Identifier) -> Binding:
        scope: Environment | None = self
        while scope:
            if identifier in scope.table:
                return scope.table[identifier]
            scope = scope.parent
        if isinstance(identifier, Alias):
            return identifier.environment.lookup(identifier.original)
        return self.module.adopt(identifier)

    def declare(self, identifier: Identifier) -> Local:
        variable = self.table[identifier] = Local(identifier.name)
        return variable


def same_meaning(one: Identifier, here: Environment, other: Identifier, there: Environment) -> bool:
    """Whether two identifiers have the same binding, or both have none and the same name."""
    first, second = meaning(one_binding := here.lookup(one)), meaning(other_binding := there.lookup(other))
    if first is second:
        return True
    return (
        one.name == other.name
        and type(one_binding) is type(other_binding) is Global
        and (first is one_binding and second is other_binding)
    )


class Module(Environment):
    """The top level of a program or library. One that is `open` sees every standard name."""

    def __init__(
        self,
        name: str,
        standard: Callable[[str], Exported | None],
        is_open: bool = False,
        home: str | None = None,
    ) -> None:
        self.table = {}
        self.parent = None
        self.module = self
        self.name = name
        self.standard = standard
        self.is_open = is_open
        self.home = home
        self.imports: Imports = {}
        self.repetitions = 0  # How many elements ellipses have matched in the form that is being expanded.

    def key(self, name: str) -> str:
        return f"{name}@{self.name}"

    def imported(self, name: str) -> Exported | None:
        entry = self.imports.get(name, name if self.is_open else None)
        return self.standard(entry) if isinstance(entry, str) else entry

    def adopt(self, identifier: Symbol) -> Binding:
        """Bind a name on its first use: to what was imported, else to a variable that may yet be defined."""
        binding = self.imported(identifier.name)
        if binding is None or isinstance(binding, Global):
            origin, binding = binding, self.variable(identifier)
            binding.origin = origin
        self.table[identifier] = binding
        return binding

    def variable(self, identifier: Identifier) -> Global:
        """The module's own variable of that name."""
        known = self.table.get(identifier)
        if isinstance(known, Global):
            return known
        name = identifier.name
        unique = name if type(identifier) is Symbol else f"{name} {len(self.table)}"
        variable = self.table[identifier] = Global(name, self.key(unique), self.home)
        return variable
