"""Options and summaries from manual pages, as `man` lays them out. The program itself is never run."""

from __future__ import annotations

import re
from functools import cache

from stdlib.editor.completion.asking import output_of
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell

PAGE_NAME = re.compile(r"\w[\w.+-]*")
MOST_SUMMARIES = 200  # More names than this are shown in columns, with no room for summaries.
BOLD_OR_UNDERLINE = re.compile(r".\x08|\x1b\[[\d;]*m")
HYPHENS = str.maketrans("\u2010\u2011\u2212", "---")
# An entry starts with its options and their values. Its text follows after a gap, or on a later line.
ENTRY = re.compile(r"( {1,16})(--?[^\s-].*?)(?: {2,}(\S.*))?")
OPTION = re.compile(r"(?:^|, ?| ?\| ?| or | (?=--))(--?(?:\[no-\])?[\w?#@][\w.+-]*)(=?)")
SUMMARY = re.compile(r"^(\S+) ?\([168]\w*\) +- (.+)", re.MULTILINE)


def may_read(shell: Shell, name: str) -> bool:
    return "manual-pages" in settings_of(shell).features and bool(PAGE_NAME.fullmatch(name))


def options_of(shell: Shell, page: str) -> dict[str, str]:
    """The description of each option. One that needs its value in the same word ends with =."""
    if not may_read(shell, page):
        return {}
    return read_page(shell, page, shell.scope.text("MANPATH"), shell.scope.text("PATH"))


@cache
def read_page(shell: Shell, page: str, *search_paths: str | None) -> dict[str, str]:
    """`search_paths` decide which page `man` finds, so a change to them makes it read again."""
    # So wide that no sentence is broken.
    text = output_of(shell, "man", page, MANWIDTH="1000", MANSECT="1:8:6", MANPAGER="cat", MANOPT="")
    return options_in(BOLD_OR_UNDERLINE.sub("", text).translate(HYPHENS).expandtabs())


def options_in(text: str) -> dict[str, str]:
    lines = [line.rstrip() for line in text.splitlines() if line.strip()]
    options: dict[str, str] = {}
    for index, line in enumerate(lines):
        if entry := ENTRY.fullmatch(line):
            heading, description = (
                entry[2],
                entry[3] or text_below(lines[index + 1 : index + 5], len(entry[1])),
            )
            # An option that just fills its column has only one blank after it.
            if not entry[3] and (tight := re.fullmatch(r"(.{5,7}) (\w+ \w+ .*)", heading)):
                heading, description = tight[1], tight[2]
            for name, equals in OPTION.findall(heading) if description else ():
                for spelling in (name.replace("[no-]", ""), name.replace("[no-]", "no-")):
                    options.setdefault(spelling.rstrip(".") + equals, first_sentence(description))
    return {name: text for name, text in options.items() if name[-1] != "=" or name[:-1] not in options}


def text_below(lines: list[str], margin: int) -> str:
    """The description of an entry, which may first name more options that share it."""
    for line in lines:
        indentation = len(line) - len(line.lstrip())
        if indentation > margin:
            return line
        if indentation < margin or not line.lstrip().startswith("-"):
            break
    return ""


def first_sentence(text: str) -> str:
    return re.split(r"(?<=[^\s.])(?<!\.\w)\.(?: |$)", " ".join(text.split()), maxsplit=1)[0]


def summaries_of(shell: Shell, names: list[str]) -> dict[str, str]:
    """The line that the manual's index has for each of `names`, if it has one."""
    pages = [name for name in names if may_read(shell, name)] if len(names) <= MOST_SUMMARIES else []
    return dict(SUMMARY.findall(output_of(shell, "whatis", *pages, MANWIDTH="1000"))[::-1]) if pages else {}
