"""`$(` where a command starts is Lisp if it is the whole word, and a substitution if more follows it.

Its end cannot be found without knowing its language, so it is read as Lisp first.
"""

from __future__ import annotations

from lisp.values.errors import ReadError
from shellsyntax.forms import form, name_of
from shellsyntax.lexical import BLANKS, DIGITS, WORD_ENDS, at_word_end
from shellsyntax.pieces import read_lisp_list
from shellsyntax.words import read_word

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value


class Checkpoint:
    """A place to which a reader in shell mode can return."""

    def __init__(self, reader: Reader) -> None:
        self.reader = reader
        self.state = reader.position, reader.closer, reader.max_nesting, reader.line_readers.copy()
        self.depth = len(reader.brackets)
        self.marked = len(reader.marks or ())

    def restore(self) -> None:
        reader = self.reader
        reader.position, reader.closer, reader.max_nesting, waiting = self.state
        reader.line_readers = waiting.copy()
        reader.in_lisp = False
        del reader.brackets[self.depth :]
        if reader.marks:
            del reader.marks[self.marked :]


def read_lisp_job(reader: Reader) -> Pair:
    """Each one that could not be a whole word is noted, or nested ones would be tried over and over."""
    start = reader.position
    try:
        expression = read_lisp_list(reader, "$(")
    except ReadError as error:
        reader.dead_ends[start] = error
        raise
    if not at_word_end(reader):
        reader.dead_ends[start] = None
    return form("sh-lisp-job", [expression], reader.span_from(start))


def read_job_or_word(reader: Reader) -> Value:
    start, checkpoint = reader.position, Checkpoint(reader)
    is_first_try = start not in reader.dead_ends and not is_plainly_joined(reader)
    if is_first_try:
        try:
            job = read_lisp_job(reader)
        except ReadError:
            job = None
        if job and at_word_end(reader):
            return job
        checkpoint.restore()
    lisp_error = reader.dead_ends.get(start)
    if lisp_error is None:
        return read_word(reader, "command")
    try:
        word = read_word(reader, "command")
        if name_of(word) == "sh-word":
            return word
        lisp_error.incomplete |= reader.position == len(reader.text)
    except ReadError as error:
        lisp_error.incomplete |= error.incomplete
    if is_first_try and reader.marks is not None:
        checkpoint.restore()
        read_lisp_job(reader)  # It fails again, and leaves an editor the tokens and brackets of the Lisp.
    raise lisp_error


def read_prefixed_job(reader: Reader) -> Value:
    """After assignments it is Lisp only if no argument follows, so that `A=1 $(which cc) -v` is as in sh."""
    start, checkpoint, may_be_lisp = reader.position, Checkpoint(reader), False
    if start not in reader.dead_ends:
        try:
            job = read_job_or_word(reader)
            if name_of(job) != "sh-lisp-job" or not argument_follows(reader):
                return job
        except ReadError as error:
            may_be_lisp = error.incomplete
        checkpoint.restore()
        reader.dead_ends[start] = None
    try:
        return read_word(reader, "command")
    except ReadError as error:
        error.incomplete |= may_be_lisp
        raise


def argument_follows(reader: Reader) -> bool:
    start = reader.run_end(reader.position, BLANKS)
    end = reader.run_end(start, DIGITS)
    follower = reader.text[end : end + 1]
    return follower not in "<>|" and (end > start or follower not in "\n;&)#" + reader.closer)


def is_plainly_joined(reader: Reader) -> bool:
    """Whether this is like `$(cd dir; pwd)/tool`, where Lisp would see a comment and read on."""
    text = reader.text
    end = reader.next_of(reader.position + 2, '()"\\\n')
    follower = text[end + 1 : end + 2]
    return text.startswith(")", end) and follower not in WORD_ENDS and follower not in "<>" + reader.closer
