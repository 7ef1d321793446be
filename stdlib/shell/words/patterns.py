"""Glob patterns, in which a backslash makes the next character literal.

Stars cut a pattern into segments of fixed width. The leftmost place for a segment is always as good
as any other, so matching never backtracks. `re` is slow to load, and only `?` and `[ ]` need it.
"""

from __future__ import annotations

TYPE_CHECKING = False
if TYPE_CHECKING:
    import re
    from collections.abc import Callable

MAX_CACHED = 500
CLASS_EXPRESSIONS = {
    "alnum": r"[^\W_]",
    "alpha": r"[^\W\d_]",
    "blank": r"[ \t]",
    "cntrl": r"[\x00-\x1f\x7f-\x9f]",
    "digit": "[0-9]",
    "graph": r"[^\s\x00-\x1f\x7f-\x9f]",
    "print": r"[^\x00-\x1f\x7f-\x9f]",
    "punct": r"[^\w\s\x00-\x1f\x7f-\x9f]|_",
    "space": r"[^\S\x1c-\x1f]",
    "word": r"\w",
    "xdigit": "[0-9A-Fa-f]",
}
CASE_TESTS: dict[str, Callable[[str], bool]] = {"upper": str.isupper, "lower": str.islower}
NOTHING = "(?!)"


class Wildcard(str):
    """A regular expression for one character."""

    __slots__ = ()


def regex(expression: str) -> re.Pattern[str]:
    import re

    return re.compile(expression, re.DOTALL)


def literal_expression(character: str) -> str:
    return character if character.isalnum() else f"\\U{ord(character):08x}"


class Segment:
    """What lies between two stars: for each position, a character or a Wildcard."""

    def __init__(self, atoms: list[str]) -> None:
        self.atoms = atoms
        self.width = len(atoms)
        self.literal = "".join(atoms)
        self.regex = regex(self.expression()) if Wildcard in map(type, atoms) else None

    def expression(self) -> str:
        return "".join(atom if type(atom) is Wildcard else literal_expression(atom) for atom in self.atoms)

    def is_at(self, text: str, start: int) -> bool:
        return bool(self.regex.match(text, start)) if self.regex else text.startswith(self.literal, start)

    def find(self, text: str, start: int) -> int:
        if self.regex is None:
            return text.find(self.literal, start)
        match = self.regex.search(text, start)
        return match.start() if match else -1

    def find_last(self, text: str, start: int) -> int:
        if self.regex is None:
            return text.rfind(self.literal, start)
        match = regex(".*" + self.regex.pattern).match(text, start)
        return match.end() - self.width if match else -1


class Pattern:
    def __init__(self, segments: list[Segment]) -> None:
        self.segments = segments
        self.first, *self.later = segments
        self.has_only_stars = not any(segment.regex for segment in segments)
        self.mirror: Pattern | None = None
        self.matches = self.matcher()

    @property
    def literal(self) -> str | None:
        """The only text that it matches, if it has no wildcard."""
        first = self.segments[0]
        return first.literal if len(self.segments) == 1 and first.regex is None else None

    def matcher(self) -> Callable[[str], bool]:
        """The commonest patterns, plain text and text with one star, need no search."""
        if not self.has_only_stars or len(self.later) > 1:
            return lambda text: self.match_end(text, 0, True) == len(text)
        prefix, width = self.first.literal, self.first.width
        if not self.later:
            return prefix.__eq__
        suffix = self.later[0].literal
        return lambda text: text.startswith(prefix) and text.endswith(suffix, width)

    def match_end(self, text: str, start: int, longest: bool) -> int | None:
        """Where the shortest or the longest match that begins at `start` ends."""
        first = self.first
        if first.width and not first.is_at(text, start):
            return None
        position = start + first.width
        for segment in self.later:
            is_greedy = longest and segment is self.later[-1]
            found = segment.find_last(text, position) if is_greedy else segment.find(text, position)
            if found < 0:
                return None
            position = found + segment.width
        return position

    def suffix_start(self, text: str, longest: bool) -> int | None:
        """Where the shortest or the longest match that ends `text` begins."""
        if self.mirror is None:
            self.mirror = Pattern([Segment(segment.atoms[::-1]) for segment in reversed(self.segments)])
        length = self.mirror.match_end(text[::-1], 0, longest)
        return None if length is None else len(text) - length

    def split(self, text: str, once: bool) -> list[str]:
        """The parts of `text` around its longest matches, taken from the left."""
        if (literal := self.literal) is not None:
            return text.split(literal, 1 if once else -1) if literal else [text]
        parts, position = [], 0
        while (start := self.segments[0].find(text, position)) >= 0:
            end = self.match_end(text, start, longest=True)
            if end is None:
                break  # A later start would leave even less room.
            parts.append(text[position:start])
            position = end
            if once or end == len(text):
                break
        return [*parts, text[position:]]

    def select(self, names: list[str]) -> list[str]:
        """Those of `names` that match. A folder may hold very many, so this makes no Python call for each."""
        first, later = self.first, self.later
        if len(later) in (1, 2) and self.has_only_stars:
            prefix, suffix, start, tail = first.literal, later[-1].literal, first.width, later[-1].width
            names = [name for name in names if name.startswith(prefix)] if prefix else names
            if len(later) == 1:
                return [name for name in names if name.endswith(suffix) and len(name) >= start + tail]
            inner = later[0].literal
            names = [name for name in names if inner in name and name.endswith(suffix)]
            may_overlap = not set(inner).isdisjoint(prefix + suffix)
            return [name for name in names if inner in name[start : -tail or None]] if may_overlap else names
        middle = "".join(f"(?>.*?{segment.expression()})" for segment in later[:-1])
        last = ".*" + later[-1].expression() if later else ""
        return list(filter(regex(first.expression() + middle + last).fullmatch, names))


