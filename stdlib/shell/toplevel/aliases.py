"""Aliases."""

from __future__ import annotations

from lisp.runtime.dynamic import dynamic
from lisp.values.data import split_list
from lisp.values.errors import ReadError
from lisp.values.source import Source
from shellsyntax import ProgramReader, quote
from shellsyntax.quoting import always_quoted
from stdlib.shell.state.commands import Handler, in_use

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status


class CommandAlias(Handler):
    """One that is only literal `words` is put in place of the name. Any other is read again with its arguments."""

    kind = "alias"

    def __init__(self, name: str, text: str) -> None:
        self.name = name
        self.text = text
        self.doc = f"{name} [ARG ...]\nAn alias for: {text}"
        self.invites_alias = text.endswith((" ", "\t"))  # As `alias sudo='sudo '` does.
        self.words = None if self.invites_alias else literal_words(text)

    def definition(self) -> str:
        return f"alias {self.name}={always_quoted(self.text)}"

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        from stdlib.shell.toplevel.scripts import run_text

        chain, aliases = [self], shell.commands.aliases
        while chain[-1].invites_alias and arguments and arguments[0] in aliases:
            chain, arguments = [*chain, aliases[arguments[0]]], arguments[1:]
        dynamic.bind(in_use, in_use() | {self.name})
        words = [quote(word, command=not index) for index, word in enumerate(arguments)]
        return run_text(shell, " ".join([*[alias.text for alias in chain], *words]), f"alias {self.name}")


def literal_words(text: str) -> list[str] | None:
    try:
        forms = list(iter(ProgramReader(Source("alias", text)).read, None))
    except ReadError:
        return None
    head, *operands = (len(forms) == 1 and split_list(forms[0][0])[0]) or [None]
    if getattr(head, "name", None) != "sh-do":
        return None
    head, *words = split_list(operands[0])[0]
    return words if head.name == "sh-cmd" and all(type(word) is str for word in words) else None
