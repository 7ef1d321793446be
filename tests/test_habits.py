"""The habits that bash's users bring: the same text gives the same output in both shells."""

import pytest
from harness import needs

import stdlib.editor
import stdlib.sh
import stdlib.shell

SETUP = "x=hello; u=ñandÚß; e=; n=2; set -- one 'two 2' three; HOME=$PWD; mkdir -p a/b c\n"
WORDS = """${x:1} ${x:1:2} ${x::2} ${x:1:} ${x:_-2} ${x:(-2):1} ${x:1:-1} ${x:_-9} ${x:9} ${x:5} ${x:0:99}
    ${x:n} ${x:$n:n-1} ${x:n++:1}$n ${x:${#x}-1} ${x:n>1?1:0:2} ${u:1:4} ${e:0:1} ${none:1} ${1:1} ${x:_-3:-1}
    ${@:2} ${@:1:2} ${@:_-1} ${@:4} ${@:2:0} ${*:2} ${x^} ${x^^} ${x^^[el]} ${x^l} ${x^h} ${u^^} ${u,,} ${u^}
    ${u~~} ${x~} ${e^} ${none^^} ${@^} ${*^^} ${x@U} ${x@u} ${u@L} ${2@Q} ${@@Q} ${x^^$e} ${x^^?}"""
SCRIPTS = [
    "; ".join(f"""printf '<%s>' "{word.replace("_", " ")}"; echo""" for word in WORDS.split()),
    'x+=" a  b"; new+=1; new+=2; e+=; x+=~/a:~/b; y=1 y+=2; echo "$x" $new "<$e>" $y',
    "pushd a; pushd b; pushd ~/c; dirs -v; dirs -p; dirs -l; dirs +1; dirs -0; dirs -v -1; pushd; pushd +2; pushd -0; pwd",
    "pushd a; pushd -; pushd -n c; popd +2; popd; pwd; popd -n; dirs; echo $OLDPWD; pushd -n +0; popd -0; echo $?",
    "pushd; echo $?; popd; echo $?; dirs +1; echo $?; pushd +1; echo $?; pushd a c; echo $?; pushd a; dirs -c; dirs",
    "hash -r; hash; hash sh cd; echo $?; hash missing; echo $?; hash; hash -t sh; hash -l; hash -d sh; hash; hash -r; echo $?",
    "hash -p /bin/echo say; say hello; hash -t say; hash -r; say hello; echo $?",
]
GETOPTS = [
    "ab:c -a -b x -cbvalue -- -a",
    "ab: -ab",
    ":ab: -x -ab",
    "ab: -axa --long -:",
    "ab: -b -a - -a",
    "ab: -b '' file -a",
    "'' -a",
    "a1 -1a --",
]
ROUND = 'getopts {}; echo "$? $o ${{OPTARG-none}} $OPTIND"\n'


def assert_same(consh, script):
    expected = consh.execute(["bash", "-c", SETUP + script, "name"])
    result = consh.run("-c", SETUP + script, "name")
    assert result.out.splitlines() == expected.out.splitlines(), result.err
    assert bool(result.err) == bool(expected.err), result.err


@needs("bash")
@pytest.mark.parametrize("script", SCRIPTS, ids=lambda script: script[:30])
def test_as_in_bash(consh, script):
    assert_same(consh, script)


@needs("bash")
@pytest.mark.parametrize("line", GETOPTS)
def test_getopts_as_in_bash(consh, line):
    letters, words = line.split(" ", 1)
    given, own = ROUND.format(f"{letters} o {words}"), ROUND.format(f"{letters} o")
    assert_same(consh, f"{given * 2}OPTIND=1; set -- {words}\n{own * 10}")


def test_help_is_an_option_of_each_builtin_but_where_it_is_an_operand(consh):
    indexes = (stdlib.shell, stdlib.sh, stdlib.editor)
    names = {name for index in indexes for names in index.BUILTINS.values() for name in names.split()}
    assert consh.output("echo --help; test --help && true --help && : --help && ! false --help") == "--help\n"
    names = sorted(names - {"echo", "echo0", "test", "true", "false", ":"})
    pages = consh.output("".join(f"{name} --help; echo @@\n" for name in names)).split("@@\n")
    manual = consh.output("".join(f"help {name}; echo @@\n" for name in names)).split("@@\n")
    assert len(pages) == len(names) + 1
    for name, page, whole in zip(names, pages, manual, strict=False):
        assert page and whole.startswith(page), name


@pytest.mark.parametrize(
    "text",
    [
        "time -p a | b && ! {time {c; d}} | {time e}",
        "x+=$y; export x+=; x+=a b",
        'a ${x: -1:n + 1} "${@:2}" ${x^^[ab]} ${x,} ${x@Q} ${PIPESTATUS[n - 1]} ${x-a:1}',
    ],
)
def test_jobs_print_as_they_were_written(consh, text):
    assert consh.output(f"(define job {{{text}}}) (write job)") == f"{{{text}}}"


@needs("dash", "time")
def test_sh_gets_each_new_form_or_a_refusal(consh):
    job = "{x+=b; export x+=$x; printenv x; getopts a o -a; echo $o ${lisp:1} ${lisp^^}; time -p /bin/true}"
    result = consh.script(f'x=a; (define lisp "hi"); dash -c (sh->posix {job})')
    assert (result.out, result.err[:5]) == ("abab\na i HI\n", "real ")
    for job in (
        "echo ${x:1}",
        "echo ${x^^}",
        "echo $SECONDS",
        "echo ${PIPESTATUS[0]}",
        "time [a]",
        "pushd /",
    ):
        assert "sh->posix: " in consh.script(f"(sh->posix {{{job}}})").err, job
