"""The history: its file, and recalling from it."""

import json
import os
import signal
import subprocess

import pytest
from harness import CONSH, ROOT
from terminal import (
    CTRL_C,
    CTRL_G,
    CTRL_R,
    DOWN,
    ENTER,
    ESCAPE,
    RIGHT,
    TAB,
    UP,
    Terminal,
    write_init,
    write_program,
)

from stdlib.editor.history.records import Entry, record

FIXTURE = (ROOT / "tests/fixtures/history-1.jsonl").read_bytes()
LISTING = """\
    1  2023-11-14 22:13:20    0  /srv/site  git status
    2  2023-11-14 22:14:20    2  /srv/site  (display "café"
                                                     (current-output-port))
    3  2023-11-14 22:15:20    -  /srv/odd\\xff  echo 'back\\slash'
"""


@pytest.fixture
def file(consh):
    consh.env["TZ"] = "UTC"
    write_init(consh, '(sh-set-prompt! "$ ")')
    return consh.home / ".local/state/consh/history.jsonl"


def save(file, data):
    file.parent.mkdir(parents=True)
    file.write_bytes(data)


def saved(file):
    return [json.loads(line) for line in file.read_bytes().splitlines()]


def recalls(terminal, keys, text):
    terminal.send(keys)
    terminal.wait_until(lambda: terminal.line == f"$ {text}".rstrip(), text)


def test_version_1_stays_readable(consh, file):
    save(file, FIXTURE)
    assert consh.output("history -l") == LISTING
    assert consh.output("history 1") == "    3  echo 'back\\slash'\n"
    with Terminal(consh) as terminal:
        assert terminal.run(UP) == ["back\\slash"]
        assert terminal.run("(disp" + UP) == ["café%"]
    assert file.read_bytes().startswith(FIXTURE)


def test_each_command_is_saved_privately_with_its_facts(consh, file):
    with Terminal(consh) as terminal:
        for line in ("cd ..", " echo secret", "", "(list 1\r2)", "status 3"):
            terminal.run(line)
        terminal.enter("sleep 99")
        os.kill(terminal.pid, signal.SIGKILL)
    work, home = str(consh.work), str(consh.home)
    assert [(entry["text"], entry["directory"], entry["status"]) for entry in saved(file)[:3]] == [
        ("cd ..", work, 0),
        ("(list 1\n      2)", home, 0),
        ("status 3", home, 3),
    ]
    assert all(abs(entry["time"] - file.stat().st_mtime) < 600 for entry in saved(file))
    assert (file.stat().st_mode & 0o777, file.parent.stat().st_mode & 0o777) == (0o600, 0o700)


def test_a_command_that_the_shell_does_not_outlive_is_saved(consh, file):
    consh.run("-i", stdin="kill -9 $$\n")
    consh.run("-i", stdin="exit 5\n")
    assert [(entry["text"], entry["status"]) for entry in saved(file)] == [
        ("kill -9 $$", None),
        ("exit 5", 5),
    ]


def test_several_shells_at_once(consh, file):
    scripts = [[f"status {code} # {shell}" for code in range(100)] for shell in range(4)]
    shells = []
    for number, lines in enumerate(scripts):
        with consh.write(str(number), "\n".join(lines) + "\n").open() as stdin:
            shells.append(consh.start([CONSH, "-i"], stdin=stdin, stderr=subprocess.DEVNULL))
    assert [shell.wait() for shell in shells] == [99] * 4
    expected = [(line, code) for lines in scripts for code, line in enumerate(lines)]
    assert sorted((entry["text"], entry["status"]) for entry in saved(file)) == sorted(expected)


@pytest.mark.parametrize(
    "damage", [b"\0\xff\x00 junk\n", b'{"v":1,"status":null,"ti', b'{"v":1}\n', b"[" * 10**5]
)
def test_damage_gives_one_warning_and_loses_nothing(consh, file, damage):
    save(file, FIXTURE + damage)
    first, second = (consh.run("-i", stdin=" history -l\n") for _ in range(2))
    assert (first.out, second.out) == (LISTING, LISTING)
    assert (first.err.count("warning:"), second.err.count("warning:")) == (1, 0)
    assert file.with_name("history.jsonl.damaged").read_bytes().strip() == damage.strip()


