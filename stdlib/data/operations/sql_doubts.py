"""Finds the columns that a query orders or adds up, though to SQL they are only text."""

from __future__ import annotations

import re

from stdlib.data.comparing import meanings
from stdlib.data.comparing.meanings import DATE, NUMBER, TEXT, TIME, UNCLEAR_NUMBER, meaning
from stdlib.data.comparing.numbers import CURRENCIES, is_missing
from stdlib.data.values import Numeral, shown

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

TOKEN = re.compile(
    r"""(?s)--[^\n]*|/\*.*?\*/|('(?:[^']|'')*'|"(?:[^"]|"")*"|`[^`]*`|\[[^]]*]|\w+|[<>!=|]+|\S)"""
)
CLAUSES = ("select", "from", "where", "group", "having", "order", "partition", "on", "limit")
TEXT_FUNCTIONS = ("count", "length", "replace", "substr", "substring", "instr", "trim", "ltrim", "rtrim")
TEXT_TESTS = ("like", "glob", "is", "isnull", "notnull", "||")
ISO_DATE = re.compile(r"\d{4}([-/])\d\d(?:\1\d\d(?:([T ])\d\d:\d\d[\d:.,]*(.*))?)?")
DIGIT = re.compile(r"\d")


def is_only_text(name: str, sql: str, has_numbers: bool) -> bool:
    """Whether the query surely does no more with a column than show it, group by it or treat it as text."""
    tokens = ["", "", *[token.lower() for token in TOKEN.findall(sql) if token], "", "", ""]
    names = [token[1:-1].replace('""', '"') if token[:1] in ('"', "`", "[") else token for token in tokens]
    clause, depth = "", 0
    for index, token in enumerate(tokens[:-3]):
        clause = token if token in CLAUSES else clause
        depth = 0 if token in CLAUSES else depth + (token == "(") - (token == ")")
        if clause == "order" and not depth and token.isdigit() and tokens[index - 1] in ("by", ","):
            return False  # It may be the number of this column.
        if names[index] != name.lower():
            continue
        start = index - 2 if tokens[index - 1] == "." else index
        start -= tokens[start - 1] == "distinct"
        before, after = tokens[start - 1], tokens[index + 1 : index + 4]
        if after[0] == "as" and names.count(names[index + 2]) == 1:
            after = [",", "", ""]
        is_listed = before in ("select", "by", ",") and after[0] in (*CLAUSES, ",", ";", ")", "")
        is_argument = before == "(" and tokens[start - 2] in TEXT_FUNCTIONS
        is_shown = is_listed and not depth and clause in ("select", "group", "partition")
        if not (is_shown or is_argument or is_text_test(after, has_numbers)):
            return False
    return True


def is_text_test(tokens: list[str], has_numbers: bool) -> bool:
    """Numbers that stand among text are still found by =."""
    test, *rest = [token for token in tokens if token not in ("not", "(")] or [""]
    is_equality = test in ("=", "==", "!=", "<>", "in")
    first = rest[0][:1] if rest else ""
    return test in TEXT_TESTS or (is_equality and (first == "'" or (has_numbers and "1" <= first <= "9")))


def doubt(name: str, values: list[Value]) -> str | None:
    """A warning, if the text in a column has another order or value than SQL will give it."""
    texts = [text for text in dict.fromkeys(v for v in values if type(v) is str) if not is_missing(text)]
    kinds = {text: kind for text in texts if (kind := meaning(text)[0]) != TEXT}
    amounts = (text for text, kind in kinds.items() if kind == UNCLEAR_NUMBER or kind in CURRENCIES)
    if text := next(amounts, None):
        return warning(name, text, "and no number", meanings.hint_for(kinds[text], text))
    if texts and not {int, Numeral}.isdisjoint(map(type, values)):
        if kinds.get(texts[0]) != NUMBER:
            return warning(name, texts[0], "and above any number", "`where` can leave such rows out first")
    elif 2 * len(kinds) <= len(texts) or is_in_text_order(kinds):
        return None
    text, kind = next(iter(kinds.items()))
    if kind == NUMBER:
        return warning(name, text, "as is all of its column", "cast(... as real) makes a number")
    return warning(
        name, text, "and ordered by its letters", "`where`, `sort-by` and `summarize` go by its meaning"
    )


def warning(name: str, text: str, consequence: str, hint: str | None) -> str:
    return f"{name} has {shown(text)}, which is text to SQL, {consequence}: {hint}"


def is_in_text_order(kinds: dict[str, str]) -> bool:
    """ISO dates in one zone are, and so are times that are all written alike."""
    if set(kinds.values()) == {TIME}:
        return len({DIGIT.sub("0", text) for text in kinds}) == 1 and "m" not in next(iter(kinds)).lower()
    matches = [match for text, kind in kinds.items() if kind == DATE and (match := ISO_DATE.fullmatch(text))]
    spellings = {match.groups() for match in matches if match[2]}
    is_alike = len(spellings) < 2 and len({match[1] for match in matches}) == 1
    return len(matches) == len(kinds) and is_alike and not any("m" in rest.lower() for *_, rest in spellings)
