"""Here-documents. The form is made at the `<<`, and gets its body when the line ends."""

from __future__ import annotations

from lisp.values.errors import ReadError
from shellsyntax.forms import form
from shellsyntax.lexical import at_word_end
from shellsyntax.pieces import quoted, read_piece, read_quoted_pieces

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value


def read_here_document(reader: Reader, descriptor: Value, operator: str, start: int) -> Pair:
    delimiter, is_literal = read_delimiter(reader)
    redirection = form("sh-io", [descriptor, "<<", ""], reader.span_from(start))

    def read_body() -> None:
        body_start = reader.position
        pieces = read_lines(reader, delimiter, is_literal, strips_tabs=operator == "<<-")
        if pieces is None:
            hint = f"it ends at a line that holds only {delimiter}"
            raise ReadError("this here-document never ends", redirection.span, hint, incomplete=True)
        redirection.cdr.cdr.cdr.car = quoted(pieces, reader.span_from(body_start))

    reader.line_readers.append(read_body)
    return redirection


def read_delimiter(reader: Reader) -> tuple[str, bool]:
    """The word that ends the body, and whether any of it was quoted."""
    delimiter, is_quoted = "", False
    while not at_word_end(reader):
        start = reader.position
        if reader.text[start] not in "'\"\\":
            delimiter += reader.text[start]
            reader.take(1, "string")
        elif (piece := read_piece(reader, splits_lines=False)) is not None:
            delimiter += piece if type(piece) is str else reader.text[start + 1 : reader.position - 1]
            is_quoted = True
    return delimiter, is_quoted


def read_lines(reader: Reader, delimiter: str, is_literal: bool, strips_tabs: bool) -> list[Value] | None:
    """The pieces of the body, or None if the text ends first."""
    text = reader.text
    pieces: list[Value] = []
    while reader.position < len(text):
        if strips_tabs:
            reader.position = reader.run_end(reader.position, "\t")
        line = text[reader.position : reader.line_end()]
        if line == delimiter:
            reader.take(len(line), "string")
            reader.position = min(reader.position + 1, len(text))
            return pieces
        if is_literal or not ("$" in line or "`" in line or "\\" in line):
            pieces.append(line)
            reader.take(len(line), "string")
        else:
            pieces += read_quoted_pieces(reader, "\n", escapable="")
        pieces.append("\n")
        reader.position = min(reader.position + 1, len(text))
    return None
