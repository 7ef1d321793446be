"""Words, and how their pieces join.

A piece expands to a string, to a list of strings, or to None, which is empty text in a longer word
and no word at all alone. No expansion is ever split, globbed or parsed again.
"""

from __future__ import annotations

from lisp.values.data import Opaque
from lisp.values.errors import LispError
from shellsyntax.quoting import SAFE
from stdlib.shell.words.printing import backslashed, concatenated, piece_text, quoted_text, word_text

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable, Iterable, Sequence
    from typing import TypeAlias

    from lisp.values.data import Value
    from lisp.values.source import Span
    from stdlib.shell.shell import Shell
    from stdlib.shell.state.variables import Variable
    from stdlib.shell.words.names import LispName

    Expansion: TypeAlias = str | list[str] | None

MAX_WORDS = 1_000_000  # That braces, or several lists, may make of one word.
PATTERN_ESCAPES = {ord(c): "\\" + c for c in "\\*?[]!^-:"}


class Arguments(list[str]):
    """`$@`. Unlike other lists, only its first and last elements join the text beside it."""


class StarArguments(Arguments):
    """`$*`, which is joined into one word where it is quoted or assigned."""


class Word(Opaque):
    """Nothing changes it once it is made, so one object serves for every run of its command."""

    span: Span | None = None
    globs = False
    runs_lisp = False  # Expanding it may run Lisp code, other than to read a variable.
    needs_scope = False  # Expanding it may give its command something of its own, such as a descriptor.
    is_one_string = False  # In Lisp it gives a string, even if it holds "$@".
    ends_in_name = False  # Its text would run on into letters that follow it.

    def contain(self, parts: Iterable[object]) -> None:
        """Take on what expanding `parts` may do."""
        for part in parts:
            if isinstance(part, Word) and part.needs_scope:
                self.needs_scope = True
                self.runs_lisp |= part.runs_lisp

    def expand(self, shell: Shell) -> Expansion:
        """What it expands to, with its globs left as they were typed."""
        raise NotImplementedError

    def lookup(self, shell: Shell) -> Expansion:
        """As `expand`, but it is no error to be unset."""
        return self.expand(shell)

    def shell_variable(self, shell: Shell) -> Variable | None:
        """The variable that it stands for, if that is all that it is."""
        return None

    def pattern(self, shell: Shell) -> Expansion:
        """As `expand`, but with a backslash before all that is not a glob and could be taken for one."""
        return each(self.expand(shell), escaped)

    def assign(self, value: str | list[str], shell: Shell) -> None:
        raise self.error("only a variable can be assigned")

    def error(self, message: str, hint: str | None = None) -> LispError:
        return LispError(message, span=self.span, hint=hint)

    # As shell text. A kind of word has to say only the first.

    def written(self, special: str = "") -> str:
        """As a piece of a word, outside quotes. `special` characters would mean something there."""
        raise NotImplementedError

    def written_alone(self, command: bool) -> str:
        return self.written("=" if command else "")

    def written_in_quotes(self) -> str | None:
        """None if it means nothing inside double quotes."""
        return None

    def written_in_braces(self, in_quotes: bool) -> str:
        """As it stands between the braces of `${ }`."""
        return self.written()

    def written_as_term(self, loosest: int) -> str:
        """In `$(( ))`, where it needs parentheses if it binds looser than the level `loosest`."""
        return self.written()

    def __repr__(self) -> str:
        return f"#<word {word_text(self)}>"


class BracedWord(Word):
    """One that is written `${...}`. It has to say only what stands between the braces."""

    def written_in_braces(self, in_quotes: bool) -> str:
        raise NotImplementedError

    def written(self, special: str = "") -> str:
        return "${" + self.written_in_braces(in_quotes=False) + "}"

    def written_in_quotes(self) -> str:
        return "${" + self.written_in_braces(in_quotes=True) + "}"


class CompoundWord(Word):
    def __init__(self, span: Span | None, *parts: str | Word) -> None:
        self.span = span
        self.parts = parts
        self.words = [(index, part) for index, part in enumerate(parts) if isinstance(part, Word)]
        self.globs = True in [word.globs for _, word in self.words]
        self.contain(parts)

    def pieces(self, shell: Shell) -> str | list[Expansion]:
        """What its parts expand to: already joined, if each is one string."""
        values: list[Value] = [*self.parts]
        for index, word in self.words:
            values[index] = word.expand(shell)
        try:
            return "".join(values)
        except TypeError:  # One is a list, or is unset.
            return values


class Joined(CompoundWord):
    def expand(self, shell: Shell) -> Expansion:
        values = self.pieces(shell)
        return values if isinstance(values, str) else join(values, self)

    def pattern(self, shell: Shell) -> Expansion:
        return join([pattern_of(part, shell) for part in self.parts], self)

    def written(self, special: str = "") -> str:
        special += "^-:" if self.globs else ""
        return concatenated(self.parts, [piece_text(part, special) for part in self.parts])

    def written_as_term(self, loosest: int) -> str:
        return concatenated(
            self.parts, [part if isinstance(part, str) else part.written() for part in self.parts]
        )


class Quoted(CompoundWord):
    is_one_string = True

    def expand(self, shell: Shell) -> Expansion:
        values = self.pieces(shell)
        if isinstance(values, str):
            return values
        return join([value if type(value) is Arguments else as_text(value, shell) for value in values], self)

    def written(self, special: str = "") -> str:
        return quoted_text(self.parts)


