"""What the shell adds to an error before it is shown."""

from __future__ import annotations

import os
from functools import lru_cache

from lisp.load.library import read_source
from lisp.load.standard import ROOT
from lisp.runtime.diagnosis import DEBUG
from lisp.text.lexical import FOREIGN_SYNTAX
from lisp.text.report import render
from lisp.values.data import split_list
from lisp.values.errors import NotExportedError, ReadError, UnboundError
from lisp.values.source import text_at
from shellsyntax import quote
from shellsyntax.check import lisp_in_words
from shellsyntax.forms import name_of, operands_of
from stdlib.shell.system.status import CommandError, JobFailure
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lisp.values.data import Value
    from lisp.values.errors import LispError
    from lisp.values.source import Source, Span
    from stdlib.shell.shell import Shell


# The words that make a name destructive. So does a ! at its end.
DESTRUCTIVE = """delete remove rm rmdir unlink erase wipe purge destroy clear truncate kill rename move
    overwrite unset disown exec exit"""
SH_KEYWORDS = ("in", "then", "fi", "done", "esac")
OVERWRITING = ("write-file", "copy-file")


def explained(shell: Shell, error: LispError) -> str:
    quoting = quoting_hint(error)
    if isinstance(error, UnboundError) and not error.hint:
        error.hint = unbound_hint(shell, error)
    elif error.span and opens_with_data(text_at(error.span)):
        error.hint = array_hint(error.span) or error.hint
    elif error.span and not error.hint and is_definition_before_words(error.span):
        error.hint = "a ( ) with words after it is a part of their command: put ; or a new line after it"
    elif isinstance(error, NotExportedError):
        error.hint = suggestion(error.name, error.exported)
    if quoting and quoting not in (error.hint or ""):
        error.hint = f"{quoting}\n{error.hint}" if error.hint else quoting
    if not DEBUG:
        return render(error, "consh")
    import traceback

    return "".join(traceback.format_exception(error, limit=-40)) + render(error, "consh")


def unbound_hint(shell: Shell, error: UnboundError) -> str | None:
    name = error.name
    return (
        FOREIGN_SYNTAX.get(name)
        or shell.lisp.libraries.hint_for(name)
        or dollar_hint(name)
        or (None if quoting_hint(error) else bracket_hint(shell, error))
        or (shell_variable_hint(name) if shell.scope.lookup(name) is not None else None)
        or (f"Lisp's forms have no {name}: leave it out" if name in SH_KEYWORDS else None)
        or import_hint(shell, name)
        or suggestion(name, names_near(shell, error))
        or array_hint(error.form)
    )


def shell_variable_hint(name: str) -> str:
    return f"{name} is a shell variable: for its value, write ${name}"


def quoting_hint(error: LispError) -> str | None:
    """For parentheses that may have been meant as part of a word, as in photo(1).jpg."""
    if error.span is None or isinstance(error, CommandError | JobFailure):
        return None
    source, offset, _ = error.span
    if "(" not in source.locate(offset)[2] or (isinstance(error, ReadError) and error.hint):
        return None
    for start, end, word in lisp_in_words_of(source):
        if start <= offset < end and "\n" not in word:
            quoted = f'"{word}"' if "$" in word and not {*word} & {*"'\""} else quote(word)
            return f"( ) is Lisp, even inside a word. If it is meant as text, quote the word: {quoted}"
    return None


@lru_cache(1)  # One source may have many errors.
def lisp_in_words_of(source: Source) -> list[tuple[int, int, str]]:
    return lisp_in_words(source, source.name == "-e" or source.name.endswith(LISP_SUFFIXES))


def dollar_hint(name: str) -> str | None:
    if not name.startswith("$") or len(name) < 2 or name[1:].isidentifier():
        return None
    if name[1:].replace("-", "_").isidentifier():
        return f'for a Lisp variable, write {name[1:]}; to join a variable to text, write $"{name}"'
    return f'in Lisp, {name} is one name. To join a variable to text, write $"{name}"'


def import_hint(shell: Shell, name: str) -> str | None:
    """For a name of a standard library that must be imported. Loading one could run commands."""
    libraries: dict[str, str] = {}
    for library, (folder, file) in shell.lisp.libraries.selections.items():
        if file.endswith(".sld"):
            libraries.setdefault(os.path.join(ROOT, folder, file), library)
    offers = [
        f"(import ({library}))"
        for path, library in libraries.items()
        if name in (source := read_source(path)).text and name in exports_of(shell.lisp.read_all(source)[-1])
    ]
    native = f"; consh's own is sh-{name}" if f"sh-{name}" in shell.lisp.standard.homes else ""
    return f"{name} needs {' or '.join(reversed(offers))}{native}" if offers else None


