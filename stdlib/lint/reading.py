"""Expands a script, and the text that it sources, loads or evaluates, as far as that can be known."""

from __future__ import annotations

import os
import re
from typing import TYPE_CHECKING

from lisp.expand.core import Call, Const, GlobalRef
from lisp.values.errors import ReadError
from lisp.values.source import Source
from stdlib.lint.commands import Command, plan_of
from stdlib.lint.expander import TolerantExpander
from stdlib.lint.libraries import CheckingInterpreter
from stdlib.lint.program import names_in
from stdlib.lint.sites import sites_in, standard_operator
from stdlib.shell.jobs.programs import find_program
from stdlib.shell.toplevel.scripts import LISP_SUFFIXES, read_file, read_forms

if TYPE_CHECKING:
    from lisp.values.data import Value
    from stdlib.lint.program import Program
    from stdlib.lint.sites import Site
    from stdlib.shell.shell import Shell

EVALUATORS = ("load", "eval", "sh-eval-file")
OTHER_ENVIRONMENTS = ("environment", "scheme-report-environment", "null-environment")


def read_program(shell: Shell, source: Source, lisp_mode: bool) -> Program:
    reading = Reading(shell)
    reading.add(source, lisp_mode, is_checked=True)
    return reading.program


class Reading:
    def __init__(self, shell: Shell) -> None:
        self.shell = shell
        self.program = CheckingInterpreter(shell).checked
        self.followed = 0  # How many of the program's forms have been searched for other files.

    def add(self, source: Source, lisp_mode: bool, is_checked: bool = False) -> None:
        program = self.program
        forms, _ = read_forms(source, lisp_mode)
        program.sources.append(source)
        for form, span in forms:
            TolerantExpander(program, span, is_checked).add_form(form, program.lisp.program)
            news, self.followed = program.forms[self.followed :], len(program.forms)
            news = [each for each in news if not (each.span and each.span[0].builtin)]
            for site in [site for each in news for site in sites_in(program, each)]:
                self.follow_lisp(site)
                for plan in whole.plans() if (whole := plan_of(site.node)) else ():
                    if plan.name == "sh-cmd":
                        self.follow_command(Command(plan))

    def give_up(self) -> None:
        self.program.note_unseen_code(self.program.lisp.program)

    def follow_lisp(self, site: Site) -> None:
        node, call = site.node, site.parent and site.parent.node
        name = self.program.standard_name(node.variable) if type(node) is GlobalRef else None
        if name not in EVALUATORS:
            return
        match name, call.operands if type(call) is Call and call.operator is node else None:
            case _, [_, environment] if standard_operator(self.program, environment) in OTHER_ENVIRONMENTS:
                pass
            case "eval", [Const(value=form), *_] if "import" not in names_in(form):
                self.program.note_unseen_form(form)
            case "load" | "sh-eval-file", [Const(value=file), *_]:
                self.add_file(file, is_lisp=name == "load")
            case _:
                self.give_up()

    def follow_command(self, command: Command) -> None:
        words = command.arguments[1:] if command.arguments[:1] == ["--"] else command.arguments
        texts = [word for word in words if type(word) is str]
        if command.name in ("source", ".") and words:
            self.add_file(words[0], is_lisp=False)
        elif command.name == "eval" and texts == words:
            self.add_other(Source("eval", " ".join(texts)), lisp_mode=False)
        elif command.name == "eval":
            self.give_up()
        elif command.name in ("trap", "alias"):
            pieces = [part for plan in command.plan.plans() for part in plan.parts if type(part) is str]
            self.program.maybe_used.update(re.findall(r"""[^\s(){}\[\]'";$=]+""", " ".join(pieces)))

    def add_file(self, name: Value, is_lisp: bool) -> None:
        path = self.locate(name) if type(name) is str and "\0" not in name else None
        if path is None:
            return self.give_up()
        try:
            source = read_file(path)
        except OSError:
            return self.give_up()
        if all(source.path != known.path for known in self.program.sources):
            self.add_other(source, is_lisp or path.endswith(LISP_SUFFIXES))
        return None

    def locate(self, name: str) -> str | None:
        """The directory in which the script will run is not known. It is likely this one, or the script's."""
        beside = os.path.join(os.path.dirname(self.program.sources[0].path or ""), name)
        paths = name, beside, find_program(name, self.shell.scope.text("PATH"), os.R_OK)
        return next((path for path in paths if path and os.path.isfile(path)), None)

    def add_other(self, source: Source, lisp_mode: bool) -> None:
        try:
            self.add(source, lisp_mode)
        except ReadError:
            self.give_up()
