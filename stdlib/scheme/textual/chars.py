"""Characters, and the case of characters and strings."""

from __future__ import annotations

from lisp.expand.exports import Exports
from lisp.runtime.arguments import expected, text_of
from lisp.values.data import Char, MutableString, char, new_string
from stdlib.scheme.checks import char_of
from stdlib.scheme.comparisons import RELATIONS, export_comparison

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Value

exports = Exports()


@exports.procedure("char?")
def is_char(value: Value) -> bool:
    """Whether VALUE is a character."""
    return type(value) is Char


@exports.procedure("char->integer")
def char_to_integer(character: Value) -> int:
    """The Unicode code point of CHARACTER."""
    return ord(character.text if type(character) is Char else char_of(character))


@exports.procedure("integer->char")
def integer_to_char(code: Value) -> Char:
    """The character whose Unicode code point is CODE."""
    # The surrogates from DC80 to DCFF stand for bytes that are not UTF-8.
    if type(code) is int and (0 <= code < 0xD800 or 0xDC80 <= code <= 0xDCFF or 0xE000 <= code <= 0x10FFFF):
        return char(chr(code))
    raise expected("a Unicode scalar value", code)


@exports.procedure("char-alphabetic?")
def is_alphabetic(character: Value) -> bool:
    """Whether CHARACTER is a letter."""
    text = character.text if type(character) is Char else char_of(character)
    if text.isalpha() or text.isascii():
        return text.isalpha()
    from unicodedata import category

    return text.isupper() or text.islower() or category(text) == "Nl"


@exports.procedure("char-numeric?")
def is_numeric(character: Value) -> bool:
    """Whether CHARACTER is a decimal digit, in any script."""
    return (character.text if type(character) is Char else char_of(character)).isdecimal()


@exports.procedure("char-whitespace?")
def is_whitespace(character: Value) -> bool:
    """Whether CHARACTER is white space."""
    text = character.text if type(character) is Char else char_of(character)
    return text.isspace() and not "\x1c" <= text <= "\x1f"  # Python counts these, and Unicode does not.


@exports.procedure("char-upper-case?")
def is_upper_case(character: Value) -> bool:
    """Whether CHARACTER is a capital letter."""
    return char_of(character).isupper()


@exports.procedure("char-lower-case?")
def is_lower_case(character: Value) -> bool:
    """Whether CHARACTER is a small letter."""
    return char_of(character).islower()


@exports.procedure("digit-value")
def digit_value(character: Value) -> Value:
    """The value of a decimal digit in any script, or #f if CHARACTER is not one."""
    text = char_of(character)
    return text.isdecimal() and int(text)


def one_char(*candidates: str) -> Char:
    """Python has only the full case mappings, which may turn one character into several."""
    return char(next(text for text in candidates if len(text) == 1))


@exports.procedure("char-upcase")
def char_upcase(character: Value) -> Char:
    """CHARACTER in upper case."""
    text = char_of(character)
    return char(text.upper()) if text.isascii() else one_char(text.upper(), text.title(), text)


@exports.procedure("char-downcase")
def char_downcase(character: Value) -> Char:
    """CHARACTER in lower case."""
    return char(char_of(character).lower()[0])


@exports.procedure("char-foldcase")
def char_foldcase(character: Value) -> Char:
    """CHARACTER in the form that is used to compare without regard to case."""
    text = char_of(character)
    return one_char(text.casefold(), text.lower(), text)


@exports.procedure("string-upcase")
def string_upcase(string: Value) -> Value:
    """STRING in upper case, which may be longer."""
    result = MutableString()
    result.joined = (
        string.joined or string.text if type(string) is MutableString else text_of(string)
    ).upper()
    return result


@exports.procedure("string-downcase")
def string_downcase(string: Value) -> Value:
    """STRING in lower case."""
    result = MutableString()
    result.joined = (
        string.joined or string.text if type(string) is MutableString else text_of(string)
    ).lower()
    return result


@exports.procedure("string-foldcase")
def string_foldcase(string: Value) -> Value:
    """STRING in the form that is used to compare without regard to case."""
    return new_string(text_of(string).casefold())


for sign in RELATIONS:
    export_comparison(exports, "char{}?", sign, "the characters", char_of)
    export_comparison(
        exports, "char-ci{}?", sign, "the characters, case aside,", lambda c: char_foldcase(c).text
    )
    export_comparison(
        exports, "string-ci{}?", sign, "the strings, case aside,", lambda s: text_of(s).casefold()
    )
