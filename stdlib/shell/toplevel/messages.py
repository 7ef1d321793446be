"""What the shell adds to an error before it is shown."""

from __future__ import annotations

from lisp.runtime.diagnosis import DEBUG
from lisp.text.lexical import FOREIGN_SYNTAX
from lisp.text.report import render
from lisp.values.errors import UnboundError
from lisp.values.source import text_at

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterable

    from lisp.values.errors import LispError
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell


def explained(shell: Shell, error: LispError) -> str:
    if isinstance(error, UnboundError) and not error.hint:
        error.hint = (
            FOREIGN_SYNTAX.get(error.name)
            or shell.lisp.libraries.hint_for(error.name)
            or bracket_hint(shell, error)
            or suggestion(error.name, names_near(shell, error))
            or array_hint(error.form)
        )
    elif error.span and opens_with_data(text_at(error.span)):
        error.hint = array_hint(error.span) or error.hint
    if not DEBUG:
        return render(error, "consh")
    import traceback

    return "".join(traceback.format_exception(error, limit=-40)) + render(error, "consh")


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
    if is_command or {"&&", "||", "&"} & set(words):
        return f"( ) is Lisp. For a subshell, use brackets: [{inside}]"
    return None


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
    from difflib import get_close_matches

    others = [other for other in candidates if other != name]
    same_letters = [
        other for other in others if len(other) == len(name) > 2 and sorted(other) == sorted(name)
    ]
    matches = get_close_matches(name, same_letters, 1, 0.6) or get_close_matches(name, others, 1, 0.7)
    return f"did you mean {matches[0]}?" if matches else None
