"""Dates and times, as they are written and as people say them. A moment is in seconds since 1970."""

from __future__ import annotations

from stdlib.data.patterns import Pattern

TYPE_CHECKING = False
if TYPE_CHECKING:
    from datetime import datetime
    from re import Match

MONTHS = "january february march april may june july august september october november december"
MONTH_NUMBERS = {name[:length]: n for n, name in enumerate(MONTHS.split(), 1) for length in (3, 4, 9)}
ANY_MONTH = Pattern("|".join(name[:3] for name in MONTHS.split()))
CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d(?:[.,]\d+)?))?(?: ?(?P<half>[AaPp])[Mm]\b)?"
ZONE = r"(?P<zone> ?(?:(?:Z|UTC|GMT)\b)?(?P<offset>[-+]\d\d(?::?\d\d)?\b)?)"
TIME = rf"(?:(?:T|,? +|[:_]){CLOCK}{ZONE})?"
WEEKDAY, MONTH = r"(?:[A-Z][a-z]{2},? )?", r"(?P<month>[A-Za-z]{3,9})\.?"
STAMP = rf"{WEEKDAY}{MONTH} +(?P<day>\d\d?) {CLOCK}"  # As ps, date and git write it before the year.
DAYS = (  # Those whose day and month cannot be confused.
    Pattern(rf"(?a)(?P<year>\d{{4}})([-/.])(?P<month>\d\d?)\2(?P<day>\d\d?)(?!\d){TIME}"),
    Pattern(rf"(?a)(?:\w+, )?(?P<day>\d\d?)\.?[-/ ](?P<month>[A-Za-z]+)\.?[-/ ](?P<year>\d{{4}})\b{TIME}"),
    Pattern(rf"(?a)(?:\w+, )?(?P<month>[A-Za-z]+)\.? (?P<day>\d\d?),? (?P<year>\d{{4}})\b{TIME}"),
    Pattern(r"(?a)(?P<year>\d{4})[-/](?P<month>\d\d)$"),
    Pattern(rf"(?a){STAMP}(?P<zone>(?: UTC| GMT)?) (?P<year>\d{{4}})\b(?: (?P<offset>[-+]\d{{4}}))?"),
    Pattern(rf"(?a){MONTH},?[-/ ](?P<year>\d{{4}})$"),
    Pattern(r"(?a)(?P<month>0\d|1[0-2])/(?P<year>(?:19|20)\d\d)$"),
)
YEARLESS_DAYS = (
    Pattern(rf"(?a){WEEKDAY}{MONTH} +(?P<day>\d\d?)(?:,? +{CLOCK})?"),
    Pattern(rf"(?a){WEEKDAY}(?P<day>\d\d?)\.?[- ]{MONTH}(?:,? +{CLOCK})?"),
)
# A zone that only has a name, or a number that may be the year or the day.
VAGUE_DATE = Pattern(rf"(?a){STAMP} [A-Z]{{3,5}} \d{{4}}|[A-Za-z]{{3,9}}(?:-| ')\d\d")
YEAR_HINT = "with no year, dates over half a year apart may lie on both sides of a new year"
TIME_OF_DAY = Pattern(rf"(?a)\s*{CLOCK}\s*")
# With a year of two digits it must not look like a version, such as 1.2.10.
LOCAL_DATE = Pattern(
    r"\s*(\d\d?)([-/. ])(\d\d?|[A-Z][a-z]{2})\2"
    r"((?:19|20)\d\d|(?<=/)\d\d|(?<=\d\d.\d\d[-.])\d\d|(?<=[a-z].)\d\d)(?:,? .*)?"
)
DATE_HINT = "dates compare if they are written as 2024-01-31. A closure can use parse-time"
NAMED_DAYS = {"yesterday": -1, "today": 0, "tomorrow": 1}
LENGTH = r"(?P<count>\d+(?:\.\d+)?|an? |one ) ?(?P<unit>[a-z]+)"
RELATIVE = Pattern(rf"(?a)(?P<ahead>in )?{LENGTH}(?(ahead)| ago)")
BARE_LENGTH = Pattern(rf"(?a)[-+]?{LENGTH}")
SECONDS = {
    name: seconds
    for names, seconds in (
        ("s sec second", 1),
        ("m min minute", 60),
        ("h hr hour", 3600),
        ("d day", 86400),
        ("w wk week", 7 * 86400),
    )
    for name in names.split()
}
MONTH_COUNTS = {"mo": 1, "month": 1, "y": 12, "yr": 12, "year": 12}


def as_moment(text: str, may_go_on: bool = False) -> float | None:
    """That of a date, with or without a time. It is local unless it names its zone.

    If the text `may_go_on`, it need only start with the date, as a line of a log does.
    """
    text = text.strip()
    for pattern in DAYS:
        if match := pattern.match(text) if may_go_on else pattern.fullmatch(text):
            try:
                return moment_of(match.groupdict())
            except (KeyError, ValueError, OverflowError):  # There is no such month or day.
                return None
    return None


