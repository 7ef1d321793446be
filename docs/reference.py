"""Prints reference.md, from the text that `help` shows. `./dev reference` runs it."""

import sys
from itertools import groupby
from pathlib import PurePath

from lisp.load.interpreter import Interpreter
from repl import make_interpreter
from stdlib.shell.shell import Shell
from stdlib.shell.toplevel.documentation import Topic, command_topics, lisp_topic

INTRODUCTION = """\
# Reference

Every builtin, command, macro and procedure that a script has without an import. `help NAME` prints the same
text, and `help -k WORD` searches it. `./dev reference` writes this page from the docstrings.
"""


def block(topics: list[Topic]) -> str:
    return "```text\n" + "\n".join(topic.page() for topic in topics) + "```\n"


def command_section(shell: Shell, title: str, names: list[str]) -> list[str]:
    topics = {topic.usage: topic for name in sorted(names) for topic in command_topics(shell, name)}
    return [f"## {title}\n", block(sorted(topics.values(), key=lambda topic: topic.usage))]


def lisp_sections(shell: Shell, lisp: Interpreter) -> list[str]:
    parts = ["## Macros and procedures\n"]
    for home, names in groupby(lisp.standard.homes, key=lisp.standard.homes.__getitem__):
        if topics := [topic for name in names if (topic := lisp_topic(shell, name))]:
            path = PurePath(home.removeprefix("stdlib/"))
            parts += [f"### {path.parts[0]}: {path.stem}\n", block(topics)]
    return parts


def reference() -> str:
    shell = Shell(make_interpreter)
    return "\n".join(
        [
            INTRODUCTION,
            *command_section(shell, "Builtins", list(shell.commands.builtin_homes)),
            *command_section(shell, "Commands", list(shell.commands.library_homes)),
            *lisp_sections(shell, shell.lisp),
        ]
    )


if __name__ == "__main__":
    sys.stdout.write(reference())
