"""The libraries that join zoxide, direnv, fzf, starship and atuin to the prompt, with the real programs."""

import shutil
import socket
from pathlib import Path

import pytest
from harness import CONSH, needs
from terminal import (
    CTRL_C,
    CTRL_L,
    CTRL_R,
    ENTER,
    ESCAPE,
    TAB,
    Terminal,
    bare_terminal,
    write_init,
    write_program,
)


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


@pytest.mark.parametrize("options", ["--list", "--exclude <path>"])
def test_z_leaves_out_the_current_directory_where_zoxide_can(consh, options):
    write_program(
        consh, "zoxide", f'case $2 in --help) echo "{options}";; *) echo "$@" >> ~/calls; echo /;; esac'
    )
    assert consh.output("(import (consh zoxide))\nz word; pwd") == "/\n"
    exclusion = f"--exclude {consh.work} " * ("--exclude" in options)
    assert (consh.home / "calls").read_text() == f"query {exclusion}-- word\n"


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


def test_starship(consh):
    # Its wheel installs the program without leave to run it.
    (folder := consh.home / "bin").mkdir()
    Path(shutil.copy(Path(CONSH).with_name("starship"), folder)).chmod(0o755)
    consh.write(
        "../.config/starship.toml",
        """format = "$directory$jobs$cmd_duration$status\\n[>](green) "
        right_format = "right"
        status = { disabled = false, format = "code $status" }
        cmd_duration = { min_time = 200, format = "slow " }
        jobs = { symbol = "busy" }""",
    )
    write_init(consh, "(import (consh starship))")
    with Terminal(consh, columns=40, PATH=f"{folder}:{consh.env['PATH']}", STARSHIP_SHELL="bash") as terminal:
        assert terminal.lines == ["", "~/work", ">" + "right".rjust(38)]
        assert terminal.cell(">").fg == "green"
        terminal.run("sleep 99 & sleep 0.2; status 3")
        assert terminal.lines[-2] == "~/work busy slow code 3"
        terminal.run("")
        assert terminal.lines[-2] == "~/work busy code 3"


def test_atuin_records_and_searches_and_stays_offline(consh):
    with socket.create_server(("127.0.0.1", 0)) as server:
        address = f"http://127.0.0.1:{server.getsockname()[1]}"
        consh.write(
            "../.config/atuin/config.toml",
            f'sync_address = "{address}"\nenter_accept = true\n',
        )
        real = Path(CONSH).with_name("atuin")
        write_program(
            consh, "atuin", f'echo $ATUIN_AUTO_SYNC $ATUIN_UPDATE_CHECK >> ~/network; exec "{real}" "$@"'
        )
        with bare_terminal(consh, "(import (consh atuin))") as terminal:
            for line in ("echo 'first  one'", " echo secret", "status 3"):
                terminal.run(line)
            assert set((consh.home / "network").read_text().splitlines()) == {"false false"}
            listed = terminal.run(" atuin history list --format '{exit} {command}'")
            assert listed == ["0 echo 'first  one'", "3 status 3"]
            for key, line in ((TAB, "$ echo 'first  one'"), (ENTER, "first  one")):
                terminal.finish(CTRL_L + CTRL_C)
                terminal.send("firs" + CTRL_R)
                terminal.wait_for("GLOBAL")
                terminal.wait_for("echo 'first  one'")
                terminal.finish(key)
                terminal.wait_for_line(line)
        server.setblocking(False)
        with pytest.raises(BlockingIOError):
            server.accept()


def test_a_missing_program_is_named(consh):
    result = consh.run("-c", "PATH=/none\n(import (consh zoxide))")
    assert "needs the program zoxide" in result.err
