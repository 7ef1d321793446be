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
DOTTED = Pattern(r"(?m)^ *\d+(?:\.\d+){2,} *$")
ADDRESS = Pattern(r" *(?:(?:25[0-5]|2[0-4]\d|1?\d?\d)(?:\.| *$)){4}")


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


class Respelling:
    """Respells the numbers of a table, but not an address or a version whose dots fall as those of thousands do."""

    def __init__(self, decimal: str, warn: Callable[[str], None]) -> None:
        self.respell = respelling(decimal)
        self.groups_with_dots = decimal == ","
        self.warn = warn
        self.codes: set[int] = set()  # The columns in which cells with several dots are text.
        self.taken: dict[int, str] = {}  # For the others, the first such cell that was made a number.

    def rows(self, rows: list[list[str]], lines: Sequence[int]) -> list[list[str]]:
        result = [list(map(self.respell, row)) for row in rows]
        for index, column in enumerate(zip(*rows, strict=False) if self.groups_with_dots else ()):
            if "." in (text := "\n".join(column)) and (dotted := DOTTED.findall(text)):
                self.judge(index, column, dotted, lines)
                for cell, row in zip(column, result, strict=True) if index in self.codes else ():
                    if cell != row[index] and DOTTED.fullmatch(cell):
                        row[index] = cell
        return result

    def judge(self, index: int, column: Sequence[str], dotted: list[str], lines: Sequence[int]) -> None:
        if index in self.codes:
            return
        code = next((cell for cell in dotted if self.respell(cell) == cell), None)
        numbers = (cell for cell in column if cell.isdigit() or self.respell(cell) != cell)
        if code is None and (index in self.taken or not all(map(ADDRESS.fullmatch, numbers))):
            self.taken.setdefault(index, dotted[0])
            return
        self.codes.add(index)
        if code and index in self.taken:
            line = next(line for cell, line in zip(column, lines, strict=True) if code in cell)
            self.warn(f"line {line}: {code} is no number, but {self.taken[index]} above it was read as one")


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
