"""A table in GitHub's Markdown. Whatever a cell holds, it shows as that text."""

from __future__ import annotations

import re

from stdlib.data.formats.output import under_one_header

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from stdlib.data.batches import Batch, Rows
    from stdlib.data.formats.options import Options
    from stdlib.data.formats.output import Output

# An underscore inside a word, as in sum_price, means nothing.
MARKUP = re.compile(r"[][\\`*|<>~$]|&(?=#?\w+;)|(?<![^\W_])_|_(?![^\W_])")
LINE_END = re.compile(r"\r\n?|\n")
UNSEEN = re.compile(r"[\0-\x1f\x7f]|^ | $")


def escaped(text: str) -> str:
    text = LINE_END.sub("<br>", MARKUP.sub(r"\\\g<0>", text))
    return UNSEEN.sub(lambda found: f"&#{ord(found[0])};", text)


def write(rows: Rows, output: Output, options: Options) -> None:
    def write_line(cells: Iterable[str]) -> None:
        output.write(f"| {' | '.join(map(escaped, cells))} |\n")

    def write_header(names: list[str]) -> None:
        write_line(names)
        write_line(["---"] * len(names))

    def write_batch(batch: Batch, names: list[str]) -> None:
        for cells in zip(*map(batch.texts, names), strict=True):
            write_line(cells)

    under_one_header(rows, write_header, write_batch)
