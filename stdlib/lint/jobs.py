"""Jobs that are built and never run."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from lisp.expand.core import Call, GlobalRef, Lambda, Let, LocalRef, Marked, Native
from lisp.expand.environment import Global
from lisp.runtime.diagnosis import find_word
from lisp.runtime.uses import DROPPED, FINAL, TAKEN, TESTED
from lisp.values.source import text_at
from stdlib.lint.commands import kind_of, name_in
from stdlib.lint.endings import Endings
from stdlib.lint.hiding import is_defined_by_then
from stdlib.lint.sites import Site, standard_operator
from stdlib.shell.braces.demand import BUILD, RUN, TEST, Demand
from stdlib.shell.syntax.plans import Braces

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lisp.expand.core import Node
    from lisp.runtime.uses import Use
    from lisp.values.errors import LispError
    from lisp.values.source import Span
    from stdlib.lint.variables import Variables

ENDS_IN_EXIT = re.compile(r"(^|[{;\n])\s*exit\b[^;|&\n]*\s*\}?$")
# What these do with the value of the procedure that is their first operand.
CALLERS = {
    **dict.fromkeys(["for-each", "vector-for-each", "string-for-each", "with-output-to-string"], DROPPED),
    **dict.fromkeys(["filter", "remove", "partition", "find", "count", "take-while", "drop-while"], TESTED),
}


def lost_jobs(variables: Variables, sites: list[Site]) -> Iterator[LispError]:
    endings = Endings(variables)
    yield from unused_jobs(endings, sites)
    yield from named_exits(endings, sites)
    yield from jobs_as_words(endings, sites)
    for site in sites:
        node = site.node
        if isinstance(node, Call | LocalRef | GlobalRef | Native) and site.use[-1:] in FINAL:
            yield from lost_value(endings, node, site.use, site)
        if type(node) is not Call:
            continue
        yield from lost_arguments(endings, node, site.use, site)
        if node.operands and (use := CALLERS.get(standard_operator(variables.program, node) or "")):
            # Each list stands for its elements.
            call = Call(node.operands[0], node.operands[1:], site.span)
            yield from lost_value(endings, call, use, site)
            yield from lost_arguments(endings, call, use, site)


def action_for(use: Use) -> str:
    """What is done with a job that was built elsewhere. It counts as taken if it is run, or may be."""
    return BUILD if use[-1:] not in FINAL or Demand(use).is_rescued else Demand(use).action


def lost_value(endings: Endings, node: Node, use: Use, site: Site) -> Iterator[LispError]:
    variables, action = endings.variables, action_for(use)
    if action == TEST and type(node) is Call and (name := endings.look_up_behind(node)):
        hint = (
            f"{name} may give #f, so a test takes it for a look-up. To ask whether it gives a job, write\n"
            "(sh-job? ...). To run its braces, end its name in ?, or put (sh-run/ok? ...) around them"
        )
        yield site.finding(f"the job from {name} counts as true here, and is never run", hint)
    for end in endings.of(node) if Demand(use).action == RUN else ():
        span = getattr(end, "span", None)
        if endings.maps_to_jobs(end):
            message = "map only builds these jobs, and its list is thrown away"
            yield site.finding(message, "to run them, use for-each", span)
        elif action == RUN and endings.fetches_job(end):
            yield site.finding("this job is fetched, and never run", "put (sh-run ...) around it", span)
        elif action == RUN and isinstance(end, LocalRef | GlobalRef):
            # A procedure may well give back a job that it has started.
            is_meant = end is not node and any(each.use == TAKEN for each in variables.uses[end.variable])
            if not is_meant and endings.is_job(variables.value_of(end)):
                yield not_run(end.variable.name, RUN, site, span)


def not_run(name: str, action: str, site: Site, span: Span | None) -> LispError:
    word = span and find_word(name, span)
    if action == TEST:
        hint = f"to run it and ask whether it succeeded, write (sh-run/ok? {name})"
        return site.finding(f"the job in {name} counts as true here, and is never run", hint, word)
    message = f"the job in {name} is not run here: only braces run by themselves"
    return site.finding(message, f"write (sh-run {name})", word)


def lost_arguments(endings: Endings, call: Call, use: Use, site: Site) -> Iterator[LispError]:
    """A job that is given to a procedure which only tests or drops it."""
    procedure = endings.procedure_called(call)
    if procedure is None or procedure.variadic:
        return
    for parameter, operand in zip(procedure.parameters, call.operands, strict=False):
        uses = endings.variables.uses[parameter]
        actions = [action_for(each.use + use if returns_from(procedure, each) else each.use) for each in uses]
        if BUILD not in actions and endings.holds_jobs(operand):
            for each, action in zip(uses, actions, strict=True):
                yield not_run(parameter.name, action, site, each.span)


def returns_from(procedure: Lambda, site: Site) -> bool:
    if site.use[-1:] in FINAL:
        return False
    while site.parent and type(site.node) is not Lambda:
        site = site.parent
    return site.node is procedure


def jobs_as_words(endings: Endings, sites: list[Site]) -> Iterator[LispError]:
    variables, checked = endings.variables, set(sites)
    for command, site in variables.plans:
        for word in (
            command.parts if command.name in ("sh-cmd", "sh-quoted", "sh-word") and site in checked else ()
        ):
            variable = variables.named(name_in(word)) if kind_of(word) == "sh-var" else None
            if (
                variable
                and endings.is_job(variables.sole_value(variable))
                and is_defined_by_then(variables, variable, site)
            ):
                hint = f"for its output, write (sh-run/string {variable.name}), or define it as $[command]"
                yield site.finding(f"{variable.name} holds a job, which cannot be a word", hint, word.span)


def unused_jobs(endings: Endings, sites: list[Site]) -> Iterator[LispError]:
    variables = endings.variables
    program, site_of = variables.program, {site.node: site for site in sites}
    for variable, values in list(variables.values.items()):
        name, uses = variable.name, variables.uses[variable]
        is_shared = isinstance(variable, Global) and (program.has_unseen_code or variable in program.exported)
        if len(values) != 1 or values[0] not in site_of or is_shared or name in program.maybe_used:
            continue
        actions = [action_for(use.use) for use in uses]
        if BUILD in actions or not endings.is_job(values[0]):
            continue
        if not uses:
            hint = f"naming braces only builds a job. To run it, write (sh-run {name}); for its output, $[command]"
            yield site_of[values[0]].finding(f"the job in {name} is never run", hint)
        yield from [not_run(name, action, use, use.span) for use, action in zip(uses, actions, strict=True)]


def named_exits(endings: Endings, sites: list[Site]) -> Iterator[LispError]:
    """As in (define target (or $1 (die "usage"))), where `die` ends in {exit 1}."""
    named = {value for values in endings.variables.values.values() for value in values}
    for site in sites:
        ends = endings.of(site.node) if site.node in named and site.use == TAKEN else []
        may_be_text = any(type(end) is not Braces for end in ends) or is_choice_of_text(endings, site.node)
        for end in ends if may_be_text else ():
            if type(end) is Braces and end.span and ENDS_IN_EXIT.search(text_at(end.span)):
                message = "this job is named and not run, so the script does not end here"
                yield site.finding(message, "end the procedure with Lisp's (exit 1)", end.span)


def is_choice_of_text(endings: Endings, node: Node) -> bool:
    """Whether it is an `or` whose first operand gives no job."""
    match node:
        case Let(inits=[Marked(use=("or",), node=first)]):
            return not any(type(end) is Braces for end in endings.of(first))
    return False
