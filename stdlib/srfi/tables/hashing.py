"""The hash functions of SRFI 69, and the choice of one for a table."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, integer_of, procedure_of, text_of
from lisp.runtime.extents import call
from lisp.runtime.uses import TESTED
from lisp.values.data import MISSING
from lisp.values.labels import parse_label
from stdlib.scheme.checks import primitive_name
from stdlib.srfi.table import EQUAL, EQV, Equivalence, equal_hash, eqv_hash

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()
DEFAULT_BOUND = 1 << 61


def bounded(code: int, bound: Value) -> int:
    if integer_of(bound) < 1:
        raise expected("a positive bound", bound)
    return code % integer_of(bound)


@exports.procedure("hash")
def hash_(value: Value, bound: Value = DEFAULT_BOUND) -> int:
    """An integer below BOUND that is the same for values that are equal?."""
    return bounded(equal_hash(value), bound)


@exports.procedure("string-hash")
def string_hash(string: Value, bound: Value = DEFAULT_BOUND) -> int:
    """An integer below BOUND that is the same for strings that are string=?."""
    return bounded(hash(text_of(string)), bound)


@exports.procedure("string-ci-hash")
def string_ci_hash(string: Value, bound: Value = DEFAULT_BOUND) -> int:
    """An integer below BOUND that is the same for strings that are string-ci=?."""
    return bounded(hash(text_of(string).casefold()), bound)


@exports.procedure("hash-by-identity")
def hash_by_identity(value: Value, bound: Value = DEFAULT_BOUND) -> int:
    """An integer below BOUND that is the same for values that are eqv?."""
    return bounded(eqv_hash(value), bound)


def constant_hash(value: Value) -> int:
    """Slow, but right for an equivalence of which nothing is known."""
    return 0


# The hash function, and the equivalence if Python has it, for the standard predicates.
KNOWN: dict[str | None, tuple[Value, Equivalence | None]] = {
    "equal?": (hash_, EQUAL),
    "eqv?": (hash_by_identity, EQV),
    "string=?": (string_hash, EQUAL),
    "string-ci=?": (string_ci_hash, None),
    "char=?": (hash_, EQV),
    "symbol=?": (hash_, EQV),
    "=": (hash_by_identity, None),
}


def equivalence_for(same: Value, hasher: Value) -> tuple[Equivalence, Value]:
    """How to compare keys by the Scheme procedure `same`, and the hash function that goes with that."""
    usual_hasher, equivalence = KNOWN.get(primitive_name(procedure_of(same)), (constant_hash, None))
    hasher = usual_hasher if hasher is MISSING else procedure_of(hasher)
    if equivalence:
        return equivalence, hasher
    label = parse_label(getattr(hasher, "__qualname__", ""))
    bound = [DEFAULT_BOUND] if label and label[1] == 2 else []
    return Equivalence(
        lambda a, b: call(same, a, b, use=TESTED) is not False,
        lambda key: hash(integer_of(call(hasher, key, *bound))),
    ), hasher
