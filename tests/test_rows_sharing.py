"""Neighbouring stages share a process, and nothing but the speed shows it."""

import re
import subprocess

import psutil
from harness import CONSH
from terminal import CTRL_C, CTRL_Z, Terminal

FILES = {
    "good.csv": "k,n,note\na,1.50,x\nb,007,\na,12,é\n",
    "bad.csv": "k,n\na,1\nb,2\nc\n",
    "odd.csv": 'k,n\na,1\nb,"1,5"\nc,3\n',
    "lists.json": '[[1, 2], [3, "\\udcff"], [], "x", 1e5, null]',
    "large.csv": "k,n\n" + "".join(f"k{n % 7},{n}\n" for n in range(40_000)),
}
PIPELINES = [
    "parse good.csv | where n -gt 1 | sort-by -r n | select n k | to csv",
    "parse good.csv | group-by k | flatten rows | distinct k | rename-field k key",
    "parse good.csv | summarize --by k mean:n | where mean_n -gt 1 | count | where value -eq 2",
    "parse lists.json | first | last | count",
    "parse lists.json | skip | sort-by 'value?' | to json1",
    "parse good.csv | first 2 | from lines | last",
    "parse good.csv | to json | count",
    "parse missing.csv | count",
    "parse bad.csv | first",
    "parse bad.csv | sort-by -r n | to table",
    "parse bad.csv | where typo -eq 1 | count",
    "parse good.csv | first many | count",
    "parse odd.csv | where n -gt 0 | count",
    "parse large.csv | where n -ge 20000 | first 2",
    "parse large.csv | skip | to csv | head -n 1",
    "parse good.csv | count --help | first",
    "parse bad.csv 2> /dev/null | count",
    "parse bad.csv | select typo 2> /dev/null | count",
    "parse bad.csv | select typo 2>&1 | wc -l",
    "parse bad.csv 2>&1 | from lines | count",
    "parse good.csv | count 2>&1 > /dev/null",
    "parse good.csv > /dev/null | count",
    "parse good.csv | count < bad.csv",
    "first < missing | count",
    "parse good.csv | count > no/such",
    "parse bad.csv | select typo |& wc -l",
    "parse bad.csv |& count",
    "parse <[cat good.csv] | join-on k <[cat odd.csv] | count",
    "parse good.csv | each (lambda (row) (set! seen #t) (display 1) (newline) row) | where (lambda (row) (not seen)) | count",
]


def transcripts(consh, pipe):
    """For each pipeline its output, its complaints, and its status with and without pipefail."""
    script = ["(define seen #f)"]
    for number, pipeline in enumerate(PIPELINES):
        job = pipeline.replace(" | ", pipe)
        script.append(f"{{{job}; echo $?}} > out{number} 2> err{number}")
        script.append(f"{{set -o pipefail; {job}; echo $?}} >> out{number} 2> /dev/null")
    consh.output("\n".join(script))
    return {
        pipeline: (
            (consh.work / f"out{number}").read_text(),
            sorted(re.findall(r"script:\d+:\d+: ([\w/-]+): ", (consh.work / f"err{number}").read_text())),
        )
        for number, pipeline in enumerate(PIPELINES)
    }


def test_a_pipeline_does_the_same_as_with_real_pipes(consh):
    for name, text in FILES.items():
        consh.write(name, text)
    # A stage with a variable of its own has a process of its own.
    assert transcripts(consh, " | ") == transcripts(consh, " | APART=1 ")


def test_each_stage_keeps_its_own_status(consh):
    script = """
        (define job {parse missing.csv | first | where})
        (sh-run job)
        (write (map (lambda (stage) (status->exit-code (sh-job-status stage))) (sh-job-children job)))
    """
    assert consh.script(script).out == "(1 0 2)"


def test_one_process_streams_for_all_the_stages(consh):
    command = [CONSH, "-c", "from csv | where n -gt 1 | select n | first 2 | to csv"]
    with consh.start(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as shell:
        shell.stdin.write(b"n,m\n1,a\n2,b\n")
        assert [shell.stdout.readline(), shell.stdout.readline()] == [b"n\n", b"2\n"]
        assert len(psutil.Process(shell.pid).children()) == 1
        shell.stdin.write(b"3,c\n")
        assert (shell.stdout.read(), shell.wait()) == (b"3\n", 0)


def test_shared_stages_stop_and_go_on_as_one_job(consh):
    with Terminal(consh) as terminal:
        terminal.enter("yes | from lines | where value -eq n | count")
        terminal.wait_for_program("yes")
        assert "Stopped" in terminal.finish(CTRL_Z)[-1]
        terminal.enter("fg")
        terminal.wait_for_program("yes")
        terminal.finish(CTRL_C)
        assert terminal.run("echo $?; jobs") == ["130"]


def test_a_terminal_shows_sizes_times_and_bars_for_people(consh):
    consh.write("big", "x" * 1536)
    consh.output("touch -d '2024-03-01 14:05:59' big")
    with Terminal(consh, columns=60) as terminal:
        for between in ("", "where (lambda (row) #t) |"):
            assert terminal.run(f"dir | {between} select size modified")[2] == "1.5 KiB  2024-03-01 14:05"
        assert terminal.run("dir | select size | to csv") == ["size", "1536"]
        assert terminal.run("""echo '{"size": 1536}' | first""")[2] == "1536"
        assert terminal.run("echo 7 8 8 8 8 9 | histogram value | first 2")[2:] == [
            "    8      4  " + "█" * 20,
            "    7      1  " + "█" * 5,
        ]
