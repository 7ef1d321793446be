"""Colors the input by the reader's tokens."""

from __future__ import annotations

from collections.abc import Callable
from itertools import groupby

from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.formatted_text.utils import split_lines
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.styles import Style

from stdlib.editor.state.settings import settings_of
from stdlib.editor.syntax.reading import Token, read
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.shell import Shell

# Only the terminal's own sixteen colors, which its user has chosen to suit its background.
STYLE = Style.from_dict(
    {
        "command": "ansigreen",
        "unknown": "ansired",
        "head": "ansiblue",
        "string": "ansiyellow",
        "variable": "ansicyan",
        "glob": "ansimagenta",
        "number": "ansimagenta",
        "constant": "ansimagenta",
        "operator": "bold",
        "redirect": "bold",
        "directive": "bold",
        "comment": "ansibrightblack",
        "mistake": "ansired underline",
        "matched": "bold reverse",
        "suggestion": "ansibrightblack",
        "note": "ansibrightblack",
        "warning": "ansiyellow",
        # prompt_toolkit marks these too.
        "selected": "reverse",
        "multiple-cursors": "reverse",
        "control-character": "ansiblue",
        "nbsp": "underline ansiyellow",
    }
)
MOST_COLORED = 10_000  # Characters. Reading more at each key would make typing lag.
WORD_PIECES = ("command", "argument", "string", "variable", "glob", "open")


class Highlighter(Lexer):
    """`cursor` gives its offset, or None once the input is finished."""

    def __init__(self, shell: Shell, cursor: Callable[[], int | None]) -> None:
        self.shell = shell
        self.cursor = cursor
        self.lisp_mode = False
        self.known: dict[str, bool] = {}
        self.generation = 0

    def reset(self, lisp_mode: bool) -> None:
        """Commands may have come or gone."""
        self.lisp_mode, self.known, self.generation = lisp_mode, {}, self.generation + 1

    def invalidation_hash(self) -> tuple[int, int | None]:
        return self.generation, self.cursor()

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        fragments: StyleAndTextTuples = []
        offset = 0
        for kind, run in groupby(self.kinds(document.text)):
            start, offset = offset, offset + len(list(run))
            fragments.append((kind and f"class:{kind}", document.text[start:offset]))
        lines = list(split_lines(fragments))
        return lambda number: lines[number] if number < len(lines) else []

    def kinds(self, text: str) -> list[str]:
        """One for each character."""
        reading, kinds = read(text[:MOST_COLORED], self.lisp_mode), [""] * len(text)
        joints = {token.start for token in reading.tokens if token.kind in WORD_PIECES}
        marked = [
            token._replace(kind="unknown")
            if token.kind == "command" and token.end not in joints and self.is_unknown(text, token)
            else token
            for token in reading.tokens
        ]
        if reading.error and reading.error.span and not reading.error.incomplete:
            marked.append(Token(*reading.error.span[1:], "mistake"))
        for start, end, kind in marked + matching_brackets(reading.tokens, self.cursor()):
            kinds[start:end] = [kind] * len(text[start:end])
        return kinds

    def is_unknown(self, text: str, token: Token) -> bool:
        if token.start and text[token.start - 1] not in " \t\n;&|!([{`":  # It is only the end of a word.
            return False
        name, variable = text[token.start : token.end], self.shell.scope.text
        if name not in self.known:
            path = (variable("HOME") or "") + name[1:] if name.startswith("~/") else name
            self.known[name] = name in self.shell.commands.names() or bool(
                find_program(path, variable("PATH"))
            )
        return not (self.known[name] or (text.strip() == name and self.leads_to_folder(name)))

    def leads_to_folder(self, name: str) -> bool:
        from stdlib.editor.syntax.words import folder_named

        return "auto-cd" in settings_of(self.shell).features and folder_named(self.shell, name) is not None


def matching_brackets(tokens: list[Token], cursor: int | None) -> list[Token]:
    """The pair that closes just before the cursor, or else one that the cursor is on."""
    opened, pairs = [], []
    for token in tokens:
        if token.kind == "open":
            opened.append(token)
        elif token.kind == "close" and opened:
            pairs.append((opened.pop(), token))
    found = [pair for pair in pairs if pair[1].end == cursor] or [
        pair for pair in pairs if any(cursor in range(token.start, token.end) for token in pair)
    ]
    return [token._replace(kind="matched") for pair in found[:1] for token in pair]
