"""Shell variables."""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from lisp.values.data import Value

    Text = str | list[str]


class Variable:
    """Never changed, so scopes can share one. With no value it is unset, and hides the parent's."""

    __slots__ = ("value", "exported", "readonly")

    def __init__(self, value: Text | None, exported: bool = False, readonly: bool = False) -> None:
        self.value = value
        self.exported = exported
        self.readonly = readonly

    def size(self) -> int:
        """The number of its characters, or of its elements."""
        return len(self.value or "")

    def first(self) -> str:
        """Its first word. It must have one."""
        return self.value if isinstance(self.value, str) else (self.value or [])[0]

    def extended(self, words: Sequence[str], exported: bool) -> Variable:
        """A list of its elements and then `words`."""
        value = self.value
        return GrownList([*([value] if isinstance(value, str) else value or ()), *words], exported)


class GrownList(Variable):
    """A list that can be extended without a copy, so that building one in a loop takes linear time.

    Its value is the first `count` elements of a store that it shares with the lists that have grown from it.
    """

    __slots__ = ("store", "count", "copy")

    def __init__(self, store: list[str], exported: bool) -> None:
        self.store = store
        self.count = len(store)
        self.copy: list[str] | None = None
        self.exported = exported
        self.readonly = False

    @property
    def value(self) -> list[str]:  # type: ignore[override]
        if self.copy is None:
            self.copy = self.store[: self.count]
        return self.copy

    def size(self) -> int:
        return self.count

    def first(self) -> str:
        return self.store[0]

    def extended(self, words: Sequence[str], exported: bool) -> Variable:
        store = self.store if len(self.store) == self.count else self.store[: self.count]
        store += words
        return GrownList(store, exported)


UNSET = Variable(None)


def joined(value: Text) -> str:
    return value if isinstance(value, str) else " ".join(value)


def spread(arguments: list[Value]) -> list[Value]:
    """The arguments of a command that `takes_variables`, with the words of each variable in its place."""
    words: list[Value] = []
    for argument in arguments:
        value = argument.value if isinstance(argument, Variable) else argument
        words += value if isinstance(argument, Variable) and isinstance(value, list) else [value]
    return words