class Patterns(dict[str, Pattern]):
    """Compiles each text when it is first asked for."""

    def __missing__(self, text: str) -> Pattern:
        if len(self) >= MAX_CACHED:
            self.clear()
        return self.setdefault(text, Pattern([Segment(atoms) for atoms in parse(text)]))


compiled = Patterns().__getitem__


def matches(pattern_text: str, text: str) -> bool:
    return compiled(pattern_text).matches(text)


def parse(text: str) -> list[list[str]]:
    """The atoms of each segment."""
    segments: list[list[str]] = [[]]
    position, may_close = 0, True
    while position < len(text):
        character = text[position]
        if character == "*":
            if segments[-1] or len(segments) == 1:
                segments.append([])
            position += 1
        elif character == "?":
            segments[-1].append(Wildcard("."))
            position += 1
        elif character == "[" and may_close and (bracket := parse_bracket(text, position + 1)):
            wildcard, position = bracket
            segments[-1].append(wildcard)
        else:
            may_close &= character != "["  # If this one never closes, no later one does.
            character, position = parse_character(text, position)
            segments[-1].append(character)
    return segments


def parse_character(text: str, position: int) -> tuple[str, int]:
    if text[position] == "\\" and position + 1 < len(text):
        position += 1
    return text[position], position + 1


def parse_bracket(text: str, position: int) -> tuple[Wildcard, int] | None:
    """The set that starts just before `position`, and where it ends. None if it is never closed."""
    is_negated = text.startswith(("!", "^"), position)
    first = position = position + is_negated
    classes, ranges = [], ""
    while position < len(text) and (text[position] != "]" or position == first):
        if text.startswith("[:", position) and (end := text.find(":]", position + 2, position + 16)) >= 0:
            classes.append(class_expression(text[position + 2 : end]))
            position = end + 2
            continue
        low, position = parse_member(text, position)
        high = low
        if text.startswith("-", position) and text[position + 1 : position + 2] not in "]":
            high, position = parse_member(text, position + 1)
        if low <= high:
            ranges += f"{literal_expression(low)}-{literal_expression(high)}"
    if position == len(text):
        return None
    members = "|".join([*classes, f"[{ranges}]"] if ranges else classes) or NOTHING
    return Wildcard(f"(?!{members})." if is_negated else f"(?>{members})"), position + 1


def parse_member(text: str, position: int) -> tuple[str, int]:
    """A character in a set, where it may also be written [.c.] or [=c=]."""
    if text.startswith(("[.", "[="), position) and text.startswith(text[position + 1] + "]", position + 3):
        return text[position + 2], position + 5
    return parse_character(text, position)


def class_expression(name: str) -> str:
    if name in CASE_TESTS:  # `re` has no class for these.
        return "[" + "".join(filter(CASE_TESTS[name], map(chr, range(0x10000)))) + "]"
    return CLASS_EXPRESSIONS.get(name, NOTHING)
