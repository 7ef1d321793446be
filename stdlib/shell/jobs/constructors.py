"""The one table of what each form of shell syntax makes. A constructor takes a span, and then the operands."""

from __future__ import annotations

from stdlib.shell.jobs.command import make_assignment, make_command, written_in
from stdlib.shell.words.base import Appended, AssignmentWord, Glob, Joined, Quoted
from stdlib.shell.words.expressions import LispWord, to_word
from stdlib.shell.words.names import LispName

TYPE_CHECKING = False
if TYPE_CHECKING:
    from lisp.values.data import Procedure


def variables() -> dict[str, Procedure]:
    from stdlib.shell.words import variables

    return {
        "sh-var": variables.variable_word,
        "sh-special": variables.SpecialParameter,
        "sh-tilde": variables.Tilde,
        "sh-arguments": variables.ArgumentRange,
    }


def compound_jobs() -> dict[str, Procedure]:
    from stdlib.shell.jobs import building

    return {"sh-io": building.make_redirection, "sh-redirect": building.redirect, **building.COMPOUNDS}


def lisp_jobs() -> dict[str, Procedure]:
    from stdlib.shell.jobs import lisp

    return {
        "sh-lisp-job": lisp.LispJob,
        "sh-value": lisp.LoneExpression,
        "sh-value-command": lisp.BracketedExpression,
    }


def arithmetic() -> dict[str, Procedure]:
    from stdlib.shell.words.arithmetic import Arithmetic

    return {
        "sh-arith": lambda span, term: term if type(term) is Arithmetic else Arithmetic(span, "+", term),
        "%operation": Arithmetic,
    }


def parameters() -> dict[str, Procedure]:
    from stdlib.shell.words import parameters

    return {
        "sh-param": lambda span, name, sign, *words: parameters.OPERATIONS[sign](span, name, sign, *words),
        "sh-length": lambda span, name: parameters.Length(span, name, "#"),
        "sh-split": lambda span, name: parameters.Split(span, name, "="),
        "sh-hyphenated": parameters.Hyphenated,
    }


def timing() -> dict[str, Procedure]:
    from stdlib.shell.jobs.building import job_of
    from stdlib.shell.jobs.timing import Timed

    return {"sh-time": lambda span, job, *options: Timed(span, job_of(job), *options)}


def other_words() -> dict[str, Procedure]:
    from stdlib.shell.words import braces, substitutions

    return {
        "sh-braces": braces.Choices,
        "sh-range": braces.Range,
        "sh-capture": substitutions.Capture,
        "sh-capture-lines": substitutions.CaptureLines,
        "sh-from": substitutions.FileFrom,
        "sh-into": substitutions.FileInto,
    }


class Constructors(dict[str, "Procedure"]):
    """It loads the rest of itself as that is wanted, the commonest part first."""

    def __init__(self, first: dict[str, Procedure]) -> None:
        super().__init__(first)
        self.unloaded = [variables, compound_jobs, lisp_jobs, other_words, arithmetic, parameters, timing]

    def __missing__(self, name: str) -> Procedure:
        while name not in self and self.unloaded:
            self.update(self.unloaded[0]())
            del self.unloaded[0]
        if name not in self:
            raise KeyError(name)
        return self[name]


# The names with a % are parts of a plan that have no form of their own.
CONSTRUCTORS = Constructors(
    {
        "sh-cmd": make_command,
        "sh-assign": make_assignment,
        "sh-assignment": AssignmentWord,
        "sh-append": Appended,
        "sh-word": Joined,
        "sh-quoted": Quoted,
        "sh-glob": Glob,
        "sh-lisp": LispWord,
        "%name": lambda span, name, place: LispName(name, place),
        "%given": lambda span, value: to_word(value),
        "%words": lambda span, *words: words,
        "%written-in": written_in,
    }
)
