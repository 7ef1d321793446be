"""Numbers as C reads and writes them, for `printf`. A negative precision is one that was not given."""

from __future__ import annotations

from stdlib.shell.builtins.printing.escapes import DECIMAL, HEX, OCTAL, leading

BLANKS = " \t\n\v\f\r"
WORD = 1 << 64
FRACTION_DIGITS = 13  # Of a float, in hexadecimal.


def scan_integer(word: str) -> tuple[int, str]:
    """The integer that `word` starts with, and the rest of it."""
    text = word.lstrip(BLANKS)
    sign = text[:1] if text.startswith(("+", "-")) else ""
    text = text[len(sign) :]
    base, characters = (8, OCTAL) if text.startswith("0") else (10, DECIMAL)
    if text.startswith(("0x", "0X")) and leading(text[2:3], HEX):
        base, characters, text = 16, HEX, text[2:]
    digits = leading(text, characters)
    return (int(sign + digits, base), text[len(digits) :]) if digits else (0, word)


def scan_float(word: str) -> tuple[float, str]:
    """The number that `word` starts with, and the rest of it."""
    text = word.lstrip(BLANKS)
    parse = float.fromhex if text.lstrip("+-").startswith(("0x", "0X")) else float
    for end in range(len(leading(text, HEX + "+-.xXpPinftyINFTY")), 0, -1):
        try:
            return parse(text[:end]), text[end:]
        except ValueError:
            continue
        except OverflowError:
            return float("-inf" if text.startswith("-") else "inf"), text[end:]
    return 0.0, word


def sign_for(is_negative: bool, flags: str) -> str:
    return "-" if is_negative else "+" if "+" in flags else " " if " " in flags else ""


def integer_numeral(value: int, letter: str, flags: str, precision: int) -> tuple[str, str]:
    """What goes before any padding with zeros, and what goes after."""
    if letter in "di":
        prefix, digits = sign_for(value < 0, flags), str(abs(value))
    else:
        prefix = "0" + letter if "#" in flags and letter in "xX" and value else ""
        digits = format(value % WORD if value < 0 else value, letter.replace("u", "d"))
    digits = digits.zfill(precision) if value or precision else ""
    return prefix, "0" + digits if letter == "o" and "#" in flags and digits[:1] != "0" else digits


def float_numeral(value: float, letter: str, flags: str, precision: int) -> tuple[str, str]:
    """What goes before any padding with zeros, and what goes after."""
    sign, value = sign_for(str(value).startswith("-"), flags), abs(value)
    if letter in "aA" and value < float("inf"):
        digits = hexadecimal(value, precision, "#" in flags)
        return (sign + "0x", digits) if letter == "a" else (sign + "0X", digits.upper())
    style = {"a": "f", "A": "F"}.get(letter, letter)
    return sign, format(value, f"{'#' if '#' in flags else ''}.{6 if precision < 0 else precision}{style}")


def hexadecimal(value: float, precision: int, keeps_point: bool) -> str:
    mantissa, _, exponent = value.hex()[2:].partition("p")
    if 0 <= precision < FRACTION_DIGITS:
        rounded = round(float.fromhex(mantissa) * 16**precision)
        digits = f"{rounded:0{precision + 1}x}"
        mantissa = f"{digits[0]}.{digits[1:]}"
    whole, _, fraction = mantissa.partition(".")
    fraction = fraction.rstrip("0").ljust(precision, "0")
    return f"{whole}{'.' if fraction or keeps_point else ''}{fraction}p{exponent}"
