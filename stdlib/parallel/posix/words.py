"""Words as sh text. All that Lisp knows is evaluated now, and the rest is quoted so that sh splits nothing."""

from __future__ import annotations

from itertools import product

from stdlib.parallel.posix.expansions import glob_text, in_quotes, is_constant, may_vanish
from stdlib.parallel.posix.script import quote
from stdlib.shell.words.base import (
    Appended,
    AssignmentWord,
    Glob,
    Joined,
    Quoted,
    as_list,
    as_text,
    expand_piece,
    expand_value,
    expand_words,
)
from stdlib.shell.words.braces import Choices
from stdlib.shell.words.parameters import Default, Hyphenated, Split
from stdlib.shell.words.patterns import matches
from stdlib.shell.words.printing import word_text
from stdlib.shell.words.substitutions import Capture, CaptureLines
from stdlib.shell.words.variables import SpecialParameter

TYPE_CHECKING = False
if TYPE_CHECKING:
    from stdlib.parallel.posix.script import Script
    from stdlib.shell.words.base import Word


class Literal(str):
    """The sh text of a word whose `value` is known."""

    value: str


class Spliced(str):
    """Expands to the quoted text of any number of words, which `eval` must then read."""


def literal(value: str) -> Literal:
    text = Literal(quote(value))
    text.value = value
    return text


def arguments(script: Script, word: str | Word) -> list[str]:
    if is_constant(script, word):
        return [literal(value) for value in expand_words([word], script.shell)]
    assert not isinstance(word, str)
    match word:
        case Hyphenated():
            return arguments(script, word.otherwise)
        case AssignmentWord():
            script.assign(word.name)
            return [f"{word.name}={assigned(script, word.value)}"]
        case CaptureLines():
            output = in_quotes(script, Capture(word.span, word.subshell))
            return [Spliced(f'"$({script.function("consh_lines")} "{output}")"')]
        case Split():
            script.carry("IFS")
            subject = in_quotes(script, word.subject)
            return [Spliced(f'"$(set -f; {script.function("consh_words")} {subject})"')]
        case Default() if word.operands and gives_several(script, word.operands[0]):
            raise script.refuse(f"{word_text(word)} may give a list, which sh cannot do", word.span)
    if word.globs:
        check_glob(script, word)
    if condition := may_vanish(script, word):
        return [f'${{{condition}"{in_quotes(script, word)}"}}']
    return pieces(script, word)


def gives_several(script: Script, word: str | Word) -> bool:
    if isinstance(word, Joined):
        return any(gives_several(script, part) for part in word.parts)
    if isinstance(word, SpecialParameter):
        return word.name in "@*"
    if is_constant(script, word):
        return isinstance(expand_piece(word, script.shell), list)
    return isinstance(word, Choices | CaptureLines | Split)


def pieces(script: Script, word: str | Word) -> list[str]:
    """The text of each word that `word` makes, as a part of a longer one."""
    if is_constant(script, word):
        value = expand_piece(word, script.shell)
        return [quote(text) for text in as_list("" if value is None else value)]
    match word:
        case Joined():
            return list(map("".join, product(*[pieces(script, part) for part in word.parts])))
        case Choices():
            return [text for part in word.parts for text in pieces(script, part)]
        case Quoted():
            return ["".join([joined(script, part) for part in word.parts])]
        case Glob():
            return [glob_text(word.text, quote)]
        case SpecialParameter(name="*"):
            return pieces(script, SpecialParameter(word.span, "@"))
        case CaptureLines() | Split():
            hint = "quote it to make it one word, or let it stand alone"
            raise script.refuse(f"sh cannot join text to each word of {word_text(word)}", word.span, hint)
    return [joined(script, word)]


def joined(script: Script, word: str | Word) -> str:
    """As between double quotes."""
    if is_constant(script, word):
        return quote(as_text(expand_piece(word, script.shell), script.shell))
    return f'"{in_quotes(script, word)}"'


def assigned(script: Script, word: str | Word) -> str:
    if isinstance(word, Appended):
        if isinstance(script.shell.scope.lookup(word.name), list):
            raise script.refuse(f"{word.name} is a list, and sh has no list variables", word.span)
        script.carry(word.name)
        return f'"${{{word.name}-}}"{assigned(script, word.addition)}'
    if is_constant(script, word):
        value = expand_value(word, script.shell)
        texts = [quote(value)] if isinstance(value, str) else []
    elif isinstance(word, SpecialParameter):
        texts = [] if word.name == "@" else [joined(script, word)]
    else:
        texts = pieces(script, word)
    if len(texts) != 1:
        raise script.refuse(f"{word_text(word)} is a list, and sh has no list variables")
    return texts[0]


def check_glob(script: Script, word: Word) -> None:
    for component in outline(word).split("/"):
        if component == "**":
            raise script.refuse(
                "sh has no ** glob", word.span, "use find, or expand it here with (values #{...})"
            )
        if component.startswith(".") and component.strip(".") and matches(component, ".."):
            raise script.refuse(
                f"in sh, {component} also matches . and ..", word.span, "write .[!.]* instead"
            )


def outline(word: str | Word) -> str:
    """Its pattern, with a letter for all that is literal but dots and slashes."""
    if isinstance(word, Glob):
        return word.text
    if isinstance(word, str):
        return "".join(c if c in "./" else "x" for c in word)
    if isinstance(word, Choices):
        return "/".join(map(outline, word.parts)) if word.globs else "x"
    return "".join(map(outline, word.parts)) if isinstance(word, Joined) else "x"
