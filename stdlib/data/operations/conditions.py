"""The words after `where`: tests that are joined by -not, -and and -or, from the tightest to the loosest."""

from __future__ import annotations

from itertools import compress

from stdlib.data.batches import having, located
from stdlib.data.comparing.tests import make_test
from stdlib.data.values import DataError
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows

    Condition = Callable[[Batch], list[bool]]

EXAMPLE = "as in: where size -gt 1K -and -not name -ends .log"


def where(rows: Rows, words: list[Value]) -> Rows:
    parser = Parser(words)
    condition = parser.whole()

    def passing(batch: Batch) -> Batch:
        return batch.take(indexes_of(condition(batch)))

    rows = having(rows, parser.fields)
    if not any(map(callable, words)):
        return located(passing, rows)
    from stdlib.data.operations import closures

    return closures.kept(rows, words[0]) if len(words) == 1 else closures.singly(passing, rows)


def indexes_of(verdicts: list[bool]) -> list[int]:
    return list(compress(range(len(verdicts)), verdicts))


class Parser:
    def __init__(self, words: list[Value]) -> None:
        self.words = list(words)
        self.fields: list[str] = []

    def whole(self) -> Condition:
        condition = self.joined("-or")
        if self.words:
            hint = "put quotes around a value with blanks in it, as in '7 days ago'"
            raise DataError(f"expected -and or -or, got {self.words[0]}", hint=hint, exit_code=USAGE)
        return condition

    def takes(self, word: str) -> bool:
        is_next = self.words[:1] == [word]
        del self.words[:is_next]
        return is_next

    def joined(self, word: str) -> Condition:
        def part() -> Condition:
            return self.joined("-and") if word == "-or" else self.term()

        condition = part()
        while self.takes(word):
            condition = either(condition, part()) if word == "-or" else both(condition, part())
        return condition

    def term(self) -> Condition:
        if self.words and callable(self.words[0]):
            from stdlib.data.operations.closures import accepts

            procedure = self.words.pop(0)
            return lambda batch: [accepts(procedure, value) for value in batch.values()]
        if len(self.words) != 3 or callable(self.words[1]):  # Or else it is the name of a field.
            if self.takes("-not"):
                return negated(self.term())
            if self.takes("("):
                condition = self.joined("-or")
                if not self.takes(")"):
                    raise DataError("a '(' has no ')'", exit_code=USAGE)
                return condition
        return self.comparison()

    def comparison(self) -> Condition:
        is_negated = len(self.words) > 3 and self.words[1] == "-not"
        if is_negated:
            del self.words[1]
        if len(self.words) < 3 or any(map(callable, self.words[:3])):
            problem = "expected a field, a test and a value, or else a procedure"
            raise DataError(problem, hint=EXAMPLE, exit_code=USAGE)
        name, operator, operand, *self.words = self.words
        test = make_test(operator, operand)
        self.fields.append(name)

        def condition(batch: Batch) -> list[bool]:
            return batch.mapped(name, test)

        return negated(condition) if is_negated else condition


def negated(condition: Condition) -> Condition:
    return lambda batch: [not passes for passes in condition(batch)]


def both(first: Condition, second: Condition) -> Condition:
    """The second sees only the rows that pass the first, so the first can guard it."""

    def condition(batch: Batch) -> list[bool]:
        verdicts = first(batch)
        indexes = indexes_of(verdicts)
        for index, passes in zip(indexes, second(batch.take(indexes)), strict=True):
            verdicts[index] = passes
        return verdicts

    return condition


def either(first: Condition, second: Condition) -> Condition:
    return negated(both(negated(first), negated(second)))
