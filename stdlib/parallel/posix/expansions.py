"""The pieces of a word that sh has to expand, as they are written between double quotes."""

from __future__ import annotations

import re

from shellsyntax.arithmetic import ASSIGNMENTS
from stdlib.parallel.posix.script import PLAIN
from stdlib.shell.words.arithmetic import Arithmetic
from stdlib.shell.words.base import AssignmentWord, CompoundWord, Glob, Joined, Quoted, as_text, expand_piece
from stdlib.shell.words.braces import Range
from stdlib.shell.words.expressions import LispWord
from stdlib.shell.words.parameters import Default, Hyphenated, Length, Operation, Trim
from stdlib.shell.words.printing import word_text
from stdlib.shell.words.substitutions import Capture, CaptureLines, Substitution
from stdlib.shell.words.variables import NAMED_SPECIALS, ArgumentRange, SpecialParameter, Tilde, VariableWord

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

    from stdlib.parallel.posix.script import Script
    from stdlib.shell.words.arithmetic import Term
    from stdlib.shell.words.base import Word

SPECIALS = {
    "result": "$?",
    "pid": "$$",
    "user": "$(id -un)",
    "uid": "$(id -u)",
    "home": "${HOME}",
    "nul": "/dev/null",
    "pwd": "${PWD}",
}
UPDATES = (*ASSIGNMENTS, "++", "--")


def is_constant(script: Script, word: Term) -> bool:
    """Whether it can be expanded here and now."""
    match word:
        case str() | int() | LispWord() | Range():
            return True
        case VariableWord():
            if word.is_lisp(script.shell):
                return True
            if is_named_special(script, word):
                if word.name in ("SECONDS", "PIPESTATUS"):
                    raise script.refuse(f"sh has no ${word.name}", word.span)
                return word.name not in SPECIALS and are_arguments_known(script, word)
            is_list = isinstance(script.shell.scope.lookup(word.name), list)
            if is_list and word.name in script.assigned:
                raise script.refuse(f"{word.name} is a list, and sh has no list variables", word.span)
            return is_list
        case SpecialParameter():
            return word.name == "0"
        case ArgumentRange():
            return are_arguments_known(script, word)
        case Hyphenated():
            is_bound = not isinstance(word.subject, VariableWord) or word.subject.is_lisp(script.shell)
            return is_constant(script, word.whole if is_bound else word.otherwise)
        case Operation():
            return all(is_constant(script, part) for part in (word.subject, *word.operands))
        case Arithmetic():
            return word.operator not in UPDATES and all(is_constant(script, term) for term in word.terms)
        case AssignmentWord():
            return False
    return isinstance(word, CompoundWord) and all(is_constant(script, part) for part in word.parts)


def is_named_special(script: Script, word: VariableWord) -> bool:
    is_hidden = word.name in script.assigned or script.shell.scope.lookup(word.name) is not None
    return word.name in NAMED_SPECIALS and not is_hidden


def are_arguments_known(script: Script, word: Word) -> bool:
    if script.has_new_arguments:
        raise script.refuse(f"sh cannot give {word_text(word)} once the arguments have changed", word.span)
    return True


def may_vanish(script: Script, word: Word) -> str | None:
    """For a word that may be no word at all: the start of a `${ }` that expands only if it is one."""
    if isinstance(word, Default):
        if word.operator.endswith("+"):
            return name_of(script, word.subject) + word.operator
        is_bare = word.operator.endswith("-") and not word.operands
        return name_of(script, word.subject) + word.operator.replace("-", "+") if is_bare else None
    subject = word.subject if isinstance(word, Trim) else word
    if "nounset" in script.shell.scope.options:
        return None
    if isinstance(subject, SpecialParameter) and (subject.name.isdigit() or subject.name == "!"):
        return name_of(script, subject) + "+"
    if isinstance(subject, VariableWord) and not is_named_special(script, subject):
        return name_of(script, subject) + "+"
    return None


def name_of(script: Script, word: Word) -> str:
    """The name by which sh knows the subject of a `${ }`."""
    if is_constant(script, word) and isinstance(value := word.expand(script.shell), str):
        return script.constant(value)
    if isinstance(word, VariableWord) and not is_constant(script, word):
        word.lookup(script.shell)  # It refuses an ambiguous $build-dir.
        if not is_named_special(script, word):
            script.carry(word.name)
            return word.name
        if word.name in ("home", "pwd"):
            return word.name.upper()
    if isinstance(word, SpecialParameter) and word.name != "-":
        if word.name == "?" and script.has_lost_status:
            raise script.refuse(
                "sh cannot keep $? from that group", word.span, "make the group a subshell: [ ]"
            )
        if word.name in "@*#" or word.name.isdigit():
            script.carry_arguments()
        if word.name == "*":
            script.carry("IFS")
        return word.name
    raise script.refuse(f"sh has nothing like {word_text(word)} here", word.span)


