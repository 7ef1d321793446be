"""Completes the names that the shell itself knows."""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import partial

from lisp.load.libraries import EXTENSIONS
from stdlib.editor.completion.choices import Choice, among, best, best_matches, fit_exactly
from stdlib.editor.completion.files import CommandNames, Paths, listing
from stdlib.editor.completion.manuals import summaries_of
from stdlib.editor.completion.place import Place
from stdlib.editor.state.settings import settings_of
from stdlib.shell.shell import Shell
from stdlib.shell.state.xdg import package_folders
from stdlib.shell.words.variables import NAMED_SPECIALS


def summary_of(shell: Shell, command: str) -> str:
    """Finding a command's help may load a library."""
    from stdlib.shell.toplevel.documentation import command_topics

    topics = settings_of(shell).callbacks.run(
        command_topics, "completion", partial(command_topics, shell, command)
    )
    return topics[0].summary() or topics[0].usage if topics else ""


def signature_of(shell: Shell, name: str) -> str:
    from stdlib.shell.toplevel.documentation import signature

    return settings_of(shell).callbacks.run(signature, "completion", partial(signature, shell, name)) or ""


def command_names(shell: Shell, place: Place) -> list[Choice]:
    known = CommandNames(shell)
    rank, names = best_matches(place.prefix, known.names, known.exists)
    summaries = summaries_of(shell, names)

    def choice(name: str) -> Choice:
        if name in known.own:
            return Choice(name, name, rank, True, partial(summary_of, shell, name))
        return Choice(name, name, rank, True, partial(str, summaries[name]) if name in summaries else None)

    return [choice(name) for name in sorted(names)]


def commands(shell: Shell, place: Place) -> list[Choice]:
    """Paths too, unless a command starts so. A program in this folder needs its ./ to run."""
    found = [] if "/" in place.prefix else command_names(shell, place)
    if fit_exactly(found):
        return found
    paths = Paths("programs").choices(place.prefix)
    return best(found, [path if "/" in path.word else path._replace(word="./" + path.word) for path in paths])


def variables(shell: Shell, place: Place) -> list[Choice]:
    lisp = shell.lisp
    own = lisp.visible_names() - lisp.standard.homes.keys() - lisp.program.imports.keys()
    names = [
        *NAMED_SPECIALS,
        *place.locals,
        *(name for name, variable in shell.scope.all_variables().items() if variable.value is not None),
        *(name for name in own if (value := lisp.value_of(name)) is not None and not callable(value)),
    ]
    if place.kind == "braced-variable":
        return [
            choice._replace(word=choice.word + "}", ends_word=False) for choice in among(place.prefix, names)
        ]
    choices = among(place.prefix, filter(str.isidentifier, names))
    return [choice._replace(ends_word=place.kind != "variable") for choice in choices]


def symbols(shell: Shell, place: Place) -> list[Choice]:
    if place.prefix.startswith("$"):
        names = [name for name, variable in shell.scope.all_variables().items() if variable.value is not None]
        return among(place.prefix, [f"${name}" for name in names if name.isidentifier()])
    local = among(place.prefix, place.locals, lambda name: "local variable")
    return best(local, among(place.prefix, shell.lisp.visible_names(), partial(signature_of, shell)))


def topics(shell: Shell, place: Place) -> list[Choice]:
    commands = among(place.prefix, shell.commands.names(), partial(summary_of, shell))
    return best(commands, symbols(shell, place))


def aliases(shell: Shell, place: Place) -> list[Choice]:
    return among(place.prefix, shell.commands.aliases, partial(summary_of, shell))


def libraries(shell: Shell, place: Place) -> list[Choice]:
    """The next part of a library's name."""
    known, depth = shell.lisp.libraries, len(place.earlier)
    names = [tuple(name.split()) for name in ("consh", *known.selections, *known.importers, *known.known)]
    parts = [name[depth] for name in names if name[:depth] == place.earlier and len(name) > depth]
    crowded = (".", *package_folders())  # Most of their folders hold no libraries.
    for root in known.search_path(None):
        parts += libraries_in(os.path.join(root, *place.earlier), may_nest=root not in crowded or depth > 0)
    is_last = {name[-1] for name in names if name[:-1] == place.earlier} if depth else set()
    # The files of (consh) have no name.
    choices = among(place.prefix, (part for part in parts if "/" not in part))
    return [choice._replace(ends_word=choice.label not in is_last) for choice in choices]


def libraries_in(folder: str, may_nest: bool) -> Iterator[str]:
    """Without `may_nest`, a folder counts only if there is a library directly in it."""
    for name in listing(folder):
        path = os.path.join(folder, name)
        if name.endswith(EXTENSIONS):
            yield os.path.splitext(name)[0]
        elif os.path.isdir(path) and (may_nest or any(inner.endswith(EXTENSIONS) for inner in listing(path))):
            yield name
