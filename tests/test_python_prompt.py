"""Python code at an interactive prompt."""

from terminal import Terminal

GUEST = """
import sys
def ask(question):
    print(question)
    print("got", sys.stdin.readline().strip())
"""


def test_the_prompt_outlives_python_code(consh):
    consh.write("guest.py", GUEST)
    with Terminal(consh) as terminal:
        terminal.run("(import (python guest) (prefix (python sys) sys:))")
        assert "SystemExit: 2" in terminal.run("(sys:exit 2)")[0]
        terminal.enter('(ask "first?")')
        terminal.wait_for_line("first?")
        terminal.finish("\x03")
        terminal.enter('(ask "name?")')
        terminal.wait_for_line("name?")
        assert "got one" in terminal.finish("one\r")


def test_ctrl_z_gives_the_shell_its_own_descriptors_back(consh):
    consh.write("guest.py", GUEST)
    with Terminal(consh) as terminal:
        terminal.run("(import (python guest))")
        terminal.enter('$(ask "name?") 2> errors')
        terminal.wait_for_line("name?")
        assert "Stopped" in "".join(terminal.finish("\x1a"))
        assert "seen" in terminal.run("sh -c 'echo seen >&2'")
        terminal.enter("fg")
        assert "got two" in terminal.finish("two\r")
