"""sh->posix: the text must do in sh what the job does in consh."""

import random

import pytest
from harness import needs

SETTING = """
(define n 3)
(define two '("a b" "*"))
(define blank "")
PRIVATE="it's  private"
set LIST 'x y' z
(define (in-folder job) (sh-cd job "sub") job)
(define (with-variables job)
  (sh-env-set! job "OWN" "o  w'n" 'export)
  (sh-env-set! job "MINE" "m" 'private)
  (sh-env-delete! job "LANG")
  job)
(define (show . words) (apply sh-cmd "printf" "<%s>" words))
"""
SAME = [
    # Words
    r"""{printf '<%s>' $n -I$two "$two" $blank (+ n 1) (lambda () 'x) {a,b}{1..2} $LIST ${#LIST}}""",
    r"""{printf '<%s>' $PRIVATE $UNSET "$UNSET" x$UNSET ~ ~/a ~root $home $nul $pwd {$PRIVATE,c}d}""",
    r"""{printf '<%s>' $1 $3 $# "$@" $* "$*" x$@y ${1..2} $argc; shift; printf '<%s>' $1}""",
    r"{set -- 'p q' r; printf '<%s>' $@ $#}",
    r"{printf '<%s>' *.txt [!a].txt [^a].txt 'a'*.none s?b/* $PRIVATE* c\ * .[!.]*}",
    r"{X='a.b c.*'; printf '<%s>' ${X%.*} ${X##*.} ${X%'.*'} ${X#?.b\ } ${#X} ${U%x} ${PRIVATE#$U}}",
    r"""{E=; printf '<%s>' ${U-'d  e'} ${E:-\}} ${E-x} ${U+x} ${E+'y z'} ${U-} ${V=v\"} $V ${blank:-$PRIVATE}}""",
    r"{K=5; printf '<%s>' $((K * (n - 7) % 3)) $((K++)) $((K--)) $((K += 2)) $((K > 1 ? -K : ~K)) $((2 ** n))}",
    r"""{printf '<%s>' $[echo 'a  b'; echo] x`echo y` $(printf '%s\n' 'a b' '' '*' \\\') $(true) "$(ls sub)"}""",
    r"{X=' a  * '\''b'; printf '<%s>' ${=X}; IFS=:; X=$'a::b\n'; printf '<%s>' ${=X}; echo $X y}",
    # Builtins
    r"{echo 'a\nb' -n; echo -n x $PRIVATE; echo -e 'a\tb'; echo; echo0 a 'b c'; echo0; status 7; echo $?}",
    r"{set A 'b c'; export A B=$PRIVATE PRIVATE; sh -c 'echo $A $B $PRIVATE'; unset A; echo [$A]}",
    r"{A=1 B=$A sh -c 'echo $A $B'; echo [$A]; command echo 'a\n'; 'if' 2> /dev/null}",
    r"{echo 'export S=1' > s.sh; source-sh s.sh; echo $S}",
    # Precedence and scopes
    r"{true || echo a && echo b; ! true | echo c; echo $?; !! false || echo d}",
    r"{{cd sub; X=1; pwd}; pwd; echo [$X]; {cd sub && pwd}; pwd; cd sub && pwd; pwd}",
    r"{[cd sub; exit 4]; echo $?; {echo a; exit 5}; echo never}",
    r"{{cd missing; echo never} || echo tested; [{cd missing; true}; echo never] || echo stopped}",
    r"{echo a | read X; echo [$X]; echo late > out & wait; cat out}",
    r"{set -e; false && echo a; ! true; {false; echo never} || echo b; echo $[status 6] never; echo never}",
    r"{set -eo pipefail; yes | head -n 1; status 3 | cat || echo $?; [false; echo never]; echo never}",
    r"""(in-folder (with-variables {pwd; echo $MINE; sh -c 'echo "$OWN" [$MINE] [$LANG]'}))""",
    r"(sh-list (in-folder {pwd}) {pwd} (sh-and) (sh-or) (sh-pipe {echo one}))",
    # Redirections
    r"{echo a > 'o 1'; echo b >> 'o 1'; cat < 'o 1'; sh -c 'echo e >&2' &> o2; cat o2 3<> o2 4>&-; > o3}",
    r"{sh -c 'echo o; echo e >&2' 2| tr e E > o4; cat o4; sh -c 'echo o; echo e >&2' |& tr a-z A-Z}",
    r"""{{echo a; echo b} > o5; [cat] < o5; echo x (values 3)> o6 (values "y")>> o5; cat o5}""",
    '{cat << END\n$PRIVATE $n \\$ "q" $[cat <<< $two]\nEND\nread A B <<< "1 2 3"; echo $B; cat << END\nEND\n}',
    "{cat << 'END' | tr a A\na $x \\\nEND\n}",
]
REFUSED = {
    "{echo a | (car 1)}": "needs Lisp",
    '(sh-and {true} $(display "x"))': "needs Lisp",
    "{echo $[greet]}": "greet is defined in Lisp",
    "{dir | count}": "dir is defined in Lisp",
    "{diff <[ls] a}": "no process substitution",
    "{ls **/a}": "no ** glob",
    "{rm -r .*}": "also matches . and ..",
    "{echo ${HOME/a/b}}": "nothing like ${HOME/a/b}",
    "{echo -I$(ls)}": "cannot join text",
    "{X=$two; echo $X}": "no list variables",
    "{set X a b}": "a list",
    "{echo a 12> f}": "descriptors 0 to 9",
    "{global cd /}": "builtin global",
    "{eval 'echo (+ 1 2)'}": "builtin eval",
    "{read -p name X}": "has no -p",
    "{printf %q x}": "has no %q",
    "{echo $((X ** 2))}": "has no **",
    "{{X=1; exit 0}; echo after}": "cannot exit",
    "{echo (string #\\null)}": "NUL",
}
PIECES = [
    *" \t\n\r'\"\\$`*?[]{}()<>|&;#~!=%-aé日",
    "\udcff",
    "\udc81",
    "\x01",
    "$(x)",
    "${x}",
    "-n",
    "{}",
    "\\n",
]


