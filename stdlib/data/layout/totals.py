"""Rows that add up the others, and would be counted twice."""

from __future__ import annotations

from stdlib.data.layout.records import EMPTY, NUMBER, WORD, YEAR, look_of
from stdlib.data.patterns import Pattern
from stdlib.data.values import shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from decimal import Decimal

TOTAL = (
    r"(?:sub-?)?total(?:s|e|es|t)?|totaal|sum|summa|somme|suma|(?:end|zwischen|gesamt)?summe|(?:ins)?gesamt"
)
BALANCE = r"balance|\w*saldo|solde|kontostand"
TOTAL_LABEL = Pattern(
    rf"(?i)\W*(?:(?:grand|sub|overall|net|sum) )?(?:{TOTAL}|gesamtbetrag|gesamtergebnis)"
    r"(?: (?:amount|due|général|general))?(?: ?\(.*\))?\W*"
)
BALANCE_LABEL = Pattern(
    rf"(?i)\W*(?:(?:opening|closing|beginning|ending|final|new|neuer|alter) )?(?:{BALANCE})"
    r"(?: (?:(?:as of|as at|at|on|per|am|vom|zum|au) .*\d|\d[-\d./]+))?\W*"
)
TOTAL_WORD = Pattern(rf"(?i)\b(?:{TOTAL}|gesamt\w+)\b")
BALANCE_WORD = Pattern(rf"(?i)\b(?:{BALANCE})\b")
DATED_BALANCE = Pattern(r"(?i)\0(?:(?:anfangs|end)saldo|(?:opening|closing|beginning|ending) balance)\0")
TALLY = Pattern(r"\s*\d+ \w+\s*")  # As in `2 items`.


def label_of(cells: list[str]) -> str:
    return next(filter(str.strip, cells), "")


def is_total(cells: list[str]) -> bool:
    """Whether its label is just a word for a total. In a list of words, with no figure beside it, that is data."""
    return bool(TOTAL_LABEL.fullmatch(label_of(cells))) and any(map(str.isdigit, "".join(cells)))


def is_bare(cells: list[str]) -> bool:
    """Whether it has, after its label, only amounts and codes such as EUR."""
    rest = list(filter(str.strip, cells))[1:]
    return all(look_of(cell) != WORD or is_code(cell) for cell in rest)


def is_code(cell: str) -> bool:
    return len(cell) <= 3 and not cell[1:].islower()


def is_summary(cells: list[str]) -> bool:
    """Whether its label is just a word for a total or a balance, with little beside it."""
    label = label_of(cells)
    return bool(TOTAL_LABEL.fullmatch(label) or BALANCE_LABEL.fullmatch(label)) and is_bare(cells)


def mentions_total(cells: list[str]) -> bool:
    """So does Total Wine, so this tells something only of a row that is out of place anyway."""
    label = label_of(cells)
    return bool(TOTAL_WORD.search(label) or BALANCE_WORD.search(label)) and is_bare(cells)


def is_balance(cells: list[str]) -> bool:
    """Some banks end a statement with its balances, which have dates as the other rows do."""
    return bool(DATED_BALANCE.search("\0".join(["", *cells, ""])))


class TotalWatch:
    """Warns once of a total that is kept as a row. For speed it looks only at the two ends of a long table."""

    HEAD, TAIL = 1000, 10

    def __init__(self, warn: Callable[[str], None]) -> None:
        self.warn = warn
        self.head: list[tuple[list[str], int]] = []
        self.tail: list[tuple[list[str], int]] = []
        self.count = 0

    def see(self, rows: list[list[str]], lines: Sequence[int]) -> None:
        room = self.HEAD - len(self.head)
        self.head += zip(rows[:room], lines[:room], strict=True)
        start = max(room, len(rows) - self.TAIL)
        self.tail = [*self.tail, *zip(rows[start:], lines[start:], strict=True)][-self.TAIL :]
        self.count += len(rows)

    def finish(self) -> None:
        if self.count < 2:
            return
        seen = self.head + self.tail
        suspect = next((entry for entry in seen if is_total(entry[0])), None)
        if suspect is None and self.may_add_up(seen[-1][0], [cells for cells, _ in seen[:-1]]):
            suspect = seen[-1]
        if suspect:
            self.warn(
                f"line {suspect[1]} may be a total of other rows, but is kept: {shown(suspect[0])}."
                " `where` can leave it out, and --ragged says that it is a row"
            )

    def may_be_summed_by(self, cells: list[str]) -> bool:
        """In `used,3` and `total,7`, the second is a row like the first."""
        above = [row for row, _ in self.head + self.tail]
        return self.count > len(above) or self.may_add_up(cells, above)

    def may_add_up(self, last: list[str], above: list[list[str]]) -> bool:
        looks = list(map(look_of, last))
        figures = [index for index, look in enumerate(looks) if look in (NUMBER, YEAR)]
        is_named = bool(TOTAL_WORD.search(label_of(last)))
        is_unlabelled = looks[0] == EMPTY and all(
            look in (EMPTY, NUMBER, YEAR) or is_code(cell) or TALLY.fullmatch(cell)
            for cell, look in zip(last, looks, strict=True)
        )
        is_marked = is_named or is_unlabelled
        if not figures or not (is_marked or set(looks) <= {EMPTY, NUMBER, YEAR}):
            return False
        if self.count > len(above) + 1:  # The sums are not known, so it is enough that the row stands out.
            if is_named:
                return not any(TOTAL_WORD.search(label_of(cells)) for cells in above)
            return is_unlabelled and all(cells[0].strip() for cells in above)
        columns = (["".join(cells[index : index + 1]) for cells in [*above, last]] for index in figures)
        return (any if is_marked else all)(ends_with_sum(column, is_marked) for column in columns)


def ends_with_sum(column: list[str], is_marked: bool) -> bool:
    """With nothing else to mark the row, 5, 5 and 1, 2, 3 are chance."""
    for point in ".,":
        *parts, total = [amount(cell, point) for cell in column]
        parts = list(filter(None, parts))
        is_chance = len(parts) < 2 or (len(parts) == 2 and 2 * parts[0] == parts[1])
        if total and sum(parts) == total and (is_marked or not is_chance):
            return True
    return False


def amount(cell: str, point: str) -> Decimal:
    """What a cell adds to a sum, if `point` is the decimal mark."""
    from decimal import Decimal

    digits = "".join([c for c in cell if c.isdecimal() or c == point]).replace(point, ".")
    if look_of(cell) not in (NUMBER, YEAR) or digits.count(".") > 1:
        return Decimal(0)
    return Decimal(("-" if "-" in cell or "(" in cell else "") + digits)
