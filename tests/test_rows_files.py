"""Rows from files as banks, programs and spreadsheets write them. The samples were made up after their kind."""

import csv
import datetime
import io
import json
import random
import sqlite3
import sys
from contextlib import closing

import openpyxl
import pytest

TABLE = "Date,Text,Amount\n2024-03-01,Tea,3\n2024-03-02,Cake,4\n"
ROWS = [
    {"Date": "2024-03-01", "Text": "Tea", "Amount": 3},
    {"Date": "2024-03-02", "Text": "Cake", "Amount": 4},
]


def outcomes(consh, contents, command="parse $f", suffix=".csv"):
    """For each file, its rows and what was said about it. One shell reads them all."""
    for number, content in enumerate(contents):
        consh.write(f"{number:03}{suffix}", content)
    consh.output(f"(sh-for f #{{0*}} {{{{{command}}} > out$f 2> err$f; true}})")
    texts = [
        [(consh.work / f"{kind}{number:03}{suffix}").read_bytes().decode() for kind in ("out", "err")]
        for number in range(len(contents))
    ]
    return [([json.loads(line) for line in out.split("\n")[:-1]], err) for out, err in texts]


def test_the_header_is_found_below_titles(consh):
    titles = [
        "Account,123,Currency,EUR,Owner,Max\n\n",
        "Account,123,EUR\n\n",
        "Account,123,\nFrom,2024-03-01,\n",
        "Bank,Foo\nAccount,123\nBranch,456\nBalance,7.00\nOwner,Max\n\n",
        'Statement,made 2024-03-03\n,\n\nIBAN,DE00\nBalance,"1,000.00",EUR\n\nPending items are not shown, sorry.\n\n',
        "Details for:,Account 123\nBalance,5.00\nHistory\n",
        "Summary,,Amount\nCredits,,5.00\nDebits,,6.00\nBalance,,7.00\n\n",
        "Balance,1.00,EUR\nOwner,Max,\n",
        "One\nTwo\nThree\nFour\n",
    ]
    contents = [title + TABLE for title in titles]
    contents += [content.replace(",", ";") for content in contents]
    assert outcomes(consh, contents) == [(ROWS, "")] * len(contents)


def test_a_table_that_is_taken_for_a_title_gets_a_warning(consh):
    ((rows, said),) = outcomes(consh, ["name,age\nAl,9\nBo,10\nCy,11\n\n" + TABLE])
    assert rows == ROWS and "line 6 is taken for the header" in said and "--header" in said


def test_a_footer_is_left_out_with_its_lines(consh):
    footers = {
        "Total,,7\n": "line 4 is",
        ",Total,7\n": "line 4 is",
        "(2 rows)\n": "line 4 is",
        "Balance,7\n": "line 4 is",
        "\nThanks for reading,,\n": "line 5 is",
        "\nSum,Count\n7,2\n": "lines 5 to 6 are",
        '\n"For your use"\n\nAs is, with no warranty, at all\n': "lines 5 to 7 are",
        "\n2024-03-03,Closing balance,7\n": "line 5 is",
    }
    results = outcomes(consh, [TABLE + footer for footer in footers])
    for (rows, said), lines in zip(results, footers.values(), strict=True):
        assert rows == ROWS and f"{lines} left out as a footer" in said


def test_a_last_row_called_total_is_a_footer(consh):
    tables = [
        "Item,Amount\nTea,3\nBun,4\nTotal,7\n",
        "Item,Amount\nTea,3\nBun,4\nGRAND TOTAL:,7\n",
        "Item;Amount\nTea;3\nBun;4\nSumme;7\n",
        "Item,Cat,Amount\nTea,a,3\nBun,b,4\nTotal,,7\n",
        "Item,Cat,Amount\nTea,a,3\nBun,b,4\n,Sum,7\n",
        TABLE + "Total,2 items,7\n",
        TABLE + "Total for March,,7\n",
    ]
    for rows, said in outcomes(consh, tables, "parse $f | summarize sum:Amount"):
        assert rows == [{"sum_Amount": 7}] and "line 4 is left out as a footer" in said


