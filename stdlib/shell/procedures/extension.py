"""What `(consh control)` and other libraries build on."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import procedure_of, text_of
from lisp.runtime.uses import DROPPED
from lisp.text.printer import displayed
from lisp.values.data import NIL, Symbol, split_list
from lisp.values.labels import parse_label
from stdlib.shell.state.commands import Handler
from stdlib.shell.system.status import USAGE, CommandError, Return, Status, status_of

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
        _, self.least, self.most = parse_label(getattr(procedure, "__qualname__", "")) or ("", 0, None)

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        if len(arguments) < self.least or (self.most is not None and len(arguments) > self.most):
            problem = "too few" if len(arguments) < self.least else "too many"
            usage = self.doc.partition("\n")[0]
            raise CommandError(f"{self.name}: {problem} arguments", USAGE, hint=f"usage: {usage}")
        scope = shell.scope
        scope.arguments = [
            scope.arguments[0],
            *(map(displayed, arguments) if self.takes_values else arguments),
        ]
        scope.owns_arguments = scope.can_return = True
        try:
            value = shell.apply(self.procedure, arguments, DROPPED)
        except Return as request:
            return request.status
        return status_of(value)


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