def awkward_words(count):
    chance = random.Random(6)
    return ["".join(chance.choices(PIECES, k=chance.randrange(7))) for _ in range(count)]


@pytest.mark.parametrize("sh", [pytest.param(name, marks=needs(name)) for name in ("dash", "bash")])
def test_sh_does_what_consh_does(consh, sh):
    for name in ("a.txt", "b.txt", "c d.txt", ".hidden", "sub/x", "sub/y z"):
        consh.write(name, "")

    def outputs(runner):
        lines = [f'[(sh-run {runner % job})] 2> /dev/null; echo " $?"; echo ======' for job in SAME]
        return dict(
            zip(SAME, consh.output(SETTING + "\n".join(lines), "one *", "").split("======\n"), strict=False)
        )

    direct = outputs("%s")
    assert outputs(f'(sh-cmd "{sh}" "-c" (sh->posix %s))') == direct
    assert not [job for job, output in direct.items() if "never" in output or not output.rpartition(" ")[0]]


def test_what_sh_cannot_do_is_refused_with_the_reason(consh):
    attempts = [
        f"(guard (e (#t (display (error-object-message e)))) (display (sh->posix {job}))) (newline)"
        for job in REFUSED
    ]
    lines = consh.output(SETTING + "(define-command (greet) {echo hi})\n" + "\n".join(attempts)).splitlines()
    for line, reason in zip(lines, REFUSED.values(), strict=True):
        assert line.startswith("sh->posix: ") and reason in line


@needs("dash")
def test_awkward_words_arrive_unharmed_wherever_they_stand(consh):
    words = awkward_words(120)
    script = """
        (sh-for w #{"$@"}
          (define job {printf '%s\\0' $w $OWN ${U-$w} ${OWN#$w} "$U$w"; X=$w; echo -n '' $X; echo0 ''; cat <<< $w})
          (begin (sh-env-set! job "OWN" w 'export) (sh-cmd "dash" "-c" (sh->posix job))))
    """
    assert consh.output(script, *words) == "".join(f"{w}\0{w}\0{w}\0\0{w}\0 {w}\0{w}\n" for w in words)


@needs("parallel")
def test_gnu_parallel_takes_a_job_a_line(consh):
    words = awkward_words(25)
    script = """
        (define lines (map (lambda (w) (sh->posix {printf '%s\\0' $w | cat})) #{"$@"}))
        printf '%s\\n' $lines | PARALLEL_SHELL=/bin/sh parallel --will-cite --keep-order
    """
    assert consh.output(script, *words) == "".join(word + "\0" for word in words)


def test_exported_variables_are_left_to_the_other_machine(consh):
    script = (
        "export WHO=here; WHO=there sh -c (sh->posix {echo $WHO})\n(display (sh->posix {wc -l 'a b' | sort}))"
    )
    assert consh.output(script) == "there\nwc -l 'a b' | sort"
