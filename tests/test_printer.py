"""What is written reads back as the same value."""

from hypothesis import given
from hypothesis import strategies as st

from lisp.text.numerals import format_number, parse_number
from lisp.text.printer import abbreviated, written, written_shared
from lisp.text.reader import Reader
from lisp.values.data import NIL, char, decode, make_list, symbol
from lisp.values.source import Source
from lisp.values.tower import from_fraction, rectangular
from stdlib.scheme.equality import is_equal, is_eqv

texts = st.text() | st.text("+-.@/#eina01f|\\ ") | st.binary().map(decode)
reals = st.integers() | st.floats() | st.fractions().map(from_fraction)
numbers = reals | st.builds(rectangular, reals, reals)
atoms = st.one_of(
    numbers,
    texts,
    texts.map(symbol),
    st.characters(codec="utf-8").map(char),
    st.binary().map(bytearray),
    st.sampled_from([True, False, NIL]),
)
data = st.recursive(
    atoms, lambda parts: st.lists(parts) | st.builds(make_list, st.lists(parts), parts), max_leaves=8
)


@given(data, st.sampled_from([written, written_shared]))
def test_write_then_read(value, write):
    text = write(value)
    assert text.isprintable()
    assert is_equal(Reader(Source("text", text)).read(), value), text


@given(numbers, st.sampled_from([2, 8, 10, 16]))
def test_numerals_in_each_radix(number, radix):
    assert is_eqv(parse_number(format_number(number, radix), radix), number)


def test_abbreviation_ends_on_circular_data():
    ring = make_list([1])
    ring.cdr = ring
    assert abbreviated(ring) == "(" + "1 " * 28 + "..."
