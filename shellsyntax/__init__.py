"""Shell text to s-expressions. docs/forms.md lists the forms."""

from shellsyntax.program import READ_TABLE, ProgramReader
from shellsyntax.quoting import quote

__all__ = ["READ_TABLE", "ProgramReader", "quote"]
