"""What a user can say about a format."""

from __future__ import annotations

from stdlib.data.rows import DataError, shown
from stdlib.data.text import encoding_named
from stdlib.shell.builtins.arguments import USAGE


class Options:
    """`given` has the text of each option, by its name on the command line."""

    def __init__(self, format: str | None = None, given: dict[str, str] | None = None) -> None:
        given = given or {}
        self.format = format
        self.is_guessed = False  # The format comes from the name of a file.
        self.encoding = encoding_named(given["--encoding"]) if "--encoding" in given else None
        self.delimiter = delimiter(given["--delimiter"]) if "--delimiter" in given else None
        self.header = natural(given, "--header")
        self.width = natural(given, "--width")
        self.decimal = given.get("--decimal")
        if self.decimal not in (None, ".", ","):
            raise DataError(f"--decimal takes . or , but got {shown(self.decimal)}", exit_code=USAGE)
        self.has_header = "--no-header" not in given
        self.has_quotes = "--no-quotes" not in given
        self.pads = "--pad" in given
        self.keeps_text = "--text" in given
        self.is_raw = "--raw" in given
        self.implies_table = bool(given.keys() - {"--encoding", "--format"})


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
