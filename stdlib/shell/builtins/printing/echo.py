"""`echo` and `echo0`."""

from __future__ import annotations

from stdlib.shell.state.commands import Builtins

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.shell.shell import Shell

builtins = Builtins()


@builtins.command("echo", contained=True, is_scopeless=True)
def echo(shell: Shell, arguments: list[str]) -> None:
    """echo [-neE] [WORD ...]
    Print the words, with blanks between them and a newline after. -n leaves out the newline.
    -e turns on the backslash escapes of printf's %b, and -E turns them off."""
    if not arguments or arguments[0][:1] != "-":
        return shell.write(" ".join(arguments) + "\n")
    letters, start = "", 0
    for word in arguments:
        if word[:1] != "-" or word == "-" or word[1:].strip("neE"):
            break
        letters, start = letters + word, start + 1
    text, end = " ".join(arguments[start:]), "" if "n" in letters else "\n"
    if letters and letters.rfind("e") > letters.rfind("E"):
        from stdlib.shell.builtins.printing.escapes import ECHO, unescape

        text, is_cut = unescape(text, ECHO)
        end = "" if is_cut else end
    return shell.write(text + end)


@builtins.command("echo0", contained=True, is_scopeless=True)
def echo0(shell: Shell, arguments: list[str]) -> None:
    """echo0 [WORD ...]
    Print each word with a NUL after it, as `xargs -0` expects."""
    shell.write("".join([word + "\0" for word in arguments]))
