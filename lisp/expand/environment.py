"""What identifiers mean while a program is being expanded.

Hygiene is by renaming. An identifier that a macro inserts is an Alias, which means what its
name means where the macro was defined, unless the same expansion also binds it.
"""

from __future__ import annotations

from lisp.values.data import Opaque, Pair, Plain, Symbol, cons, symbol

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


class Local(Plain):
    """A variable that changes lives in a box, so that closures and continuations can copy any other."""

    references = 0
    boxed = False
    label = ""  # Its Python name, which it keeps when it is compiled again.

    def __init__(self, name: str) -> None:
        self.name = name


class Global:
    """A top-level variable, whose value is in the interpreter's namespace under `key`.

    A module has one for each name that it uses. Until the module defines the name, the variable
    stands for its imported `origin`.
    """

    origin: Global | None = None
    fallback: str | None = None  # The standard name whose value a program's variable starts with.
    is_defined = False
    definition: Node | None = None  # The latest.
    assigned = False

    def __init__(
        self, name: str, key: str, module: Module, home: str | None, primitive: Primitive | None = None
    ) -> None:
        self.name = name
        self.key = key
        self.module = module
        self.home = home  # The standard file that must be loaded for it to have a value.
        self.primitive = primitive


def meaning(binding: Binding) -> Binding:
    return binding.origin or binding if type(binding) is Global else binding


class Environment:
    """A lexical scope."""

    def __init__(self, parent: Environment) -> None:
        self.table: dict[Identifier, Binding] = {}
        self.parent: Environment | None = parent
        self.module: Module = parent.module

    def lookup(self, identifier: Identifier) -> Binding:
        scope = self
        while scope.parent:
            if identifier in scope.table:
                return scope.table[identifier]
            scope = scope.parent
        return scope.lookup(identifier)

    def declare(self, identifier: Identifier) -> Local:
        variable = self.table[identifier] = Local(identifier.name)
        return variable

    def locals(self) -> list[Local]:
        """All that are bound here and around here."""
        own = [binding for binding in self.table.values() if type(binding) is Local]
        return own + self.parent.locals() if self.parent else own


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
    """The top level of a program or library.

    One that `is_open` sees every standard name. One that `is_growing` runs each form before it sees the next.
    """

    def __init__(
        self,
        name: str,
        standard: Callable[[str], Exported | None],
        is_open: bool = False,
        is_growing: bool = False,
        home: str | None = None,
    ) -> None:
        self.table = {}
        self.parent = None
        self.module = self
        self.name = name
        self.standard = standard
        self.is_open = is_open
        self.is_growing = is_growing
        self.home = home
        self.imports: Imports = {}
        self.variables: dict[str, Global] = {}  # By key, even if a macro has since taken the name.
        self.hidden = 0  # How many variables macros have defined under names of their own.
        self.repetitions = 0  # How many elements ellipses have matched in the form that is being expanded.

        # For the cache: a token for the meaning of each name that is not as it was at the start, and the
        # tokens of the names that the form being expanded has met.
        self.tokens: dict[str, Value] = {}
        self.met: dict[str, Value] = {}

    def key(self, name: str) -> str:
        return f"{name}@{self.name}"

    def meet(self, identifier: Identifier) -> None:
        if self.is_growing and type(identifier) is Symbol and identifier.name not in self.met:
            self.met[identifier.name] = self.tokens.get(identifier.name)

    def lookup(self, identifier: Identifier) -> Binding:
        self.meet(identifier)
        if identifier in self.table:
            return self.table[identifier]
        if isinstance(identifier, Alias):
            return identifier.environment.lookup(identifier.original)
        return self.adopt(identifier)

    def offer(self, name: str) -> Exported | str | None:
        """What has been imported under `name`, without loading it."""
        return self.imports.get(name, name if self.is_open else None)

    def adopt(self, identifier: Symbol) -> Binding:
        """Bind a name on its first use: to what was imported, else to a variable that may yet be defined."""
        offer = self.offer(identifier.name)
        binding = self.standard(offer) if isinstance(offer, str) else offer
        if binding is None or isinstance(binding, Global):
            origin, binding = binding, self.variable(identifier)
            binding.origin = origin
        self.table[identifier] = binding
        return binding

    def variable(self, identifier: Identifier) -> Global:
        """The module's own variable of that name. The caller may put it in the table."""
        name, known = identifier.name, self.table.get(identifier)
        if isinstance(known, Global):
            return known
        self.hidden += type(identifier) is Alias
        key = self.key(name if type(identifier) is Symbol else f"{name} {self.hidden}")
        if key not in self.variables:
            self.variables[key] = Global(name, key, self, self.home)
            if self.is_growing and type(identifier) is Symbol and isinstance(offer := self.offer(name), str):
                self.variables[key].fallback = offer
        return self.variables[key]

    def variable_at(self, name: str, key: str) -> Global:
        """The variable that cached code means, which nothing may have looked up yet."""
        if key not in self.variables and symbol(name) not in self.table:
            self.adopt(symbol(name))
        return self.variables.get(key) or self.variable(symbol(name))