@pytest.mark.parametrize(
    "data",
    [
        b"\xef\xbb\xbf" + FIXTURE.replace(b"\n", b"\r\n"),
        FIXTURE.decode().encode("utf-16"),
        "\n\n".join(json.dumps(json.loads(line), sort_keys=True) for line in FIXTURE.splitlines()).encode(),
    ],
)
def test_a_file_saved_by_another_program(consh, file, data):
    save(file, data)
    result = consh.run("-i", stdin=" history -l\n")
    assert (result.out, "warning:" in result.err) == (LISTING, False)
    assert file.read_bytes() == FIXTURE


def test_records_of_a_later_version_are_left_alone(consh, file):
    save(file, data := FIXTURE + b'{"v":2,"new":true}\n')
    result = consh.run("-i", stdin=" history -l\n")
    assert (result.out, "warning:" in result.err, file.read_bytes()) == (LISTING, False, data)
    assert file.stat().st_mode & 0o777 == 0o600


def test_clearing(consh, file):
    save(file, FIXTURE)
    assert consh.run("-i", stdin="history -c\nhistory\n").out == "    1  history\n"


def test_prefix_search_and_suggestions(consh, file):
    consh.run("-i", stdin="echo apple pie\necho banana\ntrue\necho apricot\necho banana\n")
    with Terminal(consh) as terminal:
        recalls(terminal, "echo a", "echo apricot")
        assert terminal.cell("pricot").fg == "brightblack"
        assert terminal.finish(ENTER) == ["a"]
        recalls(terminal, "echo ap" + UP + UP + UP, "echo apple pie")
        terminal.drop_line()
        assert terminal.run(f"echo app{ESCAPE}f") == ["apple"]
        assert terminal.run("echo b" + RIGHT) == ["banana"]


def test_ctrl_r(consh, file):
    consh.run("-i", stdin="echo one fish\necho two fish\necho time out\ntrue\n")
    with Terminal(consh) as terminal:
        terminal.send(CTRL_R + "fish")
        terminal.wait_for_line("$ echo two fish")
        assert terminal.finish(CTRL_R + ENTER) == ["one fish"]
        assert terminal.run(f"{CTRL_R}time{TAB}no ") == ["no time out"]
        terminal.send(f"echo mine{CTRL_R} directory")
        terminal.wait_for_line("no match: echo mine directory")
        assert terminal.run(CTRL_G) == ["mine"]


def test_ctrl_r_lists_the_matches_of_what_is_typed(consh, file):
    consh.run("-i", stdin="echo Fish ÉTÉ\necho bird\necho 'two\nfish'\necho fish\n")
    with Terminal(consh) as terminal:
        terminal.send("fish" + CTRL_R)
        listed = ["$ echo fish", "search: fish", " echo fish", " echo 'two ↵ fish'", " echo Fish ÉTÉ"]
        terminal.wait_until(lambda: terminal.lines == listed)
        assert terminal.finish(DOWN + DOWN + UP + ENTER) == ["two", "fish"]
        assert terminal.run("Fish" + CTRL_R) == ["Fish ÉTÉ"]
        assert terminal.run(CTRL_R + "bir") == ["bird"]
        assert terminal.run(CTRL_R + "été") == ["Fish ÉTÉ"]
        terminal.send(f"touch made{CTRL_R}{ENTER}!")
        terminal.wait_for_typed("$ touch made!")


def test_up_matches_anywhere(consh, file):
    consh.run("-i", stdin="echo one Apple\necho pear\necho two apples\n")
    with Terminal(consh) as terminal:
        assert terminal.run("apple" + UP + UP) == ["one Apple"]
        terminal.run("(sh-set-feature! 'substring-history #f)")
        assert "pear: command not found" in terminal.run("pear" + UP)[0]


