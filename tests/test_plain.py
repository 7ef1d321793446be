"""A command that holds no Lisp skips the compiler. The job must be the same either way."""

import repl
from lisp.load.interpreter import Interpreter
from lisp.values.source import Source
from shellsyntax import READ_TABLE, ProgramReader
from stdlib.shell.syntax import direct

EVERY_FORM = """
A=1 B=~/x:$y cmd 'a' "b $c ${d}" $e-f $1 ${2..} ${1..2} ~root *.c {a,b} {1..5..2} < in 2>&1 >> $log <<< "$x"
! a | b |& c 2| d && {e; f &} > out || [g] 3<&- && {h || i}
echo ${a:-b} ${a##*/} ${a//x/y} ${#a} ${=a} ${a-b} $[x] $(y) `z` <[p] >[q] $((1)) $((-a + 2 * (b = $c) ? 1 : $[d]))
export A=$b
A=1 B=$c {d; e} | F=2 [g]
"""


def shape(value):
    """All that makes a job what it is, apart from how it checks for Lisp variables."""
    if isinstance(value, list | tuple):
        return [shape(item) for item in value]
    names = getattr(value, "__dict__", None) or getattr(value, "__slots__", ())
    if isinstance(value, Source) or not names:
        return value
    skipped = ("parent", "is_top_level", "lisp_names")
    return type(value), {name: shape(getattr(value, name)) for name in names if name not in skipped}


def test_both_ways_build_the_same_job():
    lisp = Interpreter(repl.INDEXES, READ_TABLE, list, lambda: None)
    lisp.provide("shell", object())
    forms = [form for form, _ in iter(ProgramReader(Source("test", EVERY_FORM)).read, None)]
    built = [direct.plain_job(form, lisp) for form in forms]
    assert [shape(job) for job in built] == [shape(lisp.evaluate(form.cdr.car, None)) for form in forms]

    from lisp.text.printer import written

    text = "".join(map(written, forms))
    assert [name for name in direct.BUILDERS if f"({name} " not in text] == []


def test_a_redefined_form_is_heeded(consh):
    script = "echo a | cat; (define (sh-pipe a b) a); echo b | false; (define-syntax sh-do (syntax-rules () ((_ j) 1))); no"
    assert consh.output(script) == "a\nb\n"
