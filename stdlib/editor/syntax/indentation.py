"""How far a new line of input is indented."""

from __future__ import annotations

from lisp.text.report import width
from stdlib.editor.syntax.reading import PROBE, Token, open_brackets, read

STEP = 2
BODY_FORMS = frozenset(
    """lambda case-lambda begin when unless do case guard parameterize syntax-rules receive dynamic-wind
    sh-for sh-while sh-until sh-case sh-begin""".split()  # noqa: SIM905
)
BODY_PREFIXES = ("define", "let", "with-", "call-with-")


def indentation(before: str, lisp_mode: bool) -> int:
    """For the line after the text `before`. Where blanks would change the meaning, there are none."""
    text = f"{before}\n{PROBE}"
    reading = read(text, lisp_mode)
    *outer, inside = open_brackets(reading.tokens)
    starts_a_word = inside and inside[-1].start == len(before) + 1 and inside[-1].kind != "string"
    if not outer or not starts_a_word or before.endswith("\\"):
        return 0
    opening, *items, _ = inside
    if text[opening.start : opening.end] == "${":
        return 0
    first_line = [item for item in items if "\n" not in text[opening.end : item.start]]
    if reading.in_lisp and first_line and first_line[0].kind == "head":
        return call_indentation(text, opening, first_line)
    if first_line:
        return column(text, first_line[0].start)
    line = text[text.rfind("\n", 0, opening.start) + 1 : opening.start]
    return column(text, opening.end) if reading.in_lisp else len(line) - len(line.lstrip(" ")) + STEP


def call_indentation(text: str, opening: Token, first_line: list[Token]) -> int:
    name = text[first_line[0].start : first_line[0].end]
    if len(first_line) == 1 or name in BODY_FORMS or name.startswith(BODY_PREFIXES):
        return column(text, opening.start) + STEP
    return column(text, first_line[1].start)


def column(text: str, offset: int) -> int:
    return width(text[text.rfind("\n", 0, offset) + 1 : offset])
