"""Plain lines. Each is a row that is a string, or with a pattern, a record of the parts that it names.

lines0 ends each value with a NUL instead.
"""

from __future__ import annotations

from stdlib.data.batches import collected, located
from stdlib.data.cells import typed
from stdlib.data.comparing.tests import compiled
from stdlib.data.fields import as_record, words_of
from stdlib.data.patterns import Pattern
from stdlib.data.values import DataError, as_text, counted, shown
from stdlib.shell.system.status import USAGE

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.values.data import Value
    from stdlib.data.batches import Batch, Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output
    from stdlib.data.text import Text

# Other languages name a group without Python's P. Escapes and sets are matched only to be passed over.
GROUP_WITHOUT_P = Pattern(r"\\.|\[\^?\]?(?:\\.|[^]\\])*\]|(\(\?<)(?=\w)")


def read(text: Text, options: Options) -> Rows:
    return collected(matches(text, options) if options.format == "regexp" else text.lines())


def matches(text: Text, options: Options) -> Iterator[tuple[Value, int] | None]:
    pattern = compiled(
        GROUP_WITHOUT_P.sub(lambda found: "(?P<" if found[1] else found[0], options.pattern or "")
    )
    if not pattern.groupindex:
        hint = r"name each field, as in: from regexp '(?P<path>/\S*) (?P<code>\d+)'"
        raise DataError("expected a pattern with named groups", hint=hint, exit_code=USAGE)
    value_of, misses = str if options.keeps_text else typed, 0
    for numbered in text.lines():
        if numbered is None:
            yield None
        elif match := pattern.search(numbered[0]):
            yield {name: part and value_of(part) for name, part in match.groupdict().items()}, numbered[1]
        elif numbered[0].strip():
            if not misses:
                text.warn(f"line {numbered[1]} does not match, and is left out: {shown(numbered[0])}")
            misses += 1
    if misses > 1:
        text.warn(f"{counted(misses, 'line')} in all did not match")


def write(rows: Rows, output: Output, options: Options) -> None:
    for text in located(with_nuls if options.format == "lines0" else with_tabs, rows):
        output.write(text)


def with_nuls(batch: Batch) -> str:
    return "".join([word + "\0" for value in batch.values() for word in words_of(value)])


def with_tabs(batch: Batch) -> str:
    return "".join(["\t".join(map(as_text, as_record(value).values())) + "\n" for value in batch.values()])
