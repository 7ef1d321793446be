"""(consh zoxide), (consh direnv) and (consh fzf), with the real programs."""

from harness import needs
from terminal import CTRL_C, CTRL_R, ENTER, ESCAPE, Terminal, write_init


@needs("zoxide")
def test_zoxide(consh):
    write_init(consh, "(import (consh zoxide))")
    consh.write("deep/my project/file", "")
    typed = "z 'deep/my project'\nz\npwd\nz proj && pwd\nz nowhere || echo lost\nz -\n"
    result = consh.run("-i", stdin=typed)
    assert result.out.splitlines() == [
        str(consh.home),
        f"{consh.work}/deep/my project",
        "lost",
        str(consh.home),
    ]
    assert "this happened" not in result.err


@needs("direnv")
def test_direnv(consh):
    write_init(consh, "(import (consh direnv))")
    consh.write("project/.envrc", "export ODD=$'a \\'b\\' $(c) \\\\ \\n\\xc3\\xa9!' EMPTY=; unset GONE")
    show = 'echo "<${ODD-none}|${EMPTY-none}|${GONE-none}>"'
    typed = f"export GONE=here\ncd project\n{show}\ndirenv allow\n{show}\ncd .. && {show}\n"
    result = consh.run("-i", stdin=typed)
    assert result.out == "<none|none|here>\n<a 'b' $(c) \\ \né!||none>\n<none|none|here>\n"
    assert "this happened" not in result.err


def pick(terminal, key, query, matches):
    terminal.send(key)
    terminal.wait_for_program("fzf")
    terminal.wait_until(lambda: ">" in terminal.line)
    terminal.send(query)
    terminal.wait_until(lambda: terminal.line.endswith(query) and matches in terminal.text)
    terminal.finish(ENTER)


@needs("fzf")
def test_fzf(consh):
    write_init(consh, "(import (consh fzf))")
    consh.write("some dir/it's here", "found\n")
    consh.write("other/file", "")
    with Terminal(consh) as terminal:
        terminal.run("echo first")
        pick(terminal, "cat \x14", "itshere", " 1/4")
        assert terminal.finish(ENTER) == ["found"]
        pick(terminal, CTRL_R, "first", " 1/2")
        assert terminal.finish(ENTER) == ["first"]
        pick(terminal, ESCAPE + "c", "some", " 1/2")
        assert terminal.line.startswith("~/work/some dir")
        terminal.send("echo" + CTRL_R)
        terminal.wait_for(" 1/2")
        terminal.finish(CTRL_C)
        assert terminal.run(" kept") == ["kept"]


def test_a_missing_program_is_named(consh):
    result = consh.run("-c", "PATH=/none\n(import (consh zoxide))")
    assert "needs the program zoxide" in result.err