def exports_of(library: Value) -> list[str]:
    exports = [
        name for part in operands_of(library) if name_of(part) == "export" for name in operands_of(part)
    ]
    return [(split_list(export)[0] or [export])[-1].name for export in exports]


def bracket_hint(shell: Shell, error: UnboundError) -> str | None:
    """For parentheses that were meant as sh means them."""
    if error.form is None:
        return None
    source, start, end = error.form
    text, before = text_at(error.form), source.text[start - 1 : start]
    if text.startswith("$("):
        text, before = text[1:], "$"
    inside = text[1:-1].strip()
    if not text.startswith("(") or "\n" in text or not inside:
        return None
    if before in ("<", ">"):
        return f"( ) is Lisp. To connect commands, use brackets: {before}[{inside}]"
    if source.text[start - 1 : end + 1] == f"({text})" and is_infix(inside):
        return "( ) is Lisp. For arithmetic, write n=$((n + 1)), or test $((n > 1)) = 1"
    words = inside.split()
    is_command = words[0] == error.name and (shell.commands.find(error.name) or is_program(shell, error.name))
    if is_command and before == "$":
        return f"$( ) as a first word is Lisp. To run what a command prints, write $[{inside}]"
    if is_command and is_argument(source.text[:start]):
        return f"( ) is Lisp. For what a command prints, write $[{inside}]"
    if is_command or {"&&", "||", "&"} & set(words):
        return f"( ) is Lisp. For a subshell, use brackets: [{inside}]"
    return None


def is_definition_before_words(span: Span) -> bool:
    """As in `(define x 1) echo $x`."""
    source, start, end = span
    is_first = not source.text[:start].rpartition("\n")[2].strip()
    follower = source.text[end:].lstrip(" \t")[:1]
    return is_first and follower.isalpha() and text_at(span).startswith(("(define", "(import"))


def is_argument(before: str) -> bool:
    """Whether a word of the same command stands just before."""
    last = before.rstrip(" \t")[-1:]
    return last.isalnum() or (last != "" and last in "=\"'")


def is_infix(text: str) -> bool:
    first, second, *_ = *text.split(), ""
    return first.endswith(("++", "--")) or "+=" in first or set(second or "x") <= set("=<>!+-*/%")


def opens_with_data(text: str) -> bool:
    """Whether parentheses are empty, or have a quote or a number where a procedure should be."""
    first, *_ = *text[1:-1].split(), ""
    return text.startswith("(") and (not first or first[0] in "'\"" or first.isdigit())


def array_hint(form: Span | None) -> str | None:
    if form is None or not form[0].text.endswith("=", 0, form[1]):
        return None
    return "( ) is Lisp. For a list of words, write set NAME = a b c"


def is_program(shell: Shell, name: str) -> bool:
    from stdlib.shell.jobs.programs import find_program

    return find_program(name, shell.scope.text("PATH")) is not None


def names_near(shell: Shell, error: UnboundError) -> set[str]:
    return shell.lisp.visible_names() | set(error.locals)


def suggestion(name: str, candidates: Iterable[str]) -> str | None:
    match = nearest(name, candidates)
    return f"did you mean {match}?" if match else None


def nearest(name: str, candidates: Iterable[str]) -> str | None:
    from difflib import get_close_matches

    others = [other for other in candidates if other != name]
    same_letters = [
        other for other in others if len(other) == len(name) > 2 and sorted(other) == sorted(name)
    ]
    matches = [other for other in others if other == f"sh-{name}"]
    matches += get_close_matches(name, same_letters, 9, 0.6) + get_close_matches(name, others, 9, 0.7)
    return next((match for match in matches if is_safe_guess(name, match)), None)


def is_safe_guess(typed: str, name: str) -> bool:
    """A destructive name is offered only to somebody who was plainly after one."""
    parts = parts_of(typed)
    verbs = [part for part in parts_of(name) if part in DESTRUCTIVE.split()]
    verbs += [parts_of(name)[0]] if name.startswith(OVERWRITING) else []
    if {*parts} & {*DESTRUCTIVE.split()} - {"exec", "exit"} or f"{typed}!" == name:
        return True
    if verbs:
        return any(is_mistyped(part, verb) for part in parts for verb in verbs)
    return typed.endswith("!") or not name.endswith("!")


def parts_of(name: str) -> list[str]:
    return "".join([letter if letter.isalpha() else " " for letter in name.lower()]).split()


def is_mistyped(typed: str, word: str) -> bool:
    """Letters are swapped, doubled or left out. Other slips in a short word make another, as in fill and exist."""
    from difflib import SequenceMatcher

    if len(word) > 5:
        return sorted(typed) == sorted(word) or SequenceMatcher(None, typed, word).ratio() > 0.8
    return (
        typed[0] == word[0]
        and abs(len(typed) - len(word)) < 2
        and {*typed} <= {*word}
        and (len({*typed}) >= len({*word}) - (len(typed) < len(word)))
    )
