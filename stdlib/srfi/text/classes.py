"""The standard sets of SRFI 14. They agree with char-alphabetic? and its kin."""

from __future__ import annotations

from unicodedata import category

from lisp.expand.exports import Exports
from lisp.values.data import Char
from stdlib.scheme.textual.chars import is_alphabetic, is_whitespace
from stdlib.srfi.text.ranges import EVERY_CHARACTER, CharSet, from_string

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Callable

exports = Exports()


def is_letter(text: str) -> bool:
    return is_alphabetic(Char(text))


def is_space(text: str) -> bool:
    return is_whitespace(Char(text))


def is_graphic(text: str) -> bool:
    """A byte that is not UTF-8 counts, so that string-tokenize keeps it."""
    return category(text)[0] in "LMNPS" or "\udc80" <= text <= "\udcff"


def export(name: str, members: list[int] | Callable[[str], bool], description: str) -> None:
    exports.value(f"%char-set:{name}", CharSet(members, is_constant=True), f"The set of {description}.")


export("lower-case", str.islower, "small letters")
export("upper-case", str.isupper, "capital letters")
export("title-case", lambda text: category(text) == "Lt", "the double letters that start with a capital")
export("letter", is_letter, "letters")
export("digit", str.isdecimal, "decimal digits, in any script")
export("letter+digit", lambda text: text.isdecimal() or is_letter(text), "letters and decimal digits")
export("graphic", is_graphic, "visible characters")
export("printing", lambda text: is_graphic(text) or is_space(text), "visible characters and white space")
export("whitespace", is_space, "white space")
export("iso-control", lambda text: category(text) == "Cc", "control characters")
export("punctuation", lambda text: category(text)[0] == "P", "punctuation marks")
export("symbol", lambda text: category(text)[0] == "S", "signs such as + and $")
export("blank", lambda text: text == "\t" or category(text) == "Zs", "spaces and the tab")
export("hex-digit", from_string("0123456789ABCDEFabcdef").value, "hexadecimal digits")
export("ascii", [0, 128], "ASCII characters")
export("empty", [], "no characters")
export("full", EVERY_CHARACTER, "all characters")
