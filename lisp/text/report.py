"""The one way that errors are shown: the place, the message, the source line and a caret."""

from __future__ import annotations

from lisp.text.printer import displayed, written

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.errors import LispError
    from lisp.values.source import Span

LINE_WIDTH = 160
CALLS_SHOWN = 10


def describe(error: LispError) -> str:
    return " ".join([displayed(error.message), *map(written, error.irritants)])


def render(error: LispError, program: str) -> str:
    lines = [f"{place(error.span) if error.span else program}: {describe(error)}"]
    if error.span:
        lines += excerpt(error.span)
    if error.hint:
        lines += [f"  hint: {error.hint}".replace("\n", "\n        ")]
    lines += call_chain(error)
    return "\n".join(map(visible, "\n".join(lines).split("\n"))) + "\n"


def place(span: Span) -> str:
    line, column, _ = span[0].locate(span[1])
    return f"{span[0].name}:{line}:{column}"


def visible(text: str) -> str:
    """`text` with an escape for each character that a terminal would obey, or could not show."""
    return text if text.isprintable() else "".join(c if c.isprintable() else escape(ord(c)) for c in text)


def escape(code: int) -> str:
    if 0xDC80 <= code <= 0xDCFF:  # A byte that is not UTF-8.
        code -= 0xDC00
    return {9: "\\t", 10: "\\n", 13: "\\r"}.get(code) or (
        f"\\x{code:02x}" if code < 256 else f"\\u{code:04x}"
    )


def excerpt(span: Span) -> list[str]:
    source, start, end = span
    _, column, line = source.locate(start)
    line = line.replace("\t", " ")
    before, after = line[: column - 1], line[column - 1 :]
    if len(before) > LINE_WIDTH // 2:
        before = "..." + before[-LINE_WIDTH // 2 :]
    marked = after[: min(end - start, LINE_WIDTH // 2)]
    if len(before + after) > LINE_WIDTH:
        after = after[: LINE_WIDTH - len(before)] + "..."
    return [f"  {before}{after}", f"  {' ' * width(before)}^{'~' * (width(marked) - 1)}"]


def width(text: str) -> int:
    text = visible(text)
    if text.isascii():
        return len(text)
    from unicodedata import combining, east_asian_width

    return sum(0 if combining(c) else 2 if east_asian_width(c) in "WF" else 1 for c in text)


def call_chain(error: LispError) -> list[str]:
    """A line for each procedure that was waiting, innermost first. A recursion takes one line."""
    lines: list[str] = []
    for name, span in error.chain or ():
        source, start, end = span
        if error.span and source is error.span[0] and start <= error.span[1] < end:
            line = f"  in {name}" if name else ""
        else:
            call = source.text[start:end].partition("\n")[0]
            shown = call if len(call) <= 60 else call[:57] + "..."
            line = f"  from {place(span)}{f', in {name}' if name else ''}: {shown}"
        if line and line not in lines:
            lines.append(line)
    return lines if len(lines) <= CALLS_SHOWN else [*lines[:CALLS_SHOWN], "  ..."]
