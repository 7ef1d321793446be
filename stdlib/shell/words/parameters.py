"""The operators of `${ }`. Those that change text apply to each element of a list."""

from __future__ import annotations

from shellsyntax.lexical import NAME_CHARS
from shellsyntax.parameters import CASES, REPLACEMENTS, SLICE, SUBSCRIPT, TESTS, TRANSFORMS, TRIMS
from shellsyntax.quoting import SAFE, always_quoted, quote
from stdlib.shell.words.arithmetic import Arithmetic, term_text
from stdlib.shell.words.base import (
    Arguments,
    BracedWord,
    Glob,
    Joined,
    Quoted,
    StarArguments,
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
from stdlib.shell.words.printing import concatenated, piece_text, quoted_text
from stdlib.shell.words.variables import ArgumentRange, Parameter, SpecialParameter, VariableWord

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.words.base import Expansion
    from stdlib.shell.words.patterns import Pattern

WHITE_SPACE = " \t\n"


class Operation(BracedWord):
    """A new operator needs a subclass, a row in OPERATIONS, and its rule in `shellsyntax.parameters`."""

    special = "%"  # What needs a backslash in its operands.

    def __init__(self, span: Span | None, subject: Word, operator: str, *operands: str | Word) -> None:
        self.span = span
        self.subject = subject
        self.operator = operator
        self.operands = operands
        self.contain((subject, *operands))

    def operand(self, index: int) -> str | Word:
        return self.operands[index] if index < len(self.operands) else ""

    def written_in_braces(self, in_quotes: bool) -> str:
        operands = [self.operand_text(operand, in_quotes) for operand in self.operands]
        return self.subject.written_in_braces(in_quotes) + self.operator + "/".join(operands)

    def operand_text(self, operand: str | Word, in_quotes: bool) -> str:
        return piece_text(operand, self.special)


class PatternOperation(Operation):
    """One whose first operand is a pattern."""

    fixed: Pattern | None = None  # If that has no expansion in it, it is compiled once.

    def compile_pattern(self, shell: Shell) -> Pattern:
        word = self.operand(0)
        pattern = compiled(as_text(pattern_of(word, shell), shell))
        if all(isinstance(part, str | Glob) for part in (word.parts if isinstance(word, Joined) else [word])):
            self.fixed = pattern
        return pattern


class PrefixOperation(Operation):
    def written_in_braces(self, in_quotes: bool) -> str:
        return self.operator + self.subject.written_in_braces(in_quotes)


class Default(Operation):
    """`-`, `=`, `+` and `?`. With a colon, to be empty is to be unset."""

    def expand(self, shell: Shell) -> Expansion:
        is_false = isinstance(self.subject, VariableWord) and self.subject.variable.value(shell) is False
        value = None if is_false else self.subject.lookup(shell)  # In Lisp, an unset $name gives #f.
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

    def operand_text(self, operand: str | Word, in_quotes: bool) -> str:
        if in_quotes:
            parts = operand.parts if isinstance(operand, Joined) else [operand]
            text = concatenated(parts, [text_in_quotes(part) for part in parts])
        else:
            text = piece_text(operand, self.special)
        would_be_hyphenated = self.operator == "-" and text[:1] in NAME_CHARS
        return f'"{text[0]}"{text[1:]}' if would_be_hyphenated else text


def text_in_quotes(piece: str | Word) -> str:
    """Of a default inside double quotes, where quotes nest but $"..." does not."""
    if isinstance(piece, str):
        return piece if piece and SAFE.issuperset(piece) else quoted_text([piece], may_escape=False)
    if isinstance(piece, Quoted):
        return quoted_text(piece.parts, may_escape=False)
    return piece.written_in_quotes() or piece.written()


class Trim(PatternOperation):
    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        pattern = self.fixed or self.compile_pattern(shell)
        if isinstance(value, list):
            return self.trim_each(pattern, value)
        return value and self.trim(pattern, value)

    def trim_each(self, pattern: Pattern, texts: list[str]) -> Expansion:
        return each(texts, lambda text: self.trim(pattern, text))

    def trim(self, pattern: Pattern, text: str) -> str:
        longest = len(self.operator) == 2
        if self.operator[0] == "#":
            return text[pattern.match_end(text, 0, longest) or 0 :]
        return text[: pattern.suffix_start(text, longest)]


class Replace(PatternOperation):
    special = "/%"

    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        pattern = self.fixed or self.compile_pattern(shell)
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


class Length(PrefixOperation):
    """The number of characters in a string, or of elements in a list."""

    def expand(self, shell: Shell) -> str:
        variable = self.subject.shell_variable(shell)
        return str(variable.size() if variable else len(self.subject.expand(shell) or ""))


class Split(PrefixOperation):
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


class NumericOperation(Operation):
    def number(self, index: int, shell: Shell) -> int:
        return self.term(index).compute(shell)

    def term(self, index: int) -> Arithmetic:
        word = self.operand(index)
        return word if isinstance(word, Arithmetic) else Arithmetic(self.span, "+", word)

    def term_text(self, index: int) -> str:
        term = self.term(index)
        return term_text(term.terms[0] if term.operator == "+" and len(term.terms) == 1 else term, 0)


class Slice(NumericOperation):
    """Characters of a string, or elements of a list. `${@:0}` starts with `$0`."""

    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        if value is None:
            return None
        if isinstance(value, Arguments) and isinstance(self.subject, SpecialParameter):
            value = type(value)(shell.scope.arguments)
        start = self.number(0, shell)
        start += len(value) if start < 0 else 0
        if not 0 <= start <= len(value):
            return type(value)()
        end = len(value)
        if len(self.operands) > 1:
            length = self.number(1, shell)
            end = start + length if length >= 0 else end + length
            if end < start:
                raise self.error(f"the length {length} would end this part before its start")
        return value[start:end] if isinstance(value, str) else type(value)(value[start:end])

    def written_in_braces(self, in_quotes: bool) -> str:
        start = self.term_text(0)
        start = f" {start}" if start.startswith(("-", "+")) else start  # Or it would be a default.
        lengths = [self.term_text(1)] if len(self.operands) > 1 else []
        return ":".join([self.subject.written_in_braces(in_quotes), start, *lengths])


class Subscript(NumericOperation):
    def expand(self, shell: Shell) -> Expansion:
        elements = as_list(self.subject.expand(shell))
        if self.operand(0) in ("@", "*"):
            return (Arguments if self.operand(0) == "@" else StarArguments)(elements)
        index = self.number(0, shell)
        return elements[index] if -len(elements) <= index < len(elements) else None

    def written_in_braces(self, in_quotes: bool) -> str:
        index = self.operand(0) if self.operand(0) in ("@", "*") else self.term_text(0)
        return f"{self.subject.written_in_braces(in_quotes)}[{index}]"


def recased(text: str, change: Callable[[str], str]) -> str:
    """Letter by letter, so that one such as ß, whose capital is two letters, stays as it is."""
    if text.isascii():
        return change(text)
    return "".join([new if len(new := change(old)) == 1 else old for old in text])


class Case(Operation):
    """A doubled operator changes every character that the pattern matches, and a single one only the first."""

    special = "%^,~"

    def expand(self, shell: Shell) -> Expansion:
        value = self.subject.expand(shell)
        change = {"^": str.upper, ",": str.lower, "~": str.swapcase}[self.operator[0]]
        chosen = as_text(pattern_of(self.operand(0), shell), shell)
        pattern = compiled(chosen) if chosen else None

        def recase(text: str) -> str:
            count = len(text) if len(self.operator) == 2 else 1
            if pattern is None:
                return recased(text[:count], change) + text[count:]
            letters = [recased(c, change) if pattern.match_end(c, 0, True) == 1 else c for c in text[:count]]
            return "".join(letters) + text[count:]

        return each(value, recase)


TRANSFORMERS: dict[str, Callable[[str], str]] = {
    "@U": lambda text: recased(text, str.upper),
    "@u": lambda text: recased(text[:1], str.upper) + text[1:],
    "@L": lambda text: recased(text, str.lower),
    "@Q": lambda text: always_quoted(text) if text.isprintable() else quote(text),
}


class Transform(Operation):
    def expand(self, shell: Shell) -> Expansion:
        return each(self.subject.expand(shell), TRANSFORMERS[self.operator])


class Hyphenated(BracedWord):
    """`${build-dir}` is the Lisp variable if there is one, and else `build` with the default "dir"."""

    def __init__(self, span: Span | None, short: Word, rest: str, whole: Word) -> None:
        self.span = span
        self.whole = whole
        self.contain([short, whole])
        self.subject = whole.subject if isinstance(whole, Operation) else whole
        default: list[str | Word] = [rest]
        if isinstance(whole, Slice):  # The reader allows only plain numbers here.
            default.append(whole.written_in_braces(False).removeprefix(self.subject.written_in_braces(False)))
        elif isinstance(whole, Operation):  # Its operator and operands are then only more of the default.
            default += whole.operator, *whole.operands[:1]
            default += ("/", whole.operands[1]) if len(whole.operands) > 1 else ()
        self.otherwise = Default(span, short, "-", Joined(span, *default))

    def expand(self, shell: Shell) -> Expansion:
        is_bound = not isinstance(self.subject, VariableWord) or self.subject.is_lisp(shell)
        return (self.whole if is_bound else self.otherwise).expand(shell)

    def written_in_braces(self, in_quotes: bool) -> str:
        return self.whole.written_in_braces(in_quotes)


OPERATIONS: dict[str, type[Operation]] = {
    **dict.fromkeys(TESTS, Default),
    **dict.fromkeys(TRIMS, Trim),
    **dict.fromkeys(REPLACEMENTS, Replace),
    **dict.fromkeys(CASES, Case),
    **dict.fromkeys(TRANSFORMS, Transform),
    SLICE: Slice,
    SUBSCRIPT: Subscript,
}
