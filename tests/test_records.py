"""Structured pipelines on files as people save them, on slow and large input, and on a terminal."""

import codecs
import json
import random
import subprocess

from harness import CONSH, needs
from terminal import Terminal

ROWS = [
    {"name": "Doe, Zoë", "age": 30, "zip": "01234", "note": "two\nlines"},
    {"name": "René", "age": 9, "zip": "12345678901234567890", "note": 'say "hi"'},
]
HEADER = "name,age,zip,note\n"
BODY = '"Doe, Zoë",30,01234,"two\nlines"\nRené,9,12345678901234567890,"say ""hi"""\n'
CLEAN = HEADER + BODY


def separated(delimiter):
    return CLEAN.replace(",", delimiter).replace(f"Doe{delimiter}", "Doe,")


def saved(text):
    windows, mac = (text.replace("\n", end).replace(f"two{end}", "two\n") for end in ("\r\n", "\r"))
    return [
        *(text.encode(), text.rstrip().encode(), windows.encode(), mac.encode()),
        *(windows.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    ]


def parsed(consh, contents, command="parse $f"):
    for number, content in enumerate(contents):
        consh.write(f"{number:03}", content)
    output = consh.output(f"(sh-for f #{{*}} {{{command}; echo}})")
    return [[json.loads(line) for line in part.splitlines()] for part in output.split("\n\n")[:-1]]


def test_tables_as_people_save_them_give_the_same_rows(consh):
    layouts = [
        *map(separated, (";", "\t", "|", ", ")),
        "sep=;\n" + separated(";"),
        f"\n\n{HEADER}\n,,,\n{BODY}\n,,,\n\x1a",
        *(title + CLEAN for title in ("People\n", "People,,,\n,,,\n", "People, 2024\n", "# a, b\n# c\n")),
        *(
            title + CLEAN
            for title in ("People\nMade,2024-01-01\n\n", "Who,,Where,\n", "Al, Bo, Cy, Di\n", "# a,b,c,d,e\n")
        ),
        "People, by age\n\n" + separated(";"),
        CLEAN.replace('"\n', '",\n').replace("note\n", "note,\n"),
        '"name","age"," zip ","note"\n' + BODY.replace("30", '"30"'),
    ]
    contents = [*saved(CLEAN), *layouts]
    assert parsed(consh, contents) == [ROWS] * len(contents)


def test_json_as_people_save_it_gives_the_same_rows(consh):
    lines = "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in ROWS)
    pretty = json.dumps(ROWS, indent=2)
    contents = [*saved(lines), pretty, pretty.encode("utf-16"), json.dumps(ROWS), lines.replace("}\n", "}")]
    assert parsed(consh, contents) == [ROWS] * len(contents)


def test_a_code_page_is_never_guessed_in_silence(consh):
    consh.write("west.csv", CLEAN.encode("cp1252"))
    consh.write("east.csv", "name,city\nИван,Москва\n".encode("cp1251"))
    west, east = consh.script("parse west.csv"), consh.script("parse east.csv")
    assert [json.loads(line) for line in west.out.splitlines()] == ROWS
    assert "line 2" in west.err and "--encoding cp1252" in west.err
    assert (east.out, east.status) == ("", 1) and "line 2" in east.err and "--encoding" in east.err
    assert consh.output("parse --encoding cp1251 east.csv | to lines") == "Иван\tМосква\n"


def test_values_that_straddle_blocks_are_read_whole(consh):
    chance = random.Random(6)
    makers = [
        lambda: chance.randrange(10**12),
        lambda: chance.random(),
        lambda: 'é\\"日' * chance.randrange(9),
        lambda: {"a": [True, None, {"b": "x" * chance.randrange(99)}]},
    ]
    values = [*(chance.choice(makers)() for _ in range(12000)), "y" * 300_000]
    texts = [json.dumps(value, ensure_ascii=False) for value in values]
    contents = [" ".join(texts), "\r\n".join(texts), json.dumps(values), json.dumps(values, indent=1)]
    assert parsed(consh, contents, "from json < $f") == [values] * len(contents)


def test_any_text_survives_each_format(consh):
    chance = random.Random(6)
    pieces = [*" \t\n\r\"',;|\\()[]#=aé\x1b\u2028", "\r\n", "nil"]
    rows = [{name: "".join(chance.choices(pieces, k=4)) + "x" for name in ("a", "b c")} for _ in range(300)]
    for format in ("csv", "tsv", "sexp", "json1"):
        contents = ["".join(json.dumps(row) + "\n" for row in rows)]
        consh.write("rows", contents[0])
        output = consh.output(f"to {format} --raw < rows | from {format}")
        assert [json.loads(line) for line in output.split("\n")[:-1]] == rows, format


def test_odd_file_names_pass_unharmed(consh):
    names = sorted(["-rf", "a b", "new\nline", "*", "\udcff", "007", "1.50", "cr\r"])
    for name in names:
        consh.write(name, "")
    script = "dir | sort-by -t name | get0 name; dir | select name | args printf '%s\\0'"
    assert consh.output(script) == "".join(name + "\0" for name in names) * 2


def test_a_row_is_passed_on_while_the_input_is_still_open(consh):
    command = [CONSH, "-c", "from csv | where n -gt 1 | each (lambda (row) row) | select n | to csv"]
    with consh.start(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, bufsize=0) as shell:
        shell.stdin.write(b"n,m\n1,a\n2,b\n")
        assert [shell.stdout.readline(), shell.stdout.readline()] == [b"n\n", b"2\n"]
        shell.stdin.write(b"3,c\n")
        assert shell.stdout.readline() == b"3\n"


def test_endless_input_streams_through_each_reader(consh):
    script = """
        {echo a,b; yes 1,2} | from csv | to tsv | head -n 2
        {echo '['; yes '{"a": 1},' | tr -d '\\n'} | from json | first
        yes '(1 2)' | from sexp | to json1 | head -n 1
        yes | from lines | skip 5000 | to table | head -n 1
    """
    assert consh.output(script) == 'a\tb\n1\t2\n{"a":1}\n[[1,2],\nvalue\n'


def test_args_splits_what_one_command_cannot_take(consh):
    counts = consh.output("seq 100000 200000 | args sh -c 'echo $#' sh").split()
    assert len(counts) > 1 and sum(map(int, counts)) == 100001


@needs("jq")
def test_jq_fits_between_stages(consh):
    consh.write("p.csv", CLEAN)
    assert consh.output("parse p.csv | jq '{zip, next: (.age + 1)}' | last | to csv") == (
        "zip,next\n12345678901234567890,10\n"
    )


def test_a_terminal_gets_a_table_that_fits(consh):
    rows = [{"n": 1, "text": "日本語" * 20, "odd": "\x1b[2J\n"}, {"n": 250, "text": "short", "odd": None}]
    consh.write("rows.json", json.dumps(rows))
    with Terminal(consh, columns=40) as terminal:
        assert terminal.run("parse rows.json") == [
            "  n  text                      odd",
            "───  ────────────────────────  ─────────",
            "  1  日本語日本語日本語日本…   \\x1b[2J\\n",
            "250  short",
        ]
        assert terminal.run("parse rows.json | count") == ["2"]
        assert terminal.run("history | where status -eq 0 | first | select number command") == [
            "number  command",
            "──────  ───────────────",
            "     1  parse rows.json",
        ]