def test_a_long_history_is_searched_and_counted_whole(consh, file):
    entries = [Entry(f'echo "é" {number}', 0, "/", 0) for number in range(1, 12_001)]
    save(file, b"".join(map(record, entries)))
    assert consh.output("history 2") == '11999  echo "é" 11999\n12000  echo "é" 12000\n'
    assert consh.output("history 0; history 99999 | wc -l; history | head -1") == '12000\n    1  echo "é" 1\n'
    assert consh.run("-i", stdin=" (length (sh-history))\n").out == "12000\n"


def test_suggestions_fall_back_on_paths_and_commands(consh, file):
    consh.write("some folder/notes.txt", "found\n")
    write_program(consh, "frobnicate", "echo frobbed")
    with Terminal(consh) as terminal:
        recalls(terminal, "cat so", "cat some\\ folder/")
        assert terminal.typed == "$ cat so"
        assert terminal.run(f"{RIGHT}n{RIGHT}") == ["found"]
        assert terminal.run("frobn" + RIGHT) == ["frobbed"]
        assert terminal.run("echo" + RIGHT) == []
        terminal.run("(sh-set-feature! 'suggestions #f)")
        assert terminal.run("echo so" + RIGHT) == ["so"]


def test_bangs_are_replaced_and_wait_to_be_seen(consh, file):
    with Terminal(consh) as terminal:
        terminal.send("mkdir !$\r")
        terminal.wait_for("!$ needs an earlier command")
        terminal.drop_line()
        terminal.run("echo 'new folder' 2>&1 # a comment")
        recalls(terminal, "mkdir !$ !$/inner\r", "mkdir 'new folder' 'new folder'/inner")
        assert os.listdir(consh.work) == []
        terminal.finish(ENTER)
        assert os.listdir(consh.work / "new folder") == ["inner"]
        terminal.run("echo a b")
        recalls(terminal, "!! | rev; echo $[!!]\r", "echo a b | rev; echo $[echo a b]")
        assert terminal.finish(ENTER) == ["b a", "a b"]


def test_other_bangs_keep_their_meaning(consh, file):
    kept = {
        "! ! true; echo $?": "0",
        "!!!true; echo $?": "1",
        "!!false; echo $?": "1",
        "echo '!!' \"a !$\" \\!! wow!! # !!": "!! a !$ !! wow!!",
        "x=1; echo !$x": "!1",
        "(car '(!! !$))": "!!",
        "cat <<E\r!!\rE": "!!",
        "(sh-set-feature! 'history-expansion #f) (if #f #f)": None,
        "echo !$": "!$",
    }
    with Terminal(consh) as terminal:
        assert [terminal.run(line) for line in kept] == [[text] if text else [] for text in kept.values()]
    assert consh.output("echo a; echo !$ !!") == "a\n!$ !!\n"


def test_bangs_on_a_dumb_terminal(consh, file):
    with Terminal(consh, ready=False, TERM="dumb") as terminal:
        terminal.send("echo made\rmkdir !$\r")
        terminal.wait_for_input("$ mkdir made")
        assert os.listdir(consh.work) == []
        terminal.send(ENTER)
        terminal.wait_until(lambda: os.listdir(consh.work) == ["made"])


def test_edits_stay_until_ctrl_c_drops_them(consh, file):
    with Terminal(consh, NO_COLOR="1") as terminal:
        terminal.run("echo one")
        recalls(terminal, UP + " edited", "echo one edited")
        recalls(terminal, DOWN, "")
        terminal.run("echo two")
        recalls(terminal, UP + UP, "echo one edited")
        terminal.finish(CTRL_C)
        assert terminal.run(UP + UP) == ["one"]


def test_down_keeps_the_typed_text_and_opens_a_fresh_line(consh, file):
    with Terminal(consh) as terminal:
        assert terminal.run(f"echo later{DOWN}echo now") == ["now"]
        assert [entry["text"] for entry in saved(file)] == ["echo now"]
        assert terminal.run(UP + UP) == ["later"]
