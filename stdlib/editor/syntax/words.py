"""The commands and words among the reader's tokens, and the values that words have without running anything."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING, NamedTuple

from lisp.values.data import Pair, split_list
from shellsyntax.forms import name_of, operands_of
from stdlib.editor.syntax.reading import Token, open_brackets, read
from stdlib.shell.shell import Shell
from stdlib.shell.system.directories import resolve

if TYPE_CHECKING:
    from lisp.values.data import Value

ASSIGNMENT = re.compile(r"[A-Za-z_]\w*=")


class Word(NamedTuple):
    text: str  # As it was typed.
    redirection: str = ""  # The operator that leads to it, such as "<".


class Command(NamedTuple):
    operator: str  # What joins it to the command before, such as "|".
    words: list[Word]

    def has_input(self) -> bool:
        return any(word.redirection.startswith("<") for word in self.words)

    def plain_words(self) -> list[str]:
        """Its name and arguments."""
        words = [word.text for word in self.words if not word.redirection]
        while words and ASSIGNMENT.match(words[0]):
            del words[0]
        return words


def commands_among(text: str, tokens: list[Token]) -> list[Command]:
    """`tokens` are those of one level of brackets. The last command may have no words yet."""
    commands = [Command("", [])]
    previous = Token(0, 0, "operator")
    for token in tokens:
        gap, piece = text[previous.end : token.start].replace("\\\n", ""), text[token.start : token.end]
        if "\n" in gap and commands[-1].words:
            commands.append(Command("\n", []))
        words = commands[-1].words
        if token.kind in ("operator", "directive"):
            commands.append(Command(piece, []))
        elif token.kind == "redirect":
            pass
        elif previous.kind == "redirect":
            words.append(Word(piece, text[previous.start : previous.end]))
        elif words and not gap:
            words[-1] = words[-1]._replace(text=words[-1].text + piece)
        else:
            words.append(Word(piece))
        previous = token
    return commands


def top_level_commands(text: str) -> list[Command]:
    return commands_among(text, open_brackets(read(text, False).tokens)[0])


def literal_value(shell: Shell, typed: str) -> str | None:
    """The value of a word that is only text, quotes, ~ and plain variables. Those are looked up, not run."""
    forms = read(f": {typed}", False).forms
    command = operands_of(forms[0])[0] if len(forms) == 1 else None
    words = operands_of(command) if type(command) is Pair and name_of(command) == "sh-cmd" else []
    return piece_value(shell, words[1]) if len(words) == 2 else None


def folder_named(shell: Shell, typed: str) -> str | None:
    """The value of a word, if `cd` could go there."""
    name = literal_value(shell, typed)
    if not name or name == "-" or "\0" in name:
        return None
    try:
        resolve(shell.scope.directory.path, name)
    except OSError:
        return None
    return name


def piece_value(shell: Shell, piece: Value) -> str | None:
    if type(piece) is str:
        return piece
    match name_of(piece), split_list(piece.cdr)[0]:
        case "sh-word" | "sh-quoted", pieces:
            values = [piece_value(shell, inner) for inner in pieces]
            return None if None in values else "".join(filter(None, values))
        case "sh-var", [name]:
            return shell.scope.text(name.name)
        case "sh-tilde", [user]:
            return os.path.expanduser(f"~{user}") if user else shell.scope.text("HOME")
    return None
