"""The characters and names that mean something in Lisp text."""

CHAR_NAMES = {
    "alarm": "\a",
    "backspace": "\b",
    "delete": "\x7f",
    "escape": "\x1b",
    "newline": "\n",
    "null": "\0",
    "return": "\r",
    "space": " ",
    "tab": "\t",
}
BOOLEANS = {"#t": True, "#true": True, "#f": False, "#false": False}
DIGITS = frozenset("0123456789")
DELIMITERS = frozenset(' \t\n\r\f\v()[]{}";|')