def test_a_row_that_may_be_a_total_is_kept_with_a_warning(consh):
    tables = {
        TABLE + ",,7\n": 4,
        "id,name,n\n1,Tea,3\n2,Bun,4\n,Total Wine,7\n": 4,
        "a;b\nx;1.000,50\ny;-0,25\n;1.000,25\n": 4,
        "n\n3\n4\n7\n": 4,
        "key,value\nused,3\ntotal,7\n": 3,
        "Item,n\nTea,3\nSubtotal,3\nBun,4\n": 3,
        "Item,n\n" + "Tea,3\n" * 30_000 + ",90000\n": 30_002,
    }
    for (rows, said), (table, line) in zip(
        outcomes(consh, tables, "parse $f | count"), tables.items(), strict=True
    ):
        assert rows == [table.count("\n") - 1] and f"line {line} may be a total" in said
    assert {said for _, said in outcomes(consh, tables, "parse --ragged $f | count")} == {""}


def test_a_header_that_has_a_rival_gets_a_warning(consh):
    tables = {
        "Statement,January\nDate,Amount\n2024-01-01,3\n2024-01-02,4\n": "Date",
        "Konto;Giro\nDatum;Betrag\n01.01.2024;3,50\n02.01.2024;4,50\n": "Datum",
        "Statement,January\nItem,Amount\nTea,3\nBun,4\n": "Statement",
        "time,temp\ns,C\n1,20\n2,21\n": "time",
        "name,note\nAl,hi\nBo,one,two\nCy,3,4\nDi,5,6\n": "Bo",
        "Jan 5,Tea,shop\nJan 6,Bun,shop\n": "column1",
        "INV-9,Tea\nINV-10,Bun\n": "INV-9",
    }
    for (rows, said), name in zip(outcomes(consh, tables), tables.values(), strict=True):
        assert next(iter(rows[0])) == name and "--header" in said


def test_an_address_is_no_number_with_thousands(consh):
    tables = ["a;n\n192.168.100.200;1.100.200.200\n10.0.0.1;2,5\n", "a;n\n192.168.100.200;1.100.200.300\n"]
    late = "a;n\n" + "1.100.200;1\n" * 30_000 + "1.2.3;1\n"
    *results, (_, said) = outcomes(consh, [*tables, late], "parse --decimal , $f")
    assert [rows[0] for rows, _ in results] == [
        {"a": "192.168.100.200", "n": n} for n in (1100200200, 1100200300)
    ]
    assert "line 30002: 1.2.3 is no number" in said


def test_a_damaged_row_is_no_footer(consh):
    endings = ["2024-03-03,Pie\n", "\n2024-03-03,Pie\n", "oops\n", "\nA note here\n2024-03-03,Pie,5\n"]
    for rows, said in outcomes(consh, [TABLE + ending for ending in endings]):
        assert rows == ROWS and "but the header has 3" in said


def test_ordinary_tables_lose_nothing_and_get_no_word(consh):
    tables = [
        "Country,2019,2020\nX,2000,1999\nY,5,6\n",
        "2019,2020,2021\n1,2,3\n4,5,6\n",
        "Country,1/22/20,1/23/20\nX,1,2\nY,3,4\n",
        "name,age\nAl,9\n\nBo,unknown\nCy,5\nDi,6\n",
        "name,age\n\nAl,9\n\nBo,x\n\nCy,5\n",
        "name,age\nAl,unknown\nBo,5\nCy,6\n",
        "word,meaning\nadd,to join\nsum,what adding gives\n",
        "key,value\ntotal,7\n",
        "n,m\n1,10\n2,20\n3,30\n",
        "id,name,n\n1,Tea,3\n2,Bun,4\n,Balance bike,7\n",
        "id,name,n\n1,Tea,3\n2,Bun,4\n,Total Wine,8\n",
        "id,name,n\n1,Tea,3\n2,Bun,4\n,,8\n",
        "Country,Jan 2024,Feb 2024\nX,1,2\n\nY,3,4\n",
        "shop,kind,paid\nAl,Rent,3\n\nTotal Wine,Food,7\n",
        "id,tags\n1,a;b;c\n2,d;e;f\n",
        "id,pair\n1,2;3\n2,4;5\n",
        "a,b\n1,1.250\n",
    ]
    for table, (rows, said) in zip(tables, outcomes(consh, tables), strict=True):
        written = [
            {name: str(value) for name, value in row.items()} for row in csv.DictReader(io.StringIO(table))
        ]
        assert (said, len(rows), list(rows[0])) == ("", len(written), list(written[0])), table


