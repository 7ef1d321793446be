"""One run of a stage: its options, where its rows come from, and where they go."""

from __future__ import annotations

from lisp.values.errors import FileError
from stdlib.data.batches import batched
from stdlib.data.formats import choice
from stdlib.data.formats.options import Options
from stdlib.data.formats.output import Output
from stdlib.data.stages import neighbours
from stdlib.data.values import DataError
from stdlib.ports import flush_output
from stdlib.shell.system.status import SUCCESS, USAGE
from stdlib.shell.words.expressions import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.data.stages.stage import Stage
    from stdlib.shell.shell import Shell


class Call:
    """`earlier` are the calls before it in this process, and `upstream` the rows of the last."""

    def __init__(self, shell: Shell, stage: Stage, arguments: list[Value]) -> None:
        self.shell = shell
        self.stage = stage
        self.arguments = arguments
        self.upstream: Rows | None = None
        self.earlier: list[Call] = []
        self.given: list[tuple[str, str]] = []  # The options, in their order.
        self.format = Options()  # What its rows are written as.
        self.status = SUCCESS

    def start(self) -> Rows:
        """The rows that it gives."""
        if self.arguments == ["--help"]:
            self.format = Options("lines")
            return batched(self.stage.doc.split("\n"))
        self.operands = self.split_options(self.arguments)
        self.options = dict(self.given)
        return self.stage.action(self)

    def write(self) -> None:
        """Run it, and write its rows to stdout."""
        rows, output = self.start(), Output(self.shell.stream(1).output(), self.shell.scope.text("COLUMNS"))
        if output.is_terminal:
            from stdlib.data.styles import adorn

            own = [call.stage.name for call in (self, *self.earlier[::-1])]
            adorn(output, [*own, *map(neighbours.command_name, neighbours.earlier_stages(self.shell))])
        try:
            choice.write(rows, output, self.format)
            flush_output()
        except FileError as error:
            # One that a closure raised is on its way out already.
            raise error if error.unhandled else DataError(error.message) from None

    def rows(self) -> Rows:
        """Those that it is given."""
        if self.upstream is not None:
            return self.upstream
        from stdlib.data.stages.reading import read_stdin

        return read_stdin(self.shell, Options())

    def warn(self, message: str) -> None:
        from lisp.text.report import visible

        self.shell.tell(visible(f"{self.stage.name}: {message}") + "\n")

    def misuse(self, problem: str) -> DataError:
        return DataError(problem, hint="usage: " + self.stage.doc.partition("\n")[0], exit_code=USAGE)

    def expect(self, what: str, least: int = 0, most: int | None = None) -> list[Value]:
        """The operands, if there are so many. A Lisp value that is no procedure is made words."""
        words = [word for operand in self.operands for word in self.words_of(operand)]
        if len(words) < least:
            raise self.misuse(f"expected {what}")
        if most is not None and len(words) > most:
            raise self.misuse("too many arguments")
        return words

    def words_of(self, value: Value) -> list[Value]:
        if type(value) is str or callable(value):
            return [value]
        return ["true" if value else "false"] if type(value) is bool else value_words(value, self.shell, None)

    def split_options(self, arguments: list[Value]) -> list[Value]:
        """Gives the operands. "-la" is "-l" and "-a", and "--name=value" is "--name" and "value"."""
        if self.stage.options is None:
            return arguments
        known, operands = self.stage.options.split(), list[object]()
        rest = [word for argument in arguments for word in self.words_of(argument)]
        while rest:
            word = rest.pop(0)
            if word == "--":
                return operands + rest
            if type(word) is not str or word[:1] != "-" or word == "-":
                operands.append(word)
                continue
            name, equals, value = word.partition("=")
            for option in [name] if word.startswith("--") else [f"-{letter}" for letter in word[1:]]:
                if option + "=" in known and (equals or rest):
                    self.given.append((option, value if equals else rest.pop(0)))
                elif option in known and not equals:
                    self.given.append((option, ""))
                elif option in known or option + "=" in known:
                    raise self.misuse(f"{option} {'takes no' if equals else 'needs a'} value")
                else:
                    raise self.misuse(f"unknown option {option}")
        return operands
