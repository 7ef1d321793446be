"""Completes the arguments of builtins, and the options of any command that has a help text."""

from __future__ import annotations

import os
import re
import signal
from functools import partial

from stdlib.editor.completion import names
from stdlib.editor.completion.choices import PREFIX, Choice, among, best, best_matches, under
from stdlib.editor.completion.files import Paths
from stdlib.editor.completion.manuals import first_sentence
from stdlib.editor.completion.place import Place
from stdlib.editor.completion.programs import any_paths
from stdlib.shell.shell import Shell
from stdlib.shell.state.commands import Handler
from stdlib.shell.state.options import OPTIONS

OPTION = re.compile(r"(?<![^\s\[|(])--?[A-Za-z][\w-]*")
# An option and its description, in a table that may have two of them in a row.
OPTION_ENTRY = re.compile(r"(?:^ +|(?<=\S) {2,})(-\S+(?: \S+)*) {2,}(\S+(?: \S+)*)", re.MULTILINE)


def option_texts(handler: Handler) -> dict[str, str]:
    """The options in its usage line, and those that have an entry of their own below it, with their help."""
    usage, _, text = (handler.doc or "").partition("\n")
    options = OPTION.findall(usage)
    if handler.kind == "builtin":  # [-abc] is three of them.
        options = [
            single
            for option in options
            for single in ([option] if option[1] == "-" else map("-".__add__, option[1:]))
        ]
    sentences = re.split(r"(?<=\.)\s+", text)
    texts = {
        option: next((first_sentence(each) for each in sentences if option in OPTION.findall(each)), "")
        for option in options
    }
    for heading, description in OPTION_ENTRY.findall(text):
        texts |= dict.fromkeys(OPTION.findall(heading), first_sentence(description))
    return texts


def directories(shell: Shell, place: Place) -> list[Choice]:
    """Where cd would go: by way of the links that led here, and along $CDPATH."""
    base = None if "-P" in place.earlier else shell.scope.directory.path
    is_searched = place.prefix.partition("/")[0] not in ("", ".", "..")
    others = filter(None, (shell.scope.text("CDPATH") or "").split(":")) if is_searched else ()
    folders = [base, *(os.path.abspath(folder) for folder in others)]
    return best(*(any_paths(shell, place, Paths("none", folder)) for folder in folders))


def jobs(shell: Shell, place: Place) -> list[Choice]:
    """By number, or by a part of the command."""
    titles = {f"%{job.id}": job.title() for job in shell.jobs.all()}
    return by_number_or_text(place.prefix.removeprefix("%"), titles, titles)


def processes(place: Place) -> list[Choice]:
    """Those that this user may signal, by pid or by name."""
    import psutil

    labels, lines = {}, {}
    for process in psutil.process_iter(["name", "cmdline", "uids"]):
        facts = process.info
        if facts["cmdline"] and facts["uids"] and os.geteuid() in (0, facts["uids"].real):
            labels[str(process.pid)], lines[str(process.pid)] = (
                facts["name"] or "",
                " ".join(facts["cmdline"]),
            )
    choices = by_number_or_text(place.prefix, labels, lines)
    return [choice._replace(label=f"{choice.word} {labels[choice.word]}") for choice in choices]


def by_number_or_text(typed: str, texts: dict[str, str], descriptions: dict[str, str]) -> list[Choice]:
    """A number is never matched loosely, as that would name another process."""
    if typed.isdigit() or not typed:
        rank, found = PREFIX, [number for number in texts if number.removeprefix("%").startswith(typed)]
    else:
        rank, matched = best_matches(typed, set(texts.values()))
        found = [number for number, text in texts.items() if text in matched]
    return [Choice(number, number, rank, True, partial(str, descriptions[number])) for number in found]


def signals(typed: str) -> list[Choice]:
    texts = {number.name.removeprefix("SIG"): signal.strsignal(number) or "" for number in signal.Signals}
    return among(typed, texts, texts.__getitem__)


def kill_arguments(shell: Shell, place: Place) -> list[Choice]:
    if place.earlier[-1] in ("-s", "-l"):
        return signals(place.prefix)
    if place.prefix.startswith("-"):
        return under("-", signals(place.prefix[1:]))
    if place.prefix.startswith("%"):
        return jobs(shell, place)
    return (jobs(shell, place) if not place.prefix else []) + processes(place)


def trap_arguments(shell: Shell, place: Place) -> list[Choice]:
    return best(among(place.prefix, ["EXIT"]), signals(place.prefix)) if len(place.earlier) > 1 else []


def set_arguments(shell: Shell, place: Place) -> list[Choice]:
    if re.fullmatch(r"[-+][A-Za-z]*o", place.earlier[-1]):
        return among(place.prefix, [*OPTIONS, "strict"])
    return names.variables(shell, place) if len(place.earlier) == 1 else any_paths(shell, place)


BY_BUILTIN = {
    "help": names.topics,
    "kill": kill_arguments,
    "set": set_arguments,
    "trap": trap_arguments,
    **dict.fromkeys(("alias", "unalias"), names.aliases),
    **dict.fromkeys(("cd", "pushd"), directories),
    **dict.fromkeys(("hash", "type", "which"), names.command_names),
    **dict.fromkeys(("bg", "disown", "fg", "jobs", "wait"), jobs),
    **dict.fromkeys(("export", "readonly", "unexport", "unset"), names.variables),
}
