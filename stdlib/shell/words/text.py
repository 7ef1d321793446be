"""Words back to shell text."""

from __future__ import annotations

from lisp.values.source import text_at
from shellsyntax.arithmetic import GROUPS_RIGHTWARD, PRECEDENCE
from shellsyntax.lexical import NAME_CHARS
from shellsyntax.quoting import SAFE, escape, quote
from stdlib.shell.words.arithmetic import Arithmetic
from stdlib.shell.words.base import AssignmentWord, Joined, Quoted, as_list
from stdlib.shell.words.braces import Choices, Range
from stdlib.shell.words.expressions import Given, LispWord, data_expansion
from stdlib.shell.words.globs import Glob
from stdlib.shell.words.parameters import Default, Hyphenated, Length, Operation, Replace, Split
from stdlib.shell.words.substitutions import CaptureLines, Substitution
from stdlib.shell.words.variables import ArgumentRange, Parameter, Tilde, Variable

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from stdlib.shell.words.arithmetic import Term
    from stdlib.shell.words.base import Word

UNARY_LEVEL = max(PRECEDENCE.values()) + 1
QUOTED_ESCAPES = {ord(c): "\\" + c for c in '$`"\\'}


def whole_word_text(word: str | Word, command: bool = False) -> str:
    if isinstance(word, str):
        return quote(word, command)
    if isinstance(word, Given) and (texts := as_list(data_expansion(word.datum))):
        return " ".join(quote(text, command) for text in texts)
    return piece_text(word, "=" if command else "")


def here_string_text(body: str | Word) -> str:
    *pieces, last = body.parts or ("",) if isinstance(body, Quoted) else (body,)
    if isinstance(last, str) and last.endswith("\n"):  # <<< adds one.
        return "<<< " + (quoted_text([*pieces, last[:-1]]) if pieces else quote(last[:-1]))
    return f"< <[printf %s {quoted_text([*pieces, last])}]"


def piece_text(piece: str | Word, special: str = "") -> str:
    """Outside quotes. `special` are the characters, elsewhere safe, that would mean something here."""
    match piece:
        case str():
            return backslashed(piece, SAFE - set(special)) or "''"
        case Glob():
            return backslashed(piece.text, SAFE - set(special) | set("*?[]!^-:"))
        case Joined():
            special += "^-:" if piece.globs else ""
            return concatenated(piece.parts, [piece_text(part, special) for part in piece.parts])
        case Quoted():
            return quoted_text(piece.parts)
        case Choices():
            return (
                "{"
                + ",".join([piece_text(part, special + ",") if part else "" for part in piece.parts])
                + "}"
            )
        case Range():
            return "{" + "..".join(piece.bounds) + "}"
        case Tilde():
            return "~" + piece.user
        case AssignmentWord():
            return f"{piece.name}={whole_word_text(piece.value)}"
        case Given():
            from lisp.text.printer import written

            return (
                f"(values {written(piece.datum)})"
                if callable(piece.datum)
                else f"(quote {written(piece.datum)})"
            )
        case LispWord():
            return piece.code if isinstance(piece.code, str) else text_at(piece.code)
    return expansion_text(piece, in_quotes=False)


def backslashed(text: str, safe: frozenset[str]) -> str:
    return "".join(
        quote(c) if not c.isprintable() else c if c in safe or not c.isascii() else "\\" + c for c in text
    )


def concatenated(pieces: Sequence[str | Word], texts: list[str]) -> str:
    """A variable needs braces if what follows it could be more of its name."""
    for index, piece in enumerate(pieces[:-1]):
        following = texts[index + 1][:1]
        if isinstance(piece, Variable) and (following in NAME_CHARS or following == "-"):
            texts[index] = f"${{{piece.name}}}"
    return "".join(texts)


