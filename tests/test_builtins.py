"""Builtins that need a terminal, another program or an odd file. The rest are in cases/shell/builtins.cases."""

import sys

import pytest
from harness import needs
from terminal import CTRL_C, ENTER, Terminal


def test_read_hides_what_is_typed_and_then_shows_it_again(consh):
    script = "read -s -p 'secret: ' a; echo; read -p 'name: ' b; read -n 1 -p 'key: ' c; echo \" ${#a} $b $c\"; read"
    with Terminal(consh, "-c", script, ready=False) as terminal:
        for prompt, keys in (("secret:", "hidden" + ENTER), ("name:", "shown" + ENTER), ("key:", "y")):
            terminal.wait_for(prompt)
            terminal.send(keys)
        terminal.wait_for("6 shown y")
        assert terminal.text.split() == ["secret:", "name:", "shown", "key:", "y", "6", "shown", "y"]


def test_an_interrupted_read_restores_the_terminal(consh):
    script = (
        "trap 'stty -a | grep -o -e -*echo\\  -e -*icanon; echo done; read' EXIT; read -s -n 3 -p 'secret: '"
    )
    with Terminal(consh, "-f", "-c", script, ready=False) as terminal:
        terminal.wait_for("secret:")
        terminal.send(CTRL_C)
        terminal.wait_for("done")
        assert terminal.text.split() == ["secret:", "icanon", "echo", "done"]


def test_source_sh_activates_a_virtualenv(consh):
    assert consh.execute([sys.executable, "-m", "venv", "--without-pip", "my env"]).status == 0
    output = consh.output("source-sh 'my env'/bin/activate; python -c 'import sys; print(sys.prefix)'")
    assert output == f"{consh.work}/my env\n"


@needs("ssh-agent")
def test_eval_takes_what_ssh_agent_prints(consh):
    script = """
        eval "$(ssh-agent -s -a agent)" > /dev/null
        test -S $SSH_AUTH_SOCK && echo listening
        eval "$(ssh-agent -s -k)" > /dev/null
        echo ${SSH_AGENT_PID-gone}
    """
    assert consh.output(script) == "listening\ngone\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_sourced_files_as_windows_saves_them(consh, encoding):
    (consh.work / "lib").write_bytes("A=é\r\n".encode(encoding))
    (consh.work / "env").write_bytes("export B=é\r\n".encode(encoding))
    assert consh.output('. lib; source-sh env; echo "<$A><$B>"') == "<é><é>\n"
