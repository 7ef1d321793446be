"""The loops that scripts are made of, each beside the same loop in bash."""

from bench.workloads import Workload

# Each has its title, its size, its limit and aim, and its text for consh and for bash.
LOOPS = {
    "count": (
        *("count to {n:,} with test and $(( ))", 100_000, 2, 1),
        "i=0\n(sh-while {{test $i -lt {n}}} {{i=$((i + 1))}})\necho $i",
        "i=0\nwhile test $i -lt {n}; do i=$((i + 1)); done\necho $i",
    ),
    "count-scheme": (
        *("the same, by a named let and when", 100_000, 2, 1),
        "i=0\n(let next () (when {{test $i -lt {n}}} {{i=$((i + 1))}} (next)))\necho $i",
        "i=0\nwhile test $i -lt {n}; do i=$((i + 1)); done\necho $i",
    ),
    "procedures": (
        *("{n:,} rounds of for-each, with a predicate and a procedure", 50_000, 3, 1.5),
        """(define (small? i) {{test $i -lt 1000}})
        (define (odd i) {{test $((i % 2)) = 1}})
        (define (add i) {{total=$((total + i))}})
        (for-each (lambda (i) (when (or (small? i) (odd i)) (add i))) (iota {n}))
        echo $total""",
        """small() {{ test $1 -lt 1000; }}; odd() {{ test $(($1 % 2)) = 1; }}; add() {{ total=$((total + $1)); }}
        for ((i = 0; i < {n}; i++)); do if small $i || odd $i; then add $i; fi; done
        echo $total""",
    ),
    "read": (
        *("read {n:,} lines, with test and sh-case", 50_000, 2, 1),
        """big=0; errors=0
        (sh-while {{read -r a b c}}
          (sh-if {{test $b -gt 500}} {{big=$((big + 1))}})
          (sh-case $a (("ERR*") {{errors=$((errors + 1))}}) (("INFO" "WARN") {{:}}))) < lines
        echo $big $errors""",
        """big=0; errors=0
        while read -r a b c; do
          if test $b -gt 500; then big=$((big + 1)); fi
          case $a in ERR*) errors=$((errors + 1));; INFO | WARN) :;; esac
        done < lines
        echo $big $errors""",
    ),
    "commands": (
        *("{n:,} calls of a define-command", 50_000, 2, 1),
        """(define-command (add amount) {{total=$((total + amount))}})
        total=0; i=0
        (sh-while {{test $i -lt {n}}} {{add $i; i=$((i + 1))}})
        echo $total""",
        """add() {{ total=$((total + $1)); }}
        total=0; i=0
        while test $i -lt {n}; do add $i; i=$((i + 1)); done
        echo $total""",
    ),
    "trims": (
        *("{n:,} rounds of three assignments, with trims", 50_000, 2, 1),
        "(do ((i 0 (+ i 1))) ((= i {n})) {{x=dir/sub/file$i.txt; y=${{x%.*}}; z=${{y##*/}}}})\necho $z",
        "for ((i = 0; i < {n}; i++)); do x=dir/sub/file$i.txt; y=${{x%.*}}; z=${{y##*/}}; done\necho $z",
    ),
    "append": (
        *("{n:,} of set a = $a $i", 20_000, 5, 1),
        "set a =\n(sh-for i (iota {n}) {{set a = $a $i}})\necho ${{#a}}",
        "a=()\nfor ((i = 0; i < {n}; i++)); do a+=($i); done\necho ${{#a[@]}}",
    ),
    "builtins": (
        *("{n:,} rounds of printf, && and continue", 50_000, 3, 1.5),
        "(sh-for i (iota {n}) {{test $((i % 3)) = 0 && continue; printf '%s %05d\\n' item $i}})",
        "for ((i = 0; i < {n}; i++)); do test $((i % 3)) = 0 && continue; printf '%s %05d\\n' item $i; done",
    ),
    "echo": (
        *("{n:,} of echo to a file, with a default", 50_000, 3, 1.5),
        '(sh-for i (iota {n}) {{echo "line $i ${{name:-none}}" >> out}})\ntail -n 1 out',
        'for ((i = 0; i < {n}; i++)); do echo "line $i ${{name:-none}}" >> out; done\ntail -n 1 out',
    ),
}


def sourcing_script():
    """300 lines that define procedures and commands, of which a run uses few."""
    block = """(define (check-{i} file)
  (if {{test -e $file}} (string-append file " {i}") #f))
(define-command (step{i} name)
  (when (check-{i} name) {{echo found $name}})
  (sh-for each #{{a b}} {{count=$((count + 1))}}))
"""
    script = "source settings.consh\n" + "".join(block.format(i=i) for i in range(60)) + "step7 none\n"
    inputs = {"settings.consh": "count=0\n(define (twice n) (* 2 n))\n"}
    scripts = {"consh": script, "python": "pass\n"}
    return Workload("sourcing", "start of 300 lines that source a file", "python", 6, 3, scripts, inputs)


def workloads(scale):
    for name, (title, size, must, aim, consh, bash) in LOOPS.items():
        n = size * scale
        lines = [
            f"{('INFO', 'WARN', 'ERROR')[i % 3]} {i % 1000} some more text\n"
            for i in range(n * (name == "read"))
        ]
        scripts = {"consh": consh.format(n=n) + "\n", "bash": bash.format(n=n) + "\n"}
        yield Workload(name, title.format(n=n), "bash", must, aim, scripts, {"lines": "".join(lines)})
    yield sourcing_script()
