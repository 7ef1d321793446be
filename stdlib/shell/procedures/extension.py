"""What `(consh control)` and other libraries build on."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import items_of, procedure_of, text_of
from lisp.text.printer import displayed
from lisp.values.data import NIL, Symbol, split_list
from lisp.values.labels import parse_label
from stdlib.shell.builtins.arguments import USAGE
from stdlib.shell.state.commands import Handler
from stdlib.shell.system.status import SUCCESS, CommandError, Return, Status, status_of

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure, Value
    from stdlib.shell.shell import Shell

exports = Exports()


class LispCommand(Handler):
    kind = "command"

    def __init__(self, name: str, procedure: Procedure, doc: str, takes_values: bool) -> None:
        self.name = name
        self.procedure = procedure
        self.doc: str = doc
        self.takes_values = takes_values

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        _, least, most = parse_label(getattr(self.procedure, "__qualname__", "")) or ("", 0, None)
        if len(arguments) < least or (most is not None and len(arguments) > most):
            problem = "too few" if len(arguments) < least else "too many"
            usage = self.doc.partition("\n")[0]
            raise CommandError(f"{self.name}: {problem} arguments", USAGE, hint=f"usage: {usage}")
        scope = shell.scope
        scope.arguments = [
            scope.arguments[0],
            *[word if type(word) is str else displayed(word) for word in arguments],
        ]
        scope.owns_arguments = scope.can_return = True
        try:
            value = shell.apply(self.procedure, arguments)
        except Return as request:
            return request.status
        return status_of(value) if value is False or type(value) is Status else SUCCESS


@exports.procedure("sh-define-command!", needs="shell")
def define_command(
    shell: Shell, signature: Value, procedure: Value, doc: Value = False, takes_values: Value = False
) -> None:
    """Make PROCEDURE a command. SIGNATURE is a list of its name and parameters, and DOC its help text."""
    parts, rest = split_list(signature) if type(signature) is not Symbol else ([signature], NIL)
    name, *parameters = [displayed(part) for part in parts] or [text_of(signature)]
    usage = " ".join(
        [
            name,
            *map(str.upper, parameters),
            *([] if rest is NIL or not parts else [f"[{displayed(rest).upper()} ...]"]),
        ]
    )
    text = "" if doc is False else text_of(doc)
    text = (
        text if text.startswith((f"{name} ", f"{name}\n")) and "\n" in text else f"{usage}\n{text}".rstrip()
    )
    command = LispCommand(name, procedure_of(procedure), text, takes_values is not False)
    is_standard = None in list(shell.lisp.libraries.loading.values())[-1:]
    # A library that loads late must not undo the user's.
    if not (is_standard and name in shell.commands.defined):
        shell.commands.defined[name] = command


@exports.procedure("sh-match?")
def matches(patterns: Value, text: Value) -> bool:
    """Whether TEXT matches the glob PATTERNS, or one of a list of them. A * also matches a slash."""
    from stdlib.shell.words import patterns as globs

    choices = items_of(patterns) if split_list(patterns)[1] is NIL else [patterns]
    return any(globs.matches(text_of(pattern), text_of(text)) for pattern in choices)
