"""Shell text to forms."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shell_text import JOBS, error_in, forms_in, written_forms

from lisp.text.printer import written
from lisp.text.reader import Reader
from lisp.values.data import decode
from lisp.values.errors import ReadError
from lisp.values.source import Source, text_at
from shellsyntax import READ_TABLE, ProgramReader, quote
from shellsyntax.check import differences

A, B, C = '(sh-cmd "a")', '(sh-cmd "b")', '(sh-cmd "c")'
TO_F = '(sh-io #f ">" "f")'
JOB_FORMS = {
    "{a || b && c}": f"(sh-group (sh-or {A} (sh-and {B} {C})))",
    "{!!a |\n b &| c}": f'(sh-pipe (sh-not (sh-not {A})) {B} "|&" {C})',
    "{a 2| b}": f'(sh-pipe {A} "2|" {B})',
    "{a 2|b}": f'(sh-pipe (sh-cmd "a" "2") {B})',
    "{a & b;}": f"(sh-list (sh-background {A}) {B})",
    "{}": "(sh-list)",
    "{{a}}": A,
    "{{a; b}}": f"(sh-list (sh-list {A} {B}))",
    "{[a] > f}": f"(sh-redirect (sh-subshell {A}) {TO_F})",
    "{{a} > f}": f"(sh-redirect (sh-and {A}) {TO_F})",
    "{(f)}": "(sh-value-command (f))",
    "{(f)> f}": f"(sh-redirect (sh-value (f)) {TO_F})",
    "{> f $(f #\\')}": f"(sh-redirect (sh-lisp-job (f #\\')) {TO_F})",
    "{$(a; b)/c}": f'(sh-cmd (sh-word (sh-capture-lines (sh-subshell {A} {B})) "/c"))',
    "{a (f)>&2 3<&-}": '(sh-cmd "a" (sh-io (sh-lisp (f)) ">&" 2) (sh-io 3 "<&" -1))',
    "{X= Y=* a Z=1}": '(sh-cmd (sh-assign X "") (sh-assign Y "*") "a" "Z=1")',
    "{global export X=$(a)}": f'(sh-cmd "global" "export" (sh-assignment X (sh-capture (sh-subshell {A}))))',
    "{a ] [ x{ y}": '(sh-cmd "a" "]" "[" "x{" "y")',
    "{[a [bc] }]}": '(sh-subshell (sh-cmd "a" (sh-glob "[bc]") "}"))',
    "{'if' a\\\nb # c\n}": '(sh-cmd "if" "ab")',
    "{a `b \\`c\\``}": f'(sh-cmd "a" (sh-capture (sh-subshell (sh-cmd "b" (sh-capture (sh-subshell {C}))))))',
    "{a; #!scheme (f) ; c\n #!shell b}": f"(sh-list {A} (sh-value (f)) {B})",
    "{a <<-A <<'B'\n\t$x\n\tA\n$x\nB\n}": (
        '(sh-cmd "a" (sh-io #f "<<" (sh-quoted (sh-var x) "\\n")) (sh-io #f "<<" "$x\\n"))'
    ),
}
PROGRAMS = {
    "#!/bin/consh\na; b &": f"(sh-do {A}) (sh-do (sh-background {B}))",
    "(f) (g)(h) # c": "(f) (g) (h)",
    "(f) && a": f"(sh-do (sh-and (sh-value (f)) {A}))",
    "a #!scheme {b} (f {c}) #!shell a": f"(sh-do {A}) (sh-do {B}) (f {C}) (sh-do {A})",
    "(f #!shell a; b) (g #{x\n y})": f'(f (sh-do {A}) (sh-do {B})) (g (sh-words "x" "y"))',
    "a <<E; b\nx\nE\nc": f'(sh-do (sh-cmd "a" (sh-io #f "<<" "x\\n"))) (sh-do {B}) (sh-do {C})',
    "(f {a <<E})\nx\nE\nb": f'(f (sh-cmd "a" (sh-io #f "<<" "x\\n"))) (sh-do {B})',
    "a <<E $[\nb]\nE": f'(sh-do (sh-cmd "a" (sh-io #f "<<" "") (sh-capture (sh-subshell {B}))))',
    "[ a -l ]": '(sh-do (sh-subshell (sh-cmd "a" "-l")))',
}


@pytest.mark.parametrize(("text", "expected"), JOB_FORMS.items())
def test_job_literals(text, expected):
    assert written(Reader(Source("test", text), READ_TABLE).read()) == expected


@pytest.mark.parametrize(("text", "expected"), PROGRAMS.items())
def test_programs(text, expected):
    assert written_forms(text) == expected


@pytest.mark.parametrize(
    ("text", "place", "advice"),
    [
        ("if a; then b; fi", "if", "sh-if"),
        ("a && {while b", "while", "sh-while"),
        ("case $1 in", "case", "sh-case"),
        ("[[ -d a ]]", "[[", "test"),
        ("function f {", "function", "define-command"),
        ("my-f  ( ) {", "my-f  ( )", "(define-command (my-f"),
        ("[ ! -d a ]", "[ ! -d a ]", "test ! -d a"),
        ("[ $a != b ]", "[ $a != b ]", "test"),
        ('[ "$a" ]', '[ "$a" ]', "test"),
        ("a >& f", "f", "> f 2>&1"),
        ("$(which a) b", "b", "$[...]"),
        ("{a} b", "b", "put ;"),
        ("a ${x[1]}", "${x[", "${name:1:1}"),
        ("a $'\\q'", "\\q", "the escapes are"),
        ("a $((08))", "08", "10#08"),
        ("a $((1.5))", ".", "use Lisp"),
        ("a $((1 = 2))", "=", "needs a variable"),
        ("a | | b", "|", "expected a command"),
        ("a ;; b", ";", "unexpected ;"),
        ("a >\nb", ">", "expected a word"),
        ("[a)", ")", "needs a ]"),
        ("a `b \\$x |`", "`b \\$x |`", "expected a command"),
    ],
)
def test_refusals(text, place, advice):
    error = error_in(text + "\n")
    assert (text_at(error.span), error.incomplete) == (place, False)
    assert advice in f"{error.message} {error.hint}"


@pytest.mark.parametrize(
    "text", ["a |", "a &&", "!", "a \\", "a 'b", 'a "$[b', "{a", "a <<E\nb", "a ${b:-", "a $((1 +"]
)
def test_unfinished_lines(text):
    assert error_in(text + "\n").incomplete


@pytest.mark.parametrize("rest", ["", "echo (f)\n", "# a comment\n"])
def test_a_parenthesis_hidden_by_a_semicolon(rest):
    assert "use brackets" in error_in("(cd d; make)\n" + rest).hint


@pytest.mark.parametrize("opening", ["(", "{", "[ ", "a $[", "a $(", "$(", "a ${b:-", "$((", "a (f {"])
def test_nesting_has_a_limit(opening):
    assert "nest more than 10,000" in error_in(opening * 10_001).message


def test_quoted_data_has_no_such_limit():
    assert len(forms_in("'" + "(" * 20_000 + ")" * 20_000, lisp_mode=True)) == 1


def test_nested_first_words_are_not_read_over_and_over():
    assert len(forms_in("$(a {" * 40 + "b" + "})x" * 40)) == 1


def test_spans_leave_out_blanks_and_comments():
    (form,) = forms_in("  {a} | b  c && [d] # e")
    pipeline = form.cdr.car.cdr.car
    assert text_at(form.span) == "{a} | b  c && [d]"
    assert [text_at(part.span) for part in (pipeline, pipeline.cdr.cdr.car)] == ["{a} | b  c", "b  c"]


def test_marks_and_brackets_up_to_an_error():
    text, marks = 'ls *.c "$x" > f | (g 1 {wc', []
    reader = ProgramReader(Source("test", text), marks=marks)
    with pytest.raises(ReadError):
        reader.read()
    assert " ".join(f"{text[start:end]}:{kind}" for start, end, kind in marks) == (
        'ls:command *.c:glob ":string $x:variable ":string >:redirect f:argument |:operator'
        " (:open g:head 1:number {:open wc:command"
    )
    assert (reader.open_brackets, reader.stopped_in_lisp) == ([(18, "("), (23, "{")], False)


def test_check_finds_only_what_precedence_decided():
    text = (
        "! a | b\n{! a} | b\n! {a | b}\n(f {a || b && c})\na || {b && c}\na && b || c\n(sh-pipe (sh-not a) b)"
    )
    assert [text_at(error.span) for error in differences(Source("test", text))] == ["! a | b", "a || b && c"]


@given(st.binary().map(decode) | st.text("if=A!#~{,}[]'\"$ \n2é"))
def test_quoted_text_reads_back(text):
    (form,) = forms_in(f"{quote(text, command=True)} {quote(text)}")
    assert written(form) == f"(sh-do (sh-cmd {written(text)} {written(text)}))"


@settings(max_examples=60)
@given(JOBS | st.sampled_from([*JOB_FORMS, *PROGRAMS, "&> f a && &> f b > >[c]"]))
def test_every_prefix_is_valid_or_incomplete(text):
    assert error_in(text) is None
    for end in range(len(text)):
        error = error_in(text[:end])
        assert error is None or error.incomplete, text[:end]


@given(JOBS)
def test_forms_survive_write_and_read(text):
    assert written_forms(written_forms(text), lisp_mode=True) == written_forms(text)


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from([*"a2 \n;&|!<>()[]{}'\"`\\$#*~=,-:", "<<E", "$(", "${", "#!scheme ", "#!shell "])
    )
)
def test_any_text_is_read_or_refused_with_ordered_marks(tokens):
    text, marks = "".join(tokens), []
    try:
        list(iter(ProgramReader(Source("test", text), marks=marks).read, None))
    except ReadError as error:
        assert 0 <= error.span[1] <= error.span[2] <= len(text)
    offsets = [offset for start, end, _ in marks for offset in (start, end)]
    assert [*offsets, len(text)] == sorted([*offsets, len(text)])