def in_quotes(script: Script, word: str | Word) -> str:
    if isinstance(word, str) or is_constant(script, word):
        text = as_text(expand_piece(word, script.shell), script.shell)
        return text if not text or PLAIN.fullmatch(text) else f"${{{script.constant(text)}}}"
    match word:
        case Joined() | Quoted():
            return "".join([in_quotes(script, part) for part in word.parts])
        case Glob():
            return in_quotes(script, word.text)
        case VariableWord() if is_named_special(script, word):
            return SPECIALS[word.name]
        case VariableWord() | SpecialParameter():
            return f"${{{name_of(script, word)}}}"
        case Tilde():
            known = {"": "${HOME}", "+": "${PWD}", "-": "${OLDPWD}"}
            if word.user in known or PLAIN.fullmatch(word.user):
                return known.get(word.user) or f"$(printf %s ~{word.user})"
        case Capture() | CaptureLines():
            return captured(script, word)
        case Substitution():
            raise script.refuse("sh has no process substitution", word.span, "use a pipe or a temporary file")
        case Arithmetic():
            return f"$(({arithmetic(script, word)}))"
        case Hyphenated():
            is_bound = isinstance(word.subject, VariableWord) and word.subject.is_lisp(script.shell)
            return in_quotes(script, word.whole if is_bound else word.otherwise)
        case Length(subject=SpecialParameter(name="@" | "*")):
            return in_quotes(script, SpecialParameter(word.span, "#"))
        case Length():
            return f"${{#{name_of(script, word.subject)}}}"
        case Default() | Trim() if (name := name_of(script, word.subject)) not in ("@", "*"):
            return f"${{{name}{word.operator}{operand(script, word, name)}}}"
    raise script.refuse(f"sh has nothing like {word_text(word)}", word.span)


def captured(script: Script, word: Substitution) -> str:
    text = f"$( {script.subshell(script, word.subshell)} )"
    if script.beforehand is None:
        return text
    name = script.new_name()
    script.beforehand.append(f"{name}={text}")
    return f"${{{name}}}"


def operand(script: Script, word: Default | Trim, name: str) -> str:
    if word.operator.endswith("="):
        script.assign(name)
    beforehand, script.beforehand = script.beforehand, None  # It may never be needed.
    text = (pattern if isinstance(word, Trim) else in_quotes)(script, word.operand(0))
    script.beforehand = beforehand
    return text


def pattern(script: Script, word: str | Word) -> str:
    if isinstance(word, Glob):
        return glob_text(word.text, lambda text: pattern(script, text))
    if isinstance(word, Joined):
        return "".join([pattern(script, part) for part in word.parts])
    return f'"{in_quotes(script, word)}"'


def glob_text(text: str, quoted: Callable[[str], str]) -> str:
    return re.sub(
        r"[^-\w./:*?[\]!]+", lambda found: quoted(found[0]), text.replace("[^", "[!"), flags=re.ASCII
    )


def arithmetic(script: Script, word: Arithmetic) -> str:
    operator = word.operator
    if operator in ("**", "**=", ","):
        raise script.refuse(f"the arithmetic of sh has no {operator}", word.span)
    beforehand, script.beforehand = script.beforehand, None
    first, *rest = [term_text(script, word, term) for term in word.terms]
    script.beforehand = beforehand
    if operator in UPDATES:
        if not first.isidentifier():
            raise script.refuse("arithmetic can assign only to a shell variable", word.span)
        script.assign(first)
    if operator in ("++", "--"):
        return f"({first} {operator[0]}= 1) - {operator[0]}1"
    if operator == "?":
        return f"{first} ? {rest[0]} : {rest[1]}"
    return f"{first} {operator} {rest[0]}" if rest else operator + first


def term_text(script: Script, whole: Arithmetic, term: Term) -> str:
    if isinstance(term, int | str) or is_constant(script, term):
        number = whole.reader(term)(script.shell)
        if abs(number) >= 2**63:
            raise script.refuse(f"{number} is too large for the arithmetic of sh", whole.span)
        return str(number) if number >= 0 else f"({number})"
    if isinstance(term, Arithmetic):
        return f"({arithmetic(script, term)})"
    if isinstance(term, VariableWord) and not is_named_special(script, term):
        return name_of(script, term)
    return f"({in_quotes(script, term)} + 0)"  # Empty text is 0.
