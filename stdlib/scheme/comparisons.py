"""Makes the predicates that compare any number of values, such as `<` and `string-ci=?`."""

from __future__ import annotations

from lisp.values.data import MISSING

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable
    from operator import eq, ge, gt, le, lt

    from lisp.expand.exports import Exports
    from lisp.values.data import Value
else:
    from _operator import eq, ge, gt, le, lt  # The same functions, and nothing to load.

RELATIONS = {
    "=": (eq, "are all the same"),
    "<": (lt, "are in increasing order"),
    ">": (gt, "are in decreasing order"),
    "<=": (le, "never decrease"),
    ">=": (ge, "never increase"),
}


def export_comparison(
    exports: Exports, pattern: str, sign: str, subject: str, key: Callable[[Value], Value]
) -> None:
    """The name is `pattern` filled with `sign`. `key` checks an argument, and gives what to compare."""
    holds, meaning = RELATIONS[sign]

    def compare(first: Value, second: Value = MISSING, *more: Value) -> Value:
        if second is not MISSING and not more:
            return holds(key(first), key(second))
        keys = [key(first)] if second is MISSING else [key(value) for value in (first, second, *more)]
        return all(map(holds, keys, keys[1:]))

    name = pattern.format(sign)
    compare.__doc__ = f"({name} a b ...)\nWhether {subject} {meaning}."
    exports.procedure(name)(compare)
