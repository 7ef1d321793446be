"""Times of day and lengths of time. Alone, 05:00 may be five hours, or five minutes as ps writes them."""

from __future__ import annotations

from stdlib.data.comparing.times import as_time_of_day
from stdlib.data.patterns import Pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

DAY = 86400
SHORT = Pattern(r"(?a)\s*(\d{1,3}):(\d\d(?:\.\d+)?)\s*")
LONG = Pattern(r"(?a)\s*(?:(\d{1,5})-)?(\d{1,4}):(\d\d):(\d\d(?:\.\d+)?)\s*")
HINT = (
    "05:00 may be hours or minutes. Write both alike, or for the times of ps give the days, as in 0-02:00:00"
)


def as_seconds(text: str) -> float | None:
    """A short one is taken for hours and minutes."""
    if ":" not in text:
        return None
    if match := SHORT.fullmatch(text):
        return 3600 * int(match[1]) + 60 * float(match[2])
    if match := LONG.fullmatch(text):
        return DAY * int(match[1] or 0) + 3600 * int(match[2]) + 60 * int(match[3]) + float(match[4])
    return as_time_of_day(text)


def is_short(text: str) -> bool:
    return bool(SHORT.fullmatch(text))


class Clocks:
    """What the times of one column tell of its short ones."""

    def __init__(self) -> None:
        self.has_days = self.has_halves = self.has_long = self.has_short = False
        self.longest_short = 0.0

    def see(self, texts: Iterable[str]) -> None:
        for text in texts:
            if (seconds := as_seconds(text)) is None:
                continue
            if is_short(text):
                self.has_short, self.longest_short = True, max(self.longest_short, seconds)
            else:
                self.has_long = True
                self.has_days |= "-" in text
                self.has_halves |= "m" in text.lower()

    def readings(self) -> tuple[int, ...]:
        """What the seconds of a short one may have to be divided by: 1 for hours, and 60 for minutes."""
        if self.has_days or (self.has_long and DAY < self.longest_short < 60 * 3600):
            return (60,)
        return (1,) if self.has_halves or not self.has_short else (1, 60)

    def keys(self, text: str, seconds: float) -> list[float]:
        """What it is ordered by, in each reading."""
        return [seconds / divisor if is_short(text) else seconds for divisor in self.readings()]
