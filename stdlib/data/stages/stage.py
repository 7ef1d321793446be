"""What all stages have in common: their options, where their rows come from, and where those go."""

from __future__ import annotations

from lisp.values.errors import FileError
from stdlib.data.formats import choice
from stdlib.data.formats.options import Options
from stdlib.data.formats.output import Output
from stdlib.data.stages import neighbours
from stdlib.data.values import DataError
from stdlib.ports import flush_output
from stdlib.shell.jobs import programs
from stdlib.shell.jobs.foreground import run_program
from stdlib.shell.state.commands import Handler
from stdlib.shell.system.status import SUCCESS, USAGE
from stdlib.shell.words.expressions import value_words

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.batches import Rows
    from stdlib.shell.shell import Shell
    from stdlib.shell.system.status import Status

    Action = Callable[["Call"], Rows]


class Stage(Handler):
    """`options` lists those that it takes, with "=" after each that has a value. With None, all is an operand.

    It `takes_rows` if it reads stdin as any rows, and `gives_rows` if it writes them in no format of its own.
    One that `gives_way` runs only if no program on $PATH has its name.
    """

    kind = "command"

    def __init__(
        self,
        name: str,
        action: Action,
        options: str | None,
        takes_values: bool,
        takes_rows: bool,
        gives_rows: bool,
        gives_way: bool,
    ) -> None:
        self.name = name
        self.action = action
        self.doc: str = "\n".join(line.removeprefix("    ") for line in (action.__doc__ or "").split("\n"))
        self.options = options
        self.takes_values = takes_values
        self.takes_rows = takes_rows
        self.gives_rows = gives_rows
        self.gives_way = gives_way

    def is_displaced(self, shell: Shell) -> bool:
        return self.gives_way and programs.find_program(self.name, shell.scope.text("PATH")) is not None

    def run(self, shell: Shell, arguments: list[Value]) -> Status:
        if self.is_displaced(shell):
            words = [word for argument in arguments for word in value_words(argument, shell, None)]
            return run_program(shell, programs.program_for(shell, [self.name, *words]))
        if arguments == ["--help"]:
            shell.write(self.doc + "\n")
            return SUCCESS
        call = Call(shell, self, arguments)
        shell.call(call.finish)
        return call.status


class Stages:
    """The stages of one Python module. The first line of each docstring is its usage."""

    def __init__(self) -> None:
        self.by_name: dict[str, Stage] = {}

    def stage(
        self,
        name: str,
        options: str | None = "",
        takes_values: bool = False,
        takes_rows: bool = True,
        gives_rows: bool = True,
        gives_way: bool = False,
    ) -> Callable[[Action], Action]:
        def define(action: Action) -> Action:
            self.by_name[name] = Stage(name, action, options, takes_values, takes_rows, gives_rows, gives_way)
            return action

        return define


class Call:
    """One run of a stage. `earlier` are the calls before it in this process, and `upstream` the rows of the last."""

    def __init__(self, shell: Shell, stage: Stage, arguments: list[Value]) -> None:
        self.shell = shell
        self.stage = stage
        self.arguments = arguments
        self.upstream: Rows | None = None
        self.earlier: list[Call] = []
        self.is_last = True
        self.given: list[tuple[str, str]] = []  # The options, in their order.
        self.format = Options()  # What its rows are written as.
        self.status = SUCCESS

    def start(self) -> Rows:
        """The rows that it gives."""
        self.operands = self.split_options(self.arguments)
        self.options = dict(self.given)
        return self.stage.action(self)

    def finish(self) -> None:
        """Run it, and write its rows to stdout."""
        try:
            rows = self.start()
            output = self.output()
            if output.is_terminal:
                names = [call.stage.name for call in (*self.earlier, self)]
                output.styles = neighbours.styles(self.shell, names)
            choice.write(rows, output, self.format)
            flush_output()
        except DataError as error:
            raise error.at(self.stage.name) from None
        except FileError as error:
            # One that a closure raised is on its way out already.
            raise error if error.unhandled else DataError(error.message).at(self.stage.name) from None

    def rows(self) -> Rows:
        """Those that it is given."""
        if self.upstream is not None:
            return self.upstream
        from stdlib.data.stages.reading import read_stdin

        return read_stdin(self.shell, Options())

    def output(self) -> Output:
        return Output(self.shell.stream(1).output(), self.shell.scope.text("COLUMNS"))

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