def quoted_text(pieces: Sequence[str | Word], may_escape: bool = True) -> str:
    """Control characters are written as escapes, in $"...", wherever that can stand."""
    escapes = may_escape and any(isinstance(piece, str) and not piece.isprintable() for piece in pieces)
    opening = '$"' if escapes else '"'
    texts = []
    for piece in pieces:
        if isinstance(piece, str):
            texts.append(
                escape(piece, '$"\\').replace("`", "\\x60") if escapes else piece.translate(QUOTED_ESCAPES)
            )
        elif is_expansion(piece):
            texts.append(expansion_text(piece, in_quotes=True))
        else:
            texts.append(f'"{piece_text(piece)}{opening}')
    return opening + concatenated(pieces, texts) + '"'


def is_expansion(piece: Word) -> bool:
    """Whether it is written with a $, and so works inside double quotes."""
    if isinstance(piece, Substitution):
        return piece.opening.startswith("$")
    return isinstance(piece, Parameter | ArgumentRange | Operation | Hyphenated | Arithmetic)


def expansion_text(piece: Word, in_quotes: bool) -> str:
    match piece:
        case Substitution():
            commands: str = piece.subshell.text()[1:-1]
            if isinstance(piece, CaptureLines):
                return f"$( {commands})" if commands.startswith("(") else f"$({commands})"
            return f"{piece.opening}{commands}]"
        case Arithmetic():
            is_bare = piece.operator == "+" and len(piece.terms) == 1
            return f"$(({term_text(piece.terms[0] if is_bare else piece, 0)}))"
        case Parameter() if len(piece.name) == 1 or piece.name.isidentifier():
            return "$" + piece.name
        case Hyphenated():
            return "${" + braced_text(piece.whole, in_quotes) + "}"
    return "${" + braced_text(piece, in_quotes) + "}"


def braced_text(piece: Word, in_quotes: bool) -> str:
    """What stands between the braces of `${ }`."""
    match piece:
        case Parameter():
            return piece.name
        case ArgumentRange():
            return f"{piece.first}..{'' if piece.last is None else piece.last}"
        case Length() | Split():
            return piece.operator + braced_text(piece.subject, in_quotes)
        case Operation():
            operands = [operand_text(piece, operand, in_quotes) for operand in piece.operands]
            if piece.operator == "-" and operands and operands[0][0] in NAME_CHARS:
                operands[0] = f'"{operands[0][0]}"{operands[0][1:]}'  # Or it would read as a hyphenated name.
            return braced_text(piece.subject, in_quotes) + piece.operator + "/".join(operands)
    return piece_text(piece)


def operand_text(operation: Operation, operand: str | Word, in_quotes: bool) -> str:
    if not (in_quotes and isinstance(operation, Default)):
        return piece_text(operand, "/%" if isinstance(operation, Replace) else "%")
    parts = operand.parts if isinstance(operand, Joined) else [operand]
    texts = []
    for part in parts:
        if isinstance(part, str):
            texts.append(part if part and SAFE.issuperset(part) else quoted_text([part], may_escape=False))
        elif isinstance(part, Quoted):
            texts.append(quoted_text(part.parts, may_escape=False))
        else:
            texts.append(expansion_text(part, in_quotes=True) if is_expansion(part) else piece_text(part))
    return concatenated(parts, texts)


def term_text(term: Term, loosest: int) -> str:
    """In parentheses, if its operator binds looser than the level `loosest`."""
    if isinstance(term, Variable):
        return term.name if term.name.isidentifier() else piece_text(term)
    if isinstance(term, Joined):
        texts = [part if isinstance(part, str) else piece_text(part) for part in term.parts]
        return concatenated(term.parts, texts)
    if not isinstance(term, Arithmetic):
        return str(term) if isinstance(term, int) else piece_text(term)
    operator, terms = term.operator, term.terms
    if len(terms) == 1:
        level, operand = UNARY_LEVEL, term_text(terms[0], UNARY_LEVEL + 1)
        text = operand + operator if operator in ("++", "--") else operator + operand
    else:
        level, rightward = PRECEDENCE[operator], operator in GROUPS_RIGHTWARD
        middle = f"? {term_text(terms[1], 0)} :" if operator == "?" else operator
        left, right = term_text(terms[0], level + rightward), term_text(terms[-1], level + (not rightward))
        text = f"{left} {middle} {right}"
    return f"({text})" if level < loosest else text
