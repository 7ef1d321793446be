"""The input as a tree of s-expressions, however unfinished: for moving over them, and finding the open call."""

from __future__ import annotations

from stdlib.editor.syntax.reading import read

PREFIXES = ("'", "`", ",", ",@")
NOT_IN_WORDS = ("operator", "redirect", "directive")


class Expression:
    """An atom, a shell word, or brackets with `items` in them. A quote before it is part of it."""

    def __init__(self, start: int, end: int, text: str, kind: str) -> None:
        self.start = start
        self.end = end
        self.text = text  # Of brackets, only the opening one.
        self.kind = kind
        self.items: list[Expression] = []
        self.inside = range(0)  # The cursor positions between its brackets.
        self.is_quoted = False

    @property
    def head(self) -> str:
        """The name that a Lisp list starts with, if it has one."""
        return self.items[0].text if self.items and self.items[0].kind == "head" else ""


def parse(text: str, lisp_mode: bool) -> Expression:
    """The whole input, as if it were in brackets. Those that are never closed reach to its end."""
    top = Expression(0, len(text), "", "open")
    top.inside = range(len(text) + 1)
    stack = [top]
    for start, end, kind in read(text, lisp_mode).tokens:
        if kind == "close" and len(stack) > 1:
            closed = stack.pop()
            closed.end, closed.inside = end, range(closed.inside.start, start + 1)
        elif kind != "comment":
            item, siblings = Expression(start, end, text[start:end], kind), stack[-1].items
            while siblings and siblings[-1].kind == "operator" and siblings[-1].text in PREFIXES:
                prefix = siblings.pop()
                item.start, item.is_quoted = prefix.start, prefix.text == "'"
            siblings.append(item)
            if kind == "open":
                item.end, item.inside = len(text), range(end, len(text) + 1)
                stack.append(item)
    return top


def enclosing(text: str, cursor: int, lisp_mode: bool) -> list[Expression]:
    """The whole input, and then each pair of brackets around the cursor, from the outside in."""
    path = [parse(text, lisp_mode)]
    while inner := next((item for item in path[-1].items if cursor in item.inside), None):
        path.append(inner)
    return path


def neighbours(text: str, cursor: int, lisp_mode: bool) -> list[tuple[int, int]]:
    """The start and end of each expression in the brackets around the cursor. A shell word is one."""
    level = enclosing(text, cursor, lisp_mode)[-1]
    is_lisp = level.text in ("(", "#(") or bool(level.head) or (lisp_mode and not level.text)
    spans: list[tuple[int, int]] = []
    may_join = False
    for item in level.items:
        is_piece = not is_lisp and item.kind not in NOT_IN_WORDS
        start = spans.pop()[0] if may_join and is_piece and spans[-1][1] == item.start else item.start
        spans.append((start, item.end))
        may_join = is_piece
    return spans


def next_end(text: str, cursor: int, lisp_mode: bool) -> int:
    """Where the expression at or after the cursor ends. The cursor itself, if its brackets hold no more."""
    return next((end for _, end in neighbours(text, cursor, lisp_mode) if end > cursor), cursor)


def previous_start(text: str, cursor: int, lisp_mode: bool) -> int:
    return max((start for start, _ in neighbours(text, cursor, lisp_mode) if start < cursor), default=cursor)


def enclosing_start(text: str, cursor: int, lisp_mode: bool) -> int:
    _, *brackets = enclosing(text, cursor, lisp_mode)
    return brackets[-1].start if brackets else cursor


def open_calls(path: list[Expression]) -> list[str]:
    """The heads of the Lisp lists in `path`, from the inside out, as far as the nearest shell syntax."""
    heads: list[str] = []
    for level in path:
        if level.is_quoted:
            break
        if level.head:
            heads.insert(0, level.head)
        elif level.text not in ("(", "#("):
            heads = []
    return heads
