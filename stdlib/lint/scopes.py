"""Assignments that end with their scope before anything reads them, while something after it reads the name."""

from __future__ import annotations

from bisect import bisect
from collections import defaultdict
from heapq import merge
from itertools import chain, islice
from typing import TYPE_CHECKING

from lisp.values.errors import LispError
from stdlib.lint.commands import Command, kind_of, name_in
from stdlib.lint.trace import EXIT, EXPORT, PROGRAM, READ, RESET, SET, UNSEEN, Tracer

if TYPE_CHECKING:
    from collections.abc import Iterable, Iterator

    from lisp.values.source import Source
    from stdlib.lint.trace import Context, Event
    from stdlib.lint.variables import Variables

MOST_EXAMINED = 1000  # Events, for each assignment.
SHELLS_OWN = ("IFS", "PS4", "CDPATH", "HOME", "PATH")  # The shell reads these unasked.
IN_BRACES = (
    "its braces are a scope",
    "write parent set {name} = VALUE, or let Lisp run the braces, which then make no scope:\n"
    "(when {{a}} {{b; {name}=1}}) for a && {{...}}, and (unless ...) for a || {{...}}",
)
REASONS = {
    "sh-subshell": ("it is in a subshell", "set it outside, or print the value and take it: {name}=$[...]"),
    "sh-background": ("it is in a background job", "leave out the &, or pass the value through a file"),
    "sh-pipe": (
        "it is in a stage of a pipeline",
        "take the stage out of the pipeline, and redirect its input: STAGE < <[command]",
    ),
}


class Index:
    """Keeps the search from taking quadratic time in a long script."""

    def __init__(self, trace: list[Event]) -> None:
        self.trace = trace
        self.scope_ends = {
            scope: index for index, event in enumerate(trace) for scope in event.context.scopes
        }
        self.places: dict[str | None, list[int]] = defaultdict(list)  # By name, and the programs under None.
        for index, event in enumerate(trace):
            if event.name:
                self.places[None if event.kind == PROGRAM else event.name].append(index)

    def bearing_on(self, index: int) -> Iterator[Event]:
        """The rest of an assignment's scope, and then what may read or set its variable."""
        assignment = self.trace[index]
        end = self.scope_ends[assignment.context.scopes[-1]]
        lists = [self.places[assignment.name], self.places[None] if assignment.kind == EXPORT else []]
        afterwards = merge(*[places[bisect(places, end) :][:MOST_EXAMINED] for places in lists])
        return (self.trace[place] for place in chain(range(index + 1, end + 1), afterwards))


def lost_assignments(variables: Variables, builtins: set[str], source: Source) -> Iterator[LispError]:
    exported = exported_names(variables)
    for trace in Tracer(variables, builtins).traces():
        index_of = Index(trace)
        settled: set[str | None] = set()  # The script has set these itself, so they do not come from outside.
        for index, event in enumerate(trace):
            if event.kind not in (SET, EXPORT) or event.context.is_repeat or not event.name:
                continue
            if not event.context.scopes:
                settled.add(event.name)
            elif event.span and event.span[0] is source:
                is_inherited = event.name.isupper() and event.name not in settled
                is_exported = is_inherited or bool({event.name, "-a", "allexport"} & exported)
                later = islice(index_of.bearing_on(index), MOST_EXAMINED)
                if reader := stale_reader(event, later, is_exported, is_tally(trace, index)):
                    yield finding(event, reader)


def exported_names(variables: Variables) -> set[str]:
    """With them, the options of `set`."""
    names = set()
    for command in [Command(plan) for plan, _ in variables.plans if plan.name == "sh-cmd"]:
        for word in command.arguments if command.name in ("export", "set") else ():
            if kind_of(word) == "sh-assignment":
                names.add(name_in(word).text)
            elif type(word) is str and (command.name == "export" or word in ("-a", "allexport")):
                names.add(word)
    return names


def is_tally(trace: list[Event], index: int) -> bool:
    """Whether it is like n=$((n + 1)) in a pipeline, which is for later even if the stage also shows it."""
    assignment = trace[index]
    if assignment.context.scopes[-1].kind != "sh-pipe" or not assignment.span:
        return False
    source, start, end = assignment.span
    for event in (trace[place] for place in reversed(range(index))):
        if not (event.span and event.span[0] is source and start <= event.span[1] < end):
            return False
        if event.kind == READ and event.name == assignment.name:
            return True
    return False


def stale_reader(
    assignment: Event, later: Iterable[Event], is_exported: bool, is_tally: bool
) -> Event | None:
    """What reads the variable after the scope has ended, unless the assignment has been of use by then."""
    name, scope = assignment.name, assignment.context.scopes[-1]
    replacements: list[Context] = []
    for event in later:
        context = event.context
        is_read = event.kind == READ and event.name == name
        if scope in context.scopes:
            is_used = is_read or event.kind in (UNSEEN, EXIT) or name in SHELLS_OWN
            if (is_used or (event.kind == PROGRAM and is_exported)) and not (context.is_repeat or is_tally):
                return None
        elif excludes(assignment.context, context):
            continue
        elif event.kind in (SET, EXPORT, RESET) and event.name == name:
            replacements.append(context)
        elif (is_read or (event.kind == PROGRAM and assignment.kind == EXPORT)) and not any(
            reaches(replacement, context) for replacement in replacements
        ):
            return event
    return None


def excludes(one: Context, other: Context) -> bool:
    """Whether they are in different branches of one choice."""
    ways = dict(one.branches)
    return any(ways.get(choice, way) != way for choice, way in other.branches)


def reaches(assignment: Context, reader: Context) -> bool:
    """Whether the reader is sure to see that assignment."""
    return {*assignment.scopes} <= {*reader.scopes} and {*assignment.branches} <= {*reader.branches}


def finding(assignment: Event, reader: Event) -> LispError:
    reason, hint = REASONS.get(assignment.context.scopes[-1].kind, IN_BRACES)
    who = f"{reader.name} runs" if reader.kind == PROGRAM else "it is read"
    if reader.span and assignment.span:
        source, start, _ = reader.span
        who += f" on line {source.locate(start)[0]}" + (
            "" if source is assignment.span[0] else f" of {source.name}"
        )
    message = f"this value of {assignment.name} is lost before {who}: {reason}"
    return LispError(message, span=assignment.span, hint=hint.format(name=assignment.name))
