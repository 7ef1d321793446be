"""Lisp values as words."""

from __future__ import annotations

from lisp.runtime.uses import TAKEN
from lisp.values.data import NIL, NUMBER_TYPES, Char, MutableString, Pair, Symbol, decode, split_list
from lisp.values.errors import LispError
from lisp.values.labels import parse_label
from lisp.values.source import text_at
from shellsyntax.quoting import quote
from stdlib.shell.words.base import Word, as_list

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.runtime.uses import Use
    from lisp.values.data import Procedure, Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell

WHAT_A_WORD_IS = "a word must be a string, number, symbol, character or bytevector, or a list of those"
LONGEST_NAMED = 60


class LispWord(Word):
    """A `( )` in a command. `code` is its text, or the span of that. In a template, `thunk` is an index."""

    runs_lisp = needs_scope = True

    def __init__(self, span: Span | None, thunk: Procedure | int, code: str | Span) -> None:
        self.span = span
        self.thunk = thunk
        self.code = code

    def evaluate(self, shell: Shell) -> Value:
        """Its Lisp value. If that is a procedure, it has not been called."""
        return shell.call(shell.lexicals[self.thunk] if isinstance(self.thunk, int) else self.thunk)

    def written(self, special: str = "") -> str:
        return self.code if isinstance(self.code, str) else text_at(self.code)

    def expand(self, shell: Shell) -> str | list[str]:
        status = shell.status
        expansion = expansion_of(self.evaluate(shell), shell, self.span)
        shell.status = status  # As with `$[ ]`, a job that it runs does not change the `$?` beside it.
        return expansion


class Given(LispWord):
    """A value that was passed to a procedure such as `sh-cmd`."""

    def __init__(self, datum: Value) -> None:
        self.datum = datum
        self.runs_lisp = self.needs_scope = callable(datum)

    def evaluate(self, shell: Shell) -> Value:
        return self.datum

    def written(self, special: str = "") -> str:
        from lisp.text.printer import written

        return f"({'values' if callable(self.datum) else 'quote'} {written(self.datum)})"

    def written_alone(self, command: bool) -> str:
        texts = as_list(data_expansion(self.datum))
        return " ".join([quote(text, command) for text in texts]) or self.written()


def to_word(value: Value) -> str | Word:
    if isinstance(value, str | Word):
        return value
    return value.text if type(value) is MutableString else Given(value)


def value_words(value: Value, shell: Shell, span: Span | None) -> list[str]:
    """The words that a Lisp value stands for. `span` is that of the expression that gave it."""
    return as_list(expansion_of(value, shell, span))


def expansion_of(value: Value, shell: Shell, span: Span | None) -> str | list[str]:
    if type(value) is str:
        return value
    while callable(value):
        value = call_supplier(value, shell, span)
    expansion = data_expansion(value)
    if expansion is None:
        raise not_a_word(value, span)
    return expansion


def data_expansion(value: Value) -> str | list[str] | None:
    """The word or words that `value` stands for, or None if it is not of that kind."""
    if type(value) is not Pair and value is not NIL:
        return atom_text(value)
    items, end = split_list(value)
    texts = [text for item in items if (text := atom_text(item)) is not None]
    return texts if end is NIL and len(texts) == len(items) else None


def atom_text(value: Value) -> str | None:
    if type(value) is str or type(value) is int:
        return str(value)
    if isinstance(value, MutableString | Char):
        return value.text
    if isinstance(value, Symbol):
        return value.name
    if isinstance(value, bytearray):
        return decode(value)
    if type(value) in NUMBER_TYPES:
        from lisp.text.numerals import format_number

        return format_number(value)
    return None


def call_supplier(procedure: Procedure, shell: Shell, span: Span | None = None, use: Use = TAKEN) -> Value:
    """Call a procedure that stands for a word: with the job, if it needs an argument."""
    label = parse_label(getattr(procedure, "__qualname__", ""))
    needed = label[1] if label else 0
    if needed > 1:
        message = f"{subject(span)} is a procedure of {needed} arguments, which cannot be a word"
        raise LispError(
            message, span=span, hint="a procedure in a command takes no argument, or one: the job"
        )
    return (
        shell.call(procedure, shell.scope.held_job(shell), use=use)
        if needed
        else shell.call(procedure, use=use)
    )


def not_a_word(value: Value, span: Span | None) -> LispError:
    from lisp.text.printer import abbreviated

    shown = "void" if value is None else abbreviated(value)
    hint = getattr(value, "hint_as_word", WHAT_A_WORD_IS)
    return LispError(f"{subject(span)} is {shown}, which cannot be a word", span=span, hint=hint)


def subject(span: Span | None) -> str:
    if span is None:
        return "an argument of the command"
    text = " ".join(text_at(span).split())
    return "the value of " + (text if len(text) <= LONGEST_NAMED else text[: LONGEST_NAMED - 3] + "...")