def as_time_of_year(text: str) -> float | None:
    """The seconds into the year of a date that names none, such as `Jan  5 10:00:00`."""
    from datetime import date

    for pattern in YEARLESS_DAYS:
        if (match := pattern.fullmatch(text.strip())) and (
            month := MONTH_NUMBERS.get(match["month"].lower())
        ):
            days = (date(2000, month, 1) - date(2000, 1, 1)).days + int(match["day"])  # It has a leap day.
            return 86400 * days + (seconds_into_day(match.groupdict()) if match["hour"] else 0)
    return None


def may_span_new_year(one: float, other: float) -> bool:
    return abs(one - other) > 183 * 86400


def is_unclear_date(text: str) -> bool:
    if match := VAGUE_DATE.fullmatch(text):
        return (match["month"] or text[:-2].rstrip("-' ")).lower() in MONTH_NUMBERS
    return bool(LOCAL_DATE.fullmatch(text))


def is_whole_day(text: str) -> bool:
    """Whether a date names a day, and no time in it."""
    matches = (pattern.fullmatch(text.strip()) for pattern in (*DAYS, *YEARLESS_DAYS))
    return ":" not in text and any(match and "day" in match.groupdict() for match in matches)


def moment_of(parts: dict[str, str]) -> float:
    from datetime import UTC, datetime, timedelta, timezone

    month = int(parts["month"]) if parts["month"].isdigit() else MONTH_NUMBERS[parts["month"].lower()]
    day = datetime(int(parts["year"]), month, int(parts.get("day") or 1))
    if not parts.get("hour"):
        return seconds_of(day)
    if offset := parts["offset"]:
        shift = timedelta(hours=int(offset[1:3]), minutes=int(offset[3:].lstrip(":") or 0))
        day = day.replace(tzinfo=timezone(-shift if offset[0] == "-" else shift))
    elif parts["zone"].strip():
        day = day.replace(tzinfo=UTC)
    return seconds_of(day + timedelta(seconds=seconds_into_day(parts)))


def seconds_of(time: datetime) -> float:
    """0001-01-01 and 9999-12-31 often stand for "never", and are too far off to have a local time."""
    from datetime import UTC

    return (time if time.tzinfo or 1 < time.year < 9999 else time.replace(tzinfo=UTC)).timestamp()


def seconds_into_day(parts: dict[str, str]) -> float:
    hour = int(parts["hour"])
    if parts["half"]:
        hour = hour % 12 + (12 if parts["half"] in "Pp" else 0)
    return 3600 * hour + 60 * int(parts["minute"]) + float((parts["second"] or "0").replace(",", "."))


def as_time_of_day(text: str) -> float | None:
    match = TIME_OF_DAY.fullmatch(text) if ":" in text else None
    return seconds_into_day(match.groupdict()) if match else None


def as_spoken_moment(text: str) -> float | None:
    """That of `now`, of the start of `today`, `yesterday` or `tomorrow`, of `7 days ago` or of `in 2h`."""
    from datetime import datetime, timedelta

    words, now = " ".join(text.lower().split()), datetime.now()
    day, _, clock = words.partition(" ")
    if words == "now":
        return now.timestamp()
    if day in NAMED_DAYS and (seconds := as_time_of_day(clock or "0:00")) is not None:
        midnight = datetime(now.year, now.month, now.day)
        return (midnight + timedelta(days=NAMED_DAYS[day], seconds=seconds)).timestamp()
    match = RELATIVE.fullmatch(words)
    return shifted(now, match) if match else None


def shifted(now: datetime, match: Match[str]) -> float | None:
    from calendar import monthrange

    count = (1 if match["count"][0].isalpha() else float(match["count"])) * (1 if match["ahead"] else -1)
    unit = unit_of(match)
    if unit in SECONDS:
        return now.timestamp() + count * SECONDS[unit]
    if unit not in MONTH_COUNTS or (months := count * MONTH_COUNTS[unit]) % 1:
        return None
    year, month = divmod(12 * now.year + now.month - 1 + int(months), 12)
    if not 1 <= year <= 9999:
        return None
    return seconds_of(now.replace(year, month + 1, min(now.day, monthrange(year, month + 1)[1])))


def unit_of(match: Match[str]) -> str:
    return match["unit"][:-1] if len(match["unit"]) > 2 and match["unit"].endswith("s") else match["unit"]


def is_length_of_time(text: str) -> bool:
    match = BARE_LENGTH.fullmatch(text.lower())
    return bool(match and (unit_of(match) in SECONDS or unit_of(match) in MONTH_COUNTS))


def day_of(moment: float) -> tuple[int, ...]:
    from time import localtime

    return localtime(moment)[:3]


def possible_days(text: str) -> list[tuple[int, ...]]:
    """Those that text such as 01/02/2024 might stand for, as year, month and day."""
    match = LOCAL_DATE.fullmatch(text)
    if not match:
        return []
    first, second = (
        int(match[1]),
        int(match[3]) if match[3].isdigit() else MONTH_NUMBERS.get(match[3].lower(), 0),
    )
    years = [int(match[4])] if len(match[4]) == 4 else [1900 + int(match[4]), 2000 + int(match[4])]
    return [(year, *rest) for year in years for rest in ((first, second), (second, first))]
