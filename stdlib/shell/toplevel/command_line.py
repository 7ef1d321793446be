"""The command line."""

from __future__ import annotations

import os
import sys

from stdlib.shell.state.options import OPTION_LETTERS, OPTIONS, STRICT
from stdlib.shell.system.status import CommandError
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES

HELP = """\
usage: consh [OPTION ...]                     a prompt, or the script on standard input
       consh [OPTION ...] FILE [ARG ...]      a script; .scm .ss .sld .sls and .sps start in Lisp mode
       consh [OPTION ...] -c TEXT [NAME [ARG ...]]   shell text
       consh [OPTION ...] -e TEXT [NAME [ARG ...]]   Lisp text

  -i           be interactive, even without a terminal
  -l, --login  take over the variables, umask and limits of /etc/profile and ~/.profile
  -s           read standard input, and take the arguments as $1 onward
  --no-init    do not read init.consh
  --or-sh      if the prompt breaks down, go on in /bin/sh; consh-login passes this
  --strict     stop at a failure, an unset variable or a glob with no match
  -o OPTION    as `set -o OPTION`; -u, -x, -a, -f and -C are as in `set` too
  --read       print the s-expressions that the program reads as, and run nothing
  --check      point out mistakes, such as unbound names and lost jobs; run nothing
  --version    print the version
  -h, --help   print this

At the prompt, `help` lists the commands and `help NAME` explains a command or procedure.
"""


class Invocation:
    def __init__(self, command_line: list[str]) -> None:
        self.action = "run"
        self.text: str | None = None
        self.file: str | None = None
        self.options: frozenset[str] = frozenset()
        self.flags: set[str] = set()
        self.reads_init = True
        self.falls_back_on_sh = False
        name, *rest = command_line
        while rest and rest[0].startswith("-"):
            word = rest.pop(0)
            if word in ("-", "--"):
                break
            self.take_option(word, rest)
        if {"c", "e"} <= self.flags:  # `sh -ec TEXT`, as make and others say it.
            self.flags.remove("e")
            self.options |= {"errexit"}
        if self.flags & {"c", "e"}:
            if not rest:
                raise usage_error("-c and -e need the text to run")
            self.text = rest.pop(0)
        elif rest and "s" not in self.flags:
            self.file = rest[0]
        else:
            rest = ["consh", *rest]
        self.arguments = rest or ["consh"]
        self.lisp_mode = "e" in self.flags or (self.file or "").endswith(LISP_SUFFIXES)
        self.interactive = "i" in self.flags
        self.login = "l" in self.flags or any(
            os.path.basename(word)[:1] == "-" for word in (name, sys.orig_argv[0])
        )

    def take_option(self, word: str, rest: list[str]) -> None:
        if word in ("--help", "--version", "--read", "--check", "-h"):
            self.action = "help" if word == "-h" else word[2:]
        elif word == "--no-init":
            self.reads_init = False
        elif word == "--or-sh":
            self.falls_back_on_sh = True
        elif word == "--strict":
            self.options |= STRICT
        elif word.startswith("--") and word != "--login":
            raise usage_error(f"unknown option {word}")
        else:
            for letter in "l" if word == "--login" else word[1:]:
                self.take_letter(letter, rest)

    def take_letter(self, letter: str, rest: list[str]) -> None:
        named = next((name for name, known in OPTION_LETTERS.items() if known == letter), f"-{letter}")
        if letter in "ceils":
            self.flags.add(letter)
        elif (name := rest.pop(0) if letter == "o" and rest else named) in (*OPTIONS, "strict"):
            self.options |= STRICT if name == "strict" else {name}
        else:
            raise usage_error(f"unknown option {name}")


def usage_error(message: str) -> CommandError:
    return CommandError(message, 2, hint="consh --help lists the options")
