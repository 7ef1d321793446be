"""The operators of `${ }`. Those that change text apply to each element of a list."""

from __future__ import annotations

from shellsyntax.parameters import REPLACEMENTS, TESTS, TRIMS
from stdlib.shell.words.base import (
    Arguments,
    Joined,
    Word,
    as_list,
    as_text,
    each,
    expand_piece,
    expand_value,
    field_separators,
    pattern_of,
)
from stdlib.shell.words.patterns import compiled
from stdlib.shell.words.variables import ArgumentRange, Parameter, Variable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Expansion

WHITE_SPACE = " \t\n"


class Operation(Word):
    def __init__(self, span: Span | None, subject: Word, operator: str, *operands: str | Word) -> None:
        self.span = span
        self.subject = subject
        self.operator = operator
        self.operands = operands
        self.runs_lisp = any(isinstance(word, Word) and word.runs_lisp for word in (subject, *operands))

    def operand(self, index: int) -> str | Word:
        return self.operands[index] if index < len(self.operands) else ""


class Default(Operation):
    """`-`, `=`, `+` and `?`. With a colon, to be empty is to be unset."""

    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.lookup(shell)
        if self.operator.startswith(":"):
            is_set = value not in (None, "", [], [""])
        elif isinstance(value, Arguments) or isinstance(self.subject, ArgumentRange):
            is_set = bool(value)
        else:
            is_set = value is not None
        action = self.operator[-1]
        if action == "+" and not is_set:
            return value if isinstance(value, Arguments) and not value else None
        if action != "+" and is_set:
            return value
        if action == "=":
            value = expand_value(self.operand(0), shell)
            self.subject.assign(value, shell)
            return value
        if action == "?":
            problem = "is empty" if value is not None else "is not set"
            name = self.subject.name if isinstance(self.subject, Parameter) else "parameter"
            message = as_text(expand_piece(self.operand(0), shell), shell)
            raise self.error(f"{name}: {message}" if message else f"{name} {problem}")
        return expand_piece(self.operands[0], shell) if self.operands else None


class Trim(Operation):
    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        pattern = compiled(as_text(pattern_of(self.operand(0), shell), shell))
        longest = len(self.operator) == 2
        if self.operator.startswith("#"):
            return each(value, lambda text: text[pattern.match_end(text, 0, longest) or 0 :])
        return each(value, lambda text: text[: pattern.suffix_start(text, longest)])


class Replace(Operation):
    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        pattern = compiled(as_text(pattern_of(self.operand(0), shell), shell))
        replacement = as_text(expand_piece(self.operand(1), shell), shell)

        def replace(text: str) -> str:
            if self.operator == "/#":
                end = pattern.match_end(text, 0, longest=True)
                return text if end is None else replacement + text[end:]
            if self.operator == "/%":
                start = pattern.suffix_start(text, longest=True)
                return text if start is None else text[:start] + replacement
            return replacement.join(pattern.split(text, once=self.operator == "/"))

        return each(value, replace)


class Length(Operation):
    """The number of characters in a string, or of elements in a list."""

    def expand(self, shell: Shell) -> str:
        return str(len(self.subject.expand(shell) or ""))


class Split(Operation):
    def expand(self, shell: Shell) -> Expansion:
        separators = field_separators(shell)
        texts = as_list(self.subject.expand(shell))
        return [field for text in texts for field in split_fields(text, separators)] or None


def split_fields(text: str, separators: str) -> list[str]:
    """As in POSIX: white space only parts fields, while each other separator ends one, even an empty one."""
    blanks = [c for c in separators if c in WHITE_SPACE]
    enders = [c for c in separators if c not in WHITE_SPACE]
    text = text.translate({ord(c): group[0] for group in (blanks, enders) for c in group})
    *ended, last = text.split(enders[0]) if enders else [text]

    def parts(section: str) -> list[str]:
        return list(filter(None, section.split(blanks[0]) if blanks else [section]))

    return [field for section in ended for field in parts(section) or [""]] + parts(last)


class Hyphenated(Word):
    """`${build-dir}` is the Lisp variable if there is one, and else `build` with the default "dir"."""

    def __init__(self, span: Span | None, short: Word, rest: str, whole: Word) -> None:
        self.span = span
        self.whole = whole
        self.runs_lisp = short.runs_lisp or whole.runs_lisp
        self.subject = whole.subject if isinstance(whole, Operation) else whole
        default: list[str | Word] = [rest]
        if isinstance(whole, Operation):  # Its operator and operands are then only more of the default.
            default += whole.operator, *whole.operands[:1]
            default += ("/", whole.operands[1]) if len(whole.operands) > 1 else ()
        self.otherwise = Default(span, short, "-", Joined(span, *default))

    def expand(self, shell: Shell) -> Expansion:
        is_bound = not isinstance(self.subject, Variable) or self.subject.is_lisp(shell)
        return (self.whole if is_bound else self.otherwise).expand(shell)


OPERATIONS: dict[str, type[Default | Trim | Replace]] = {
    **dict.fromkeys(TESTS, Default),
    **dict.fromkeys(TRIMS, Trim),
    **dict.fromkeys(REPLACEMENTS, Replace),
}
