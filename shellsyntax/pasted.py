"""Syntax of sh that consh lacks. Each piece is refused with its consh spelling, so that none half-runs."""

from __future__ import annotations

from lisp.values.source import text_at
from shellsyntax.forms import name_of, operands_of
from shellsyntax.lexical import BLANKS, NOT_PLAIN

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value
    from lisp.values.errors import ReadError

IF = "(sh-if {test -d build} {echo cached} {mkdir build})"
FOR = "(sh-for f #{*.txt} {wc -l $f})"
WHILE = "(sh-while {read line} {echo got $line})"
CASE = '(sh-case #{$1} (("-h" "--help") {usage}) (else {echo file}))'
FUNCTION = "(define-command (name arg) {echo $arg})"
SPELLINGS = {
    **dict.fromkeys(["if", "then", "else", "fi"], IF),
    **dict.fromkeys(["do", "done"], f"{FOR} or {WHILE}"),
    "elif": "(sh-cond ({test -f a} {echo a}) ({test -f b} {echo b}) (else {echo neither})), or sh-if",
    "for": FOR,
    "while": WHILE,
    "until": "(sh-until {test -e ready} {sleep 1})",
    "case": CASE,
    "esac": CASE,
    "function": FUNCTION,
    "[[": 'test -d build && test "$a" = b, or match a pattern with sh-case',
}
COMPARISONS = ("=", "==", "!=", "=~", "<", ">", "-eq", "-ne", "-lt", "-le", "-gt", "-ge", "-nt", "-ot", "-ef")


def keyword_error(reader: Reader, keyword: str, start: int) -> ReadError:
    message = f"{keyword} is sh syntax, which consh does not have"
    return reader.bad_token(message, start, start + len(keyword), f"write {SPELLINGS[keyword]}")


def refuse_function(reader: Reader, start: int) -> None:
    """Refuse `name()` and `name ()`."""
    text = reader.text
    name_end = reader.next_of(start, NOT_PLAIN)
    opening = reader.run_end(name_end, BLANKS)
    if name_end > start and text.startswith("(", opening):
        closing = reader.run_end(opening + 1, BLANKS)
        if text.startswith(")", closing):
            hint = "write " + FUNCTION.replace("name", text[start:name_end])
            raise reader.error("consh does not have the functions of sh", start, closing + 1, hint)


def refuse_test(reader: Reader, job: Pair, start: int) -> None:
    """Refuse the `[ ]` that has just closed around `job`, if sh would take it for a test."""
    while name_of(job) == "sh-not":
        job = job.cdr.car
    if name_of(job) == "sh-cmd" and reads_as_test(
        [item for item in operands_of(job) if name_of(item) != "sh-io"]
    ):
        hint = "write test " + reader.text[start + 1 : reader.position - 1].strip()
        raise reader.error("[ ] is a subshell in consh, not a test", start, reader.position, hint)


def reads_as_test(words: list[Value]) -> bool:
    if not words:
        return False
    first = words[0]
    is_literal = type(first) is str
    if first == "(" or (first if is_literal else text_at(first.span).lstrip("\"'")).startswith("-"):
        return True
    if len(words) == 1:
        return name_of(first) == "sh-quoted" and len(operands_of(first)) == 1
    # The -a of `[ ls -a ]` is an option, and that of `[ "$a" -a "$b" ]` is not.
    return words[1] in COMPARISONS or (words[1] in ("-a", "-o") and len(words) > 2 and not is_literal)


def explain_parentheses(reader: Reader, error: ReadError, start: int, bracket: str) -> None:
    """Add a hint to an error in the Lisp that opened at `start`, if it looks like a subshell of sh."""
    if error.hint and "[ ]" in error.hint:
        return
    line = reader.text[start : start + 500].partition("\n")[0]
    code, _, comment = line.partition(";")
    advice = f"{bracket} ) is Lisp here; for a subshell, use brackets: {bracket[:-1]}[ ]"
    is_comment = code.count("{") == code.count("}") and code.count('"') % 2 == 0
    if is_comment and code.count("(") > code.count(")") and comment.count(")") > comment.count("("):
        number = reader.source.locate(start)[0]
        error.hint = f"the ; on line {number} starts a Lisp comment, which hides the )\n{advice}"
        if error.incomplete:
            unclosed = reader.unclosed(start, bracket)
            error.message, error.span = unclosed.message, unclosed.span
    elif error.hint is None and "{" not in code and (" | " in code or " && " in code):
        error.hint = advice
