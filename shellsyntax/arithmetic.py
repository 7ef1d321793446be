"""`$(( ))`. An operation is a list that starts with its operator as a string, such as `("+" 1 2)`."""

from __future__ import annotations

from lisp.text.reader import located_list
from lisp.values.data import symbol
from shellsyntax.forms import form, name_of
from shellsyntax.lexical import NAME_CHARS, NAME_STARTS, is_name
from shellsyntax.pieces import merged, read_double_quoted, read_expansion

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.text.reader import Reader
    from lisp.values.data import Pair, Value
    from lisp.values.errors import ReadError

ASSIGNMENTS = ("=", "*=", "/=", "%=", "+=", "-=", "<<=", ">>=", "&=", "^=", "|=")
LEVELS = [  # Loosest first.
    (",",),
    ASSIGNMENTS,
    ("?",),
    ("||",),
    ("&&",),
    ("|",),
    ("^",),
    ("&",),
    ("==", "!="),
    ("<", "<=", ">", ">="),
    ("<<", ">>"),
    ("+", "-"),
    ("*", "/", "%"),
    ("**",),
]
PRECEDENCE = {operator: level for level, operators in enumerate(LEVELS) for operator in operators}
GROUPS_RIGHTWARD = (*ASSIGNMENTS, "?", "**")
OPERAND_CHARS = NAME_CHARS | {"#", "@"}
BASE_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ@_"


def parse_integer(text: str) -> int | None:
    """A decimal, 0octal, 0xhex or base#digits constant."""
    prefix, hash_sign, digits = text.rpartition("#")
    if hash_sign:
        base = int(prefix) if prefix.isascii() and prefix.isdigit() else 0
    elif text.startswith(("0x", "0X")):
        base, digits = 16, text[2:]
    else:
        base = 8 if text.startswith("0") else 10
    digits = digits.lower() if base <= 36 else digits
    if not (2 <= base <= 64 and digits and text.isascii() and not digits.strip(BASE_DIGITS[:base])):
        return None
    if base <= 36:
        return int(digits, base)
    number = 0
    for digit in digits:
        number = number * base + BASE_DIGITS.index(digit)
    return number


def read_arithmetic(reader: Reader) -> Pair:
    start = reader.position
    reader.open("$(")
    reader.open("(")
    reader.brackets[-1] = start, "$(("  # For the message, if it is never closed.
    expression = 0 if skip_space(reader) == ")" else read_expression(reader)
    close(reader)
    if reader.text[reader.position : reader.position + 1] not in ")":
        hint = "to run commands that start with a Lisp form, write $[(...) ...]"
        raise reader.error("expected )) to end the arithmetic", reader.position - 1, hint=hint)
    reader.close()
    return form("sh-arith", [expression], reader.span_from(start))


def skip_space(reader: Reader) -> str:
    text = reader.text
    reader.position = reader.run_end(reader.position, " \t\n")
    while text.startswith("\\", reader.position) and text[reader.position + 1 : reader.position + 2] in "\n":
        reader.position = reader.run_end(reader.position + 1, " \t\n")
    return text[reader.position : reader.position + 1]


def close(reader: Reader) -> None:
    if skip_space(reader) not in ")":
        raise expected(reader, "an operator")
    reader.close()


def expected(reader: Reader, what: str) -> ReadError:
    position = reader.position
    if position == len(reader.text):
        return reader.unclosed(*reader.brackets[-1])
    found = reader.text[position]
    hint = "arithmetic is on integers; for fractions, use Lisp: (* 1.5 n)" if found == "." else None
    return reader.bad_token(f"arithmetic: expected {what}, found {found}", position, position + 1, hint)


def operation(reader: Reader, operator: str, operands: list[Value], start: int) -> Value:
    span = reader.span_from(start)
    return located_list([operator, *operands], span)


def next_operator(reader: Reader) -> str:
    skip_space(reader)
    window = reader.text[reader.position : reader.position + 3]
    while window and window not in PRECEDENCE:
        window = window[:-1]
    return window


def read_expression(reader: Reader, loosest: int = 0) -> Value:
    skip_space(reader)
    start = reader.position
    left = read_unary(reader)
    while (operator := next_operator(reader)) and (level := PRECEDENCE[operator]) >= loosest:
        if operator in ASSIGNMENTS and name_of(left) != "sh-var":
            end = reader.position + len(operator)
            raise reader.bad_token(
                f"arithmetic: {operator} needs a variable on its left", reader.position, end
            )
        reader.take(len(operator), "operator")
        operands = [left]
        if operator == "?":
            operands.append(read_expression(reader))
            if skip_space(reader) != ":":
                raise expected(reader, "the : that goes with ?")
            reader.take(1, "operator")
        operands.append(read_expression(reader, level if operator in GROUPS_RIGHTWARD else level + 1))
        left = operation(reader, operator, operands, start)
    return left


def read_unary(reader: Reader) -> Value:
    first, text, start = skip_space(reader), reader.text, reader.position
    if first == "(":
        reader.open("(")
        expression = read_expression(reader)
        close(reader)
        return expression
    if text.startswith(("++", "--"), start) and is_before_name(reader, start + 2):
        reader.take(2, "operator")
        skip_space(reader)
        variable = read_operand(reader)
        if name_of(variable) == "sh-var":
            return operation(reader, first + "=", [variable, 1], start)
        return variable
    if first and first in "+-!~":
        reader.take(1, "operator")
        return operation(reader, first, [read_unary(reader)], start)
    operand = read_operand(reader)
    if first in NAME_STARTS and name_of(operand) == "sh-var":
        skip_space(reader)
        if (step := text[reader.position : reader.position + 2]) in ("++", "--"):
            reader.take(2, "operator")
            return operation(reader, step, [operand], start)
    return operand


def is_before_name(reader: Reader, position: int) -> bool:
    position = reader.run_end(position, " \t\n")
    return reader.text[position : position + 1] in NAME_STARTS


def read_operand(reader: Reader) -> Value:
    """A number, a name, or a word with expansions whose text will be a number."""
    text, start = reader.text, reader.position
    pieces: list[Value] = []
    while True:
        next_char = text[reader.position : reader.position + 1]
        if next_char in OPERAND_CHARS:
            pieces.append(run := text[reader.position : reader.run_end(reader.position, OPERAND_CHARS)])
            reader.take(len(run), "variable" if next_char in NAME_STARTS else "number")
        elif next_char == '"':
            pieces.append(read_double_quoted(reader))
        elif next_char in ("$", "`"):
            pieces.append(read_expansion(reader))
            if name_of(pieces[-1]) == "sh-var":  # Here the hyphen of $a-b is a minus sign.
                pieces[-1] = form("sh-var", [pieces[-1].cdr.car], pieces[-1].span)
        else:
            break
    pieces = merged(pieces, str)
    if not pieces:
        raise expected(reader, "a number or a name")
    if len(pieces) > 1:
        return form("sh-word", pieces, reader.span_from(start))
    return constant_or_variable(reader, pieces[0], start) if type(pieces[0]) is str else pieces[0]


def constant_or_variable(reader: Reader, token: str, start: int) -> Value:
    if is_name(token):
        return form("sh-var", [symbol(token)], reader.span_from(start))
    number = parse_integer(token)
    if number is None:
        raise reader.bad_token(
            f"arithmetic: {token} is not an integer", start, reader.position, octal_hint(token)
        )
    return number


def octal_hint(token: str) -> str | None:
    if token.startswith("0") and token.isdigit():
        return f"a leading 0 means octal; 10#{token} is decimal"
    return None
