"""What a user can say about a format."""

from __future__ import annotations

import codecs

from stdlib.data.values import DataError, shown
from stdlib.shell.system.status import USAGE

# An option that takes a value has "=" after its name.
TABLE_OPTIONS = "--delimiter= --header= --no-header --no-quotes --pad --ragged --text --decimal="
READING_OPTIONS = f"{TABLE_OPTIONS} --encoding= --pattern= --table= --sheet="
WRITING_OPTIONS = "--raw --delimiter= --no-header --width= --table= --sheet="


class Options:
    """`given` has the text of each option, by its name on the command line."""

    def __init__(self, format: str | None = None, given: dict[str, str] | None = None) -> None:
        given = given or {}
        self.format = format
        self.is_guessed = format is None  # The user has not named the format.
        self.encoding = encoding_named(given["--encoding"]) if "--encoding" in given else None
        self.delimiter = delimiter(given["--delimiter"]) if "--delimiter" in given else None
        self.header = natural(given, "--header")
        self.width = natural(given, "--width")
        self.decimal = given.get("--decimal")
        if self.decimal not in (None, ".", ","):
            raise DataError(f"--decimal takes . or , but got {shown(self.decimal)}", exit_code=USAGE)
        self.pattern = given.get("--pattern")
        self.table = given.get("--table", given.get("--sheet"))
        self.has_header = "--no-header" not in given
        self.has_quotes = "--no-quotes" not in given
        self.is_ragged = "--ragged" in given
        self.pads = "--pad" in given or self.is_ragged
        self.keeps_text = "--text" in given
        self.is_raw = "--raw" in given
        self.implies_table = any(name in TABLE_OPTIONS.replace("=", "").split() for name in given)


def encoding_named(name: str) -> str:
    try:
        "".encode(name)
    except (LookupError, ValueError):
        hint = "some usual ones are utf-8, utf-16, cp1252, cp1250, cp1251, latin-1 and shift-jis"
        raise DataError(f"unknown encoding {name}", hint=hint, exit_code=USAGE) from None
    return codecs.lookup(name).name


def delimiter(text: str) -> str:
    character = "\t" if text in ("tab", "\\t") else text
    if len(character) != 1 or character in '"\r\n':
        raise DataError(f"--delimiter takes one character or `tab`, but got {shown(text)}", exit_code=USAGE)
    return character


def natural(given: dict[str, str], name: str) -> int | None:
    text = given.get(name)
    if text is not None and not (text.isascii() and text.isdigit() and int(text)):
        raise DataError(f"{name} takes a number from 1 up, but got {shown(text)}", exit_code=USAGE)
    return None if text is None else int(text)