def test_a_first_row_like_data_is_never_a_header_in_silence(consh):
    dated = ["2024-03-01,Tea,3.50\n", '"01/02/2020","-10.00","*"\n"01/03/2020","20.00","*"\n']
    others = [
        "1,Al,30\n2,Bo,40\n",
        "2019,Oslo\n2020,Rome\n",
        "Al,EUR\nBo,EUR\nCy,EUR\n",
        "Al,al@a.org\nBo,bo@a.org\n",
    ]
    results = outcomes(consh, dated + others)
    assert all("--no-header" in said for _, said in results)
    assert [len(rows) for rows, _ in results[:2]] == [1, 2]
    assert [said for _, said in outcomes(consh, dated + others, "parse --header 1 $f")] == [""] * 6


def test_dots_that_may_group_thousands_get_a_word_wherever_they_are(consh):
    late = "a;b\n" + "x;1\n" * 30_000 + "y;12.400\n"
    contents = [late, "a\tb\n1,50\t1.250\n", "a;b\nx;1.5\ny;1.250\n"]
    said = [said for _, said in outcomes(consh, contents, "parse $f | count")]
    assert "line 30002: 12.400" in said[0] and "--decimal" in said[1] and said[2] == ""


def test_ragged_semicolons_are_not_split_at_commas(consh):
    tables = ["A;B;C\n1;2;Rent,July;x\n1;2;Tea,hot;x;y\n", "A;B;C;D\n1;150,00\n2;10,00\n3;5,00\n"]
    for rows, said in outcomes(consh, tables, "parse --ragged $f"):
        assert (rows[0]["A"], said) == (1, "")


def test_logs_are_lines(consh):
    lines = [
        "2024-03-03 10:00:0{0},12{0} - root - INFO - up",
        "Mar  3 10:00:0{0} host sshd[1]: Accepted, port {0}",
        '10.0.0.{0} - - [03/Mar/2024:10:00:00 +0000] "GET /" 200 "Mozilla/5.0 (KHTML, like Gecko)"',
        "2024-03-03 10:00:0{0} | INFO | up",
        "[    0.00{0}] usb: new device,number {0}",
        "INFO starting,step {0}",
        "worker {0} started, all well",
        "level=info,step={0}",
    ]
    logs = [[line.format(number) for number in range(3)] for line in lines]
    assert outcomes(consh, ["\n".join(log) + "\n" for log in logs], suffix=".log") == [
        (log, "") for log in logs
    ]


def test_quoted_cells_come_back_whole_across_blocks(consh):
    chance = random.Random(18)
    cells = ["", "", " ", "x", "a,b", 'q"', "l\nf", "c\r\nr", "m\rc", "long\r\n" * 40]
    rows = [{"a": chance.choice(cells), "b": chance.choice(cells)} for _ in range(6000)]
    rows[:2] = [{"a": "x", "b": "y"}, {"a": "z", "b": "w"}]
    contents = []
    for end in ("\n", "\r\n"):
        writer = csv.writer(text := io.StringIO(), quoting=csv.QUOTE_ALL, lineterminator=end)
        writer.writerows([["a", "b"], *[row.values() for row in rows]])
        contents.append(text.getvalue())
    assert outcomes(consh, contents, "parse $f | to csv --raw | from csv") == [(rows, "")] * 2


COLUMNS = {
    """\
CONTAINER ID   IMAGE   CREATED        STATUS                     PORTS     NAMES
a1b2c3d4e5f6   nginx   2 hours ago    Up 2 hours                 80/tcp    web
b1b2c3d4e5f6   redis   3 months ago   Exited (0) 5 minutes ago             cache
""": "CONTAINER ID=b1b2c3d4e5f6|IMAGE=redis|CREATED=3 months ago|STATUS=Exited (0) 5 minutes ago|PORTS=|NAMES=cache",
    """\
NAME   CPU %     MEM USAGE / LIMIT     NET I/O
web    0.00%     2.5MiB / 7.7GiB       12B / 0B
""": "NAME=web|CPU %=0.00%|MEM USAGE / LIMIT=2.5MiB / 7.7GiB|NET I/O=12B / 0B",
    """\
Filesystem     1K-blocks    Used Use% Mounted on
tmpfs              65536       0   0% /
/dev/a-very-long-device-name 100 50 50% /mnt/my disk
""": "Filesystem=/dev/a-very-long-device-name|1K-blocks=100|Used=50|Use%=50%|Mounted on=/mnt/my disk",
    """\
USER       PID %CPU    VSZ   RSS TTY      STAT   TIME COMMAND
root         1  0.0  68840 18528 ?        Ss     0:08 init
root         2  0.0      0     0 ?        S      0:00 [kthreadd]
al       31699 12.5 1234567890 510800 pts/0 Sl+ 10:00 browser --new  tab
""": "USER=al|PID=31699|%CPU=12.5|VSZ=1234567890|RSS=510800|TTY=pts/0|STAT=Sl+|TIME=10:00|COMMAND=browser --new  tab",
    """\
  PID                  STARTED STAT CMD
    1 Mon Jan  1 10:00:00 2024 Ss   init
""": "PID=1|STARTED=Mon Jan  1 10:00:00 2024|STAT=Ss|CMD=init",
    """\
Proto Recv-Q Local Address           State
tcp        0 0.0.0.0:22              LISTEN
udp        0 127.0.0.53:53
""": "Proto=udp|Recv-Q=0|Local Address=127.0.0.53:53|State=",
    """\
         total        used      shared
Mem:      23Gi       580Mi        13Mi
Swap:       0B          0B
""": "column1=Swap:|total=0B|used=0B|shared=",
    "a b c\n10 20 30 40\n": "a=10|b=20|c=30 40",
}


