"""The marks inside numbers: a decimal point or comma, and those that group thousands."""

from __future__ import annotations

from stdlib.data.patterns import Pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

    from stdlib.data.layout.records import Record

THREE_PLACES = Pattern(r"\.\d\d\d(?![\d.,])")
GROUPED = Pattern(r"\s*[-+]?[1-9]\d{0,2}\.\d{3}\s*")
POINTED = Pattern(r"\s*[-+]?\d*\.\d+\s*")
WITH_DECIMAL_COMMA = Pattern(r"\s*[-+]?\d[\d.]*,\d\d?\s*")


def respelling(decimal: str) -> Callable[[str], str]:
    """Rewrites numbers that have `decimal` for their point, and perhaps their digits in groups.

    Accounts also write -12.50 as (12.50) or 12.50-.
    """
    marks = " '’\xa0\u202f" + (",", ".")[decimal == ","]
    whole, fraction = rf"(?:\d+|[1-9]\d{{0,2}}(?:[{marks}]\d{{3}})+)", rf"[{decimal}]\d+"
    number = Pattern(rf"(?a) *(?:[-+−]?{whole}(?:{fraction})?|{whole}{fraction}-|\({whole}{fraction}\)) *")
    changes = str.maketrans(decimal, ".", marks + "-+−()")

    def respelled(cell: str) -> str:
        if cell.isdigit() or not number.fullmatch(cell):
            return cell
        return ("-" if "-" in cell or "−" in cell or "(" in cell else "") + cell.translate(changes)

    return respelled


def may_group_with_dots(delimiter: str, sample: list[Record]) -> bool:
    """Semicolons are the delimiter where the comma is the decimal mark."""
    cells = (cell for record in sample for cell in record.cells if "," in cell and cell[-1].isdigit())
    return delimiter == ";" or any(map(WITH_DECIMAL_COMMA.fullmatch, cells))


class DotWatch:
    """Warns once of a cell such as 1.250, unless its column also has one such as 1.5, which can only be a fraction."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.warn = warn
        self.has_warned = False
        self.fractions: set[int] = set()  # The columns that are known to have them.

    def check(self, rows: list[list[str]], lines: Sequence[int]) -> None:
        for index, column in enumerate(zip(*rows, strict=False)):
            if self.has_warned or index in self.fractions or "." not in (text := "\n".join(column)):
                continue
            if any(POINTED.fullmatch(cell) and not GROUPED.fullmatch(cell) for cell in column):
                self.fractions.add(index)
            elif THREE_PLACES.search(text) and (cell := next(filter(GROUPED.fullmatch, column), None)):
                self.has_warned = True
                self.warn(
                    f"line {lines[column.index(cell)]}: {cell.strip()} is read as a fraction, but its dot may group"
                    " thousands. If so use --decimal , and if not --decimal ."
                )
