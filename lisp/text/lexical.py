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


# What other Schemes have, and what to write here.
FOREIGN_SYNTAX = {
    "#!r6rs": "#!r6rs: consh is R7RS, so write libraries with define-library",
    "library": "library is R6RS: write (define-library (name ...) (export ...) (import ...) (begin ...))",
    "syntax-case": "there is no syntax-case: write the macro with syntax-rules or er-macro-transformer",
    "define-macro": "there is no define-macro: write define-syntax, with syntax-rules or er-macro-transformer",
}
