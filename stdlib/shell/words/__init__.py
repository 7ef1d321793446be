"""What words mean when a command starts. A wholly literal word is a `str`, and any other is a `Word`."""

from __future__ import annotations

from stdlib.shell.words.base import AssignmentWord, Word, expand_value, expand_words
from stdlib.shell.words.expressions import LispWord, call_supplier, to_word, value_words
from stdlib.shell.words.names import LispName

__all__ = [
    "AssignmentWord",
    "LispName",
    "LispWord",
    "Word",
    "call_supplier",
    "document_text",
    "expand_value",
    "expand_words",
    "to_word",
    "value_words",
    "word_text",
]


def word_text(word: str | Word, command: bool = False) -> str:
    """Shell text that reads back as the same word. With `command`, it may stand first."""
    from stdlib.shell.words.text import whole_word_text

    return whole_word_text(word, command)


def document_text(body: str | Word) -> str:
    """A redirection on one line that gives the same input as a here-document."""
    from stdlib.shell.words.text import here_string_text

    return here_string_text(body)