class Glob(Word):
    """Unquoted text in a word that has a wildcard."""

    globs = True

    def __init__(self, span: Span | None, text: str) -> None:
        self.span = span
        self.text = text

    def expand(self, shell: Shell) -> str:
        return self.text

    def pattern(self, shell: Shell) -> str:
        return self.text

    def written(self, special: str = "") -> str:
        return backslashed(self.text, SAFE - set(special) | set("*?[]!^-:"))


class Appended(Word):
    """The value that `name+=word` assigns. Text is joined to text, and otherwise there is a longer list."""

    def __init__(self, span: Span | None, variable: LispName, addition: str | Word) -> None:
        self.span = span
        self.name = variable.name
        self.addition = addition
        self.contain([addition])

    def added(self, shell: Shell) -> Expansion:
        value = expand_piece(self.addition, shell)
        return None if value is None else as_value(value, self.addition, shell)

    def expand(self, shell: Shell) -> Expansion:
        added, former = self.added(shell), shell.scope.lookup(self.name)
        if isinstance(added, list) or isinstance(former, list):
            return [*as_list(former), *as_list(added)]
        return (former or "") + (added or "")

    def written(self, special: str = "") -> str:
        return f"${{{self.name}}}{piece_text(self.addition, special)}"


def assignment_text(name: str, value: str | Word) -> str:
    sign, word = ("+=", value.addition) if isinstance(value, Appended) else ("=", value)
    return name + sign + (word_text(word) if word != "" else "")


class AssignmentWord(Word):
    """A `NAME=value` argument of `export` or `readonly`."""

    def __init__(self, span: Span | None, variable: LispName, value: str | Word) -> None:
        self.span = span
        self.name = variable.name
        self.value = value
        self.contain([value])

    def expand(self, shell: Shell) -> str:
        return f"{self.name}={as_text(expand_value(self.value, shell), shell)}"

    def written(self, special: str = "") -> str:
        return assignment_text(self.name, self.value)


def expand_piece(word: str | Word, shell: Shell) -> Expansion:
    return word if isinstance(word, str) else word.expand(shell)


def pattern_of(word: str | Word, shell: Shell) -> Expansion:
    return escaped(word) if isinstance(word, str) else word.pattern(shell)


def escaped(text: str) -> str:
    return text.translate(PATTERN_ESCAPES)


def each(value: Expansion, change: Callable[[str], str]) -> Expansion:
    """Change a string, or each element of a list."""
    if isinstance(value, list):
        return type(value)([change(element) for element in value])
    return None if value is None else change(value)


def as_list(value: Expansion) -> list[str]:
    return [value] if isinstance(value, str) else value or []


def as_text(value: Expansion, shell: Shell) -> str:
    if type(value) is StarArguments:
        return field_separators(shell)[:1].join(value)
    return " ".join(value) if isinstance(value, list) else value or ""


def field_separators(shell: Shell) -> str:
    separators = shell.scope.lookup("IFS")
    return separators if type(separators) is str else " \t\n" if separators is None else "".join(separators)


def check_count(count: int, word: Word) -> None:
    if count > MAX_WORDS:
        raise word.error(f"this would expand to more than {MAX_WORDS:,} words")


def join(values: Sequence[Expansion], word: Word) -> Expansion:
    """Put pieces side by side. A list makes one word for each of its elements."""
    if not any([isinstance(value, list) for value in values]):  # noqa: C419 - a generator is slower
        return "".join([value for value in values if isinstance(value, str)])
    if any(isinstance(value, Arguments) for value in values):
        return join_arguments(values, word)
    choices = [value if isinstance(value, list) else [value or ""] for value in values]
    count = 1
    for choice in choices:
        count *= len(choice)
    if count > max(map(len, choices)):
        check_count(count, word)
    from itertools import product

    return list(map("".join, product(*choices)))


def join_arguments(values: Sequence[Expansion], word: Word) -> Arguments:
    """Each gap between two arguments ends one word and starts the next."""
    fields: list[list[Expansion]] = [[]]
    for value in values:
        if isinstance(value, Arguments):
            fields[-1] += value[:1]
            fields += [[argument] for argument in value[1:]]
        elif value is not None:
            fields[-1].append(value)
    return Arguments(text for field in fields if field for text in as_list(join(field, word)))


def expand_words(words: Iterable[str | Word], shell: Shell, drop_unmatched: bool = False) -> list[str]:
    """The arguments that `words` come to."""
    arguments: list[str] = []
    for word in words:
        if isinstance(word, str):
            arguments.append(word)
        elif word.globs and "noglob" not in shell.scope.options:
            from stdlib.shell.words.globs import expand_globs

            arguments += expand_globs(as_list(word.pattern(shell)), word, shell, drop_unmatched)
        else:
            arguments += as_list(word.expand(shell))
    return arguments


def expand_value(word: str | Word, shell: Shell) -> str | list[str]:
    """What `word` assigns. It is not globbed, and a list stays a list."""
    return as_value(expand_piece(word, shell), word, shell)


def as_value(value: Expansion, word: str | Word, shell: Shell) -> str | list[str]:
    if isinstance(value, list) and type(value) is not StarArguments and type(word) is not Quoted:
        return list(value)
    return as_text(value, shell)
