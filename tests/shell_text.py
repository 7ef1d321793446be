"""Shell text for tests that only read or print it. None of it is ever run."""

from hypothesis import strategies as st

from lisp.runtime.limits import lift_python_limits
from lisp.text.printer import written
from lisp.values.errors import ReadError
from lisp.values.source import Source
from shellsyntax import ProgramReader

lift_python_limits()

PIECES = r"""
a b.c 12 -x a=b é 'a~b' '' "" "a'b" \$ \( $x ${x}y $x-y $1 ${10} $# $@ "$@" "$*" $? ${1..2} ${2..} ${#x} ${=x}
${x:-a} ${x-} ${x:+"$y"} "${x:-'a'}" "${x:-"a}"}" ${x-"a"} ${x#*/} ${x%%.*} ${x/a/b} ${x//\//} ${x/\%a/,}
$((1+x)) $(((a+b)*-c)) $((x++?a=1:2**3)) $((10#$x)) $'a\n\x41' $"$x\t\x60" * ?.c [a-z] [!a"-"z] [[:digit:]] ~ ~/a ~root/
{a,b} {a,{b,\,}c} {1..3} {} @{1} ${a-b} ${a-b%c} (f) (f'x"s")
""".split()  # noqa: SIM905
REDIRECTIONS = ["> ", ">> ", "< ", "2> ", "&> ", "&>> ", "3<> ", "<<< "]


def forms_in(text, lisp_mode=False):
    return [form for form, _ in iter(ProgramReader(Source("test", text), lisp_mode).read, None)]


def written_forms(text, lisp_mode=False):
    return " ".join(map(written, forms_in(text, lisp_mode)))


def error_in(text, lisp_mode=False):
    try:
        forms_in(text, lisp_mode)
    except ReadError as error:
        return error
    return None


def filled(templates, *parts):
    return st.builds(str.format, st.sampled_from(templates), *parts)


WORDS = st.lists(st.sampled_from(PIECES), min_size=1, max_size=3).map("".join)
ITEMS = (
    WORDS | filled([operator + "{}" for operator in REDIRECTIONS], WORDS) | st.sampled_from(["2>&1", "<&-"])
)
COMMANDS = filled(["cmd {}", "A=~/a B=$x cmd {}", "export A={}"], st.lists(ITEMS, max_size=3).map(" ".join))
JOBS = st.recursive(
    COMMANDS | st.sampled_from(["(f x)", "$(f x)", "$(pwd)/tool", "A=1"]),
    lambda inner: (
        filled(
            ["{} | {}", "{} |& {}", "{} 2| {}", "{} && {}", "{} || {}", "{{{}; {}}}", "[ {} & {}]"],
            inner,
            inner,
        )
        | filled(
            ["! {}", "{{{}}} > f", "cmd $[{}]", 'cmd "$( {})"', "cmd a$( {})", "cmd <[{}]", "cmd (f {{{}}})"],
            inner,
        )
    ),
    max_leaves=4,
)