def test_the_columns_of_programs(consh):
    for (rows, said), last in zip(
        outcomes(consh, list(COLUMNS), "from columns < $f"), COLUMNS.values(), strict=True
    ):
        assert ("|".join(f"{name}={value}" for name, value in rows[-1].items()), said) == (last, "")


def test_a_database_gives_its_only_table_even_while_it_is_in_use(consh):
    with closing(sqlite3.connect(consh.work / "a?b.db", isolation_level=None)) as database:
        database.executescript("""
            pragma journal_mode = wal;
            create table "my ""t" (id integer primary key autoincrement, day date, x);
            insert into "my ""t" (day, x) values ('soon', 1.5), (null, x'41');
        """)
        rows = '{"id":1,"day":"soon","x":1.5}\n{"id":2,"day":null,"x":"A"}\n'
        assert consh.output("parse 'a?b.db'") == rows
        database.execute("create table other (n)")
    several = consh.script("parse 'a?b.db'")
    assert several.status == 1 and 'my "t, other' in several.err and "--table" in several.err
    assert consh.output("""cat 'a?b.db' | from sqlite --table 'my "t' | to sqlite | parse""") == rows


def test_a_workbook_is_read_as_a_table_is(consh):
    book = openpyxl.Workbook()
    sheet = book.active
    for row in (["Sales"], [], ["day", "zip", "n", "code"], [datetime.date(2024, 3, 1), 42, 0.1 + 0.2, "12"]):
        sheet.append(row)
    sheet["B4"].number_format = "00000"
    book.create_sheet("Empty")
    book.save(consh.work / "one.xlsx")
    row = '{"day":"2024-03-01","zip":"00042","n":0.3,"code":"12"}\n'
    assert consh.output("parse one.xlsx; cat one.xlsx | first") == row * 2
    book["Empty"].append(["n"])
    book["Empty"].append(["=1+1"])
    book.save(consh.work / "two.xlsx")
    result = consh.script("parse two.xlsx; parse --sheet Empty two.xlsx")
    assert (result.out, result.status) == (row, 1)
    assert "--sheet" in result.err and "the formula in A2 was saved without its result" in result.err


def test_text_in_a_workbook_is_never_a_formula(consh):
    consh.output("""echo '{"=h": "=1+1", "id": 12345678901234567890, "n": 1.5}' | to xlsx > out.xlsx""")
    cells = [cell for row in openpyxl.load_workbook(consh.work / "out.xlsx").active for cell in row]
    assert [cell.value for cell in cells] == ["=h", "id", "n", "=1+1", "12345678901234567890", 1.5]
    assert [cell.data_type for cell in cells] == [*"sssssn"]


@pytest.mark.parametrize("format", ["xlsx", "sqlite"])
def test_a_damaged_file_is_refused_by_name(consh, format):
    result = consh.script(f"seq 999 | to {format} | head -c 3000 > cut.{format}; parse cut.{format}")
    assert (result.out, result.status) == ("", 1) and f"parse: cut.{format}: " in result.err


def test_without_openpyxl_the_error_says_how_to_install_it(consh):
    program = "import sys; sys.modules['openpyxl'] = None; import repl; repl.main()"
    result = consh.execute([sys.executable, "-c", program, "-c", "seq 3 | to xlsx > out.xlsx"])
    assert result.status == 1 and "pip install openpyxl" in result.err
