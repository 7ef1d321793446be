"""How a Python module offers procedures and syntax to Scheme.

    exports = Exports()

    @exports.procedure("string-length")
    def string_length(string: Value) -> int:
        '''The number of characters in STRING.'''

The docstring is the help text. Unless it opens with a usage line such as `(name a [b])`, the
usage is made from the names of the parameters.
"""

from __future__ import annotations

from lisp.values.labels import label

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import TypeVar

    from lisp.expand.core import Node
    from lisp.expand.environment import Environment
    from lisp.expand.expander import Expander
    from lisp.values.data import Pair, Procedure, Value

    Function = TypeVar("Function", bound=Procedure)
    Expansion = Callable[[Expander, Pair, Environment], Node]
    Rewrite = Callable[[Expander, Pair, Environment], Value]


class Primitive:
    """A value defined in Python."""

    __slots__ = ("value", "needs", "tail_calls", "expansion", "doc")

    def __init__(
        self,
        value: Value,
        needs: str | None = None,
        tail_calls: bool = False,
        expansion: Expansion | None = None,
        doc: str | None = None,
    ) -> None:
        self.value = value
        self.needs = needs
        self.tail_calls = tail_calls
        self.expansion = expansion
        self.doc = doc


class Special:
    """Syntax that expands straight to core forms."""

    __slots__ = ("expansion", "doc")

    def __init__(self, expansion: Expansion, doc: str | None) -> None:
        self.expansion = expansion
        self.doc = doc


class Macro:
    """Syntax that is rewritten to another form."""

    # The standard syntax that made it, from what and where.
    recipe: tuple[str, Pair, Environment] | None = None

    def __init__(self, rewrite: Rewrite, doc: str | None) -> None:
        self.rewrite = rewrite
        self.doc = doc


class Exports:
    def __init__(self) -> None:
        self.by_name: dict[str, Primitive | Special | Macro] = {}

    def procedure(
        self,
        *names: str,
        needs: str | None = None,
        tail_calls: bool = False,
        expansion: Expansion | None = None,
    ) -> Callable[[Function], Function]:
        """Export a function under each of `names`.

        needs: the service that it takes as its first argument, such as "lisp" for the interpreter.
        tail_calls: it may return a tail call, or it uses `then`.
        expansion: what a call to it expands to, if that depends on where the call stands.
        """

        def export(function: Function) -> Function:
            primitive = Primitive(label(function, names[0], bool(needs)), needs, tail_calls, expansion)
            for name in names:
                self.by_name[name] = primitive
            return function

        return export

    def value(self, name: str, value: Value, doc: str) -> None:
        self.by_name[name] = Primitive(value, tail_calls=True, doc=doc)

    def special(self, name: str) -> Callable[[Expansion], Expansion]:
        def export(expansion: Expansion) -> Expansion:
            self.by_name[name] = Special(expansion, expansion.__doc__)
            return expansion

        return export

    def macro(self, name: str) -> Callable[[Rewrite], Rewrite]:
        def export(rewrite: Rewrite) -> Rewrite:
            self.by_name[name] = Macro(rewrite, rewrite.__doc__)
            return rewrite

        return export
