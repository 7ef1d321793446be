"""The lexical syntax of Scheme."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lisp.runtime.limits import lift_python_limits
from lisp.text.printer import written
from lisp.text.reader import Reader
from lisp.values.data import EOF, Pair, char, decode, make_list, symbol
from lisp.values.errors import ReadError
from lisp.values.source import Source, text_at

lift_python_limits()

VALID = {
    "(a . b) (a . (b)) [a b] ()": "(a . b) (a b) (a b) ()",
    "1 -2 +3 1/2 .5 #xff #e1.0 + - ... 1+ ->x": "1 -2 3 1/2 0.5 255 1 + - ... 1+ ->x",
    "#t #true #F #false #:key": "#t #t #f #f #:key",
    r"#\a #\( #\space #\x41 #\x #\λ (#\))": r"#\a #\( #\space #\A #\x #\λ (#\))",
    r'"a\n\x41;\"\\" "b\   ' + '\n   c"': r'"a\nA\"\\" "bc"',
    r"|a b| |\x41;\|| ||": r"|a b| |A\|| ||",
    "#(1 #(2)) #u8(0 #xff) #()": "#(1 #(2)) #u8(0 255) #()",
    "; one\na #| two #| three |# |# b #;(c) #; #; d e f (g #;h) (i . #;j k #;l)": "a b f (g) (i . k)",
    r"#!fold-case ABC #\SPACE #\A |D| #!no-fold-case E": r"abc #\space #\A D E",
    "#0=(a . #0#) #1=#(#1#) #0=#1=(#0# #1#)": "#0=(a . #0#) #0=#(#0#) #0=(#0# #0#)",
    "#!/usr/bin/env consh\na": "a",
}


def read_all(text):
    return list(iter(Reader(Source("test", text)).read, EOF))


def error_in(text):
    with pytest.raises(ReadError) as caught:
        read_all(text)
    return caught.value


@pytest.mark.parametrize(("text", "expected"), VALID.items())
def test_valid_text(text, expected):
    assert " ".join(map(written, read_all(text))).replace("|", "") == expected.replace("|", "")


@pytest.mark.parametrize("text", VALID)
def test_every_prefix_is_valid_or_incomplete(text):
    for end in range(len(text)):
        try:
            read_all(text[:end])
        except ReadError as error:
            assert error.incomplete, text[:end]


def test_abbreviations():
    assert written(read_all("'a `(,b ,@c)")) == written(
        read_all("(quote a) (quasiquote ((unquote b) (unquote-splicing c)))")
    )


def test_a_label_shares_its_datum():
    (datum,) = read_all("(#0=(a) #0#)")
    assert datum.car is datum.cdr.car


@pytest.mark.parametrize(
    ("text", "message", "place", "incomplete"),
    [
        ("(a (b)\n", "never closed", "(", True),
        ('a "bc\n', "never closed", '"', True),
        ("#| a\n", "never closed", "#|", True),
        ("'\n", "expected one datum", "'", True),
        ("(a]\n", "unexpected ]", "]", False),
        ("a)\n", "unexpected )", ")", False),
        ("(a . b c)\n", "only one datum", "c", False),
        ("(. a)\n", "a dot", ".", False),
        ("#(a . b)\n", "a dot", ".", False),
        ('"\\q"\n', "unknown escape", "\\q", False),
        ('"\\x110000;"\n', "bad \\x", "\\x110000", False),
        ("#\\nope\n", "unknown character", "#\\nope", False),
        ("#u8(256)\n", "0 to 255", "#u8(256)", False),
        ("#3#\n", "no datum has the label", "#3#", False),
        ("#0=#0#\n", "only itself", "#0=#0#", False),
        ("#xg\n", "bad number", "#xg", False),
        ("{ls}\n", "unexpected {", "{", False),
    ],
)
def test_errors(text, message, place, incomplete):
    error = error_in(text)
    assert message in error.message
    assert (text_at(error.span), error.incomplete) == (place, incomplete)


def test_spans():
    (datum,) = read_all(" (ab  'c (d)) ")
    assert [text_at(pair.span) for pair in (datum, datum.cdr.car, datum.cdr.cdr.car)] == [
        "(ab  'c (d))",
        "'c",
        "(d)",
    ]


def test_reading_stops_just_after_a_datum():
    reader = Reader(Source("test", "skipped (a) b"), position=7)
    assert (written(reader.read()), reader.position) == ("(a)", 11)


def test_data_may_nest_very_deep():
    (datum,) = read_all("(" * 100_000 + "x" + ")" * 100_000)
    depth = 0
    while type(datum) is Pair:
        datum, depth = datum.car, depth + 1
    assert depth == 100_000


TEXTS = st.text() | st.binary().map(decode)
ATOMS = st.one_of(
    st.booleans(),
    st.integers(),
    st.floats(),
    TEXTS,
    TEXTS.map(symbol),
    st.characters(codec="utf-8").map(char),
    st.binary().map(bytearray),
)
DATA = st.recursive(
    ATOMS, lambda inner: st.lists(inner) | st.builds(make_list, st.lists(inner), inner), max_leaves=8
)


@given(DATA)
def test_what_is_written_reads_back(datum):
    (again,) = read_all(written(datum))
    assert (type(again), written(again)) == (type(datum), written(datum))
