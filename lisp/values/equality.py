"""When two values are the same."""

from __future__ import annotations

from lisp.values.data import NUMBER_TYPES, MutableString, Pair, Tagged

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

STEPS_BEFORE_SUSPECTING_A_CYCLE = 20_000


def is_eqv(a: Value, b: Value) -> bool:
    if a is b:
        return True
    kind = type(a)
    if kind is not type(b) or kind not in NUMBER_TYPES:
        return False
    if kind is float or kind is complex:
        return repr(a) == repr(b)  # Unlike ==, this tells 0.0 from -0.0, and takes a NaN for itself.
    return a == b  # type: ignore[no-any-return]


def is_equal(a: Value, b: Value) -> bool:
    if type(a) is int:
        return type(b) is int and a == b
    if type(a) is Pair or type(a) is list:
        return _is_equal_structure(a, b)
    if type(a) is MutableString:
        a = a.text
    if type(a) is str:
        return a == (b.text if type(b) is MutableString else b)
    if isinstance(a, Tagged):
        return type(b) is type(a) and a.kind == b.kind and is_equal(a.value, b.value)
    return a == b if type(a) is bytearray is type(b) else is_eqv(a, b)


def _is_equal_structure(a: Value, b: Value) -> bool:
    pending, steps = [(a, b)], 0
    classes: dict[int, int] = {}
    while pending:
        a, b = pending.pop()
        while a is not b:
            kind = type(a)
            if kind is not Pair and kind is not list:
                if not is_equal(a, b):
                    return False
                break
            if kind is not type(b):
                return False
            steps += 1 if kind is Pair else len(a)
            if steps > STEPS_BEFORE_SUSPECTING_A_CYCLE and not _unite(classes, id(a), id(b)):
                break
            if kind is list:
                if len(a) != len(b):
                    return False
                pending += zip(a, b, strict=True)
                break
            first = a.car
            if type(first) is Pair or type(first) is list:
                pending.append((a.cdr, b.cdr))
                a, b = first, b.car
            elif first is b.car or is_equal(first, b.car):
                a, b = a.cdr, b.cdr
            else:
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
