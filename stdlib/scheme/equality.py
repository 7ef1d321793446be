"""When two values are the same."""

from __future__ import annotations

from lisp.values.data import NUMBER_TYPES, MutableString, Pair, Tagged

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

# Noting what has been compared finds cycles and shared parts, but is slow. So it is done in short
# turns, which go on for as long as they find any. The idea is Adams and Dybvig's.
PLAIN_STEPS, NOTED_STEPS = 250, 5


def is_eqv(a: Value, b: Value) -> bool:
    if a is b:
        return True
    kind = type(a)
    if kind is not type(b) or kind not in NUMBER_TYPES:
        return False
    if kind is complex or (kind is float and (a == 0.0 or a != a)):
        return repr(a) == repr(b)  # Unlike ==, this tells 0.0 from -0.0, and takes a NaN for itself.
    return a == b  # type: ignore[no-any-return]


def is_equal(a: Value, b: Value) -> bool:
    kind = type(a)
    if kind is int or (kind is float and a == b != 0.0):
        return type(b) is kind and a == b
    if kind is Pair or kind is list:
        return _is_equal_structure(a, b)
    if kind is MutableString:
        a, kind = a.joined or a.text, str
    if kind is str:
        return a == (b.joined or b.text if type(b) is MutableString else b)  # type: ignore[no-any-return]
    if kind is not type(b):
        return False
    if isinstance(a, Tagged):
        return a.kind == b.kind and is_equal(a.value, b.value)
    return a == b if kind is bytearray else is_eqv(a, b)


def _is_equal_structure(a: Value, b: Value) -> bool:
    pending, steps_left = [(a, b)], PLAIN_STEPS
    classes: dict[int, int] = {}
    while pending:
        a, b = pending.pop()
        while a is not b:
            kind = type(a)
            if kind is Pair is type(b):
                steps_left -= 1
            elif kind is list is type(b) and len(a) == len(b):
                steps_left -= len(a)
            elif kind is Pair or kind is list or not is_equal(a, b):
                return False
            else:
                break
            if steps_left < 0:
                if not _unite(classes, id(a), id(b)):
                    steps_left = 0
                    break
                if steps_left < -NOTED_STEPS:
                    steps_left = PLAIN_STEPS
            if kind is list:
                pending += zip(a, b, strict=True)
                break
            first, other = a.car, b.car
            a, b = a.cdr, b.cdr
            if first is other:
                continue
            kind = type(first)
            if kind is int is type(other):
                if first != other:
                    return False
            elif kind is Pair or kind is list:
                if a is not b:
                    pending.append((a, b))
                a, b = first, other
            elif not is_equal(first, other):
                return False
    return True


def _unite(classes: dict[int, int], a: int, b: int) -> bool:
    """Assume from now on that two objects are equal, and say whether that is news."""
    a, b = _representative(classes, a), _representative(classes, b)
    if a != b:
        classes[a] = b
    return a != b


def _representative(classes: dict[int, int], member: int) -> int:
    while member in classes:
        parent = classes[member]
        classes[member] = classes.get(parent, parent)
        member = parent
    return member
