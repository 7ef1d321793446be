"""The top level of a program, in either mode, and the ways into shell mode from Lisp."""

from __future__ import annotations

from lisp.text.reader import Reader
from lisp.text.scanner import MAX_NESTING
from lisp.values.data import Values, span_of
from shellsyntax.commands import at_list_end, read_braces, read_terminated
from shellsyntax.forms import form, name_of, operands_of
from shellsyntax.lexical import at_word_end, skip_lines
from shellsyntax.pieces import read_piece
from shellsyntax.words import read_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Located, ReadTable
    from lisp.text.scanner import Mark
    from lisp.values.data import Pair, Value
    from lisp.values.source import Source


class ProgramReader:
    """Reads top-level forms one at a time.

    If `marks` is a list, each token is added to it as (start, end, kind), up to any error. The kinds
    are command, argument, string, variable, glob, operator, redirect, comment, directive, open, close,
    head, symbol, number and constant.
    """

    def __init__(self, source: Source, lisp_mode: bool = False, marks: list[Mark] | None = None) -> None:
        self.lisp_mode = lisp_mode
        self.reader = Reader(source, READ_TABLE)
        self.reader.marks = marks
        self.reader.max_nesting = MAX_NESTING
        self.reader.in_lisp = lisp_mode
        self.ahead: list[Located] = []  # Forms that were read along with an earlier one, last first.

    @property
    def open_brackets(self) -> list[tuple[int, str]]:
        """After an error: the offset and text of each bracket that was open, outermost first."""
        return self.reader.brackets

    @property
    def stopped_in_lisp(self) -> bool:
        """Whether the innermost mode was Lisp where the reading stopped."""
        return self.reader.in_lisp

    def read(self) -> Located | None:
        """The next form and its span, or None at the end."""
        if not self.ahead:
            reader, forms = self.reader, self.ahead
            # A form is not whole until the here-documents on its line have been read.
            while (not forms or reader.line_readers) and self.read_into(forms):
                pass
            if reader.line_readers:
                reader.next_line()
            forms.reverse()
        return self.ahead.pop() if self.ahead else None

    def read_into(self, forms: list[Located]) -> bool:
        """Read a command, a datum or a directive, unless the text has ended."""
        reader = self.reader
        next_char = reader.skip() if self.lisp_mode else skip_lines(reader)
        if not next_char or (forms and not reader.line_readers):
            return False
        if reader.labels:
            reader.labels.clear()
        if next_char == "#" and (directive := reader.token()) in ("#!scheme", "#!shell"):
            reader.take(len(directive), "directive")
            self.lisp_mode = reader.in_lisp = directive == "#!scheme"
        elif not self.lisp_mode:
            forms += read_top_level_command(reader)
        elif reader.text.startswith(("{", "$("), reader.position):
            start = reader.position
            job = reader.datum()
            forms.append((form("sh-do", [job], job.span), reader.span_from(start)))
        else:
            reader.add_datum(forms)
        return True


def read_top_level_command(reader: Reader) -> list[Located]:
    """The form that runs the next command, or else the `( )` forms that are all it is made of."""
    starts_with_lisp = reader.text[reader.position] == "("
    job = read_terminated(reader)
    if starts_with_lisp and (expressions := plain_lisp(job)):
        return [(expression, span_of(expression) or job.span) for expression in expressions]
    return [(form("sh-do", [job], job.span), job.span)]


def plain_lisp(part: Value) -> list[Value] | None:
    """The expressions of a command or word that holds nothing else."""
    name = name_of(part)
    if name in ("sh-value", "sh-lisp"):
        return operands_of(part)
    if name not in ("sh-cmd", "sh-word"):
        return None
    expressions = []
    for operand in operands_of(part):
        found = plain_lisp(operand)
        if found is None:
            return None
        expressions += found
    return expressions


def read_job_literal(reader: Reader) -> Pair:
    is_quoted, reader.is_quoted, reader.in_lisp = reader.is_quoted, False, False
    job = read_braces(reader)
    reader.is_quoted, reader.in_lisp = is_quoted, True
    return job


def read_word_list(reader: Reader) -> Pair:
    start, words = reader.position, []
    reader.in_lisp = False
    reader.open("#{")
    while skip_lines(reader) and not at_word_end(reader):
        words.append(read_word(reader))
    reader.close()
    reader.in_lisp = True
    return form("sh-words", words, reader.span_from(start))


def read_lisp_job(reader: Reader) -> Pair:
    from shellsyntax import lispjobs

    return lispjobs.read_lisp_job(reader)


def read_dollar(reader: Reader) -> Value:
    """`${ }`, `$[ ]` or `$" "`. A plain `$name` is a symbol, which the expander deals with."""
    if reader.is_quoted:
        return reader.atom()
    start, reader.in_lisp = reader.position, False
    word = read_piece(reader, splits_lines=False)
    reader.in_lisp = True
    return form("sh-dollar", [word], reader.span_from(start))


def read_shell_section(reader: Reader) -> Values:
    """The commands after `#!shell` in a list stand there as they would at the top level."""
    forms: list[Located] = []
    reader.in_lisp = False
    while not at_list_end(reader, skip_lines(reader)) and reader.token() != "#!scheme":
        if reader.token() == "#!shell":
            reader.take(len("#!shell"), "directive")
        else:
            forms += read_top_level_command(reader)
    reader.in_lisp = True
    return Values(tuple(datum for datum, _ in forms))


def read_scheme_directive(reader: Reader) -> Values:
    reader.take(len("#!scheme"), "directive")
    return Values(())


READ_TABLE: ReadTable = {
    "{": read_job_literal,
    "#{": read_word_list,
    "$(": read_lisp_job,
    **dict.fromkeys(["${", "$[", '$"'], read_dollar),
    "#!shell": read_shell_section,
    "#!scheme": read_scheme_directive,
}
