"""`time` before a command. Whether that is consh's own timing, or a command of that name, is settled when it runs."""

from __future__ import annotations

from shellsyntax.lexical import BLANKS, WORD_ENDS, skip_blanks
from shellsyntax.simple import at_command_end

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader

POSIX_FORMAT = "-p"


def read_time(reader: Reader) -> list[str] | None:
    """Step over the `time` that is next, and give its options. None, with no step, if it is a plain command."""
    text, start = reader.text, reader.position
    option_start = reader.run_end(start + len("time"), BLANKS)
    option_end = option_start + len(POSIX_FORMAT)
    has_option = (
        text.startswith(POSIX_FORMAT, option_start) and text[option_end : option_end + 1] in WORD_ENDS
    )
    marks, reader.marks = reader.marks, None
    try:
        reader.position = option_end if has_option else option_start
        next_char = skip_blanks(reader)
        is_plain = next_char == "-" or at_command_end(reader, next_char)
    finally:
        reader.marks = marks
    reader.position = start
    if is_plain:
        return None
    reader.take(len("time"), "operator")
    if has_option:
        reader.position = option_start
        reader.take(len(POSIX_FORMAT), "argument")
    skip_blanks(reader)
    return [POSIX_FORMAT] if has_option else []
