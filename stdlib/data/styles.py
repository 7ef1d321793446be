"""How a table on a terminal shows the sizes and times of `dir`, `proc` and `disk`, and the counts of `histogram`."""

from __future__ import annotations

from stdlib.data.values import Numeral

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.data.formats.output import Output, Styles

KEEP_FIELDS = {"where", "sort-by", "first", "last", "skip", "distinct", "to"}
# After these, a field such as `size` still means what it did.
KEEP_MEANINGS = KEEP_FIELDS | {"select", "drop-fields", "join-on", "group-by", "summarize", "histogram"}


def size_text(value: Value) -> str | None:
    """In a form that `where` takes."""
    if type(value) not in (int, Numeral):
        return None
    size, units = float(value), ["B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"]
    while size >= 1023.95 and len(units) > 1:
        size /= 1024
        del units[0]
    return f"{size:.0f} B" if units[0] == "B" else f"{size:.1f} {units[0]}"


def time_text(value: Value) -> str | None:
    """Without the seconds and the zone, which is the local one."""
    return f"{value[:10]} {value[11:16]}" if type(value) is str and value[10:11] == "T" else None


SOURCE_STYLES: dict[str | None, Styles] = {
    "dir": {"size": size_text, "modified": time_text},
    "proc": {"memory": size_text, "started": time_text},
    "disk": dict.fromkeys(("size", "used", "free"), size_text),
}


def adorn(output: Output, stages: list[str | None]) -> None:
    """`stages` are the names of the commands that the rows have come through, the latest first."""
    styles = SOURCE_STYLES.get(next((name for name in stages if name not in KEEP_MEANINGS), None), {})
    # A sum of sizes is a size too.
    prefixes = ("", "sum_", "mean_", "min_", "max_")
    output.styles = {prefix + name: style for name, style in styles.items() for prefix in prefixes}
    output.has_bars = next((name for name in stages if name not in KEEP_FIELDS), None) == "histogram"
